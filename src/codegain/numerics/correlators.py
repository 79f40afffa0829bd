"""The integral behind a bank of correlators: how often noise alone outscores the signal.

The right correlator reads x = a + N(0, 1). Each of ``rivals`` others reads N(0, 1), or its
magnitude where the bank is two-sided. One of them wins with probability

    G(x) = 1 - (1 - sides Q(x))^rivals

and the error is the integral of phi(x - a) G(x). Both rules below take G through expm1 and
log1p, since one minus the probability of being right would lose every digit in the tail.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from codegain.numerics.arithmetic import BALLS, FLOATS, Arithmetic, Number
from codegain.numerics.integral import integral
from codegain.numerics.proof import precision, working_precision
from codegain.numerics.quadrature import legendre

_SPARE_BITS = 20
_FLOAT_UNION_FROM = 25.0
"""From this amplitude on, the union bound is the answer to double precision for 2^20 words."""
_FLOAT_BLOCK = 128


@dataclass(frozen=True)
class Bank:
    """``mirror`` (at most 1, two-sided banks only) weights a term in -phi(x + a) for x > 0."""

    rivals: int
    sides: int
    mirror: Fraction = Fraction(0)

    def error(self, ar: Arithmetic, a: Number) -> Number:
        """The integral of (phi(x - a) - mirror phi(x + a)) G(x), for a >= 0."""
        if self.rivals == 0:
            return ar.q(a)
        return _float_error(self, a) if ar is FLOATS else _ball_error(self, BALLS.number(a))

    def outscored(self, z: Number) -> Number:
        """G at x = z sqrt(2), on balls."""
        if float(z.real) < 2.5:  # Here G is not small, so little cancels.
            return 1 - (z.erf() if self.sides == 2 else (-z).erfc() / 2) ** self.rivals
        one = z.erfc() if self.sides == 2 else z.erfc() / 2
        return -((-one).log1p() * self.rivals).expm1()

    def union(self, ar: Arithmetic, a: Number) -> Number:
        """The sum of the pairwise errors, an upper bound."""
        pairwise = self.sides * self.rivals * ar.q(a / ar.sqrt(2))
        return pairwise + ar.q(a) if self.sides == 2 else pairwise


def _ball_error(bank: Bank, a: Number) -> Number:
    from flint import arb, ctx

    bits = precision() - _SPARE_BITS
    count = bank.sides * bank.rivals
    reach = math.sqrt(bits * math.log(2) + math.log(count) + 3)
    if float(a) ** 2 / 12 > reach**2:
        # Bonferroni: two rivals both win with probability at most Q(a sqrt(2/3)).
        overlap = (count + 1) ** 2 * BALLS.q(a * (arb(2) / 3).sqrt())
        return bank.union(BALLS, a) + arb(0, overlap.upper())

    low, high = (arb(float(a) / 2 + side * reach) for side in (-1, 1))
    if low < 0:
        low = arb(0 if bank.sides == 2 else -reach * math.sqrt(2))
    scale, mirror, root = a / arb(2).sqrt(), BALLS.number(bank.mirror), arb(2).sqrt()
    full, peak, margin = precision(), float(scale) / 2, count.bit_length() + 8
    mirrored, near = bool(bank.mirror), math.sqrt(margin / 2.88)

    def integrand(z: Number, _: bool) -> Number:  # In z = x / sqrt(2). It is entire.
        # Past the peak the values are small, so fewer bits of them will do.
        past = float(z.real) - peak
        ctx.prec = full if past < near else max(full + margin - int(2.88 * past * past), 40)
        offset = z - scale
        density = (-offset * offset).exp()
        if mirrored:
            density -= mirror * (-((z + scale) ** 2)).exp()
        return density * bank.outscored(z)

    goal = arb(2) ** -bits
    least = BALLS.q(scale)  # One rival alone wins this often.
    with working_precision(full):
        body = integral(
            integrand, low / root, high / root, rel_tol=goal, abs_tol=(goal * least).lower()
        )
    return body.real / arb.pi().sqrt() + _tails(bank, a, low, high)


def _tails(bank: Bank, a: Number, low: Number, high: Number) -> Number:
    """A ball that holds the integral outside ``low`` to ``high``."""
    from flint import arb

    def gaussian(offset: Number) -> Number:  # From Q(x) <= exp(-x^2 / 2) / 2 for x >= 0.
        return bank.rivals * (-a * a / 4).exp() * offset.erfc()

    above = arb(0, gaussian(high - a / 2).upper())
    if low > 0:
        return above + arb(0, (BALLS.q(a) + gaussian(a / 2 - low)).upper())
    if bank.sides == 2:
        return above + BALLS.q(a)
    return above + BALLS.q(a - low) * arb(1, BALLS.q(-low).upper())


def _float_error(bank: Bank, a: Number) -> Number:
    """Gauss-Legendre panels shared by every amplitude, so that a point costs only exponentials."""
    import numpy as np

    start, nodes, weights = _float_rule(bank)
    amplitudes = np.ravel(a)
    errors = np.array(bank.union(FLOATS, amplitudes))
    near = np.flatnonzero(amplitudes < _FLOAT_UNION_FROM)
    for block in np.split(near, range(_FLOAT_BLOCK, near.size, _FLOAT_BLOCK)):
        exponents = np.square(nodes - amplitudes[block, None])
        exponents *= -0.5
        body = np.exp(exponents, out=exponents) @ weights
        errors[block] = body + FLOATS.q(amplitudes[block] - start)
    return errors.reshape(np.shape(a))[()]


@lru_cache(maxsize=64)
def _float_rule(bank: Bank) -> tuple[float, Any, Any]:
    """Where the rule starts, its nodes, and its weights with G and the density's scale in them."""
    import numpy as np

    # Narrow panels where G falls from 1, which it does sharply for a large bank.
    edges = np.concatenate([np.arange(0, 7, 0.5), np.arange(7, 20, 2.0)])
    if bank.sides == 1:
        edges = np.concatenate([[-9.0, -6.0, -4.0, -2.0, -1.0], edges])
    points, spans = legendre(16)
    widths = np.diff(edges)[:, None]
    nodes = (edges[:-1, None] + widths * points).ravel()
    with np.errstate(divide="ignore"):
        outscored = -np.expm1(bank.rivals * np.log1p(-bank.sides * FLOATS.q(nodes)))
    weights = (widths * spans).ravel() * outscored / math.sqrt(2 * math.pi)
    if bank.mirror:
        nodes = np.concatenate([nodes, -nodes[nodes < 9]])
        weights = np.concatenate([weights, -float(bank.mirror) * weights])[: nodes.size]
    return float(edges[0]), nodes, weights
