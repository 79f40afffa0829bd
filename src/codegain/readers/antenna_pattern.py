"""A table of an antenna's gain against angle."""

import math
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from codegain.numerics.polyline import Polyline
from codegain.readers.curves.columns import Splitter, splitters
from codegain.readers.sheets import Line, only_sheet
from codegain.readers.splitting import is_comment, is_number, numbered_lines, uncomment
from codegain.support.errors import InputError, TooLargeError, located, quoted
from codegain.support.files import PathLike, read_bytes
from codegain.support.notation import read_decimal

MAX_BYTES = 2_000_000
MAX_POINTS = 20_000
_MAX_LINES_ABOVE = 200
_GAINS_DB = (-400, 100)
_DIPOLE_DBI = 2.15
_ANGLE = re.compile(r"angle|theta|θ|off.?(axis|bore|nadir)|^deg")
_ELEVATION = re.compile(r"elev|^el(?![a-z])")
_GAIN = re.compile(r"gain|^db")
_DECIBELS = re.compile(r"(?i)d\s*b|decibel")
_UNIT = re.compile(r"[(\[]?\s*(deg(rees?)?|°|m?rad(ians?)?|db[a-z]*|lin(ear)?|abs|-)?\s*[)\]]?")


@dataclass(frozen=True, eq=False)
class Pattern:
    """Gains in dB against degrees. Where the two sides of a cut differ, both are kept."""

    name: str
    sides: tuple[Polyline, ...]
    by_elevation: bool
    """Whether the angle is the elevation at the ground, and not that from the boresight."""
    absolute: bool
    """Whether the heading says that the gains are in dBi or dBd."""
    relative: bool
    """Whether it says that they are relative to the antenna's gain."""

    @cached_property
    def span(self) -> tuple[float, float]:
        return max(side.xs[0] for side in self.sides), min(side.xs[-1] for side in self.sides)

    @cached_property
    def peak(self) -> float:
        return max(max(side.ys) for side in self.sides)


def read_pattern(path: PathLike) -> Pattern:
    """A text table or a workbook, with one column of angles and one of gains under headings."""
    name = os.fspath(path)
    sheet = only_sheet(read_bytes(path, MAX_BYTES), name)
    with located(name):
        headings, rows = _in_text(sheet.text) if sheet.rows is None else _in_cells(sheet.rows)
        return _pattern(name, headings, rows)


def _columns(headings: Sequence[str]) -> tuple[list[int], list[int]]:
    """The places of the angles and of the gains."""
    folded = [each.lower() for each in headings]
    gains = [at for at, each in enumerate(folded) if _GAIN.search(each)]
    angles = [
        at for at, each in enumerate(folded) if _ANGLE.search(each) or _ELEVATION.search(each)
    ]
    return [at for at in angles if at not in gains], gains


def _heads(headings: Sequence[str], below: Iterator[Sequence[str]]) -> bool:
    """Whether numbers follow these headings, at once or after a row of units."""
    angles, gains = _columns(headings)
    if not angles or not gains:
        return False
    first = next((row for row in below if not _is_units(row)), [])
    return len(first) > 1 and any(map(is_number, first))


def _is_units(cells: Sequence[str]) -> bool:
    """A row of units, a rule or a blank."""
    return all(_UNIT.fullmatch(cell.lower()) or not cell.strip("-=:+ ") for cell in cells)


def _in_cells(rows: Sequence[Line]) -> tuple[list[str], list[Line]]:
    for at, (_, cells) in enumerate(rows[:_MAX_LINES_ABOVE]):
        if _heads(cells, (row for _, row in islice(rows, at + 1, None))):
            return cells, list(rows[at + 1 :])
    raise _no_header()


def _in_text(text: str) -> tuple[list[str], list[Line]]:
    lines = [each for each in numbered_lines(text) if not each[1].startswith("```")]
    for at, (_, line) in enumerate(lines[:_MAX_LINES_ABOVE]):
        for splitter in splitters(uncomment(line)):
            if _heads(splitter.headings, (cells for _, cells in _split(lines, at, splitter))):
                return splitter.headings, list(_split(lines, at, splitter))
    raise _no_header()


def _split(lines: Sequence[tuple[int, str]], header: int, splitter: Splitter) -> Iterator[Line]:
    for number, line in islice(lines, header + 1, None):
        if not is_comment(line):
            try:
                yield number, splitter.split(line)
            except InputError:  # It then lacks a value, and its line is named.
                yield number, [line.strip()]


def _no_header() -> InputError:
    return InputError(
        'a pattern needs the headings "angle (deg)" or "elevation (deg)", and "gain (dBi)", with '
        "rows of numbers under them"
    )


