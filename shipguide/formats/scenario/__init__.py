"""Training scenarios, their orders and saved runs."""
