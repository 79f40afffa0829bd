"""The limits that other commands set beside a scheme: what no code of its size can beat."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from codegain.calc.point import Point
from codegain.formulas.limits import (
    binary_gaussian,
    closed_forms,
    cone_packing,
    finite_length,
    shannon,
)
from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.decibels import to_db
from codegain.numerics.proof import precision, prove
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import TooLargeError
from codegain.support.result import Kind, Result

MAX_INTEGRAL_DIGITS = 100
"""The most digits of a value that needs a search over integrals or long sums."""
MAX_SUMMED_LENGTH = 1_000_000
"""The longest block for which a bound sums over every number of errors."""
_NEGLIGIBLE = Fraction(1, 10**1000)
_HALF = Fraction(1, 2)


@lru_cache(maxsize=256)
def shannon_limit(rate: Fraction, digits: int, *, ber: Fraction = Fraction(0)) -> Result:
    """The least Eb/N0 in dB for unquantised BPSK at ``rate``, with ``ber`` tolerated.

    It is infinite at rate 1 without errors, and minus infinity for ``ber`` of 1/2 or more.

    >>> str(shannon_limit(Fraction(1, 2), 12))
    '0.187060377378'
    """
    method = "Shannon limit of the binary-input AWGN channel"
    if ber >= _HALF:
        return Result(Decimal("-inf"), Kind.EXACT, method)
    value = prove(lambda: ratio_db(shannon.biawgn_limit(rate, ber)), digits, "the Shannon limit")
    return Result(value, Kind.EXACT, method)


@lru_cache(maxsize=256)
def sphere_packing_limit(n: int, k: int, wer: Fraction, digits: int) -> Result:
    """The Eb/N0 in dB below which no code of k bits in n real symbols reaches ``wer``."""

    def compute() -> Number:
        limit_digits("the sphere-packing bound")
        return ratio_db(cone_packing.least_ebn0(n=n, k=k, wer=wer))

    value = prove(compute, digits, "the sphere-packing bound")
    return Result(value, Kind.LOWER_BOUND, "Shannon's 1959 sphere-packing bound")


def lowest_ber(rate: Fraction, point: Point, digits: int = DEFAULT_DIGITS) -> Result:
    """The bit error rate that no binary code of this rate can beat; 0 within capacity."""

    def compute() -> Number:
        if point.channel == "awgn":
            return shannon.least_bit_error(
                rate, binary_gaussian.equivocation(point.esn0(BALLS, rate))
            )
        if point.value in (0, _HALF, 1):
            return BALLS.number(_HALF if point.value == _HALF else 0)
        return shannon.least_bit_error(rate, closed_forms.binary_entropy(BALLS, p=point.value))

    value = prove(compute, digits, "the least bit error rate")
    return Result(value, Kind.LOWER_BOUND, "Shannon's rate-distortion limit")


def lowest_wer(n: int, k: int, point: Point, digits: int = DEFAULT_DIGITS) -> Result:
    """The word error rate that no code of k bits in n binary symbols can beat.

    In Gaussian noise, 0 stands for a bound that lies below 1e-1000.
    """

    def compute() -> Number:
        limit_digits("the sphere-packing bound")
        if point.channel == "bsc":
            limit_summed_length(n)
            p = min(point.value, 1 - point.value)
            return finite_length.bsc_least_word_error(n=n, k=k, p=p) if p else BALLS.number(0)
        ebn0 = point.ebn0(BALLS, Fraction(k, n))
        if cone_packing.word_error_ceiling(n=n, k=k, ebn0=ebn0) < BALLS.number(_NEGLIGIBLE):
            return BALLS.number(0)
        return cone_packing.word_error(n=n, k=k, ebn0=ebn0)

    method = "Shannon's 1959 sphere-packing bound" if point.channel == "awgn" else "sphere packing"
    return Result(prove(compute, digits, "the least word error rate"), Kind.LOWER_BOUND, method)


def ratio_db(ratio: Number) -> Number:
    """A ball in dB, where an exact 0 and an infinity stay exact."""
    if ratio.is_zero():
        return BALLS.number("-inf")
    return ratio if ratio.is_exact() and not ratio.is_finite() else to_db(BALLS, ratio)


def limit_digits(what: str, digits: int = MAX_INTEGRAL_DIGITS) -> None:
    """Refuse a working precision beyond what ``digits`` digits need, with room for cancellation."""
    if precision() > digits * 10 // 3 + 140:
        raise TooLargeError(
            f"{what} is given to about {digits} digits, and fewer where it is very near zero"
        )


def limit_summed_length(n: int) -> None:
    if n > MAX_SUMMED_LENGTH:
        raise TooLargeError(f"n may be at most {MAX_SUMMED_LENGTH:,} for this bound, got {n:,}")
