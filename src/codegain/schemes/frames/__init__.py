"""Frames as CCSDS sends them, with any of its codes: sync markers, randomisers and fill."""
