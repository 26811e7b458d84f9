"""Roll damping: from the hull by the method of Ikeda, or from a measured decay."""
