"""A costly function at very many points, from its values at a few.

The box around the points is covered with a grid of Chebyshev nodes. Along each axis, the polynomial
through every second node must predict the nodes between; if it does not, the nodes are doubled.
The polynomial through all of them must then meet the function at some of the points themselves.
A box that fails is cut in two, and one with few points left is worked out point by point. So a
kink, a jump or a region with no value costs time, and not accuracy.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

from codegain.support.errors import CodegainError

Array = NDArray[np.float64]

_HIGHEST_DEGREE = 16
_SPOT_CHECKS = 5
_CHUNK = 20_000


@dataclass(frozen=True)
class Axis:
    """How closely to look along one input, so that no narrow feature lies between the nodes."""

    least_degree: int = 2
    """2, 4, 8 or 16."""
    widest: float = math.inf
    """A wider box is cut before it is tried."""


def interpolate(
    function: Callable[..., Sequence[float]],
    points: Array,
    axes: Sequence[Axis],
    tolerance: float | Callable[[Array], Array],
) -> Array:
    """``function(*point)`` for each column of ``points``, as a column of the result.

    ``points`` has a row for each axis. ``tolerance`` is the error allowed, or gives one for each
    output from a box's values at its nodes (a row for each node). An output whose tolerance is
    infinite gets its mean over those nodes. An error that ``function`` raises at one of the points
    is passed on; one at a node only cuts the box.

    >>> x = np.linspace(1, 2, 10_000)
    >>> found = interpolate(lambda x: [math.log(x), abs(x - 1.3)], x[None], [Axis()], 1e-6)
    >>> bool(abs(found - [np.log(x), abs(x - 1.3)]).max() < 1e-6)
    True
    """
    exact = cache(function)
    result = np.empty((len(exact(*points[:, 0].tolist())), points.shape[1]))
    waiting, whole = [np.arange(points.shape[1])], np.ptp(points, axis=1)
    while waiting:
        chosen = waiting.pop()
        box = _Box(exact, points.take(chosen, axis=1), axes, whole, tolerance)
        axis = box.fit()
        if axis is not None:
            lower = box.points[axis] <= box.middle(axis)
            waiting += [chosen[~lower], chosen[lower]]
            continue
        for start in range(0, len(chosen), _CHUNK):
            part = slice(start, start + _CHUNK)
            result[:, chosen[part]] = box.values(box.points[:, part])
    return result


class _Box:
    def __init__(
        self,
        exact: Callable[..., Sequence[float]],
        points: Array,
        axes: Sequence[Axis],
        whole: Array,
        tolerance: float | Callable[[Array], Array],
    ) -> None:
        self.exact, self.points, self.axes, self.tolerance = exact, points, axes, tolerance
        self.low, self.high = points.min(axis=1), points.max(axis=1)
        self.width, self.whole = self.high - self.low, whole
        self.coefficients: Array | None = None

    def middle(self, axis: int) -> float:
        """A cut that leaves points on both sides, even of two neighbouring floats."""
        middle = self.low[axis] + self.width[axis] / 2
        return float(middle if middle < self.high[axis] else self.low[axis])

    def fit(self) -> int | None:
        """Make the box ready to give its values, or name the axis along which to cut it."""
        degrees = [x.least_degree if w else 0 for x, w in zip(self.axes, self.width, strict=True)]
        while math.prod(n + 1 for n in degrees) + _SPOT_CHECKS < self.points.shape[1]:
            for axis, each in enumerate(self.axes):
                if self.width[axis] > each.widest:
                    return axis
            grid = self._grid(degrees)
            if grid is None:
                return self._longest()
            rows = grid.reshape(-1, grid.shape[-1])
            allowed = self.tolerance(rows) if callable(self.tolerance) else self.tolerance
            misses = [(_miss(grid, axis) / allowed).max() for axis in range(len(degrees))]
            worst = int(np.argmax(misses))
            if misses[worst] <= 1:
                flat = np.where(np.isinf(allowed), rows.mean(axis=0), grid)
                self.coefficients = _coefficients(flat)
                return None if (self._spot_error() <= allowed).all() else self._longest()
            if degrees[worst] >= _HIGHEST_DEGREE:
                return worst
            degrees[worst] *= 2
        return None

    def _longest(self) -> int:
        """The axis that has been cut least, for when no error tells the axes apart."""
        return int(np.argmax(self.width / np.where(self.whole > 0, self.whole, 1)))

    def _grid(self, degrees: Sequence[int]) -> Array | None:
        nodes = [
            np.interp(_nodes(degree), (-1, 1), (low, high)).tolist()
            for low, high, degree in zip(self.low, self.high, degrees, strict=True)
        ]
        try:
            grid = np.array([self.exact(*node) for node in product(*nodes)], dtype=float)
        except CodegainError:
            return None
        return grid.reshape(*map(len, nodes), -1) if np.isfinite(grid).all() else None

    def _spot_error(self) -> Array:
        places = (np.arange(1, _SPOT_CHECKS + 1) * 0.6180339887 % 1) * self.points.shape[1]
        spots = self.points[:, places.astype(int)]
        error: Array = abs(self.values(spots) - self._each(spots)).max(axis=1)
        return error

    def _each(self, points: Array) -> Array:
        return np.array([self.exact(*point) for point in points.T.tolist()], dtype=float).T

    def values(self, points: Array) -> Array:
        if self.coefficients is None:
            return self._each(points)
        *sizes, outputs = self.coefficients.shape
        basis = np.ones((1, points.shape[1]))
        for row, low, width, size in zip(points, self.low, self.width, sizes, strict=True):
            own = chebvander(2 * (row - low) / (width or 1) - 1, size - 1).T
            basis = (basis[:, None] * own).reshape(-1, points.shape[1])
        return self.coefficients.reshape(-1, outputs).T @ basis


def _nodes(degree: int) -> Array:
    """From -1 to 1. Those of twice the degree hold these very floats, so values are reused."""
    return np.array([-math.cos(math.pi * (k / (degree or 1))) for k in range(degree + 1)])


@cache
def _to_coefficients(degree: int) -> Array:
    return np.linalg.inv(chebvander(_nodes(degree), degree)).astype(float)


def _coefficients(grid: Array) -> Array:
    for axis, size in enumerate(grid.shape[:-1]):
        grid = np.moveaxis(np.tensordot(_to_coefficients(size - 1), grid, (1, axis)), 0, axis)
    return grid


def _miss(grid: Array, axis: int) -> Array:
    """For each output, how far every second node along ``axis`` is from predicting the rest."""
    along = np.moveaxis(grid, axis, 0)
    half = (len(along) - 1) // 2
    if half == 0:
        return np.zeros(grid.shape[-1])
    predict = chebvander(_nodes(2 * half)[1::2], half) @ _to_coefficients(half)
    errors = abs(np.tensordot(predict, along[::2], 1) - along[1::2])
    worst: Array = errors.reshape(-1, grid.shape[-1]).max(axis=0)
    return worst
