"""Every cached or background call. None reads a setting or draws on the page: all that it needs is an argument.

A cache with `scope="session"` belongs to one visitor and goes when the visitor does. Nothing made from an upload may
enter any other. Arguments that start with an underscore are not hashed.
"""
