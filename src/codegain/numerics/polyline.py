"""Straight lines between points, without NumPy."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Polyline:
    """Two points or more, with ``xs`` rising. The caller keeps within their range.

    >>> Polyline.of([0, 10, 20], [1, 3, 0])(5)
    2.0
    """

    xs: tuple[float, ...]
    ys: tuple[float, ...]

    @classmethod
    def of(cls, xs: Iterable[float], ys: Iterable[float]) -> "Polyline":
        return cls(tuple(xs), tuple(ys))

    def __call__(self, x: float) -> float:
        right = bisect_left(self.xs, x, 1, len(self.xs) - 1)
        share = (x - self.xs[right - 1]) / (self.xs[right] - self.xs[right - 1])
        return (1 - share) * self.ys[right - 1] + share * self.ys[right]

    def between(self, low: float, high: float) -> list[float]:
        """Its values at both ends of a span and at each point inside, which hold its extremes."""
        inside = self.ys[bisect_left(self.xs, low) : bisect_left(self.xs, high)]
        return [self(low), *inside, self(high)]
