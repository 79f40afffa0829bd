"""Printed values, published curves and example budgets, with their provenance."""