def _pattern(name: str, headings: list[str], rows: list[Line]) -> Pattern:
    if len(rows) > MAX_POINTS:
        raise TooLargeError(f"a pattern may hold at most {MAX_POINTS:,} rows")
    for what, places in zip(("angle", "gain"), _columns(headings), strict=True):
        if len(places) > 1:
            first, second = (quoted(headings[at]) for at in places[:2])
            raise InputError(f"both {first} and {second} may be the {what}; keep one column")
    (angle_at,), (gain_at,) = _columns(headings)
    units = [cells for _, cells in rows if _is_units(cells)]
    angle_heading, gain_heading = (
        " ".join(cells[at] for cells in (headings, *units) if at < len(cells)).lower()
        for at in (angle_at, gain_at)
    )
    texts = [gain_heading, *(cells[gain_at] for _, cells in rows if gain_at < len(cells))]
    in_db = any(_DECIBELS.search(text) for text in texts)
    if re.search(r"(?<![a-z])(lin|linear|abs|ratio)(?![a-z])", gain_heading) and not in_db:
        raise InputError(f"the gains must be in decibels, got {quoted(gain_heading)}")
    unit = re.search(r"d\s*b[\s(_]*([id])c?(?![a-z])", gain_heading)
    scale, shift = _degrees_per_unit(angle_heading), _DIPOLE_DBI if unit and unit[1] == "d" else 0
    points: dict[float, float] = {}
    for number, cells in rows:
        if _is_units(cells) or cells == headings:
            continue
        if any(cells[len(headings) :]):
            raise InputError(f"line {number} has more values than there are headings")
        angle = scale * _number(number, cells, angle_at, "angle", (-360 / scale, 360.01 / scale))
        gain = shift + _number(number, cells, gain_at, "gain", _GAINS_DB)
        if points.setdefault(angle, gain) != gain:
            raise InputError(f"line {number} gives {angle:g} deg a second gain; keep one cut")
    by_elevation = bool(_ELEVATION.search(angle_heading))
    sides = [points] if by_elevation else _sides(points)
    if by_elevation and not all(-90 <= angle <= 90.01 for angle in points):
        raise InputError("an elevation must be from -90 to 90 deg; or head the column 'angle'")
    if not sides or len(sides[0]) < 2:
        raise InputError("a pattern needs two angles or more on one side of the boresight")
    if not in_db and min(points.values()) >= 0:
        raise InputError(
            "the gains have no unit and none is negative, so they may be plain ratios; if they "
            'are in decibels, head them "gain (dBi)"'
        )
    relative = unit is None and bool(re.search(r"relative|normali[sz]ed", gain_heading))
    lines = tuple(Polyline.of(sorted(side), map(side.__getitem__, sorted(side))) for side in sides)
    return Pattern(name, lines, by_elevation, unit is not None, relative)


def _degrees_per_unit(heading: str) -> float:
    unit = re.search(r"(?<![a-z])(m?)(rad|deg)", heading)
    if unit is None:
        return 1
    return (math.degrees(1) if unit[2] == "rad" else 1) * (1e-3 if unit[1] else 1)


def _number(
    line: int, cells: Sequence[str], at: int, what: str, legal: tuple[float, float]
) -> float:
    cell = cells[at] if at < len(cells) else ""
    bare = re.sub(r"(?i)(?<=db)ic?$" if what == "gain" else r"(?i)(°|deg)$", "", cell)
    value, suffix = read_decimal(bare) or (None, "")
    if value is None or suffix not in ("", "db" if what == "gain" else ""):
        raise InputError(f"line {line}: the {what} must be a number, got {quoted(cell)}")
    if not legal[0] <= float(value) <= legal[1]:
        raise InputError(
            f"line {line}: the {what} must be from {legal[0]:.3g} to {legal[1]:.3g}, got {cell}"
        )
    return float(value)


def _sides(points: dict[float, float]) -> list[dict[float, float]]:
    """Each side of a cut from -180 to 180 or 0 to 360 degrees, by its angle from the boresight."""
    if max(points, default=0) <= 180.01 and min(points, default=0) >= 0:
        return [points]
    strongest_first = sorted(points.items(), key=lambda point: -point[1])  # 0 is also 360.
    wrapped = {round((angle + 180) % 360 - 180, 9): gain for angle, gain in strongest_first}
    angles = sorted(wrapped)
    if len(angles) > 1 and angles[0] < 0 < angles[-1]:
        wrapped.setdefault(0, Polyline.of(angles, map(wrapped.__getitem__, angles))(0))
    if -180 in wrapped:
        wrapped[180] = wrapped[-180]
    sides = ({abs(a): gain for a, gain in wrapped.items() if a * sign >= 0} for sign in (1, -1))
    return [side for side in sides if len(side) > 1]
