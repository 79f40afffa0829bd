"""The tails of S, a sum of n independent terms ln(1 + exp(-L)) with Gaussian L.

With L the log-likelihood ratio of BPSK, n ln 2 - S is the information density of a word. A tail is
an inverse Laplace transform of exp(K(z)) = E exp(z S), taken along the line through the saddle
point. It is not the saddle-point approximation: the integral is summed until it has settled to
about eight digits. The arithmetic is double precision, without NumPy.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import mul

from codegain.numerics.secant import rising_root
from codegain.support.errors import TooLargeError

_NATS = 30.0
"""Each error of a rule or of a cut-off is held to exp(-30) of its integrand."""
_SETTLED = 1e-8
_LEAST_SHARE = 1e-6
"""Of Chernoff's bound. A smaller tail has lost too many digits to cancellation."""
_REACH = 10.0
"""Standard deviations of L on each side."""
_MAX_NODES = 100_000
_MAX_WORK = 4_000_000
_TOO_EXTREME = "the bound for BPSK takes too long at so extreme a signal level, rate or error rate"


@dataclass(frozen=True)
class DensitySum:
    """``centre`` and ``spread`` are the mean and the standard deviation of L."""

    n: int
    centre: float
    spread: float

    @lru_cache(maxsize=32)  # noqa: B019
    def tilted(self, tilt: float, frequency: float = 0) -> "Tilted":
        """One term under the weight exp(tilt S), on a grid that resolves exp(i frequency S).

        The trapezoid rule errs by exp(-2 pi strip / step) times the integrand's growth in a strip.
        """
        centre, spread = self.centre, self.spread
        strip = min(2, 7 * spread, 4 / math.sqrt(max(-tilt, 1)))
        growth = (strip / spread) ** 2 / 2 + min(tilt, 0) * math.log(math.cos(strip / 2))
        step = 2 * math.pi / (frequency + (_NATS + math.log(self.n) + growth) / strip)
        pushed = min(centre - tilt * spread**2, math.log1p(abs(tilt) * spread))
        first = centre - max(tilt, 0) * spread**2 - _REACH * spread
        count = int((max(centre, pushed) + _REACH * spread - first) / step) + 2
        if count > _MAX_NODES:
            raise TooLargeError(_TOO_EXTREME)
        ratios = [first + step * index for index in range(count)]
        terms = [max(-x, 0) + math.log1p(math.exp(-abs(x))) for x in ratios]
        logs = [
            tilt * term - ((x - centre) / spread) ** 2 / 2
            for x, term in zip(ratios, terms, strict=True)
        ]
        top = max(logs)
        kept = [index for index, each in enumerate(logs) if each > top - _REACH**2 / 2]
        weights = [math.exp(logs[index] - top) for index in kept]
        total = math.fsum(weights)
        scale = top + math.log(total * step / (spread * math.sqrt(2 * math.pi)))
        return Tilted(
            self.n,
            self.n * scale,
            [ratios[index] for index in kept],
            [terms[index] for index in kept],
            [weight / total for weight in weights],
        )

    def log_tail(self, level: float, *, above: bool, tilt: float = 0) -> float:
        """ln P(S > level) or ln P(S <= level), under the weight exp(tilt S)."""
        return _Line(self, tilt, level).log_tail(level, above)

    def level_for(self, log_tail: float, *, above: bool, tilt: float = 0) -> float:
        """The inverse of ``log_tail``. Chernoff's bound, with a Gaussian's factor, is the start."""
        if log_tail > -math.log(2):
            log_tail, above = _log_complement(log_tail), not above
        side, own = (1 if above else -1), self.tilted(tilt)
        wanted = math.sqrt(max(-2 * log_tail - math.log(4 - 4 * math.pi * log_tail), 0))

        def rough(saddle: float) -> float:
            there = self.tilted(saddle)
            exponent = max((saddle - tilt) * there.mean - there.cumulant + own.cumulant, 0)
            return math.copysign(math.sqrt(2 * exponent), saddle - tilt) - side * wanted

        line = _Line(self, tilt, self.tilted(self.solve_tilt(rough, tilt)).mean)

        def excess(log_level: float) -> float:
            nonlocal line
            level = math.exp(log_level)
            if abs(level - line.level) > line.range:
                line = _Line(self, tilt, level)
            return side * (log_tail - line.log_tail(level, above))

        step = line.range / line.level / 2
        return math.exp(rising_root(excess, math.log(line.level), step, _SETTLED * step))

    def solve_tilt(self, rising: Callable[[float], float], start: float) -> float:
        """Roughly, since any line near the saddle point gives the same integral."""
        return rising_root(rising, start, 1 / self.spread, 0.2 / self.spread / math.sqrt(self.n))


