"""A table of time, range and elevation, such as the AER report of STK."""

import math
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from codegain.link.units import ANGLE, LENGTH, Dimension, find_unit, split_value
from codegain.readers.curves.columns import splitters
from codegain.readers.printed_arrays import table_lines
from codegain.readers.sheets import Line, Sheet, read_sheets
from codegain.readers.splitting import is_comment, numbered_lines, uncomment
from codegain.support.errors import InputError, located, quoted
from codegain.support.files import PathLike
from codegain.support.times import parse_time

_ROLES = {
    "time": re.compile(r"(?:date ?(?:and )?)?time(?:stamp)?|date|epoch|(?=utcg?$)"),
    "range": re.compile(r"(?:slant )?range|distance"),
    "elevation": re.compile(r"elevation(?: angle)?|elev|el"),
}
_NOT_A_UNIT = re.compile(r"rate|dot|\bs(ec)?$|error|mask|min\b|max\b")
_UTC = ("utc", "utcg", "gmt", "z", "ut", "iso ymd")
_SUMMARY = re.compile(r"(?i)\W*(min|max|mean|average|total|sum|grand total)")
_SURE_DECIMAL_COMMA = re.compile(r",(\d\d?|\d{4,})$|(^-?0|\d{4}|[.\s]\d{3}),\d+$")
_MOST_LINES_ABOVE = 200

Columns = dict[str, tuple[int, str]]
"""For each role, its column and the unit in its heading."""


@dataclass(frozen=True)
class Ephemeris:
    """Rows in order of time: seconds, metres and radians."""

    name: str
    times: Sequence[float]
    ranges: Sequence[float]
    elevations: Sequence[float]


def read_ephemeris(path: PathLike) -> Ephemeris:
    name, sheets = os.fspath(path), read_sheets(path)
    with located(name):
        tables = [table for sheet in sheets if (table := _table(sheet))]
        if len(tables) != 1:
            raise InputError(
                "it must hold one table, with headings such as Time (UTC), Range (km) and "
                f"Elevation (deg); got {len(tables) or 'none'}"
            )
        return Ephemeris(name, *zip(*_in_order(list(_rows(*tables[0]))), strict=True))


def _columns(headings: Sequence[str]) -> Columns | None:
    found: dict[str, list[tuple[int, str]]] = {role: [] for role in _ROLES}
    for at, heading in enumerate(headings):
        text = " ".join(re.sub(r"[_()\[\]/,]|\bin\b", " ", heading).split())
        for role, pattern in _ROLES.items():
            if match := pattern.match(text.lower()):
                rest = text[match.end() :]
                whole_word = not match[0] or not rest[:1].isalpha()
                if whole_word and not _NOT_A_UNIT.search(rest.lower()):
                    found[role].append((at, rest.strip()))
    if not all(found.values()):
        return None
    for role, places in found.items():
        if len(places) > 1:
            first, second = (quoted(headings[at]) for at, _ in places[:2])
            raise InputError(f"both {first} and {second} may hold the {role}; keep one column")
    return {role: places[0] for role, places in found.items()}


def _table(sheet: Sheet) -> tuple[list[str], Columns, list[Line]] | None:
    """The headings, what they hold, and the rows under them."""
    for index, (_, cells) in enumerate((sheet.rows or [])[:_MOST_LINES_ABOVE]):
        if columns := _columns(cells):
            return cells, columns, (sheet.rows or [])[index + 1 :]
    lines = table_lines(list(numbered_lines(sheet.text)))
    for index, (_, line) in enumerate(lines[:_MOST_LINES_ABOVE]):
        for splitter in splitters(uncomment(line)):
            if (columns := _columns(splitter.headings)) is None:
                continue
            rows = []
            for number, text in lines[index + 1 :]:
                try:
                    rows += [] if is_comment(text) else [(number, splitter.split(text))]
                except InputError as error:
                    if not _SUMMARY.match(text):
                        raise InputError(f"line {number}: {error}") from None
            if any(len(cells) >= len(_ROLES) for _, cells in rows) or not rows:
                return splitter.headings, columns, rows
    return None


