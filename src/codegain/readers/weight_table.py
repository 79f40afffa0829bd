"""A weight distribution in a file: two columns, a weight and the number of words that have it."""

import re
from collections.abc import Iterator
from typing import Any

from codegain.readers.sheets import Line, Sheet, read_sheets
from codegain.readers.splitting import (
    is_comment,
    numbered_lines,
    possible_splits,
    uncomment,
    unquoted,
)
from codegain.support.errors import InputError, quoted
from codegain.support.notation import read_decimal, without_group_marks

_WEIGHT = re.compile(r"(?i)w|d|i|(hamming.)?(weight|distance)s?( ?\(?[wdi]\)?)?")
_COUNT = re.compile(r"(?i)a[_ ]?[({]?[wdi][)}]?|(counts?|(code.?)?words|number|multiplicity)\b.*")
_BRACKETED_PAIR = re.compile(r"[<(\[]\s*(\d+)\s*,\s*(\d+)\s*[>)\]]")
_MOST_DIGITS = 2000


def read_weights(path: str) -> dict[int, int]:
    """The counts by weight, zeros included. Lines above the first row of numbers are headings."""
    sheets = [rows for sheet in read_sheets(path) if (rows := list(_rows(sheet)))]
    if len(sheets) > 1:
        raise InputError(f"{path} must hold one sheet, got {len(sheets)}")
    counts: dict[int, int] = {}
    columns: list[int] | None = None
    for number, cells in sheets[0] if sheets else []:
        place, filled = f"{path}, line {number}", [cell for cell in cells if cell]
        if named := _named_columns(cells):
            columns = named
            continue
        telling = filled if columns or len(filled) == 2 else filled[:1]
        if not (counts or any(map(_is_numeric, telling))):
            continue
        if columns and (len(filled) > 2 or not any(cells[max(columns) + 1 :])):
            filled = [cells[at] for at in columns if at < len(cells)]
        if len(filled) != 2:
            raise InputError(
                f"{place} must hold a weight and a count, got {quoted(' '.join(cells).strip())}; "
                "in a wider table, head two columns 'weight' and 'count'"
            )
        weight, count = _whole(place, "weight", filled[0]), _whole(place, "count", filled[1])
        if weight in counts:
            raise InputError(f"{place} gives weight {weight} a second time")
        counts[weight] = count
    if not counts:
        raise InputError(f"{path} must hold two columns, weight and count, but holds no numbers")
    return counts


def _rows(sheet: Sheet) -> Iterator[Line]:
    """Those that are not blank."""
    if sheet.rows is not None:
        rows = sheet.rows
    elif sheet.document is not None:
        rows = list(enumerate(_document_rows(sheet.document), 1))
    else:
        rows = list(_text_rows(sheet.text))
    for number, cells in rows:
        if any(bare := [unquoted(cell) for cell in cells]):
            yield number, bare


def _text_rows(text: str) -> Iterator[Line]:
    for number, line in numbered_lines(text):
        if is_comment(line):
            if _named_columns(cells := _split(uncomment(line))):
                yield number, cells
        elif pairs := _BRACKETED_PAIR.findall(line):  # As Magma and Python print them.
            yield from ((number, list(pair)) for pair in pairs)
        elif re.search(r"\w", line):
            yield number, _split(line)


def _split(line: str) -> list[str]:
    """By the first separator that leaves a number in front, since a count may hold commas."""
    splits = [[unquoted(cell) for cell in cells] for cells in possible_splits(line)]
    good = (
        cells
        for cells in splits
        if _named_columns(cells) or _is_numeric(next(filter(None, cells), ""))
    )
    return next(good, splits[0])


def _document_rows(document: Any) -> list[list[str]]:
    """A mapping from weights to counts, a list of pairs, or the JSON of ``code --weights``."""
    if isinstance(document, dict):
        inner = [each for each in document.values() if isinstance(each, dict | list)]
        if inner:
            return _document_rows(document.get("rows", inner[0] if len(inner) == 1 else None))
        document = [list(item) for item in document.items()]
    if not (isinstance(document, list) and document):
        return []
    if all(isinstance(row, dict) for row in document):
        keys = list(document[0])
        document = [keys, *([row.get(key) for key in keys] for row in document)]
    return [[str(cell) for cell in (row if isinstance(row, list) else [row])] for row in document]


def _named_columns(cells: list[str]) -> list[int] | None:
    found = [
        [at for at, cell in enumerate(cells) if rule.fullmatch(cell)] for rule in (_WEIGHT, _COUNT)
    ]
    return [places[0] for places in found] if all(len(places) == 1 for places in found) else None


def _is_numeric(cell: str) -> bool:
    return bool(re.fullmatch(r"[\d.,'’_]+", cell) or read_decimal(cell))


def _whole(place: str, what: str, cell: str) -> int:
    """Group marks of either custom are taken out, unless they may as well be a decimal point."""
    if re.fullmatch(r"[1-9]\d{0,2}\.000", cell):
        whole = cell[:-4]
        raise InputError(f"{place}: {cell} may be {whole} or {whole}000; write digits alone")
    for decimal_comma in (False, True):
        digits = without_group_marks(cell, decimal_comma=decimal_comma)
        if re.fullmatch(rf"[0-9]{{1,{_MOST_DIGITS}}}", digits):
            return int(digits)
    if plain := re.fullmatch(rf"\+?([0-9]{{1,{_MOST_DIGITS}}})(?:[.,]0*)?", cell):
        return int(plain[1])
    value, suffix = read_decimal(cell) or (None, "")
    if value is not None and not suffix and value >= 0 and value.adjusted() < _MOST_DIGITS:
        every_digit = value.adjusted() < len(value.as_tuple().digits)
        if every_digit and value == value.to_integral_value():
            return int(value)
    raise InputError(
        f"{place}: a {what} must be a whole number of at least 0, with every digit written; "
        f"got {quoted(cell)}"
    )
