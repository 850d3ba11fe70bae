"""How good the written annotations are."""
