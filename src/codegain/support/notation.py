"""Numbers as people print them."""

import re
import unicodedata
from decimal import Decimal

from codegain.support.parsing import MAX_NUMBER_LENGTH

_SUPERSCRIPTS = "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN = str.maketrans(
    "\N{MINUS SIGN}\N{EN DASH}" + _SUPERSCRIPTS, "---+0123456789", "${}\N{ZERO WIDTH SPACE}"
)
_TIMES_TEN = re.compile(r"(?:[×x*·⋅]|\\times|\\cdot)10(?:\^|\*\*|(?=[+-]))\(?([+-]?\d+)\)?")
_POWER_OF_TEN = re.compile(r"^([+-]?)10(?:\^|\*\*)\(?([+-]?\d+)\)?")
_NUMBER = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,15})?)(%|db)?", re.ASCII)


def read_decimal(text: str) -> tuple[Decimal, str] | None:
    """A number with the digits that were printed, and its suffix (``%``, ``db`` or none).

    A comma is a decimal comma: a caller that expects thousands takes them out first.

    >>> [read_decimal(text) for text in ("1,20×10⁻⁵", "3 dB", "soon")]
    [(Decimal('0.0000120'), ''), (Decimal('3'), 'db'), None]
    """
    if len(text) > MAX_NUMBER_LENGTH:
        return None
    match = _NUMBER.fullmatch(text) or _NUMBER.fullmatch(_plain(text))
    return None if match is None else (Decimal(match[1]), match[2] or "")


def _plain(text: str) -> str:
    if re.search(r"\d\s+\d{1,2}(?!\d)|\d\s+\d{4}", text):  # Two numbers, not groups of digits.
        return ""
    text = re.sub(f"[{_SUPERSCRIPTS}]+", r"^\g<0>", text)
    text = unicodedata.normalize("NFKC", text.translate(_PLAIN))
    text = "".join(text.lower().split()).replace(",", ".")
    text = _POWER_OF_TEN.sub(r"\g<1>1e\2", _TIMES_TEN.sub(r"e\1", text))
    return re.sub(r"d(?=[+-]\d)", "e", text)  # Fortran's double-precision exponent.
