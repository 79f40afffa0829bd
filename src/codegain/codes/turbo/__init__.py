"""Turbo codes: two recursive encoders, one of which reads the message in another order."""
