"""The limits that other commands set beside a scheme: what no code of its size can beat."""

import math
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from codegain.formulas.limits import (
    binary_gaussian,
    closed_forms,
    cone_packing,
    exponents,
    finite_length,
    shannon,
)
from codegain.formulas.limits.channels import BinaryGaussian, Memoryless
from codegain.formulas.limits.discrete import binary_symmetric
from codegain.formulas.limits.quantiser import Quantised
from codegain.limits import constellations
from codegain.limits.effort import MAX_CONE_LENGTH, MAX_SUMMED_LENGTH, limit_digits, limit_length
from codegain.model.channel import AWGN, BSC, Channel
from codegain.model.facts import CodeFacts
from codegain.model.point import Event, Point
from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.decibels import ratio_db
from codegain.numerics.proof import prove
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import NoAnswerError, TooLargeError
from codegain.support.result import Kind, Result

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
    value = prove(lambda: ratio_db(shannon.binary_limit(rate, ber)), digits, "the Shannon limit")
    return Result(value, Kind.EXACT, method)


def channel_limit(channel: Channel, rate: Fraction, digits: int) -> Result | None:
    """The least Eb/N0 in dB for a binary code of this rate, with the channel's own constellation.

    None where that is unknown, or where a state that lasts for a word leaves no error-free rate.
    """
    if channel == AWGN:
        return shannon_limit(rate, digits)
    fade = channel.medium.fade
    if fade is None or not channel.medium.memoryless or rate == 1:
        return None
    return constellations.least_ebn0(channel.modulation, fade, rate)


@lru_cache(maxsize=256)
def sphere_packing_limit(n: int, k: int, wer: Fraction, digits: int) -> Result:
    """The Eb/N0 in dB below which no code of k bits in n real symbols reaches ``wer``."""
    value = prove(lambda: sphere_packing_db(n, k, wer), digits, "the sphere-packing bound")
    return Result(value, Kind.LOWER_BOUND, "Shannon's 1959 sphere-packing bound")


def lowest_rate(event: Event, code: CodeFacts, point: Point) -> Result | None:
    """The highest limit on a code's own ``ber`` or ``wer``, at a point that its scheme received.

    The limits are BPSK's, so there is none for another modulation or another medium.
    """
    if event == "undetected" or point.channel.unquantised not in (AWGN, BSC):
        return None
    limits = [lowest_ber(code.rate, point)]
    if event == "wer" and code.block_bits and code.decoded_alone:
        with suppress(NoAnswerError, TooLargeError):
            limits.append(lowest_wer(*code.block_bits, per_channel_bit(point, code.rate)))
    return max(limits)


def per_channel_bit(point: Point, rate: Fraction) -> Point:
    """A received point as the Es/N0 of BPSK, since a tail makes k/n less than the nominal rate."""
    if point.axis == "p":
        return point
    share = rate if point.axis == "ebn0_db" else Fraction(1, point.split)
    return Point(AWGN, "esn0_db", point.value + Fraction(10 * math.log10(share)))


def lowest_ber(rate: Fraction, point: Point, digits: int = DEFAULT_DIGITS) -> Result:
    """The bit error rate that no binary code of this rate can beat; 0 within capacity."""

    def gaussian() -> Number:
        return shannon.least_bit_error(rate, binary_gaussian.equivocation(point.esn0(BALLS, rate)))

    def binary() -> Number:
        if point.value in (0, _HALF, 1):
            return BALLS.number(_HALF if point.value == _HALF else 0)
        return shannon.least_bit_error(rate, closed_forms.binary_entropy(BALLS, p=point.value))

    compute = {AWGN: gaussian, BSC: binary}[point.channel.unquantised]
    value = prove(compute, digits, "the least bit error rate")
    return Result(value, Kind.LOWER_BOUND, "Shannon's rate-distortion limit")


def lowest_wer(n: int, k: int, point: Point, digits: int = DEFAULT_DIGITS) -> Result:
    """The word error rate that no code of k bits in n binary symbols can beat.

    In Gaussian noise, 0 stands for a bound that lies below 1e-1000.
    """

    def gaussian() -> Number:
        limit_digits("the sphere-packing bound")
        limit_length(n, MAX_CONE_LENGTH)
        ebn0 = point.ebn0(BALLS, Fraction(k, n))
        if cone_packing.word_error_ceiling(n=n, k=k, ebn0=ebn0) < BALLS.number(_NEGLIGIBLE):
            return BALLS.number(0)
        return cone_packing.word_error(n=n, k=k, ebn0=ebn0)

    def binary() -> Number:
        limit_digits("the sphere-packing bound")
        limit_length(n, MAX_SUMMED_LENGTH)
        p = min(point.value, 1 - point.value)
        return finite_length.bsc_least_word_error(n=n, k=k, p=p) if p else BALLS.number(0)

    compute, method = {
        AWGN: (gaussian, "Shannon's 1959 sphere-packing bound"),
        BSC: (binary, "sphere packing"),
    }[point.channel.unquantised]
    return Result(prove(compute, digits, "the least word error rate"), Kind.LOWER_BOUND, method)


def pareto_exponent(rate: Fraction, point: Point, digits: int = DEFAULT_DIGITS) -> Result:
    """The slope of the tail of a sequential decoder's computation; 0 from capacity up."""
    what = "the Pareto exponent"

    def compute() -> Number:
        limit_digits(what)
        return exponents.pareto(_memoryless(point, rate), rate)

    return Result(prove(compute, digits, what))


def _memoryless(point: Point, rate: Fraction) -> Memoryless:
    """The channel at a point that a scheme received, as the bounds take it."""
    channel = point.channel
    if channel == BSC:
        return binary_symmetric(point.value)
    if channel.unquantised != AWGN:
        raise NoAnswerError(f"this limit is known on the channels awgn and bsc, got {channel}")
    esn0, quantiser = point.esn0(BALLS, rate), channel.quantiser
    if quantiser is None:
        return BinaryGaussian(esn0)
    return Quantised(esn0, quantiser.bits, quantiser.step, "cutoff_rate")


def sphere_packing_db(n: int, k: int, wer: Fraction) -> Number:
    """``sphere_packing_limit`` as a ball."""
    limit_digits("the sphere-packing bound")
    limit_length(n, MAX_CONE_LENGTH)
    return ratio_db(cone_packing.least_ebn0(n=n, k=k, wer=wer))
