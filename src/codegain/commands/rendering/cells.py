"""One cell as text, and a report as the grid that people see."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from codegain.support.digits import format_decimal, round_to
from codegain.support.report import Cell, Report
from codegain.support.result import Result

_DOUBLE_DIGITS = 15
_NUMBER = re.compile(r"[+-]?(\d[\d,]*(\.\d*)?|\.\d+)([eE][+-]?\d+)?%?", re.ASCII)
_CONTROL = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def plain(cell: Cell, digits: int) -> None | bool | int | Decimal | str:
    """A cell with its number cut to the digits to be shown."""
    if isinstance(cell, Result):
        return (
            round_to(cell.value, digits)
            if type(cell.value) is Decimal
            else plain(cell.value, digits)
        )
    if isinstance(cell, float):
        if cell != cell:
            return None
        return round_to(Decimal(repr(float(cell))), min(digits, _DOUBLE_DIGITS))
    if isinstance(cell, Fraction):
        return int(cell) if cell.denominator == 1 else round_to(cell, digits)
    return plain(cell.item(), digits) if hasattr(cell, "item") else cell  # type: ignore[union-attr]


def cell_text(cell: Cell, digits: int) -> str:
    """A cell as text; unknown is empty."""
    if type(cell) is str:
        return cell
    value = plain(cell, digits)
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else format_decimal(Decimal(value))


def looks_numeric(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def printable(text: str) -> str:
    """Text with control characters spelt out, so that none can drive a terminal or spoil XML."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


@dataclass(frozen=True)
class TextGrid:
    """A report's visible columns as text. An upright report has no headings."""

    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]


def text_grid(report: Report, digits: int) -> TextGrid:
    columns = list(report.columns if report.shown is None else report.shown)
    headings = [printable(report.headings.get(column, column)) for column in columns]
    rows = [[printable(cell_text(row.get(key), digits)) for key in columns] for row in report.rows]
    if report.upright:
        pairs = [[*pair] for row in rows for pair in zip(headings, row, strict=True) if pair[1]]
        return TextGrid([], pairs, [False, False])
    numeric = [
        all(looks_numeric(text) or text in ("", "inf", "-inf") for text in column)
        for column in zip(*rows, strict=True)
    ]
    return TextGrid(headings, rows, numeric)
