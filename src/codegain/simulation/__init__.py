"""Channels, exhaustive enumeration, Monte Carlo and error packets."""
