"""Proved searches along the positive axis: a root without a bracket, and a concave maximum."""

from collections.abc import Callable

from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.proof import precision, working_precision
from codegain.numerics.roots import ball_root

Function = Callable[[Number], Number]

_STRIDES = 24
"""The j-th stride is a factor of 2^j, so a search spans 80 powers of ten each way."""


def falling_root(function: Function, start: Number = 1) -> Number:
    """The x > 0 at which ``function`` falls through zero, or NaN if none is found.

    >>> from codegain.numerics.proof import prove
    >>> prove(lambda: falling_root(lambda x: 1000 - x * x), 8)
    Decimal('31.622777')
    """
    previous = x = BALLS.number(start).mid()
    sign = 0
    for stride in range(1, _STRIDES + 1):
        value = function(x)
        if not (value > 0 or value < 0):  # The root is next to x, or the precision too low.
            return ball_root(function, x / 2, x * 2)
        if value * sign < 0:
            return ball_root(function, previous, x)
        sign = 1 if value > 0 else -1
        previous, x = x, x * BALLS.number(2) ** (sign * stride)
    return BALLS.number("nan")


def slope(function: Function, x: Number) -> Number:
    """The slope of a concave function at x > 0, to half the working precision.

    It lies between the slopes of the chords on each side.
    """
    x = BALLS.number(x)
    gap = x.mid() * BALLS.number(2) ** -(precision() // 2)
    here = function(x)
    return ((function(x + gap) - here) / gap).union((here - function(x - gap)) / gap)


def maximum(
    near: Callable[[Number], Function],
    start: Number = 1,
    *,
    low: int = 0,
    high: int | None = None,
    wall: Number | None = None,
) -> Number:
    """The maximum of a concave function of x > 0, from ``low`` to ``high``.

    To have an end considered, start at it. At a ``wall`` the function falls to minus infinity.
    ``near(x)`` gives the function. It may give another for each x, to find a peak of the upper
    envelope of a family of concave functions; that peak is then only known to be a local one.

    >>> from codegain.numerics.proof import prove
    >>> prove(lambda: maximum(lambda _: lambda x: x.log() - x / 3), 10)
    Decimal('0.09861228867')
    """
    bits = precision()

    def derivative(x: Number) -> Number:
        if wall is not None and x >= wall:
            return BALLS.number("-inf")
        with working_precision(bits):
            return slope(near(x), x)

    tied = None
    for end, outwards in ((low, -1), (high, 1)):
        if end and start == end:
            edge = BALLS.number(end)
            leaning = derivative(edge) * outwards
            if leaning > 0:
                return near(edge)(edge)
            if not leaning < 0:
                tied = near(edge)(edge)
    with working_precision(bits // 2 + 12):  # A peak is flat, so half the digits place it.
        peak = falling_root(derivative, start)
    if not peak.is_finite():
        return peak
    x = peak.mid()
    value = near(x)(x) + (abs(derivative(x)) * peak.rad()).union(0)
    return value if tied is None else value.union(tied)
