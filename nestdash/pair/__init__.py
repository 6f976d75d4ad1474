"""One comparison: the calls that make it, its result, and a search of its settings."""
