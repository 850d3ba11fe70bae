"""Runs two builds on a handful of real projects, and shows what changed."""
