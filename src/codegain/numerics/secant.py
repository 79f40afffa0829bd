"""The root of a smooth rising function of floats, in few evaluations and without SciPy."""

import math
from collections.abc import Callable

from codegain.support.errors import NoAnswerError

_MOST_STEPS = 200


def rising_root(
    function: Callable[[float], float], start: float, step: float, tolerance: float
) -> float:
    """Secant steps from ``start``, none over four times the last, and kept within a bracket.

    >>> round(rising_root(lambda x: x**3 - 2, 5, 1, 1e-12), 10)
    1.2599210499
    """
    low, high = -math.inf, math.inf
    x, value = start, function(start)
    move = -math.copysign(step, value)
    for _ in range(_MOST_STEPS):
        low, high = (x, high) if value < 0 else (low, x)
        if value == 0 or abs(move) < tolerance:
            return x + move if value else x
        if not low < x + move < high:
            move = (low + high) / 2 - x
        x, before, value = x + move, value, function(x + move)
        slope, most = (value - before) / move, 4 * abs(move)
        size = min(abs(value) / slope, most) if 0 < slope < math.inf else most
        move = -math.copysign(size, value)
    raise NoAnswerError("a search for a root does not settle at these values")
