"""BPSK with no code."""

from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import at_least_one


def bit_error(ar: Arithmetic, *, ebn0: Number) -> Number:
    """Q(sqrt(2 Eb/N0)), with Eb/N0 as a ratio.

    >>> from codegain.numerics.arithmetic import FLOATS
    >>> print(f"{bit_error(FLOATS, ebn0=1):.6f}")
    0.078650
    """
    return ar.q(ar.sqrt(2 * ar.number(ebn0)))


def word_error(ar: Arithmetic, *, bits: int, ebn0: Number) -> Number:
    """The probability that a word of ``bits`` uncoded bits holds an error."""
    return at_least_one(ar, bits, bit_error(ar, ebn0=ebn0))
