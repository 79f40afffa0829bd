"""The answer of ``simulate``."""

from codegain.calc.simulation.runs import Interrupted, simulate

__all__ = ["Interrupted", "simulate"]
