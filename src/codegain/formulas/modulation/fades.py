"""Averages over a flat fade, by way of its moment-generating function.

Noise of unit power leaves a circle of radius r with probability exp(-r^2). So the chance of
crossing any straight boundary is an integral of exponentials over an angle (Craig 1991), and a
fade turns each exponential into its mean (Simon and Alouini 2005). Both are recalled.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from codegain.numerics.arithmetic import BALLS, FLOATS, Arithmetic, Number
from codegain.numerics.decibels import from_db
from codegain.numerics.integral import integral
from codegain.numerics.proof import precision
from codegain.numerics.quadrature import integrate, legendre

_SPARE_BITS = 16
_FLOAT_NATS, _FLOAT_POINTS, _FLOAT_TAIL = 36, 48, 11
_DEEPEST_FADE = 40
"""In nepers of power below a level of 0 dB."""


class Wedge(NamedTuple):
    """weight / (2 pi) times the integral of exp(-Es/N0 depth / (flat + cos^2 t)) dt.

    With no ``flat``, that is the shadow of a straight boundary at the squared distance ``depth``,
    between two angles from its normal. An ``end`` of None is a right angle.
    """

    weight: Number
    depth: Number
    start: Number = 0
    end: Number | None = None
    flat: Number | None = None


@dataclass(frozen=True)
class Fade:
    """The power gain g of a channel, with mean 1: steady, Rayleigh, or with a Rician factor."""

    steady: bool = True
    k_db: Fraction | None = None

    def factor(self, ar: Arithmetic) -> Number:
        """K, the direct power over the scattered power."""
        return ar.number(0) if self.k_db is None else from_db(ar, self.k_db)

    def mean_exp(self, ar: Arithmetic, s: Number) -> Number:
        """The mean of exp(-s g): (1 + K) / (1 + K + s) exp(-K s / (1 + K + s))."""
        return self._mean_exp(ar, self.factor(ar), ar.number(s), 1)

    def mean_q(self, ar: Arithmetic, s: Number) -> Number:
        """The mean of Q(sqrt(2 s g)): BPSK's error rate at Es/N0 = s.

        >>> print(f"{Fade(steady=False).mean_q(FLOATS, 10):.8f}")
        0.02326871
        """
        s = ar.number(s)
        if self.steady:
            return ar.q(ar.sqrt(2 * s))
        if self.k_db is None:
            return 1 / (2 * (1 + s + ar.sqrt(s * (1 + s))))
        return self.wedges(ar, s, [Wedge(2, 1)])

    def wedges(self, ar: Arithmetic, esn0: Number, wedges: Iterable[Wedge]) -> Number:
        """The mean of their sum. It is quickest with the largest first."""
        total, esn0 = ar.number(0), ar.number(esn0)
        for wedge in wedges:
            weight, s = ar.number(wedge.weight), esn0 * ar.number(wedge.depth)
            if ar is FLOATS:
                total = total + weight * self._float_integral(s, wedge)
            else:
                total += weight * self._ball_integral(s, wedge, abs(total / weight))
        return total / (2 * ar.pi)

    def mean(self, ar: Arithmetic, rate: Callable[[Number], Number], s: Number) -> Number:
        """The mean of ``rate`` at the amplitude sqrt(s g). It must be entire, and fall to 0."""
        if self.steady:
            return rate(ar.sqrt(s))
        if ar is not FLOATS:
            return self._ball_mean(rate, BALLS.sqrt(s))
        import numpy as np

        def mean_at(level: float) -> float:
            def integrand(u: Number) -> Number:
                return rate(np.sqrt(level * np.exp(u))) * self.log_gain_density(u)

            return integrate(integrand, self.log_gain_edges(math.log(max(level, 1))), 1e-13)[0]

        return np.vectorize(mean_at)(s)[()]

    def amplitude_moment(self, power: int, s: Number) -> Number:
        """The mean of g^(power / 2) exp(-s g), on balls."""
        k, order = self.factor(BALLS), BALLS.number(Fraction(power + 2, 2))
        whole = 1 + k + s
        series = (k * (1 + k) / whole).hypgeom_1f1(order, 1)
        return (1 + k) * (-k).exp() * order.gamma() / whole**order * series

    def log_gain_edges(self, level: float) -> list[float]:
        """Panels in u = ln g, for an error rate whose mean level is ``level`` nepers."""
        deepest = -_DEEPEST_FADE - max(math.ceil(level), 0)
        width = (1 + self.factor(FLOATS)) ** -0.5
        return sorted({*range(deepest, 6), *(steps * width for steps in range(-10, 5))})

    def log_gain_density(self, u: Number) -> Number:
        """The density of u = ln g, on floats."""
        import numpy as np
        from scipy.special import i0e

        k = float(self.factor(FLOATS))
        power = (1 + k) * np.exp(u)
        return power * np.exp(-((np.sqrt(power) - math.sqrt(k)) ** 2)) * i0e(2 * np.sqrt(k * power))

    def _mean_exp(self, ar: Arithmetic, k: Number, top: Number, bottom: Number) -> Number:
        """At s = top / bottom, which in a fade stays analytic where ``bottom`` is zero."""
        if self.steady:
            return ar.exp(-top / bottom)
        scattered = (1 + k) * bottom
        whole = scattered + top
        return (
            scattered / whole if self.k_db is None else scattered / whole * ar.exp(-k * top / whole)
        )

    def _ball_mean(self, rate: Callable[[Number], Number], amplitude: Number) -> Number:
        """In x, the size of the direct path plus a scattered one of unit power."""
        from flint import arb

        k, goal = self.factor(BALLS), arb(2) ** (_SPARE_BITS - precision())
        direct, scale = k.sqrt(), amplitude / (1 + k).sqrt()

        def integrand(x: Number, _: bool = False) -> Number:
            density = 2 * x * (2 * direct * x).bessel_i(0) * (-k - x * x).exp()
            return rate(scale * x) * density

        # Steps that double from the width of the narrower factor find the peak, and then the end.
        width = 1 / float(1 + scale)
        edges, peak = [arb(0)], arb(0)
        while True:
            edges.append(end := arb(min(2 * float(edges[-1]) + width, float(edges[-1]) + 2)))
            peak = peak.max(integrand(end).mid())
            rest = rate(scale * end) * (-((end - direct).max(0) ** 2)).exp()
            if not rest.mid() > (least := (goal * peak * width / 64).lower()):
                break
        parts = (
            integral(integrand, *ends, rel_tol=goal, abs_tol=least) for ends in pairwise(edges)
        )
        return sum(parts).real + rest.union(0)

    def _ball_integral(self, s: Number, wedge: Wedge, beside: Number) -> Number:
        """To the working precision of itself, or of ``beside`` if that is larger."""
        from flint import arb

        k = self.factor(BALLS)
        flat, start = BALLS.number(wedge.flat or 0), BALLS.number(wedge.start)
        end = BALLS.pi / 2 if wedge.end is None else BALLS.number(wedge.end)
        goal = arb(2) ** (_SPARE_BITS - precision())

        def falling(angle: Number, _: bool = False) -> Number:
            cosine = angle.cos()
            return self._mean_exp(BALLS, k, s, flat + cosine * cosine)

        peak = falling(start)
        if peak * (end - start) < beside * goal:
            return (peak * (end - start)).union(0)
        rest = arb(0)
        if self.steady:  # Stop where the integrand is spent, short of its singular point.
            nats = precision() * math.log(2) + (1 + s).log()
            square = s / (s / (flat + start.cos() ** 2) + nats) - flat
            if square > 0 and start < (cut := square.sqrt().acos().mid()) < end:
                rest, end = (falling(cut) * (end - cut)).union(0), cut
        least = (goal * beside.max(peak * (end - start) / 64)).lower()
        return integral(falling, start, end, rel_tol=goal, abs_tol=least).real + rest

    def _float_integral(self, s: Number, wedge: Wedge) -> Number:
        """One rule where a steady signal's integrand lives, and one for a fade's longer tail.

        A straight boundary is taken in u, where cosh u = 1 / cos t, which spreads out its far end.
        From the normal, a steady signal's integral is Owen's T function.
        """
        import numpy as np
        from scipy.special import owens_t

        if self.steady and not (wedge.start or wedge.flat):
            slope = math.inf if wedge.end is None else math.tan(wedge.end)
            return 2 * math.pi * owens_t(np.sqrt(2 * s), slope)
        nodes, weights = legendre(_FLOAT_POINTS)
        s, k, flat = np.asarray(s)[..., None], self.factor(FLOATS), float(wedge.flat or 0)
        start, end = float(wedge.start), math.pi / 2 if wedge.end is None else float(wedge.end)
        square = s / (s / (flat + math.cos(start) ** 2) + _FLOAT_NATS) - flat
        if flat:
            cut = np.arccos(np.sqrt(np.maximum(square, 0)))
        else:
            start, end = math.asinh(math.tan(start)), math.asinh(math.tan(end))
            cut = np.arccosh(np.maximum(square**-0.5, 1))
        cut = np.clip(cut, start, end)
        panels = [(start, cut), (cut, np.minimum(cut + 1, end))]
        panels.append((panels[1][1], np.minimum(cut + _FLOAT_TAIL, end)))
        total = 0
        for low, high in panels[: 1 if self.steady else 3]:
            x = low + (high - low) * nodes
            cosine = np.cos(x) if flat else 1 / np.cosh(x)
            values = self._mean_exp(FLOATS, k, s, flat + cosine * cosine)
            total = total + (values if flat else values * cosine) @ weights * (high - low)[..., 0]
        return total


STEADY = Fade()
