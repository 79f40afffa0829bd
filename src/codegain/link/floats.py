"""Formulas as functions of plain floats, and those of them that several sections use."""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from codegain.formulas import radio
from codegain.numerics.arithmetic import BALLS


def decibels(ratio: float) -> float:
    return 10 * math.log10(ratio)


@cache
def on_floats(formula: Callable[..., Any], *names: str, **fixed: str) -> Callable[..., float]:
    """A formula as a function of plain floats, given in the order of ``names``.

    It runs on balls, which load far quicker than NumPy. A sweep asks for the same few values
    again and again, so they are remembered.
    """

    @lru_cache(maxsize=256)
    def call(*values: float) -> float:
        return float(formula(BALLS, **fixed, **dict(zip(names, values, strict=True))))

    return call


attenuated_temperature = on_floats(radio.attenuated_temperature, "source", "loss_db", "physical")
galactic_temperature = on_floats(radio.galactic_temperature, "frequency", "at_250_mhz")
slant_range = on_floats(radio.slant_range, "altitude", "elevation", "radius")
altitude_of = on_floats(radio.altitude, "distance", "elevation", "radius")
