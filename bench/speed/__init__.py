"""Time and memory, on the command line and in the editor."""
