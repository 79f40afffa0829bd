"""Schemes as objects, for NumPy arrays."""
