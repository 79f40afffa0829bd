"""An error rate averaged over a fade or a phase error that lasts for a whole word."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from typing import Any

from codegain.formulas.modulation import carrier, rates
from codegain.methods.averages import (
    INTERPOLATED_TOLERANCE,
    PHASE_MODEL,
    TOLERANCE,
    Average,
    Mean,
    over_fades,
    over_phase_errors,
)
from codegain.methods.ideal_curve import IdealCurve, ideal_curve, point_cost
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
from codegain.support.errors import NoAnswerError
from codegain.support.result import Kind, Result

MOST_DIGITS, INTERPOLATED_DIGITS = 8, 2
_LEAST_RATE, _LEAST_SIMULATED = 1e-280, 1e-8
_HARD_ONLY = Channel(BPSK, Rayleigh("symbol"))
"""Here only a hard decoder has more than a bound, which tells it from a soft one."""
_SLOW_POINT = 1 / 500
"""A decoder is slow if the quickest point of its curve takes this share of a full simulation."""
_DIRECT = Declined("its decoder is slow, and one simulation on this channel reaches the rate")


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
        if mean.value < mean.least * (1 - INTERPOLATED_TOLERANCE):
            return Declined(
                f"its curve in Gaussian noise reaches down only to {mean.least:.2g}", noted=True
            )
        if mean.value > mean.most * (1 + INTERPOLATED_TOLERANCE):
            return Declined(
                f"its curve in Gaussian noise reaches up only to {mean.most:.2g}", noted=True
            )
        if not mean.value > max(_LEAST_RATE, 1000 * mean.error):
            why = f"the error rate of {self._scheme} is too small here for double precision"
            return Declined.by(NoAnswerError(why))
        return None

    def _choose(self, measure: Measure, channel: Channel, enough: float) -> Average | Declined:
        scheme, medium = self._scheme, channel.medium
        own_words = measure.word_bits == 1 or measure.counts_words_of(scheme.code)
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
            return over_phase_errors(curve, medium.tracking(channel.modulation), measure, crosstalk)
        assert isinstance(medium, Rayleigh)
        return over_fades(curve, medium)

    def _turned(
        self, measure: Measure, channel: Channel, medium: NoisyCarrier
    ) -> Average | Declined:
        """With no code, the rate at each phase error is known exactly, past a right angle too."""
        block = self._scheme.code.block_bits
        assert block is not None
        bits = measure.bits(block[1])
        by_bit = bits == 1 or block[1] == 1
        count, rest = divmod(bits, 1 if by_bit else block[1])
        if rest:
            return Declined("a word must be a whole number of symbols")

        def rate(error: Any) -> Any:
            return error if count == 1 else at_least_one(FLOATS, count, error.clip(0, 1 - 1e-16))

        at = self._over_phases(channel, medium, lambda error: rate(error(by_bit)))
        return Average(at, Kind.EXACT, f"the rate at each phase, averaged over {PHASE_MODEL}")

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

        method = f"{formula.method}; averaged over {PHASE_MODEL} that lasts for a word"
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
            decisions = over_fades(curve, medium).at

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

            return Mean(*integrate(integrand, loop.edges_at(esn0), TOLERANCE))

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


def _crosstalk_is_noise(scheme: Scheme) -> bool:
    """Whether the other rail is weak beside the noise, and simulation is no way out."""
    published = any(isinstance(each, Tabulated) for each in scheme.methods)
    return published and scheme.modulation.bpsk_per_bit and scheme.code_rate <= Fraction(1, 2)


GENERAL_METHODS.add(Averaged.name, _UnlessSlow)
