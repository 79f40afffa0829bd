"""Arithmetics, proved digits, integrals, roots, binomial tails and decibels."""
