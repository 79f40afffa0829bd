"""Reed-Muller codes: the values of the polynomials of degree at most r in m binary variables."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from codegain.codes.binary_map import Bits, row_reduce
from codegain.codes.linear import LinearCode


def monomials(m: int, degree: int) -> list[tuple[int, ...]]:
    """The products of ``degree`` variables. Variable 0 is a point's most significant bit."""
    return list(combinations(range(m), degree))


def evaluations(r: int, m: int) -> Bits:
    """One row for each monomial, by rising degree: its values at the points 0 to 2^m - 1.

    >>> evaluations(1, 2).tolist()
    [[1, 1, 1, 1], [0, 0, 1, 1], [0, 1, 0, 1]]
    """
    points = np.arange(1 << m)
    masks = [
        sum(1 << (m - 1 - variable) for variable in monomial)
        for degree in range(r + 1)
        for monomial in monomials(m, degree)
    ]
    return np.array([points & mask == mask for mask in masks], np.uint8)


class SystematicReedMuller(LinearCode):
    """The message is the values at the points with at most r ones; the other points follow."""

    def __init__(self, r: int, m: int) -> None:
        self._points = np.argsort(np.bitwise_count(np.arange(1 << m)) > r, kind="stable")
        matrix = evaluations(r, m)[:, self._points]
        reduced, _ = row_reduce(matrix, range(len(matrix)))
        super().__init__(reduced[:, len(matrix) :])

    @property
    def natural_order(self) -> NDArray[np.intp]:
        return np.argsort(self._points)
