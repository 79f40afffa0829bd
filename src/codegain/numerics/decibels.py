"""Power ratios to and from decibels."""

from codegain.numerics.arithmetic import BALLS, Arithmetic, Number

MAX_DB = 100
"""Signal-to-noise ratios are taken from -100 to 100 dB."""


def from_db(ar: Arithmetic, decibels: Number) -> Number:
    return ar.number(10) ** (ar.number(decibels) / 10)


def to_db(ar: Arithmetic, ratio: Number) -> Number:
    return 10 * ar.log(ratio) / ar.log(10)


def ratio_db(ratio: Number) -> Number:
    """A ball in dB, where an exact 0 and an infinity stay exact."""
    if ratio.is_zero():
        return BALLS.number("-inf")
    return ratio if ratio.is_exact() and not ratio.is_finite() else to_db(BALLS, ratio)
