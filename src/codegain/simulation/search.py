"""The Eb/N0 at which a measured error rate falls to a target."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

from codegain.numerics.crossing import NeverMetError
from codegain.simulation.intervals import Estimate
from codegain.support.errors import NoAnswerError

Measurer = Callable[[float, float], Estimate]
"""Measures the rate at an Eb/N0 in dB, with a share (up to 1) of its full effort."""

LOWEST_DB, HIGHEST_DB = -10.0, 40.0
_START_DB = 1.0
_ROUGH, _FAIR = 1 / 32, 1 / 4
_NEAR = 4.0
"""A rate within this factor of the target is near enough to finish along the local slope."""
_BEND = math.log(10) / 40
"""Depth grows about as the amplitude, so a line through two readings misses the curve by this
many dB, times the product of the distances in dB from both."""
_SLIGHT_DB = 0.02
_WIDEST_DB = 6
"""Between the two readings. A slope that noise has flattened would put them tens of dB apart."""
_MOST_STEPS = 40
_ATTEMPTS = 4


@dataclass(frozen=True)
class _Reading:
    ebn0_db: float
    rate: Estimate

    @property
    def depth(self) -> float:
        return _depth(self.rate.value)

    @property
    def doubt(self) -> float:
        """Half the interval of ``depth``."""
        return (_depth(self.rate.low) - _depth(self.rate.high)) / 2


def find_threshold(measure: Measurer, target: float, what: str) -> Estimate:
    """Where a rate that falls with Eb/N0 meets ``target``, in dB, with its interval.

    Cheap readings lead down the curve to the target. One reading there takes the full effort,
    and its interval is carried into decibels by the slope from a second one, higher up the curve.
    Where the curve is so shallow that its bend would show, the readings are taken again, nearer.
    """
    measure = cache(measure)
    guess, slope = _approach(measure, target, what)
    for attempt in range(_ATTEMPTS):
        anchor = _Reading(guess, measure(guess, 1))
        if anchor.rate.value == 0:
            if attempt:
                break
            guess = round(guess - _span(target) / slope, 2)
            continue
        higher = round(guess - min(max(_span(target) / slope, 0.02), _WIDEST_DB), 2)
        other = _Reading(higher, measure(higher, _FAIR))
        if anchor.depth <= other.depth:
            slope /= 2
            continue
        slope = (anchor.depth - other.depth) / (guess - higher)
        found = _finish(anchor, other, slope, _depth(target))
        if _is_near(anchor.rate.value, target):
            bend = _BEND * abs((found.value - guess) * (found.value - higher))
            if bend <= max((found.high - found.low) / 4, _SLIGHT_DB):
                return found
            if attempt == _ATTEMPTS - 1:
                return Estimate(found.value, found.low - bend, found.high + bend)
        reach = max(guess - higher, 1)
        guess = round(min(guess + min(max(found.value - guess, -reach), reach), HIGHEST_DB), 2)
    raise NoAnswerError(
        f"{what} cannot be measured near {target:g}: its errors are too rare there, or its curve "
        "too flat"
    )


def _approach(measure: Measurer, target: float, what: str) -> tuple[float, float]:
    """A rough threshold, and the slope of ``_depth`` by decibels there."""
    goal = _depth(target)
    worse: list[_Reading] = []
    better: _Reading | None = None
    at, stride, slope = _START_DB, 0.5, 1.0
    for _ in range(_MOST_STEPS):
        reading = _Reading(at, measure(at, _ROUGH))
        if reading.rate.value > target:
            worse.append(reading)
        else:
            better = reading
        if not worse:
            if at <= LOWEST_DB:
                raise NoAnswerError(f"{what} is below {target:g} even at {LOWEST_DB:g} dB")
            at, stride = max(at - stride, LOWEST_DB), 2 * stride
            continue
        last = worse[-1]
        partner = better if better and better.rate.value > 0 else _clearly_above(worse)
        if partner is None:
            step, stride = stride, min(1.5 * stride, 2)
        else:
            slope = max((last.depth - partner.depth) / (last.ebn0_db - partner.ebn0_db), 0.02)
            step = (goal - last.depth) / slope
            if goal - last.depth < 1.5 * _span(target) or _is_near(reading.rate.value, target):
                return round(last.ebn0_db + min(step, 2), 2), slope
            step = min(step - _span(target) / slope, 2 * stride)
        if better is not None:
            gap = better.ebn0_db - last.ebn0_db
            if gap < 0.03:
                return last.ebn0_db, slope
            step = min(step, gap / 2 if better.rate.value == 0 else gap * 0.8)
        at = round(last.ebn0_db + max(step, 0.01), 2)
        if at > HIGHEST_DB:
            break
    raise NeverMetError(f"{what} stays above {target:g} up to {min(at, HIGHEST_DB):g} dB")


def _clearly_above(readings: list[_Reading]) -> _Reading | None:
    """The latest reading whose rate is clearly higher than the last one's, and not saturated."""
    high = readings[-1].rate.high
    earlier = [each for each in readings[:-1] if high < each.rate.low and each.rate.value < 0.999]
    return earlier[-1] if earlier else None


def _finish(anchor: _Reading, other: _Reading, slope: float, goal: float) -> Estimate:
    """Follow the line through two readings to ``goal``; each brings its share of the doubt."""
    value = anchor.ebn0_db + (goal - anchor.depth) / slope
    share = (anchor.ebn0_db - value) / (anchor.ebn0_db - other.ebn0_db)
    below, above = (
        math.hypot((1 - share) * (_depth(end) - anchor.depth), share * other.doubt) / slope
        for end in (anchor.rate.low, anchor.rate.high)
    )
    return Estimate(value, value - below, value + above)


def _depth(rate: float) -> float:
    """The x whose Gaussian tail is ``rate``. Error curves are nearly straight on this scale."""
    return -NormalDist().inv_cdf(min(max(rate, 1e-300), 1 - 1e-9))


def _span(target: float) -> float:
    """The depth by which the rate changes about tenfold near ``target``."""
    return min(math.log(10) / (abs(_depth(target)) + 0.3), 0.7)


def _is_near(rate: float, target: float) -> bool:
    return rate > 0 and abs(_depth(rate) - _depth(target)) < _span(target) * math.log10(_NEAR)
