"""An error rate averaged over a fade or a phase error that lasts for a whole word."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

from codegain.formulas.modulation import carrier, rates
from codegain.methods.ideal_curve import IdealCurve, ideal_curve, point_cost, worst_rate
from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.tabulated import Tabulated
from codegain.model.channel import AWGN, BPSK, BSC, Channel
from codegain.model.media import NoisyCarrier, Rayleigh
from codegain.model.method import Declined, ErrorFormula, Method
from codegain.model.point import Measure, Point
from codegain.model.scheme import GENERAL_METHODS, Scheme
from codegain.numerics.arithmetic import FLOATS
from codegain.numerics.binomial import at_least_one
from codegain.numerics.crossing import LADDER_DB, always_above, never_above
from codegain.numerics.quadrature import integrate
from codegain.support.digits import round_to
from codegain.support.errors import NoAnswerError
from codegain.support.result import Kind, Result

MOST_DIGITS, INTERPOLATED_DIGITS = 8, 2
_TOLERANCE, _INTERPOLATED_TOLERANCE = 1e-11, 1e-5
_LEAST_RATE, _LEAST_SIMULATED = 1e-280, 1e-8
_MOST_CROSSTALK_DB = 6
_HARD_ONLY = Channel(BPSK, Rayleigh("symbol"))
"""Here only a hard decoder has more than a bound, which tells it from a soft one."""
_SLOW_POINT = 1 / 500
"""A decoder is slow if the quickest point of its curve takes this share of a full simulation."""
_DIRECT = Declined("its decoder is slow, and one simulation on this channel reaches the rate")
_MODEL = "Tikhonov phase error (a recalled model)"


class Mean(NamedTuple):
    value: float
    error: float
    least: float = 0
    most: float = math.inf
    """The lowest and the highest value that the curve's data support."""
    continued: float = 0
    """The part of the value that comes from outside those data."""
    out_of_range: str = ""


@dataclass(frozen=True)
class Average:
    """``at`` takes Eb/N0 in dB."""

    at: Callable[[float], Mean]
    kind: Kind
    method: str
    interpolated: bool = False

    def result(self, value: float, digits: int, mean: Mean) -> Result:
        method = self.method
        if self.interpolated:
            share = mean.continued / mean.value
            method += f"; {share:.0%} of the error rate comes from the continued parts"
        return Result(round_to(value, digits), self.kind, method)


