"""The shortest way by sea: distances from land, the canals and straits, and the net of legs over all the seas."""