def _rows(
    headings: list[str], columns: Columns, lines: list[Line]
) -> Iterator[tuple[float, float, float, int]]:
    """Titles, rules, repeated headings and statistics may stand between the passes."""
    units = {role: unit for role, (_, unit) in columns.items()}
    picked = [
        (number, cells, {role: "".join(cells[at : at + 1]) for role, (at, _) in columns.items()})
        for number, cells in lines
        if not _SUMMARY.match(next(filter(None, cells), ""))
    ]
    numbers = [row[role] for _, _, row in picked for role in ("range", "elevation")]
    decimal_comma = any(map(_SURE_DECIMAL_COMMA.search, numbers))
    started = False
    for number, cells, row in picked:
        has_values = any(re.match(r"[-+−]?\.?\d", row[role]) for role in ("range", "elevation"))
        if not has_values and not (re.search(r"\d:\d\d", row["time"]) and _is_time(row["time"])):
            if row["range"].strip("-=:") and _columns(cells) not in (None, columns):
                raise InputError(f"line {number}: the headings differ from those above")
            if not started and LENGTH.matches(row["range"].strip("()[]")):
                units = {role: units[role] or row[role].strip("()[]") for role in units}
            continue
        started = True
        with located(f"line {number}"):
            if decimal_comma:
                row |= {role: _with_point(row[role]) for role in ("range", "elevation")}
            if any(cells[len(headings) :]):
                raise InputError(f"it has {len(cells)} values for {len(headings)} columns")
            yield *_values(row, units), number


def _with_point(cell: str) -> str:
    """A number of a table that has decimal commas."""
    if "." in cell and not re.fullmatch(r"\d{1,3}(\.\d{3})+,\d+", cell):
        raise InputError(f"{quoted(cell)} has a point, but other numbers have a decimal comma")
    return cell.replace(".", "").replace(",", ".")


def _is_time(cell: str) -> bool:
    """Whether a cell starts as a date does. A title may hold a time too."""
    return re.match(r"\d{4}\D|\d\d?\W\w+\W\d{4}", cell) is not None


def _values(row: dict[str, str], units: dict[str, str]) -> tuple[float, float, float]:
    if units["time"].lower() not in ("", *_UTC):
        raise InputError(f"the times must be dates in UTC, but are in {quoted(units['time'])}")
    name = "the time" if units["time"] else "the time, whose heading does not say UTC,"
    time = parse_time(name, row["time"], in_utc=bool(units["time"]))
    distance = _measure("the range", row["range"], units["range"], LENGTH)
    elevation = _measure("the elevation", row["elevation"], units["elevation"], ANGLE)
    if not 1 <= distance <= 1e18:
        raise InputError(f"the range must be from 1 m to 1e15 km, got {quoted(row['range'])}")
    if abs(elevation) > math.pi / 2 + 1e-6:
        raise InputError(f"the elevation must be within ±90 deg, got {quoted(row['elevation'])}")
    return time, distance, elevation


def _measure(name: str, cell: str, heading_unit: str, dimension: Dimension) -> float:
    number, own_unit = split_value(name, cell)
    if not own_unit and not heading_unit:
        raise InputError(f"{name} has no unit: add one to its heading, from {dimension.choices}")
    unit = find_unit(name, own_unit or heading_unit, dimension, cell)
    return unit.to_base(float(number))


def _in_order(rows: list[tuple[float, float, float, int]]) -> list[tuple[float, float, float]]:
    """The rows by time, which may run either way in the file. A repeated row counts once."""
    if rows and rows[0][0] > rows[-1][0]:
        rows.reverse()
    for before, after in pairwise(rows):
        if after[0] <= before[0] and after[:3] != before[:3]:
            raise InputError(
                f"line {after[3]}: the times must be in order, each once; a table holds one craft "
                "as one site sees it"
            )
    distinct = list(dict.fromkeys(row[:3] for row in rows))
    if len(distinct) < 2:
        raise InputError(f"it must hold at least 2 rows, got {len(distinct)}")
    return distinct
