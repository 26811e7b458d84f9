"""Finding a route: a search over place and time in any field of margins, and its use on a forecast."""
