"""Decoders that locate errors by algebra in GF(2^m)."""