class Averaged(Method):
    """Where the state changes with each symbol, it averages the hard decisions instead."""

    name = "averaged"
    summary = "the rate in Gaussian noise, averaged over the channel's state in double precision"

    def __init__(self, scheme: Scheme, *, any_crosstalk: bool = False) -> None:
        """``any_crosstalk`` takes QPSK's other rail as noise for any code, which errs high."""
        self._scheme = scheme
        self._any_crosstalk = any_crosstalk and scheme.modulation.bpsk_per_bit
        self.average = cache(self._choose)
        self._ideal = cache(partial(ideal_curve, scheme))

    def written_for(self, channel: Channel) -> bool:
        return isinstance(channel.medium, Rayleigh | NoisyCarrier)

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        average = self.average(measure, point.channel, _LEAST_SIMULATED)
        if isinstance(average, Declined):
            return average
        mean = average.at(10 * math.log10(point.ebn0(FLOATS, self._scheme.code_rate)))
        if doubt := self._doubt(mean):
            return doubt
        most = INTERPOLATED_DIGITS if average.interpolated else _digits(mean)
        return average.result(mean.value, min(digits, most), mean)

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        from scipy.optimize import brentq

        average = self.average(measure, channel, float(target) / 3)
        if isinstance(average, Declined):
            return average
        what, mean = f"the {measure} of {self._scheme}", cache(average.at)

        def excess(ebn0_db: float) -> float:
            return math.log(max(mean(ebn0_db).value, _LEAST_RATE)) - math.log(
                max(float(target), 1e-300)
            )

        if excess(LADDER_DB[0]) >= 0:
            if doubt := self._doubt(mean(LADDER_DB[0])):
                return doubt
            raise always_above(what, target, *(mean(level).value for level in LADDER_DB[:2]))
        rungs = next((pair for pair in pairwise(LADDER_DB) if excess(pair[1]) >= 0), None)
        if rungs is None:
            raise never_above(what, target)
        level = brentq(excess, *rungs, xtol=1e-10)
        if doubt := self._doubt(mean(level)):
            return doubt
        # Near a floor the curve is flat, and a small doubt in the rate is a large one in dB.
        slope = max(excess(level - 0.01) * 100, 1e-12)
        places = (
            2
            if average.interpolated
            else _digits(mean(level)) + min(math.floor(math.log10(slope)), -1)
        )
        shown = max(places + math.floor(math.log10(max(abs(level), 1e-9))) + 1, 1)
        return average.result(level, min(digits, shown), mean(level))

    @property
    def _is_uncoded(self) -> bool:
        """Whether a word is one modulation symbol, or one bit of it."""
        bits = self._scheme.bits_per_symbol if self._scheme.coded is self._scheme else 1
        return self._scheme.code.block_bits == (bits, bits)

    def _bits_per_symbol(self, channel: Channel) -> float:
        return float(self._scheme.code_rate * channel.modulation.bits)

    def _doubt(self, mean: Mean) -> Declined | None:
        if mean.out_of_range:
            return Declined(mean.out_of_range, noted=True)
        if mean.value < mean.least * (1 - _INTERPOLATED_TOLERANCE):
            return Declined(
                f"its curve in Gaussian noise reaches down only to {mean.least:.2g}", noted=True
            )
        if mean.value > mean.most * (1 + _INTERPOLATED_TOLERANCE):
            return Declined(
                f"its curve in Gaussian noise reaches up only to {mean.most:.2g}", noted=True
            )
        if not mean.value > max(_LEAST_RATE, 1000 * mean.error):
            why = f"the error rate of {self._scheme} is too small here for double precision"
            return Declined.by(NoAnswerError(why))
        return None

    def _choose(self, measure: Measure, channel: Channel, enough: float) -> Average | Declined:
        scheme, medium = self._scheme, channel.medium
        own_words = measure.word_bits in (
            None,
            1,
            scheme.code.block_bits and scheme.code.block_bits[1],
        )
        if medium.memoryless and not (own_words and self._is_uncoded):
            return self._mean_decisions(measure, channel)
        if isinstance(medium, NoisyCarrier):
            if self._is_uncoded:
                return self._turned(measure, channel, medium)
            if average := self._turned_code(measure, channel, medium):
                return average
            if channel.modulation != BPSK and not (
                self._any_crosstalk or _crosstalk_is_noise(scheme)
            ):
                return Declined("a phase error does more than weaken this modulation")
        curve = self._ideal(measure, AWGN.through(channel.quantiser), enough)
        if isinstance(curve, Declined):
            return curve
        if isinstance(medium, NoisyCarrier):
            crosstalk = float(scheme.code_rate) * carrier.crosstalk(channel.modulation)
            return _high_rate(curve, medium.tracking(channel.modulation), measure, crosstalk)
        assert isinstance(medium, Rayleigh)
        return _faded(curve, medium)

    def _turned(
        self, measure: Measure, channel: Channel, medium: NoisyCarrier
    ) -> Average | Declined:
        """With no code, the rate at each phase error is known exactly, past a right angle too."""
        block = self._scheme.code.block_bits
        assert block is not None
        bits = 1 if measure.event == "ber" else measure.word_bits or block[1]
        by_bit = bits == 1 or block[1] == 1
        count, rest = divmod(bits, 1 if by_bit else block[1])
        if rest:
            return Declined("a word must be a whole number of symbols")

        def rate(error: Any) -> Any:
            return error if count == 1 else at_least_one(FLOATS, count, error.clip(0, 1 - 1e-16))

        at = self._over_phases(channel, medium, lambda error: rate(error(by_bit)))
        return Average(at, Kind.EXACT, f"the rate at each phase, averaged over {_MODEL}")

    def _turned_code(
        self, measure: Measure, channel: Channel, medium: NoisyCarrier
    ) -> Average | None:
        """For a hard decoder with a formula. Its bits, or its whole symbols, err independently."""
        coded, size = self._scheme.coded, channel.modulation.bits
        whole = size > 1 and not channel.interleaved
        if (formula := self._hard_formula(measure, replace(channel, interleaved=True))) is None:
            return None

        def rate(error: Callable[[bool], Any]) -> Any:
            p = error(not whole).clip(0, 1)
            if whole:  # The independent bit errors that would spoil as many symbols.
                p = at_least_one(FLOATS, 1 / size, p.clip(1e-300, 1 - 1e-16))
            found = FLOATS.number(coded.curve(measure, Point(BSC, "p", p)))
            return found * error(True) / p if whole and measure.event == "ber" else found

        method = f"{formula.method}; averaged over {_MODEL} that lasts for a word"
        kind = Kind.APPROXIMATION if whole and measure != Measure("wer") else formula.kind
        return Average(self._over_phases(channel, medium, rate), kind, method)

    def _mean_decisions(self, measure: Measure, channel: Channel) -> Average | Declined:
        """A hard decoder's formula, at the mean bit error rate of the modulation."""
        coded, modulation, medium = self._scheme.coded, channel.modulation, channel.medium
        if (formula := self._hard_formula(measure, channel)) is None:
            return Declined("the channel changes within a word")
        if isinstance(medium, NoisyCarrier):
            decisions = self._over_phases(channel, medium, lambda error: error(True))
        else:
            steady, rate = rates.error_rate(modulation, bits=True), self._bits_per_symbol(channel)
            assert steady is not None
            assert isinstance(medium, Rayleigh)
            curve = IdealCurve(lambda x: steady(FLOATS, rate * 10 ** (x / 10)), Kind.EXACT, "")
            decisions = _faded(curve, medium).at

        def at(ebn0_db: float) -> Mean:
            p, error, *_ = decisions(ebn0_db)
            value, moved = coded.curve(measure, Point(BSC, "p", [p, p + error])) or (0, 0)
            return Mean(value, abs(moved - value))

        method = f"{formula.method}; with each bit's error rate averaged over the channel's state"
        return Average(at, formula.kind, method)

    def _hard_formula(self, measure: Measure, channel: Channel) -> ErrorFormula | None:
        """That of a hard decoder, if its bits each have a modulation symbol of their own."""
        coded = self._scheme.coded
        apart = channel.interleaved or channel.modulation.bits == 1
        if not apart or (coded.modulation != BPSK):
            return None
        formula = coded.formula(measure, _HARD_ONLY)
        return None if formula is None or formula.is_bound else formula

    def _over_phases(
        self, channel: Channel, medium: NoisyCarrier, rate: Callable[[Callable[[bool], Any]], Any]
    ) -> Callable[[float], Mean]:
        """``rate`` is given the modulation's bit or else symbol error rates at some phases."""
        modulation, loop = channel.modulation, medium.tracking(channel.modulation)

        def at(ebn0_db: float) -> Mean:
            esn0 = 10 ** (ebn0_db / 10) * self._bits_per_symbol(channel)

            def integrand(phases: Any) -> Any:
                found = rate(lambda bits: carrier.turned_error(modulation, esn0, phases, bits=bits))
                return found * loop.density(phases)

            return Mean(*integrate(integrand, loop.edges_at(esn0), _TOLERANCE))

        return at


