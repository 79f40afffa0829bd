"""Finding the table in a sheet, among titles, units and notes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from codegain.readers.curves.columns import Aligned, Splitter, splitters
from codegain.readers.curves.documents import document_rows
from codegain.readers.curves.headings import AXES, Naming
from codegain.readers.curves.scales import is_unclear, split_scale
from codegain.readers.curves.vectors import named_vectors
from codegain.readers.printed_arrays import array_lines, table_lines
from codegain.readers.sheets import MAX_COLUMNS, Line, Sheet
from codegain.readers.splitting import (
    SEPARATORS,
    check_one_variable,
    counts_up,
    is_comment,
    is_missing,
    is_number,
    numbered_lines,
    uncomment,
)
from codegain.support.errors import InputError, TooLargeError, located
from codegain.support.notation import read_decimal

MAX_LINES_ABOVE = 1_000
_RIVAL_HEADERS = 8
_UNIT = re.compile(r"(?i)[(\[]?\s*(db|%|percent|lin|linear|ratio)\s*[)\]]?")


@dataclass(frozen=True)
class Table:
    """Headings, and every row under them that is not a comment."""

    headings: list[str]
    rows: list[Line]


def find_table(sheet: Sheet, naming: Naming) -> Table | None:
    """The table under the header; or, if the user has numbered its columns, a bare one."""
    document = sheet.document
    if sheet.text and naming.header_roles(list(vectors := named_vectors(sheet.text, naming))):
        document = None if naming.is_numbered and len(vectors) < 2 else vectors
    if sheet.rows is not None or document is not None:
        cells = document_rows(document, naming) if sheet.rows is None else sheet.rows
        rows = [row for row in cells if any(row[1])]
        return _in_cells(rows, naming) or _in_cells(_transposed(rows), naming)
    lines = list(numbered_lines(sheet.text))
    if naming.is_numbered:
        check_one_variable(sheet.text)
        lines = [line for line in array_lines(lines) if not line[1].rstrip().endswith("=")]
    else:
        lines = table_lines(lines)
    return _in_text(lines, naming) or _sideways_in_text(lines, naming) or _bare(lines, naming)


def _holds_numbers(cells: Sequence[str], roles: dict[str, list[int]]) -> bool:
    """Whether a row has a number on the axis, as a row of data does."""
    axes = [at for role in (*AXES, "snr") for at in roles.get(role, ())]
    return any(at < len(cells) and is_number(cells[at]) for at in axes)


def _in_cells(rows: Sequence[Line], naming: Naming) -> Table | None:
    """The last header that stands above the first row of data."""
    start = 0
    roles: dict[str, list[int]] = {}
    for index, (_, cells) in enumerate(rows[:MAX_LINES_ABOVE]):
        if _holds_numbers(cells, roles):
            return _with_units(rows[start][1], rows[start + 1 : index], list(rows[start + 1 :]))
        if found := naming.header_roles(cells):
            start, roles = index, found
        elif not roles and naming.is_numbered and _fits_numbering(cells, naming):
            return _headless(rows[:index], rows[index:], naming)
    return None


def _transposed(rows: Sequence[Line]) -> list[Line]:
    """A table that runs across the page, turned upright. Its columns stand in for lines."""
    series = [cells for _, cells in rows[:MAX_COLUMNS] if any(map(is_number, cells[1:3]))]
    columns = zip_longest(*(cells[: MAX_COLUMNS + 1] for cells in series), fillvalue="")
    upright = [(number, list(cells)) for number, cells in enumerate(columns, 1)]
    _check_width(len(upright))
    return upright


def _in_text(lines: Sequence[tuple[int, str]], naming: Naming) -> Table | None:
    rivals: list[tuple[int, Splitter, dict[str, list[int]]]] = []
    for index, (_, line) in enumerate(lines[:MAX_LINES_ABOVE]):
        for start, splitter, roles in [] if is_comment(line) else rivals:
            if _holds_numbers(_try(splitter, line), roles):
                above = [(n, _try(splitter, uncomment(each))) for n, each in lines[start:index]]
                rows = list(_split_all(lines[start:], splitter))
                return _with_units(splitter.headings, above, rows)
        ways = [(index + 1, each, naming.header_roles(each.headings)) for each in _ways(line)]
        parted = [each.headings for _, each, _ in ways if not isinstance(each, Aligned)]
        if any(is_number(cell) for cells in parted for cell in _named_cells(cells, naming)):
            continue  # A row, however else it might be split.
        best = sorted((way for way in ways if way[2]), key=_merit, reverse=True)
        rivals = [*best, *rivals][:_RIVAL_HEADERS]
    return None


def _merit(way: tuple[int, Splitter, dict[str, list[int]]]) -> tuple[bool, float]:
    """A separator beats spaces; then, the split that leaves the fewest headings unexplained."""
    _, splitter, roles = way
    known = sum(map(len, roles.values()))
    if isinstance(splitter, Aligned):
        return False, known - len(splitter.headings) / 2
    return True, known


def _ways(line: str) -> list[Splitter]:
    header = uncomment(line).rstrip(",; \t")  # A spreadsheet may add thousands of empty cells.
    _check_width(1 + max(map(header.count, SEPARATORS)))
    return [each for each in splitters(header) if 1 < len(each.headings) <= MAX_COLUMNS]


def _check_width(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise TooLargeError(f"a curve file may hold at most {MAX_COLUMNS:,} columns")


def _try(splitter: Splitter, line: str) -> list[str]:
    try:
        return splitter.split(line)
    except InputError:
        return line.split()


def _split_all(lines: Sequence[tuple[int, str]], splitter: Splitter) -> Iterator[Line]:
    for number, line in lines:
        if not is_comment(line):
            with located(f"line {number}"):
                cells = splitter.split(line)
            yield number, cells


def _with_units(headings: Sequence[str], between: Sequence[Line], rows: list[Line]) -> Table:
    """Join the units that stand in a row of their own to their headings."""
    joined = list(headings)
    for _, cells in between:
        for at, cell in enumerate(cells[: len(joined)]):
            rest, power = split_scale(cell)
            if power is not None and power == split_scale(joined[at])[1]:
                continue
            label = re.fullmatch(r"[(\[].*[)\]]", cell) and not is_number(cell[1:-1])
            kept = label and Naming().is_measured(f"{joined[at]} {cell}")
            kept = kept or ((label or len(cell.split()) < 3) and is_unclear(cell))
            measured = kept and Naming().is_measured(joined[at])
            if (power is not None and not rest) or _UNIT.fullmatch(cell) or measured:
                joined[at] += f" {cell}"
    return Table(joined, rows)


def _sideways_in_text(lines: Sequence[tuple[int, str]], naming: Naming) -> Table | None:
    for _, line in lines[:MAX_LINES_ABOVE]:
        for splitter in _ways(line):
            first, second, *_ = splitter.headings
            if is_number(second) and not is_number(first) and naming.header_roles([first, "ber"]):
                rows = [(number, _try(splitter, each)) for number, each in lines[:MAX_COLUMNS]]
                upright = _transposed(rows)
                if not naming.is_numbered or _has_own_headings(upright):
                    return _in_cells(upright, naming)
    return None


def _has_own_headings(rows: Sequence[Line]) -> bool:
    """Whether the first row is known as a header, and is not a column of labels or a title."""
    first = rows[0][1] if rows else []
    return not any(map(is_number, first)) and any(map(Naming().is_measured, first))


def _bare(lines: Sequence[tuple[int, str]], naming: Naming) -> Table | None:
    """A table with no header that is known, from the first line with numbers where they belong."""
    for index, (_, line) in enumerate(lines[:MAX_LINES_ABOVE] if naming.is_numbered else []):
        ways = [] if is_comment(line) else _ways(line)
        if fitting := [each for each in ways if _fits_numbering(each.headings, naming)]:
            splitter = min(fitting, key=lambda way: sum(not is_number(x) for x in way.headings))
            above = [(n, _try(splitter, text)) for n, text in lines[:index] if not is_comment(text)]
            return _headless(above, list(_split_all(lines[index:], splitter)), naming)
    return None


def _fits_numbering(cells: Sequence[str], naming: Naming) -> bool:
    if all(map(is_number, cells)):
        return len(cells) > 1
    named = _named_cells(cells, naming)
    numbers = sum(map(is_number, named))
    return numbers > 0 and numbers + sum(map(is_missing, named)) == len(naming.columns)


def _named_cells(cells: Sequence[str], naming: Naming) -> list[str]:
    return [cells[at] for role in naming.columns if (at := naming.find(role, cells)) is not None]


def _headless(above: Sequence[Line], body: Sequence[Line], naming: Naming) -> Table:
    """Numbered columns. pandas numbers them too, and NumPy often saves a curve as two rows.

    A line ``above`` that has the shape of a row is a damaged row, and not a title.
    """
    number, first = body[0]
    damaged = [
        (line, cells)
        for line, cells in above
        if len(cells) == len(first) and any(map(is_number, _named_cells(cells, naming)))
    ]
    rows = [*damaged, *body]
    filled = [cell for cell in first if cell]
    if filled == ["0", "1"] and first[0]:
        raise InputError(
            f"line {number} may be headings or a point; delete it, or write it as 0.0 and 1.0"
        )
    if _runs_across([cells for _, cells in rows], naming):
        raise InputError(
            f"the curve may run down the columns, or across the {len(rows)} rows; put headings "
            "such as Eb/N0 and BER above the columns, or at the start of the rows"
        )
    width = max(len(cells) for _, cells in rows[:MAX_LINES_ABOVE]) if not first[-1] else len(first)
    headings = [f"column {number}" for number in range(1, width + 1)]
    return Table(headings, list(body[1:]) if filled[0] == "0" and counts_up(filled) else rows)


def _runs_across(rows: Sequence[Sequence[str]], naming: Naming) -> bool:
    """Whether the numbers given as columns would, as rows, make a curve of more points."""
    places = {role: int(column) - 1 for role, column in naming.columns.items()}
    if not max(places.values()) < len(rows) < len(rows[0]):
        return False
    series = {
        role: [found[0] for found in map(read_decimal, rows[at]) if found]
        for role, at in places.items()
    }
    axis = series.pop(next(role for role in places if role in AXES))
    rising = sorted(set(axis))
    results = [each for role, each in series.items() if role in ("ber", "wer", "undetected")]
    return (
        len(axis) > len(rows)
        and axis in (rising, rising[::-1])
        and all(each and 0 <= min(each) <= max(each) <= 1 for each in results)
        and (len(axis) > 3 or all(each == sorted(each, reverse=True) for each in results))
    )
