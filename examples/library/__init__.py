"""A small Django application: who has borrowed which book."""
