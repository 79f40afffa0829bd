"""Convolutional codes: their description, encoder, structure and distances."""
