"""Experiments on the threshold decoders, after Neuman and Lumb 1968."""
