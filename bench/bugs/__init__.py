"""What `check` finds, and its false alarms."""
