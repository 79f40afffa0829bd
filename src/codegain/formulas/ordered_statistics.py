"""The chance that ordered-statistics decoding never tries the word that was sent.

That happens when the k most reliable independent positions hold more than ``level`` errors. They
lie among the m most reliable of all as soon as no code word is zero on those m, which are a random
set, independent of the errors. So with E(m) the chance of more than ``level`` errors among the m
most reliable positions, and U(m) = min(1, sum of A_w C(n - w, m) / C(n, m)),

    P(miss) <= E(k) + sum over m >= k of U(m) (E(m + 1) - E(m)).

Fossorier and Lin (1995; recalled) add such a term to the error rate of maximum likelihood.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

import numpy as np
from scipy.special import bdtr, log_ndtr, logsumexp

from codegain.numerics.quadrature import legendre

_PANELS = 120
_REACH = 9
"""Standard deviations beyond the signal's amplitude, where the integral ends."""


class MissBound:
    """The bound for one code, in double precision; call it with Es/N0 as a ratio, for BPSK.

    >>> round(MissBound({3: 7, 4: 7, 7: 1}, 7, 4, level=0)(1.0), 4)
    0.0647
    """

    def __init__(
        self, weights: Mapping[int, int | Fraction], n: int, k: int, level: int, nodes: int = 16
    ) -> None:
        self._n, self._level = n, level
        unsettled = [Fraction(1)]
        for m in range(k, n + 1):
            missed = sum(count * math.comb(n - w, m) for w, count in weights.items() if w)
            unsettled.append(min(unsettled[-1], Fraction(missed) / math.comb(n, m)))
        steps = enumerate(pairwise(unsettled), k)
        shares = {m: float(before - after) for m, (before, after) in steps if before > after}
        self._counts, self._shares = np.array(list(shares)), np.array(list(shares.values()))
        self._nodes, self._weights = legendre(nodes)

    def __call__(self, esn0: float) -> float:
        """E(m) is an integral over the size x of the error that ranks ``level`` + 1.

        Exactly ``level`` errors are larger than x, and at most m - ``level`` - 1 right values are.
        """
        n, level, amplitude = self._n, self._level, math.sqrt(2 * esn0)
        if level >= self._counts.max():
            return 0.0
        width = min(amplitude + _REACH, 80 / amplitude) / _PANELS
        x = (width * (np.arange(_PANELS)[:, None] + self._nodes)).ravel()
        sizes = np.tile(self._weights * width, _PANELS)
        wrong, not_wrong = log_ndtr(-x - amplitude), log_ndtr(x + amplitude)
        right = np.minimum(np.exp(log_ndtr(amplitude - x) - not_wrong), 1)
        others, allowed = n - 1 - level, self._counts[:, None] - level - 1
        few = self._shares @ np.where(allowed < 0, 0, bdtr(np.maximum(allowed, 0), others, right))
        ways = math.log(n * math.comb(n - 1, level)) - math.log(2 * math.pi) / 2
        density = ways - (x + amplitude) ** 2 / 2 + level * wrong + others * not_wrong
        return math.exp(logsumexp(density, b=sizes * few)) if few.any() else 0.0
