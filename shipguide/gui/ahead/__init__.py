"""The bridge's look at the coming hours."""
