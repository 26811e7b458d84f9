"""What the commands and the window write."""
