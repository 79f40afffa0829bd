"""Iterative decoding of turbo codes."""
