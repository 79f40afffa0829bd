"""Roots, found on midpoints and then proved by a change of sign on balls."""

from collections.abc import Callable

from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.proof import precision

_SPARE_BITS = 20


def ball_root(function: Callable[[Number], Number], low: Number, high: Number) -> Number:
    """A ball that holds a root of a continuous ``function`` between ``low`` and ``high``.

    Call it under ``prove``. The ends must have opposite signs (an infinite value has a sign);
    if that cannot be shown at this precision, the answer is NaN and ``prove`` tries again.

    >>> from codegain.numerics.proof import prove
    >>> prove(lambda: ball_root(lambda x: x * x - 2, 0, 2), 20)
    Decimal('1.4142135623730950488')
    """
    a, b = BALLS.number(low).mid(), BALLS.number(high).mid()
    at_a, at_b = function(a), function(b)
    if at_a > 0 and at_b < 0:
        a, b, at_a, at_b = b, a, at_b, at_a
    if not (at_a < 0 and at_b > 0):
        return a if at_a.is_zero() else b if at_b.is_zero() else BALLS.number("nan")
    relative = BALLS.number(2) ** (_SPARE_BITS - precision())
    previous, latest = (a, at_a), (b, at_b)
    steps = [abs(b - a) * 4] * 2
    for _ in range(4 * precision()):
        x = _secant(previous, latest)
        if abs(x - latest[0]) <= abs(x) * relative:
            break
        # Brent's safeguard: bisect when a step leaves the bracket or fails to shrink.
        if not ((x - a) * (x - b) < 0 and abs(x - latest[0]) < steps[0] / 2):
            x = ((a + b) / 2).mid()
        steps = [steps[1], abs(x - latest[0])]
        previous, latest = latest, (x, function(x))
        if latest[1] < 0:
            a = x
        elif latest[1] > 0:
            b = x
        elif latest[1].is_zero():
            return x
        else:
            break
        if abs(b - a) <= abs(x) * relative:
            return a.union(b)
    return _enclose(function, x, abs(x) * relative, a, b)


def _secant(first: tuple[Number, Number], second: tuple[Number, Number]) -> Number:
    (x0, y0), (x1, y1) = first, second
    if not (y0.is_finite() and y1.is_finite()):
        return BALLS.number("nan")
    step = y1.mid() * (x1 - x0) / (y1.mid() - y0.mid())
    return (x1 - step).mid() if step.is_finite() else BALLS.number("nan")


def _enclose(
    function: Callable[[Number], Number], x: Number, radius: Number, a: Number, b: Number
) -> Number:
    """Shrink the bracket (negative at ``a``, positive at ``b``) to a neighbourhood of ``x``."""
    towards_b = 1 if b > a else -1
    growth = 256  # It grows too, for a function that loses many bits to cancellation.
    while 0 < radius < abs(b - a):
        below, above = (x - towards_b * radius).mid(), (x + towards_b * radius).mid()
        if function(below) < 0 and function(above) > 0:
            return below.union(above)
        radius, growth = radius * growth, growth * 16
    return a.union(b)
