"""An iterative decoder's word error rate below the last point that was simulated.

In the waterfall, the rate is Q((s* - s)/w) for noise of amplitude s, with a threshold s* and a
width w (the scaling law of Amraoui, Montanari, Richardson and Urbanke, 2009, recalled). So Q^-1 of
the rate is a straight line in s. Real curves bend away from that line as small stopping sets come
into play, and then fall by a nearly constant factor for each decibel.
"""

import math
from collections.abc import Callable, Sequence
from statistics import NormalDist
from typing import NamedTuple

_NORMAL = NormalDist()
_FITTED_POINTS = 3
_FLOOR_EXCESS, _FLOOR_DOUBT = 4, 3
"""A turbo decoder's floor over that of the lightest words, and the factor that it may be off."""
_LEAST_SLOPE = 0.8
"""The share of its last slope, in decades per decibel, that a curve is trusted to keep."""


class Counted(NamedTuple):
    """A rate between 0 and 1, with its 95% interval."""

    ebn0_db: float
    value: float
    low: float
    high: float


def q(z: float) -> float:
    return math.erfc(z / math.sqrt(2)) / 2


def q_inverse(rate: float) -> float:
    return -_NORMAL.inv_cdf(rate)


def between(left: Counted, right: Counted, ebn0_db: float) -> Counted:
    """The scaling law through two neighbouring points, and through the ends of their intervals."""
    start = _noise(left.ebn0_db)
    share = (start - _noise(ebn0_db)) / (start - _noise(right.ebn0_db))
    ends = zip(map(q_inverse, left[1:]), map(q_inverse, right[1:]), strict=True)
    return Counted(ebn0_db, *(q(a + share * (b - a)) for a, b in ends))


class _Slope(NamedTuple):
    """That of a weighted least-squares line, with the half-width of its 95% interval."""

    slope: float
    doubt: float


def _slope(points: Sequence[tuple[float, float, float]]) -> _Slope:
    """Each point is x, y and the width of y's 95% interval."""
    weighted = [(4 / width**2, x, y) for x, y, width in points]
    centre = sum(w * x for w, x, _ in weighted) / sum(w for w, _, _ in weighted)
    square = sum(w * (x - centre) ** 2 for w, x, _ in weighted)
    return _Slope(sum(w * (x - centre) * y for w, x, y in weighted) / square, square**-0.5)


class Continuation:
    """The curve past its last point, from the last three.

    The scaling law gives the value. The low end of its interval is the same line in 1/s, which is
    how a short code's curve steepens. A constant fall per decibel gives the high end.
    """

    def __init__(
        self, points: Sequence[Counted], floor: Callable[[float], float] | None = None
    ) -> None:
        fitted, self._last = points[-_FITTED_POINTS:], points[-1]
        self._floor = floor or (lambda _: 0.0)
        sizes = [(x, *map(q_inverse, rates)) for x, *rates in fitted]
        self._scaling = _slope([(_noise(x), z, low - high) for x, z, low, high in sizes])
        self._steepest = _slope([(1 / _noise(x), z, low - high) for x, z, low, high in sizes])
        self._steady = _slope([(x, math.log(p), math.log(b / a)) for x, p, a, b in fitted])

    @property
    def falls(self) -> bool:
        """Whether the last points surely fall, without which nothing can be said."""
        return self._steady.slope + self._steady.doubt < 0

    def at(self, ebn0_db: float) -> Counted:
        last, scaling, steady = self._last, self._scaling, self._steady
        quieter = _noise(last.ebn0_db) - _noise(ebn0_db)
        value = q(q_inverse(last.value) - scaling.slope * quieter)
        louder = 1 / _noise(ebn0_db) - 1 / _noise(last.ebn0_db)
        low = q(q_inverse(last.low) + (self._steepest.slope + self._steepest.doubt) * louder)
        fall = _LEAST_SLOPE * (steady.slope + steady.doubt) * (ebn0_db - last.ebn0_db)
        floor, before = self._floor(ebn0_db), self._floor(last.ebn0_db)

        def with_floor(waterfall: float, start: float, factor: float) -> float:
            """The floor has its share of the last point too, so that the curve has no step."""
            share = min(factor * before / start, 1)
            return waterfall * (1 - share) + (share * start * floor / before if share else 0)

        return Counted(
            ebn0_db,
            with_floor(value, last.value, _FLOOR_EXCESS),
            with_floor(low, last.low, _FLOOR_EXCESS / _FLOOR_DOUBT),
            with_floor(last.high * math.exp(fall), last.high, _FLOOR_EXCESS * _FLOOR_DOUBT),
        )


def _noise(ebn0_db: float) -> float:
    return float(10 ** (-ebn0_db / 20))
