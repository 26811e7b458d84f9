"""The ship file, and tables of loadings."""
