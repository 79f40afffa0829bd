"""Extrinsic information transfer (EXIT) in an LDPC ensemble of infinite length, for BPSK.

Every message is taken as Gaussian, with a variance s that is twice its mean. Its information is
then J(s), the capacity of BPSK at Es/N0 = s/8. A bit adds the variances of what it hears. A check
does the same on J^-1(1 - I). See ten Brink, Kramer and Ashikhmin (2004), equations 4 and 9, and
for protographs Liva and Chiani (2007), section III.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Whole = NDArray[np.intp]

SEARCHED_DB = (-2.0, 20.0)
_RESOLUTION_DB = 2e-4
_LOST = 1e-7
"""The information per bit that may still be missing when decoding has succeeded."""
_STALLED = 1e-6
"""Decoding is stuck when an iteration gains less than this share of what is missing."""
_MOST_ITERATIONS = 10_000


@dataclass(frozen=True)
class Nodes:
    """The bits of an ensemble, or its checks, in classes of nodes that are alike.

    By entry i, each node of class ``node[i]`` has ``edges[i]`` edges of the type ``edge_type[i]``.
    """

    node: Whole
    edge_type: Whole
    edges: Whole
    counts: Whole
    """The nodes in each class."""

    def mean(self, information: Floats) -> float:
        """Over all edges, from the information on each type."""
        return float(np.average(information[self.edge_type], weights=self._weights))

    def extrinsic(self, heard: Floats, own: Floats | float = 0) -> tuple[Floats, Floats]:
        """The mean information sent on each type of edge, and the variance of each class's sum."""
        variances = variance_of(heard)[self.edge_type]
        sums = own + np.bincount(self.node, self.edges * variances, len(self.counts))
        sent = information_of(sums[self.node] - variances)
        weights = self._weights
        totals = np.bincount(self.edge_type, weights * sent)
        return totals / np.bincount(self.edge_type, weights), sums

    @property
    def _weights(self) -> Whole:
        return self.edges * self.counts[self.node]


@dataclass(frozen=True)
class Ensemble:
    """Edges of one type are joined at random. In a protograph each has its own type."""

    bits: Nodes
    checks: Nodes
    sent: NDArray[np.bool_]
    """For each class of bits, False if it is punctured."""
    rate: float


@cache
def _table() -> tuple[Floats, Floats]:
    """J(s) = 1 - E log2(1 + exp(-L)), by the trapezoid rule."""
    sigmas, z = np.linspace(0, 14, 2801), np.linspace(-12, 12, 241)
    ratios = sigmas[:, np.newaxis] * (sigmas[:, np.newaxis] / 2 + z)
    lost = np.average(np.logaddexp(0, -ratios), axis=1, weights=np.exp(-z * z / 2))
    return sigmas**2, np.maximum(1 - lost / math.log(2), 0)


def information_of(variance: Floats) -> Floats:
    """J(s)."""
    return np.asarray(np.interp(variance, *_table()))


def variance_of(information: Floats) -> Floats:
    """The inverse of J."""
    return np.asarray(np.interp(information, *_table()[::-1]))


def evolve(ensemble: Ensemble, ebn0_db: float) -> tuple[bool, list[tuple[Floats, Floats]]]:
    """Whether decoding succeeds; and each iteration's information from the bits and the checks."""
    bits, checks = ensemble.bits, ensemble.checks
    channel = 8 * ensemble.rate * 10 ** (ebn0_db / 10) * ensemble.sent
    from_checks, before, steps = np.zeros(bits.edge_type.max() + 1), math.inf, []
    for _ in range(_MOST_ITERATIONS):
        from_bits, sums = bits.extrinsic(from_checks, channel)
        from_checks = 1 - checks.extrinsic(1 - from_bits)[0]
        steps.append((from_bits, from_checks))
        lost = 1 - information_of(sums) @ bits.counts / bits.counts.sum()
        if lost < _LOST or lost > before * (1 - _STALLED):
            break
        before = lost
    return bool(lost < _LOST), steps


def threshold(ensemble: Ensemble) -> float | None:
    """The least Eb/N0 in dB at which decoding succeeds; None if that is beyond ``SEARCHED_DB``."""
    low, high = SEARCHED_DB
    if not evolve(ensemble, high)[0]:
        return None
    while high - low > _RESOLUTION_DB:
        middle = (low + high) / 2
        low, high = (low, middle) if evolve(ensemble, middle)[0] else (middle, high)
    return high
