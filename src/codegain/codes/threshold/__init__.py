"""Codes with orthogonal parity checks, which threshold decoders need."""
