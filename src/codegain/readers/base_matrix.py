"""The base matrix of a quasi-cyclic code: the shift of each circulant, or -1 for a zero block."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

from codegain.readers.printed_arrays import array_lines
from codegain.readers.sheets import Line, only_sheet
from codegain.readers.splitting import (
    check_one_variable,
    counts_up,
    is_comment,
    is_number,
    numbered_lines,
    unquoted,
)
from codegain.readers.stored_arrays import is_stored_array, read_stored_matrix
from codegain.support.errors import InputError, TooLargeError, located, quoted
from codegain.support.notation import read_decimal

MAX_ENTRIES = 100_000

_NO_ENTRIES = re.compile(r"\s(?:#|%|//)\s.*|^```.*")
_NAME = re.compile(r"^[^=]*=(?=\s*(?:[\d-]|$))")
_SPACE_OR_COMMA = re.compile(r"\d[ ,]+[-\d]")
_BETWEEN = re.compile(r"[^\S\t]*[,;|\t][^\S\t]*|[^\S\t]+")
_ZERO_BLOCKS = ("-", "–", "—", "−")


@dataclass(frozen=True)
class BaseMatrix:
    blocks: list[list[list[int]]]
    """For each block, the shifts of the circulants whose sum it is."""
    notes: list[str] = field(default_factory=list)


def read_base_matrix(data: bytes, name: str, lift: int, variable: str | None = None) -> BaseMatrix:
    """From text, a workbook or a stored array. Lines of words above the matrix are passed over."""
    rows = [(number, cells) for number, cells in _cells(data, name, variable) if any(cells)]
    notes = []
    while rows and _is_title(rows[0][1]):
        notes.append(f"line {rows.pop(0)[0]} was taken as a title")
    if not rows:
        raise InputError(f"{name} must hold a base matrix, a row per line, but has none")
    if sum(len(cells) for _, cells in rows) > MAX_ENTRIES:
        raise TooLargeError(f"{name}: a base matrix may have at most {MAX_ENTRIES:,} entries")
    rows = _without_empty_edges(rows)
    first, width = rows[0][0], len(rows[0][1])
    for number, cells in rows:
        if len(cells) != width:
            raise InputError(
                f"{name}, line {number}: a row of the base matrix must have {width} entries, as "
                f"on line {first}; got {len(cells)}"
            )
    if counts_up(rows[0][1]) or (len(rows) > 2 and counts_up([cells[0] for _, cells in rows])):
        notes.append("its first row or column counts up, and was taken as shifts, not as labels")
    blocks = [
        [_shifts(cell, lift, f"{name}, line {number}") for cell in cells] for number, cells in rows
    ]
    return BaseMatrix(blocks, notes)


def _cells(data: bytes, name: str, variable: str | None) -> list[Line]:
    if is_stored_array(data):
        matrix = read_stored_matrix(data, name, MAX_ENTRIES, variable)[1]
        return [(number, list(map(str, row))) for number, row in enumerate(matrix.tolist(), 1)]
    sheet = only_sheet(data, name)
    if sheet.rows is not None:
        return sheet.rows
    with located(name):
        check_one_variable(sheet.text)
        lines = [
            (number, _NO_ENTRIES.sub("", line))
            for number, line in numbered_lines(sheet.text)
            if not is_comment(line)
        ]
        return [(number, _split(number, line)) for number, line in array_lines(lines)]


def _split(number: int, line: str) -> list[str]:
    line = _NAME.sub("", line).strip(" \xa0")
    cells = [unquoted(cell) for cell in _BETWEEN.split(line)]
    if ";" in line.strip("; \t") and _SPACE_OR_COMMA.search(line) and not _is_title(cells):
        raise InputError(
            f"line {number}: a semicolon here may end a row or part two entries; write each row "
            "on its own line, with one kind of separator"
        )
    return cells


def _is_title(cells: list[str]) -> bool:
    """Whether it starts with a word, so that a damaged first row is no title."""
    first = next(cell for cell in cells if cell)
    numbers = sum(is_number(cell) for cell in cells)
    return first[0].isalpha() and 2 * numbers <= len(cells)


def _without_empty_edges(rows: list[Line]) -> list[Line]:
    """Less the separators at the ends of lines, and any empty columns before the first."""
    filled = [[at for at, cell in enumerate(cells) if cell] for _, cells in rows]
    start = min(places[0] for places in filled)
    return [
        (number, cells[start : places[-1] + 1])
        for (number, cells), places in zip(rows, filled, strict=True)
    ]


def _number(text: str) -> Decimal | None:
    read = read_decimal(text)
    return read[0] if read and not read[1] else None


def _shifts(cell: str, lift: int, where: str) -> list[int]:
    whole = _number(cell)
    if cell in _ZERO_BLOCKS or whole == -1:
        return []
    terms = [_number(term) for term in cell.split("+")] if whole is None else [whole]
    shifts = [int(x) for x in terms if x is not None and 0 <= x < lift and x == int(x)]
    if len(set(shifts)) < len(terms):
        raise InputError(
            f"{where}: with lift={lift}, an entry must be a shift from 0 to {lift - 1}, a sum of "
            f"different ones such as 0+1, or -1 for a zero block; got {quoted(cell)}"
        )
    return shifts