class _UnlessSlow(Averaged):
    """A curve takes dozens of simulations. For a slow decoder, one on the channel comes first."""

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if direct := self._direct(measure, point.channel):
            found = direct.rate(measure, point, digits)
            seen = float(found) if isinstance(found, Result) and found.low else 0
            if direct.reaches(measure, seen, point.channel):
                return _DIRECT
        return super().rate(measure, point, digits)

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        direct = self._direct(measure, channel)
        if direct and direct.reaches(measure, float(target), channel):
            return _DIRECT
        return super().required(measure, channel, target, digits)

    def _direct(self, measure: Measure, channel: Channel) -> MonteCarlo | None:
        scheme = self._scheme
        if channel.medium.memoryless or self._is_uncoded:
            return None
        if point_cost(scheme, measure, AWGN.through(channel.quantiser)) < _SLOW_POINT:
            return None
        own = next(each for each in scheme.methods if isinstance(each, MonteCarlo))
        return own if own.written_for(channel) else None


def _digits(mean: Mean) -> int:
    return min(int(math.log10(mean.value / max(mean.error, mean.value * 1e-15))) - 1, MOST_DIGITS)


def _mean(
    curve: IdealCurve,
    levels: Callable[[Any], Any],
    density: Callable[[Any], Any],
    edges: list[float],
) -> Mean:
    """The mean of the curve, where ``levels`` gives Eb/N0 in dB in each state."""

    def weighted(x: Any) -> Any:
        return curve.rates(levels(x)) * density(x)

    if not curve.interpolated:
        return Mean(*integrate(weighted, edges, _TOLERANCE))

    def outside(x: Any) -> Any:
        return weighted(x) * ((levels(x) < curve.span_db[0]) | (levels(x) > curve.span_db[1]))

    value, error = integrate(weighted, edges, _INTERPOLATED_TOLERANCE)
    continued, _ = integrate(outside, edges, _INTERPOLATED_TOLERANCE)
    return Mean(value, error, curve.least, curve.most, continued)


