"""Layered belief propagation in floats, one frame at a time: the reference for the fast decoder.

See Ryan and Lin (2009), Channel Codes: Classical and Modern, sections 5.4 and 5.5, and for the
layered schedule Hocevar (2004).
"""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.ldpc.code import LdpcCode
from codegain.codes.ldpc.graph import Indices
from codegain.decoders.base import Decoded, Guarantee
from codegain.numerics.jit import kernel

Ratios = NDArray[np.float64]

_NEARLY_ONE = 1 - 2.0**-53
_CERTAIN = 1e6


@dataclass(frozen=True)
class PlainLdpcDecoder:
    """Sum-product; or with a ``scale``, min-sum whose replies are multiplied by it.

    A frame fails if it is no codeword after ``iterations``. Its last decisions are passed on.
    """

    code: LdpcCode
    iterations: int
    scale: float | None = None
    input: Literal["soft"] = "soft"

    guarantee = Guarantee(0, 0)

    @property
    def work(self) -> float:
        return 500 * len(self.code.graph.neighbours) / self.code.k

    def decode(self, received: NDArray[Any]) -> Decoded:
        code, graph = self.code, self.code.layers
        heard = received[:, : len(code.sent)]
        totals = np.zeros((len(received), graph.columns))
        totals[:, code.sent] = heard
        settings = graph.starts, graph.neighbours, self.iterations, self.scale or 0.0
        taken = np.array([_propagate(frame, *settings) for frame in totals], int)
        ones = totals < 0
        corrections = np.count_nonzero(np.where(ones[:, code.sent], heard > 0, heard < 0), axis=1)
        messages = ones[:, code.information].astype(np.uint8)
        extras = {"iterations": np.minimum(taken, self.iterations)}
        return Decoded(messages, taken > self.iterations, corrections, extras)


@kernel()
def _propagate(
    totals: Ratios, starts: Indices, neighbours: Indices, most: int, scale: float
) -> int:
    """Bring ``totals`` up to date. Returns the iterations taken, or one more for a failure."""
    replies = np.zeros(len(neighbours))
    for iteration in range(1, most + 1):
        for check in range(len(starts) - 1):
            edges = slice(starts[check], starts[check + 1])
            told = totals[neighbours[edges]] - replies[edges]
            replies[edges] = scale * _min_sum(told) if scale else _sum_product(told)
            totals[neighbours[edges]] = told + replies[edges]
        if _is_codeword(totals, starts, neighbours):
            return iteration
    return most + 1


@kernel()
def _sum_product(told: Ratios) -> Ratios:
    """For each bit, 2 artanh of the product of tanh(L/2) over the others."""
    halves, replies = np.tanh(told / 2), np.empty_like(told)
    for bit in range(len(told)):
        product = _NEARLY_ONE
        for other in range(len(told)):
            if other != bit:
                product *= halves[other]
        replies[bit] = 2 * math.atanh(product)
    return replies


@kernel()
def _min_sum(told: Ratios) -> Ratios:
    """For each bit, the least size among the others, with the product of their signs."""
    replies = np.empty_like(told)
    for bit in range(len(told)):
        sign, size = 1.0, _CERTAIN
        for other in range(len(told)):
            if other != bit:
                sign, size = sign * np.sign(told[other]), min(size, abs(told[other]))
        replies[bit] = sign * size
    return replies


@kernel()
def _is_codeword(totals: Ratios, starts: Indices, neighbours: Indices) -> bool:
    """Whether every bit is decided, and every check is met."""
    for check in range(len(starts) - 1):
        if (totals[neighbours[starts[check] : starts[check + 1]]] < 0).sum() % 2:
            return False
    return bool((totals != 0).all())
