"""How the rate of passing a limit is found: by simulation, or from a table."""
