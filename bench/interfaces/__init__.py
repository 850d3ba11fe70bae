"""`stubs` and `diff`, held against other tools."""
