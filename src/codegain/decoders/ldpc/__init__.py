"""Layered belief propagation: a plain decoder in floats, and a fast one in 16-bit lanes."""
