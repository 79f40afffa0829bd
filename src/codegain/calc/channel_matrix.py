"""A channel's transition matrix from a file: a row for each input, a column for each output."""

import csv
import re
from dataclasses import dataclass
from fractions import Fraction

from codegain.calc.curves.sheets import Line, read_sheets
from codegain.calc.curves.splitting import is_comment, numbered_lines
from codegain.support.errors import CodegainError, InputError, TooLargeError, quoted
from codegain.support.files import decode_text, read_bytes
from codegain.support.notation import read_decimal
from codegain.support.parsing import parse_number, show_number

MAX_INPUTS = 64
MAX_ENTRIES = 16_384
MAX_BYTES = 1_000_000
SUM_TOLERANCE = Fraction(1, 10**6)
"""A row that misses 1 by no more than this was rounded on saving, and is rescaled."""
_SMALLEST_EXPONENT = -400


@dataclass(frozen=True)
class ChannelMatrix:
    """Equal only for equal content, so that an edited file is never answered from a cache."""

    name: str
    rows: tuple[tuple[Fraction, ...], ...]

    def __str__(self) -> str:
        return self.name


def read_matrix(path: str) -> ChannelMatrix:
    """From text with any usual separator, or xlsx. Titles, headings and row labels are skipped."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        sheets = [sheet.rows for sheet in read_sheets(path) if sheet.rows]
        if len(sheets) > 1:
            raise InputError(f"{path} must hold one sheet, got {len(sheets)}")
        lines = sheets[0] if sheets else []
    else:
        lines = _split(decode_text(data, path))
    try:
        return ChannelMatrix(path, _probabilities(_body(lines)))
    except CodegainError as error:
        raise type(error)(f"{path}: {error}") from None


def _split(text: str) -> list[Line]:
    text = re.sub(r"\][ \t]*[,;][ \t]*(?=\[|$)", "\n", text, flags=re.MULTILINE)
    lines = [
        (number, re.sub(r"[][]", " ", line).rstrip())
        for number, line in numbered_lines(text)
        if not is_comment(line)
    ]
    return [(number, _cells(line)) for number, line in lines]


def _cells(line: str) -> list[str]:
    bare = re.sub(r'"[^"]*"', "x", line).strip().rstrip(";")
    decimal_commas = re.search(r"\d,\d+(?:[eE][-+]?\d+|%)? +\d", bare) and "." not in bare
    marks = [mark for mark in "\t;|," if mark in bare and not (mark == "," and decimal_commas)]
    if not marks:
        line = line.strip().rstrip(";")
    cells = next(
        csv.reader([line], delimiter=marks[0] if marks else " ", skipinitialspace=True), []
    )
    return [cell.strip().strip("'") for cell in cells]


def _body(lines: list[Line]) -> list[Line]:
    """The rows of numbers, less the text above and below them and the labels to their left."""
    filled = [(number, cells) for number, cells in lines if any(cells)]
    if sum(len(cells) for _, cells in filled) > 4 * MAX_ENTRIES:
        raise _too_large()
    numeric = [at for at, (_, cells) in enumerate(filled) if _holds_numbers(cells)]
    if not numeric:
        raise InputError("no rows of probabilities were found")
    body = _without_empty_columns(filled[numeric[0] : numeric[-1] + 1])
    first = body[0][1]
    if _counts_up(first[1:]) and _value(first[0]) is None or _counts_up(first):
        if len(body) > 2 and first[0] and first[-2:] == ["0", "1"]:
            raise InputError(
                f"line {body[0][0]} may be headings or a row; delete it, or write it as 0.0 and 1.0"
            )
        if not first[0] or first[-2:] != ["0", "1"]:
            body = body[1:]
    labels = [cells[0] for _, cells in body]
    numbered = _counts_up(labels) and _sums_to_one(body[0][1][1:]) and _sums_to_one(body[1][1][1:])
    if numbered or all(label and _value(label) is None for label in labels):
        return [(number, cells[1:]) for number, cells in body]
    return body


def _holds_numbers(cells: list[str]) -> bool:
    """Whether most cells are numbers, as they are not in a title or a note."""
    count = sum(_value(cell) is not None for cell in cells)
    return count > 0 and (count >= sum(map(bool, cells)) - 1) and (count > 1 or _is_row(cells))


def _is_row(cells: list[str]) -> bool:
    value = _value(next(filter(None, cells)))
    return value is not None and value <= 1


def _without_empty_columns(body: list[Line]) -> list[Line]:
    used = sorted({at for _, cells in body for at, cell in enumerate(cells) if cell})
    return [(number, [cells[at] for at in used if at < len(cells)]) for number, cells in body]


def _counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2 ... or 1, 2, 3 ..., as a table's own numbering is."""
    runs = ([str(start + at) for at in range(len(cells))] for start in (0, 1))
    return len(cells) > 1 and cells in runs


def _sums_to_one(cells: list[str]) -> bool:
    return abs(sum(_value(cell) or 0 for cell in cells) - 1) <= SUM_TOLERANCE


def _value(cell: str) -> Fraction | None:
    if re.fullmatch(r"\d{1,30} ?/ ?0*[1-9]\d{0,29}", cell, re.ASCII):
        return parse_number("an entry", cell)
    value, suffix = read_decimal(cell) or (None, "")
    if (
        value is None
        or suffix == "db"
        or (value and not _SMALLEST_EXPONENT <= value.adjusted() < 9)
    ):
        return None
    return Fraction(value if value else 0) / (100 if suffix else 1)


def _probabilities(body: list[Line]) -> tuple[tuple[Fraction, ...], ...]:
    if len(body) < 2:
        raise InputError(f"a channel needs a row for each of at least 2 inputs, got {len(body)}")
    width = len(body[0][1])
    if len(body) > MAX_INPUTS or len(body) * width > MAX_ENTRIES:
        raise _too_large()
    rows = [_row(number, cells, width) for number, cells in body]
    for (number, _), row in zip(body, rows, strict=True):
        if abs(sum(row) - 1) > SUM_TOLERANCE:
            turned = all(
                abs(sum(column) - 1) <= SUM_TOLERANCE for column in zip(*rows, strict=True)
            )
            hint = "its columns do, so transpose it" if turned else "thirds may be written 1/3"
            total = show_number(Fraction(sum(row)))
            raise InputError(f"line {number} must sum to 1, got {total}; {hint}")
    totals = [sum(row) for row in rows]
    return tuple(tuple(x / total for x in row) for row, total in zip(rows, totals, strict=True))


def _row(number: int, cells: list[str], width: int) -> list[Fraction]:
    if len(cells) != width:
        raise InputError(
            f"line {number} must hold {width} entries like the first, got {len(cells)}"
        )
    row = []
    for cell in cells:
        value = _value(cell)
        if value is None or not 0 <= value <= 1:
            raise InputError(
                f"line {number}: an entry must be 0 or a probability from 1e{_SMALLEST_EXPONENT} "
                f"to 1, got {quoted(cell)}"
            )
        row.append(value)
    return row


def _too_large() -> TooLargeError:
    return TooLargeError(f"a matrix may have {MAX_INPUTS} inputs and {MAX_ENTRIES:,} entries")
