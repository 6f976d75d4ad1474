"""Statistics that are not the paper's."""
