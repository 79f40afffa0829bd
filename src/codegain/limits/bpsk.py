"""The limits on short codes over BPSK in Gaussian noise, with their kinds and their digits."""

import math
from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from codegain.formulas.limits import short_bpsk
from codegain.formulas.limits.short_bpsk import LN2
from codegain.limits.beside_schemes import lowest_wer, per_channel_bit
from codegain.limits.effort import MAX_SUMMED_LENGTH, limit_length
from codegain.model.channel import AWGN
from codegain.model.point import Point
from codegain.numerics.secant import rising_root
from codegain.support.digits import round_to
from codegain.support.errors import InputError, NoAnswerError, TooLargeError
from codegain.support.parsing import show_number
from codegain.support.result import Kind, Result

LEAST_UNION_LENGTH = 32
LOWEST_DB, HIGHEST_DB = -70, 17
"""The range of Es/N0."""
_DIGITS = 6
_ALL_BUT_MET = 100
_CONVERSE = "the meta-converse for BPSK"
_RANDOM_CODES = {
    "rcu": (
        short_bpsk.union_log_wer,
        "the random-coding union bound, with a saddle-point approximation for each rival word; "
        "it is then no true bound, as its word error rate may be too low by a factor of 1.3",
    ),
    "dt": (short_bpsk.dependence_log_wer, "the dependence-testing bound"),
}


def converse_rate(n: int, esn0_db: Fraction, wer: Fraction) -> Result:
    """The rate that no code exceeds."""
    limit_length(n, MAX_SUMMED_LENGTH)
    try:
        size = short_bpsk.converse_size(n=n, esn0=_ratio(float(esn0_db)), log_wer=_log(wer))
        method = _CONVERSE
    except TooLargeError:
        uncoded = n * math.erfc(10 ** (esn0_db / 20)) / 2
        if esn0_db < 0 or uncoded > _ALL_BUT_MET * wer:
            raise
        size, method = n * LN2 - _log(1 - wer), "the noise is so weak that only 2^n words limit it"
    return Result(round_to(size / LN2 / n, _DIGITS), Kind.UPPER_BOUND, method)


@lru_cache(maxsize=256)
def converse_limit(n: int, k: int, wer: Fraction) -> Result:
    """The Eb/N0 in dB below which no (n, k) code reaches ``wer``.

    >>> str(converse_limit(128, 64, Fraction(1, 10**5)))
    '3.02321'
    """
    limit_length(n, MAX_SUMMED_LENGTH)
    if _log(1 - wer) <= -k * LN2:  # A guess does as well.
        return Result(Decimal("-inf"), Kind.LOWER_BOUND, _CONVERSE)

    def excess(esn0_db: float) -> float:
        size = short_bpsk.converse_size(n=n, esn0=_ratio(esn0_db), log_wer=_log(wer))
        return math.log(size / (k * LN2))

    ebn0_db = _solve_ebn0(excess, Fraction(k, n))
    return Result(ebn0_db.quantize(Decimal("0.00001")), Kind.LOWER_BOUND, _CONVERSE)


def achievable_rate(n: int, esn0_db: Fraction, wer: Fraction, method: str) -> Result:
    """A rate that some code reaches, in whole bits."""
    _check_random_code(n, method)
    (log_wer, words), esn0 = _RANDOM_CODES[method], _ratio(float(esn0_db))

    def fails(k: int) -> bool:
        if _log_floor(n, k, method) >= _log(wer):
            return True
        return log_wer(n=n, esn0=esn0, log_rivals=_log_rivals(k)) > _log(wer)

    bits = bisect_left(range(1, n), True, key=fails)
    kind = Kind.LOWER_BOUND if method == "dt" else Kind.APPROXIMATION
    return Result(Fraction(bits, n), kind, words)


def achievable_limit(n: int, k: int, wer: Fraction, method: str) -> Result:
    """An Eb/N0 in dB at which some (n, k) code reaches ``wer``."""
    _check_random_code(n, method)
    log_wer, words = _RANDOM_CODES[method]
    if _log(wer) <= (floor := _log_floor(n, k, method)):
        raise NoAnswerError(
            f"two words of a random ({n},{k}) code are equal too often: wer must be above "
            f"{round_to(Decimal(floor).exp(), 3):.3g}, got {show_number(wer)}"
        )
    if wer >= Fraction(1, 2):
        raise InputError(f"wer must be under 0.5 for this bound, got {show_number(wer)}")

    def excess(esn0_db: float) -> float:
        found = log_wer(n=n, esn0=_ratio(esn0_db), log_rivals=_log_rivals(k))
        return math.sqrt(max(-found, 0)) - math.sqrt(-_log(wer))

    ebn0_db = _solve_ebn0(excess, Fraction(k, n))
    if method == "dt":
        return Result(ebn0_db.quantize(Decimal("0.00001")), Kind.UPPER_BOUND, words)
    return Result(ebn0_db.quantize(Decimal("0.01")), Kind.APPROXIMATION, words)


@lru_cache(maxsize=1024)  # Schemes of one size share their limit.
def least_wer(n: int, k: int, point: Point) -> Result:
    """The higher of the meta-converse and the sphere-packing bound, on a word error rate."""
    packing = lowest_wer(n, k, point, _DIGITS)
    if point.channel.unquantised != AWGN or k == n or n > MAX_SUMMED_LENGTH:
        return packing
    esn0_db = float(per_channel_bit(point, Fraction(k, n)).value)
    try:
        log_wer = short_bpsk.converse_log_wer(n=n, esn0=_ratio(esn0_db), size=k * LN2)
    except TooLargeError:
        return packing
    converse = Result(round_to(Decimal(log_wer).exp(), _DIGITS), Kind.LOWER_BOUND, _CONVERSE)
    return max(packing, converse)


def _solve_ebn0(excess: Callable[[float], float], rate: Fraction) -> Decimal:
    """The root of a function of Es/N0 in dB, as an Eb/N0. The start suits a short code."""
    rate_db = 10 * math.log10(rate)
    return Decimal(rising_root(excess, rate_db + 1 + 5 * float(rate), 0.5, 1e-6) - rate_db)


def _check_random_code(n: int, method: str) -> None:
    limit_length(n, MAX_SUMMED_LENGTH)
    if method == "rcu" and n < LEAST_UNION_LENGTH:
        raise InputError(
            f"n must be at least {LEAST_UNION_LENGTH} for method=rcu in Gaussian noise, got {n}; "
            "use method=dt"
        )


def _ratio(esn0_db: float) -> float:
    if not LOWEST_DB <= esn0_db <= HIGHEST_DB:
        raise TooLargeError(
            f"the bounds for BPSK take Es/N0 from {LOWEST_DB} to {HIGHEST_DB} dB, and this needs "
            f"{esn0_db:.4g} dB"
        )
    return float(10 ** (esn0_db / 10))


def _log(chance: Fraction) -> float:
    """It keeps the digits of a chance that is near 1, or too small for a float."""
    if 2 * chance > 1:
        return math.log1p(chance - 1)
    return math.log(chance.numerator) - math.log(chance.denominator)


def _log_floor(n: int, k: int, method: str) -> float:
    """What a random code's bound gives without noise, where a rival may equal the word sent."""
    return _log_rivals(k) - (n + (method == "dt")) * LN2


def _log_rivals(k: int) -> float:
    return k * LN2 + math.log1p(-(2.0**-k))
