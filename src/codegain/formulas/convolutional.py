"""Bounds for convolutional codes: the union bound on errors, and Plotkin's on distance.

The union bound and its tail are recalled from Viterbi, "Convolutional Codes and Their
Performance in Communication Systems", 1971.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Protocol

from codegain.numerics.arithmetic import FLOATS, Arithmetic, Number

_MOST_EXACT_WORK = 1 << 19
"""Limits the distances at which a finely quantised channel's P_d is worked out in full."""
_LEAST_FLOAT = 1e-300


class Pairwise(Protocol):
    """A channel, as it makes a decoder prefer a wrong path at distance d: probability P_d."""

    @property
    def decay(self) -> Number:
        """A Z such that P_(d+m) is at most Z^m times the ceiling at d."""
        ...

    def errors(self, distances: Sequence[int]) -> Iterator[tuple[Number, Number]]:
        """P_d and its ceiling, for ascending distances."""
        ...


@dataclass(frozen=True)
class Unquantised:
    """BPSK in Gaussian noise at ``esn0``, a ratio: P_d = Q(sqrt(2 d Es/N0)), Z = exp(-Es/N0)."""

    ar: Arithmetic
    esn0: Number

    @property
    def decay(self) -> Number:
        return self.ar.exp(-self.ar.number(self.esn0))

    def errors(self, distances: Sequence[int]) -> Iterator[tuple[Number, Number]]:
        for distance in distances:
            error = self.ar.q(self.ar.sqrt(2 * distance * self.ar.number(self.esn0)))
            yield error, error


@dataclass(frozen=True)
class Discrete:
    """Outputs -(L-1), ..., -1, 1, ..., L-1 with these L ``probabilities``, when 0 is sent.

    P_d is the chance that d outputs sum to less than zero, plus half the chance of a tie. Its
    ceiling is Chernoff's, Z^d with Z = E[exp(-s x)]. Hard decisions are [p, 1 - p], and then
    Z = 2 sqrt(p (1 - p)).
    """

    ar: Arithmetic
    probabilities: Sequence[Number]

    @property
    def decay(self) -> Number:
        """Any s > 0 gives a bound. This one fits s x to half the log-likelihood ratio."""
        ar, top = self.ar, len(self.probabilities) - 1
        chances = [ar.maximum(p, _LEAST_FLOAT) if ar is FLOATS else p for p in self.probabilities]
        pairs = [
            (x, chances[(top + x) // 2], chances[(top - x) // 2]) for x in range(1, top + 1, 2)
        ]
        weights = [x * ar.sqrt(right) * ar.sqrt(wrong) for x, right, wrong in pairs]
        slope = ar.total(
            weight * (ar.log(right) - ar.log(wrong)) / 2
            for weight, (_, right, wrong) in zip(weights, pairs, strict=True)
        ) / ar.total(weight * x for weight, (x, _, _) in zip(weights, pairs, strict=True))
        slope = ar.maximum(slope, 0)
        return ar.total(
            right * ar.exp(-slope * x) + ar.exp(slope * x + ar.log(wrong))
            for x, right, wrong in pairs
        )

    def errors(self, distances: Sequence[int]) -> Iterator[tuple[Number, Number]]:
        top, decay = len(self.probabilities) - 1, self.decay
        exact = min(distances[-1], max(int((_MOST_EXACT_WORK / top) ** 0.5), distances[0]))
        errors = list(self._float_errors(exact) if self.ar is FLOATS else self._ball_errors(exact))
        for distance in distances:
            ceiling = decay**distance
            yield errors[distance - 1] if distance <= exact else ceiling, ceiling

    def _ball_errors(self, count: int) -> Iterator[Number]:
        from flint import arb_poly

        top = len(self.probabilities) - 1
        one, sums = arb_poly(list(self.probabilities)), arb_poly([1])
        for distance in range(1, count + 1):
            sums = (sums * one).truncate(count * top // 2 + 1)
            below, odd = divmod(distance * top, 2)
            yield sums.truncate(below)(1) + sums[below] / (2 - odd)

    def _float_errors(self, count: int) -> Iterator[Number]:
        import numpy as np

        top = len(self.probabilities) - 1
        sums = np.zeros((count * top // 2 + 1, *np.shape(self.probabilities[0])))
        sums[0] = 1
        for distance in range(1, count + 1):
            before, sums = sums[: (distance - 1) * top + 1], np.zeros_like(sums)
            for level, chance in enumerate(self.probabilities[: len(sums)]):
                reached = sums[level : level + len(before)]
                reached += chance * before[: len(reached)]
            below, odd = divmod(distance * top, 2)
            yield sums[:below].sum(axis=0) + sums[below] / (2 - odd)


def level_probabilities(ar: Arithmetic, *, esn0: Number, bits: int, step: Fraction) -> list[Number]:
    """The chance of each of a uniform quantiser's 2^bits levels, lowest first, when 0 is sent.

    The thresholds stand at 0, ±step, ... in noise sigma; ``esn0`` is a ratio.
    """
    mean, half = ar.sqrt(2 * ar.number(esn0)), 1 << (bits - 1)
    gaps = [mean - ar.number(index * step) for index in range(1 - half, half)]
    below = [ar.q(gap) for gap in gaps]
    return [below[0], *(upper - lower for lower, upper in pairwise(below)), ar.q(-gaps[-1])]


def union_bound(
    ar: Arithmetic,
    channel: Pairwise,
    *,
    counts: Mapping[int, int],
    last: int,
    stride: int,
    growth: Fraction,
) -> Number:
    """The sum over every distance d of c_d P_d, or +inf where it cannot be shown to converge.

    ``counts`` holds c_d up to ``last``. Beyond it c_d <= growth × c_(d - stride), so the rest is
    at most a geometric series in r = growth × Z^stride.

    >>> counts = {d: 2 ** (d - 5) for d in range(5, 21)}
    >>> channel = Unquantised(FLOATS, 2.0)
    >>> f"{union_bound(FLOATS, channel, counts=counts, last=20, stride=1, growth=2):.4e}"
    '5.1610e-06'
    """
    ratio = ar.number(growth) * channel.decay**stride
    if ar is not FLOATS and not ratio < 1:
        return ar.number("inf")
    head = tail = ar.number(0)
    for distance, (error, ceiling) in zip(counts, channel.errors(list(counts)), strict=True):
        head = head + ar.number(counts[distance]) * error
        if distance > last - stride:
            tail = tail + ar.number(counts[distance]) * ceiling
    total = head + tail * ratio / (1 - ratio)
    if ar is FLOATS:
        import numpy as np

        return np.where(ratio < 1, total, np.inf)[()]
    return total


def plotkin_bound(symbols: Callable[[int], int], inputs: int = 1) -> int:
    """The most free distance that a convolutional code of a given shape can have.

    A message of h branches of ``inputs`` bits touches ``symbols(h)`` channel symbols, and such
    messages form a block code. Its lightest word weighs no more than the average::

        d <= min over h of floor(symbols(h) × 2^(b-1) / (2^b - 1)),  b = h × inputs

    Cheung and Pollara (1988, section III) quote this for K = 9 at rate 1/2:

    >>> plotkin_bound(lambda h: 2 * (9 + h - 1))
    12
    """
    sizes = ((symbols(h), h * inputs) for h in range(1, 65))
    return min((length << (bits - 1)) // ((1 << bits) - 1) for length, bits in sizes)
