"""The command line. Each command's module has `add`, which declares its flags, and `run`."""
