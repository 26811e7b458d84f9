"""The Bridge tab: the verdict and what explains it."""
