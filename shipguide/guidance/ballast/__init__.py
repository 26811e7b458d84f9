"""The same passage at other GMs."""