@dataclass(frozen=True)
class Tilted:
    """The distribution of one term: its values, those of L behind them, and their weights."""

    n: int
    cumulant: float
    """K at the tilt."""
    ratios: list[float]
    terms: list[float]
    weights: list[float]

    @cached_property
    def mean(self) -> float:
        """That of S."""
        return self.n * math.fsum(map(mul, self.terms, self.weights))

    @cached_property
    def deviation(self) -> float:
        """That of S."""
        mean = self.mean / self.n
        squares = ((term - mean) ** 2 for term in self.terms)
        return math.sqrt(self.n * math.fsum(map(mul, squares, self.weights)))


class _Line:
    """The transform on one line, which serves the levels within ``range`` of ``level``.

    The line passes on the side of the pole where the tail is the smaller one.
    """

    def __init__(self, total: DensitySum, pole: float, level: float) -> None:
        self._total, self._pole, self.level = total, pole, level
        saddle = total.solve_tilt(lambda each: math.log(total.tilted(each).mean / level), pole)
        deviation = total.tilted(saddle).deviation
        self.range = min(deviation, level / 4) / 2
        self._side = 1 if saddle > pole else -1
        unit = min(2 / deviation, 1 / total.spread)
        while self._exponent(pole + self._side * unit) > self._exponent(saddle) + 3 and (
            unit > abs(saddle - pole)
        ):
            unit /= 2
        self._tilt = pole + self._side * max(abs(saddle - pole), unit)
        self._scale = total.tilted(self._tilt).cumulant - total.tilted(pole).cumulant
        period = max(self._period(unit, 1), min(self._period(unit, -1), level))
        self._step = 2 * math.pi / (period + 2 * self.range)
        self._terms = self._settle(max(30 / deviation, 100 / level))

    def log_tail(self, level: float, above: bool) -> float:
        share = self._integral(self._terms, level)
        if share < _LEAST_SHARE:
            raise TooLargeError(_TOO_EXTREME)
        own = self._scale - (self._tilt - self._pole) * level + math.log(share)
        return own if above == (self._side > 0) else _log_complement(own)

    def _exponent(self, tilt: float) -> float:
        return self._total.tilted(tilt).cumulant - tilt * self.level

    def _period(self, unit: float, direction: int) -> float:
        """The rule adds the tails at levels a period away. Chernoff's bound makes them small."""
        room = abs(self._tilt - self._pole) if direction != self._side else math.inf
        own, best, move = self._exponent(self._tilt), math.inf, unit / 4
        while True:
            move = min(2 * move, room)
            period = (self._exponent(self._tilt + direction * move) - own + _NATS) / move
            if period > 0.9 * best:
                return min(period, best)
            best = period

    def _settle(self, highest: float) -> list[complex]:
        """Terms near 0 make the transform fall slowly, so it is tapered, ever further out."""
        while True:
            values = self._transform(highest)
            terms, fewer = (_tapered(values, share * highest / self._step) for share in (1, 0.8))
            fine, coarse = self._integral(terms, self.level), self._integral(fewer, self.level)
            if abs(fine - coarse) <= _SETTLED * max(fine, _LEAST_SHARE * 100):
                return terms
            highest *= 1.7

    def _transform(self, highest: float) -> list[complex]:
        there, count = self._total.tilted(self._tilt, highest), int(highest / self._step)
        if count * len(there.terms) > _MAX_WORK:
            raise TooLargeError(_TOO_EXTREME)
        turns = [cmath.exp(1j * self._step * term) for term in there.terms]
        waves: list[complex] = list(there.weights)
        values = [complex(0.5 / (self._tilt - self._pole))]
        for index in range(1, count):
            waves = list(map(mul, waves, turns))
            values.append(
                sum(waves) ** there.n / complex(self._tilt - self._pole, index * self._step)
            )
        return values

    def _integral(self, terms: list[complex], level: float) -> float:
        turn = -1j * self._step * level
        total = sum((term * cmath.exp(turn * index)).real for index, term in enumerate(terms))
        return self._side * self._step / math.pi * total


def _tapered(values: list[complex], count: float) -> list[complex]:
    return [each * math.erfc(10 * (i / count - 0.5)) / 2 for i, each in enumerate(values)]


def _log_complement(log_chance: float) -> float:
    if log_chance >= 0:
        raise TooLargeError(_TOO_EXTREME)
    near_one = log_chance > -1
    return math.log(-math.expm1(log_chance)) if near_one else math.log1p(-math.exp(log_chance))
