"""Fetching a forecast. It is the only package that reaches the internet, and only when it is asked to."""
