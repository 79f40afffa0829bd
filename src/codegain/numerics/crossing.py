"""The Eb/N0 at which a closed-form error rate falls to a target."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise

from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.decibels import MAX_DB
from codegain.numerics.proof import prove, working_precision
from codegain.numerics.roots import ball_root
from codegain.numerics.search import peak
from codegain.support.errors import NoAnswerError
from codegain.support.parsing import show_number

_HIGH_RUNGS_DB = (MAX_DB, 70, 50, 40, 30, 24, 20, 17, 14)
LADDER_DB = (*_HIGH_RUNGS_DB, *range(12, -5, -1), -7, -10, -20, -50, -MAX_DB)
_DIRECT_DIGITS = 60
_LEAST_RISE = 1e-9
"""A rung is a peak if its rate is above those of both neighbours by this share."""


class AlwaysMetError(NoAnswerError):
    """A target that is met however weak the signal."""


class NeverMetError(NoAnswerError):
    """A target that no signal meets."""


def crossing(
    error_rate: Callable[[Number], Number], target: Fraction, digits: int, what: str
) -> Decimal:
    """The highest Eb/N0 in dB at which ``error_rate`` (on balls) equals ``target``, proved.

    The search comes down from the high side and climbs each peak on its way, because an
    undetected error rate may fall again at low signal levels.
    """

    def excess(ebn0_db: Number) -> Number:
        rate = BALLS.number(error_rate(ebn0_db))
        if rate.is_exact() and not rate.is_finite():
            return rate
        return BALLS.number("-inf") if rate.is_zero() else rate.log() - BALLS.log(target)

    @cache
    def rough_excess(ebn0_db: float) -> float:
        """Negative only where the target is proved to be met."""
        for bits in (64, 256, 2048):
            with working_precision(bits):
                value = excess(BALLS.number(Fraction(ebn0_db)))
            if value < 0:
                return min(float(value), -math.ulp(0))
            if value >= 0:
                break
        return 0.0

    if rough_excess(MAX_DB) >= 0:
        with working_precision(256):
            rates = [float(error_rate(BALLS.number(level))) for level in LADDER_DB[:2]]
        raise always_above(what, target, *rates)
    if (bracket := _bracket(rough_excess)) is None:
        raise never_above(what, target)
    low, high = map(Fraction, bracket)
    return _root(excess, low, high, digits, f"the Eb/N0 for {what}")


def always_above(what: str, target: Fraction, last: float, before: float) -> NeverMetError:
    """The refusal of a target that no signal meets, given the rates at the two highest rungs."""
    message = f"{what} stays above {show_number(target)} up to {MAX_DB} dB"
    if 0 < last < math.inf and math.isclose(last, before, rel_tol=0.01):
        message += f": the channel sets a floor of {last:.3g}"
    return NeverMetError(message)


def never_above(what: str, target: Fraction) -> AlwaysMetError:
    """The refusal of a target that is met however weak the signal."""
    return AlwaysMetError(
        f"{what} is below {show_number(target)} at every Eb/N0 from -{MAX_DB} to {MAX_DB} dB"
    )


def _root(
    excess: Callable[[Number], Number], low: Fraction, high: Fraction, digits: int, what: str
) -> Decimal:
    """Many digits start from half as many, which leaves few steps at the full precision."""
    if digits > _DIRECT_DIGITS:
        rough = Fraction(_root(excess, low, high, digits // 2, what))
        reach = abs(rough) / 10 ** (digits // 2 - 2)
        low, high = rough - reach, rough + reach
    root: Decimal = prove(lambda: ball_root(excess, low, high), digits, what)
    return root


def _bracket(excess: Callable[[float], float]) -> tuple[float, float] | None:
    """The highest Eb/N0 found to miss the target, and one above it that meets it."""
    above = LADDER_DB[0]
    for high, low in pairwise(LADDER_DB):
        if excess(low) >= 0:
            return low, high
        if excess(high) > max(excess(low), excess(above)) + _LEAST_RISE:
            rungs = low, high, above
            top = peak(excess, rungs, [excess(rung) for rung in rungs], enough=0)
            if excess(top) >= 0:
                return top, above
        above = high
    return None
