"""Codes built on GF(2^m): BCH, Reed-Solomon and Dorsch and Miller's generalized Hamming code."""
