"""Statistics of the records of a random process, after Wandji."""
