"""That annotating a project changes nothing else about it."""
