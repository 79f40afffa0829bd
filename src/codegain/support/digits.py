"""Decimals that carry their significant digits, at any exponent."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, Inexact
from fractions import Fraction
from functools import lru_cache

DEFAULT_DIGITS = 6
MAX_DIGITS = 1000
FLOAT_DIGITS = 10
"""The most digits shown of a value that was worked out in double precision."""
_SHORT = Context(prec=30, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[Inexact])
_SHORT_NUMERATOR = 10**_SHORT.prec


def context(digits: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    """Decimal arithmetic to ``digits`` significant digits that never underflows."""
    return Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)


_shared_context = lru_cache(maxsize=64)(context)
"""For work that reads no flag. To make a context costs more than to round with it."""


def round_to(value: Fraction | Decimal | float, digits: int) -> Decimal:
    """``value`` to at most ``digits`` significant digits. A short exact value stays short.

    >>> round_to(Fraction(2, 3), 3), round_to(Fraction(12, 25), 6)
    (Decimal('0.667'), Decimal('0.48'))
    """
    if isinstance(value, Fraction):
        return _shared_context(digits).divide(Decimal(value.numerator), Decimal(value.denominator))
    return _shared_context(digits).plus(Decimal(value))


def exact_decimal(value: Fraction) -> Decimal | None:
    """``value`` in full, or None where its decimal expansion does not end (1/3)."""
    if abs(value.numerator) < _SHORT_NUMERATOR:  # A long division costs ten times as much.
        try:
            return _SHORT.divide(value.numerator, value.denominator)
        except Inexact:
            pass
    arithmetic = context(2 * MAX_DIGITS + 10)
    decimal = arithmetic.divide(Decimal(value.numerator), Decimal(value.denominator))
    return None if arithmetic.flags[Inexact] else decimal


def last_place(value: Decimal) -> int:
    """The power of ten of the last digit that ``value`` carries."""
    return int(value.as_tuple().exponent)


def format_decimal(value: Decimal) -> str:
    """Every digit that ``value`` carries and no other, as a valid JSON number if finite.

    >>> [format_decimal(Decimal(text)) for text in ("0.0250", "1.20e-5", "1.23e5", "0e-9")]
    ['0.0250', '1.20e-5', '1.23e5', '0']
    """
    if not value.is_finite():
        return str(float(value))
    if value.is_zero():
        return "0"
    if value.adjusted() >= -3 and last_place(value) <= 0:
        return f"{value:f}"
    return f"{value:e}".replace("e+", "e")


def exact_cell(value: Fraction) -> Decimal | Fraction:
    """A user's own number as a table shows it: in full, unless its digits never end."""
    decimal = exact_decimal(value)
    return value if decimal is None else decimal
