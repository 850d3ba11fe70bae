"""The judges of an annotation: what its authors wrote, and the values that tests pass."""
