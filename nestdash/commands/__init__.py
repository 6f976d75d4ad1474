"""The command line's commands. Each module has `add`, which declares its flags, and `run`."""