def _faded(curve: IdealCurve, medium: Rayleigh) -> Average:
    fade, per_neper = medium.fade, 10 / math.log(10)

    def at(ebn0_db: float) -> Mean:
        edges = fade.log_gain_edges(ebn0_db / per_neper)
        return _mean(curve, lambda u: ebn0_db + per_neper * u, fade.log_gain_density, edges)

    method = f"{curve.method}; averaged over a fade that lasts for a word"
    return Average(at, curve.kind, method, curve.interpolated)


def _crosstalk_is_noise(scheme: Scheme) -> bool:
    """Whether the other rail is weak beside the noise, and simulation is no way out."""
    published = any(isinstance(each, Tabulated) for each in scheme.methods)
    return published and scheme.modulation.bpsk_per_bit and scheme.code_rate <= Fraction(1, 2)


def _high_rate(
    curve: IdealCurve, loop: carrier.Loop, measure: Measure, crosstalk: float
) -> Average:
    """The curve at Eb/N0 cos^2 phi. Past a right angle the word is inverted, and taken as lost.

    The other rail adds a power of ``crosstalk`` Eb sin^2 phi, which is taken as Gaussian noise.
    """
    right = math.pi / max(loop.locks, 2)
    lost = 0.0
    if loop.locks == 1:
        past = [right, *(edge for edge in loop.edges if edge > right)]
        lost = worst_rate(measure) * integrate(loop.density, past, _TOLERANCE)[0]

    def at(ebn0_db: float) -> Mean:
        def levels(phases: Any) -> Any:
            noise = 1 + 2 * crosstalk * 10 ** (ebn0_db / 10) * FLOATS.sin(phases) ** 2
            return ebn0_db + 10 * FLOATS.log(FLOATS.cos(phases) ** 2 / noise) / math.log(10)

        near = (
            math.acos(x) for step in range(-40, 41, 5) if (x := 10 ** ((step - ebn0_db) / 20)) < 1
        )
        edges = sorted({*(edge for edge in (*loop.edges, *near) if edge < right), right})
        mean = _mean(curve, levels, loop.density, edges)
        if crosstalk and ebn0_db > _MOST_CROSSTALK_DB:
            why = f"the other rail is taken as noise only up to {_MOST_CROSSTALK_DB} dB of Eb/N0"
            return mean._replace(value=mean.value + lost, out_of_range=why)
        return mean._replace(value=mean.value + lost)

    method = f"{curve.method}; averaged over {_MODEL} that lasts for a word"
    if crosstalk:
        method += ", with the other rail taken as noise"
    average = Average(at, curve.kind, method, curve.interpolated)
    if loop.locks > 1:
        return average
    method += f", with a rate of {worst_rate(measure):g} past 90 degrees"
    return replace(average, kind=Kind.APPROXIMATION, method=method)


GENERAL_METHODS.add(Averaged.name, _UnlessSlow)
