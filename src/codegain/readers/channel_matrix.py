"""A channel's transition matrix from a file: a row for each input, a column for each output."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from codegain.readers.printed_arrays import array_lines
from codegain.readers.sheets import Line, only_sheet
from codegain.readers.splitting import (
    check_one_variable,
    comment_between_matrices,
    counts_up,
    is_comment,
    is_missing,
    numbered_lines,
    possible_splits,
)
from codegain.readers.stored_arrays import is_stored_array, read_stored_matrix
from codegain.support.errors import InputError, TooLargeError, located, quoted
from codegain.support.files import read_bytes
from codegain.support.notation import read_decimal, read_ratio
from codegain.support.parsing import show_number

MAX_INPUTS = 64
MAX_ENTRIES = 16_384
MAX_BYTES = 1_000_000
SUM_TOLERANCE = Fraction(1, 10**6)
"""A row that misses 1 by no more than this was rounded on saving, and is rescaled."""
_SMALLEST_EXPONENT = -400
_MOST_LINES = 20_000
_END_COMMENT = re.compile(r"(?<=[\s;\]])(?:#\s|//|%(?= ?[^\W\d])).*|(?<=[;\]]) *%.*")


@dataclass(frozen=True)
class ChannelMatrix:
    """Equal only for equal content, so that an edited file is never answered from a cache."""

    name: str
    rows: tuple[tuple[Fraction, ...], ...]

    def __str__(self) -> str:
        return self.name


def read_channel_matrix(path: str) -> ChannelMatrix:
    """From text, xlsx or a stored array. Titles, headings and row labels are skipped."""
    data = read_bytes(path, MAX_BYTES)
    if is_stored_array(data):
        matrix = read_stored_matrix(data, path, MAX_ENTRIES)[1]
        with located(path):
            rows = list(enumerate(matrix.astype(str).tolist(), 1))
            return ChannelMatrix(path, _probabilities(rows))
    sheet = only_sheet(data, path)
    with located(path):
        body = _body_of_text(sheet.text) if sheet.rows is None else _body(sheet.rows)
        return ChannelMatrix(path, _probabilities(body))


def _body_of_text(text: str) -> list[Line]:
    body = _body(_split(text))
    if line := comment_between_matrices(text, [number for number, _ in body]):
        raise InputError(
            f"the comment in line {line} may start a second matrix, or stand inside one of "
            f"{len(body)} rows; give each matrix a file of its own, or delete the comment"
        )
    return body


def _split(text: str) -> list[Line]:
    check_one_variable(text)
    lines = [
        (number, _END_COMMENT.sub("", line))
        for number, line in numbered_lines(text)
        if not is_comment(line)
    ]
    if len(lines) > _MOST_LINES or len(re.findall(r"[\d.]+", text)) > 5 * MAX_ENTRIES:
        raise _too_large()
    return [(number, _cells(line.rstrip())) for number, line in array_lines(lines)]


def _cells(line: str) -> list[str]:
    """A line split by whichever separator finds the most probabilities, and then the least else."""
    return max(
        possible_splits(line),
        key=lambda cells: (_count_probabilities(cells), -sum(map(bool, cells))),
    )


def _body(lines: list[Line]) -> list[Line]:
    """The rows of numbers, less the text above and below them and the labels beside them."""
    filled = [(number, cells) for number, cells in lines if any(cells)]
    numeric = [at for at, (_, cells) in enumerate(filled) if _is_data(cells)]
    if not numeric:
        raise InputError("no rows of probabilities were found")
    for number, cells in (*filled[: numeric[0]], *filled[numeric[-1] + 1 :]):
        entries = [cell for cell in cells if _count_probabilities([cell])]
        if len(entries) > 1 and _sums_to_one(entries) and not counts_up(entries):
            raise InputError(
                f"line {number} may be a note or a row; put # before a note, and shorten a label"
            )
    body = _without_headings(filled[numeric[0] : numeric[-1] + 1])
    used = sorted(
        {at for _, cells in body for at, cell in enumerate(cells) if _value(cell) is not None}
    )
    body = [(number, [cells[at] for at in used if at < len(cells)]) for number, cells in body]
    first_column = [cell for _, cells in body for cell in cells[:1]]
    if counts_up(first_column) and all(_sums_to_one(cells[1:]) for _, cells in body):
        return [(number, cells[1:]) for number, cells in body]
    return body


def _is_data(cells: list[str]) -> bool:
    """Whether a line is a row, even a damaged one, rather than a title or a note."""
    filled = [cell for cell in cells if cell]
    count = sum(_value(cell) is not None or is_missing(cell) for cell in filled)
    return 3 * count >= len(filled) or _count_probabilities(filled[:1]) == 1


def _without_headings(body: list[Line]) -> list[Line]:
    """Drop a first line that only numbers the columns. Alone, 0 and 1 might be a row too."""
    number, cells = body[0]
    numbers = [cell for cell in cells if _value(cell) is not None]
    if not counts_up(numbers) or len(body) < 3:
        return body
    if numbers == ["0", "1"] and (cells[0] or not body[1][1][0]):
        raise InputError(
            f"line {number} may be headings or a row; delete it, or write it as 0.0 and 1.0"
        )
    return body[1:]


def _count_probabilities(cells: list[str]) -> int:
    return sum(value is not None and 0 <= value <= 1 for value in map(_value, cells))


def _is_near_one(entries: Iterable[Fraction]) -> bool:
    return abs(sum(entries, Fraction(-1))) <= SUM_TOLERANCE


def _sums_to_one(cells: list[str]) -> bool:
    return _is_near_one(_value(cell) or Fraction(0) for cell in cells)


@lru_cache(maxsize=MAX_ENTRIES)
def _value(cell: str) -> Fraction | None:
    if cell[:1].isdigit() and (ratio := read_ratio(cell, most_digits=30)) is not None:
        return ratio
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
        if not _is_near_one(row):
            turned = all(map(_is_near_one, zip(*rows, strict=True)))
            hint = "; its columns do, so transpose it" if turned else ""
            total = show_number(Fraction(sum(row)))
            raise InputError(f"line {number} must sum to 1, got {total}{hint}")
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
