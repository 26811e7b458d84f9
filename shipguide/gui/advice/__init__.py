"""From the inputs to advice, away from the window's thread."""
