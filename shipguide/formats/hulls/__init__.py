"""Hulls from meshes and tables of offsets."""
