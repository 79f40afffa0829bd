"""Majority and a posteriori probability (APP) threshold decoders."""
