"""A budget's margins as one input runs over a grid."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

from codegain.link.budget import Budget
from codegain.link.cases import Cases
from codegain.link.keys import UPLINK, numeric_key, own_key, plain_key
from codegain.link.policy import criteria, policy_sigmas, policy_words, tightest
from codegain.link.presentation import requirement_notes
from codegain.link.rows import justified, sigma_column
from codegain.link.solve import NoSolutionError, Unknowns, solve
from codegain.link.table import Table, margin_names, margins, work_out
from codegain.link.topics.data import TARGETS
from codegain.link.units import Unit, find_unit, parse_value, show_value
from codegain.support.digits import exact_cell
from codegain.support.errors import CodegainError, InputError, TooLargeError, quoted
from codegain.support.parsing import Grid, parse_grid
from codegain.support.progress import progress
from codegain.support.report import Figure, Report, Row, Series, spans_decades

MAX_POINTS = (100_000, 2_000, 50)
"""The most points of a sweep, by the number of inputs that are solved for at each."""
_MOST_EXAMINED = 500
"""Of a longer sweep, only so many evenly spaced points are searched for warnings."""

_LEVELS = (f"{UPLINK}pt_n0", "pt_n0")
_NEEDS = (
    *(f"{UPLINK}radio_loss", f"{UPLINK}required_ebn0"),
    *("radio_loss", "required_ebn0", "range_jitter"),
)
"""The lines that a row holds before its margins, and after them."""
_UPLINK_PARTS = {f"{UPLINK}carrier_margin": "Uplink carrier", f"{UPLINK}data_margin": "Command"}

_ITEM = re.compile(r"\s*([-+−]?[\d.][\d./]*(?:[eE][-+−]?\d+)?)?\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class SweptKey:
    """A key and its grid, in the unit that the grid gives, if it gives one."""

    key: str
    points: Sequence[Fraction]
    unit: Unit | None

    @classmethod
    def parse(cls, asked: str | tuple[str, Grid]) -> "SweptKey":
        """``path.range=1:2:0.1 AU``, or a key and a grid. Items may carry units of their own."""
        typed, grid = asked.partition("=")[::2] if isinstance(asked, str) else asked
        key = plain_key(typed)
        dimension = numeric_key(key).dimension
        several = isinstance(grid, Iterable) and not isinstance(grid, str)
        text = ",".join(map(str, cast(Iterable[object], grid))) if several else str(grid)
        if not text.strip():
            raise InputError(f"--sweep must be KEY=GRID, as in 'path.range=1:2:0.1 AU'; got {key}")
        parts = re.split("([,:])", text)
        items = [_split_item(item) for item in parts[::2]]
        units = [
            find_unit(f"--sweep {key}", unit, dimension, text) if unit else None
            for _, unit in items
        ]
        given = [unit for unit in units if unit is not None]
        mixed = len(set(given)) > 1
        if mixed and (None in units or (":" in text and any(each.logarithmic for each in given))):
            raise InputError(f"--sweep {key} must keep to one unit, got {quoted(text)}")
        parts[::2] = [
            f"{given[0].from_base(parse_value(key, item, dimension)[0]):.14g}" if mixed else number
            for item, (number, _) in zip(parts[::2], items, strict=True)
        ]
        return cls(key, parse_grid(f"--sweep {key}", "".join(parts)), next(iter(given), None))

    def unit_in(self, budget: Budget) -> Unit:
        """A bare grid is in the unit in which the budget gives the key."""
        return self.unit or budget.inputs[self.key].unit

    def ends(self, budget: Budget) -> list[Budget]:
        """The budget at the least and at the greatest point, which must be legal values.

        The key's tolerances are left off, since one that leaves the range spoils only its own row.
        """
        unit, bare = self.unit_in(budget), replace(budget.inputs[self.key], limits=())
        budget = replace(budget, inputs={**budget.inputs, self.key: bare})
        return [
            budget.with_value(self.key, _value(end(self.points), unit), unit) for end in (min, max)
        ]


def _split_item(item: str) -> tuple[str, str]:
    match = _ITEM.fullmatch(item)
    return (match[1], match[2].strip()) if match and match[1] else (item, "")


def sweep(budget: Budget, asked: SweptKey, unknowns: Unknowns, digits: int) -> Report:
    """One row per point. It is ``ok`` if the link closes at any of them."""
    most = MAX_POINTS[len(unknowns.keys)]
    if len(asked.points) > most:
        solving = " with this --solve" if unknowns.keys else ""
        raise TooLargeError(f"--sweep may hold {most:,} points{solving}, got {len(asked.points):,}")
    if asked.key in unknowns.keys:
        raise InputError(f"--sweep and --solve must name different inputs, got {asked.key} twice")
    unit = asked.unit_in(budget)
    blank = _blank_row(budget, asked.key, unit, unknowns)
    rows: list[Row] = []
    cases = Cases()
    stride = math.ceil(len(asked.points) / _MOST_EXAMINED)
    with progress("sweeping", len(asked.points)) as advance:
        for place, point in enumerate(asked.points):
            row = blank | {asked.key: exact_cell(point)}
            value = _value(point, unit)
            case = f"at {asked.key} = {show_value(value, unit)}: "
            try:
                link = budget.with_value(asked.key, value, unit)
                link = solve(link, unknowns, digits) if unknowns.keys else link
                table = work_out(link)
            except NoSolutionError as error:
                row |= {"closes": error.closes, "note": str(error), "why": cases.unsolved(error)}
            except CodegainError as error:
                row["why"] = cases.unanswered(error, case)
            else:
                row |= _cells(link, table, unknowns)
                if place % stride == 0 or point == asked.points[-1] or cases.first is None:
                    cases.examine(link, table, case)
            rows.append(row)
            advance(1)
    remarks = cases.notes(len(rows))
    headings = _headings(budget, rows, asked.key, unknowns)
    notes = [_summary(rows), policy_words(budget)]
    notes += requirement_notes(budget, asked.key)
    notes += remarks
    report = Report(rows, notes, budget.words.get("name", ""), headings, list(headings))
    report.figure = _figure(budget, report, asked.key, unknowns)
    report.ok = any(row["closes"] for row in rows)
    return report


def _blank_row(budget: Budget, key: str, unit: Unit, unknowns: Unknowns) -> Row:
    """Every column in its place, so that they are the same whichever points have a solution."""
    row: Row = {key: None, "unit": unit.name, **dict.fromkeys(unknowns.keys)}
    if unknowns.keys:
        row["solved_unit"] = budget.inputs[unknowns.keys[0]].key.unit.name
    names = margin_names(budget)
    cells = [column for name in names for column in _columns(name, policy_sigmas(budget))]
    levels, needs = (
        [name for name in each if _has_line(budget, name)] for each in (_LEVELS, _NEEDS)
    )
    row |= dict.fromkeys([*levels, *cells, *needs, "kind", "closes"])
    return row | ({"note": None} if unknowns.keys else {}) | {"why": None}


def _has_line(budget: Budget, name: str) -> bool:
    link, own = budget.uplink if name.startswith(UPLINK) else budget, own_key(name)
    if link is None or own == "pt_n0":
        return link is not None
    has = {"radio_loss": "carrier.radio_loss" in link.words, "range_jitter": link.has_ranging}
    return has.get(own, link.has_data)


def _value(point: Fraction, unit: Unit) -> float:
    return unit.to_base(float(point) if abs(point) < 1e300 else math.inf)


def _cells(budget: Budget, table: Table, unknowns: Unknowns) -> Row:
    solved = [budget.inputs[name] for name in unknowns.keys]
    row: Row = {
        each.name: justified(each.key.unit.from_base(each.design), each.key.unit) for each in solved
    }
    row |= _margin_cells(table, policy_sigmas(budget))
    return row | {"closes": tightest(budget, table).met}


def _margin_cells(table: Table, sigmas: float) -> Row:
    row: Row = {
        name: justified(table[name].spread.design, table[name].unit)
        for name in (*_LEVELS, *_NEEDS)
        if name in table
    }
    row["kind"] = str(table["data_margin"].spread.kind)
    for margin in margins(table):
        spread = margin.spread
        values = (spread.design, spread.low, spread.mean_less(sigmas), spread.rss)
        for column, value in zip(_columns(margin.key, sigmas), values, strict=True):
            row[column] = justified(value, margin.unit)
    return row


def _columns(margin: str, sigmas: float) -> tuple[str, str, str, str]:
    return margin, f"{margin}_adverse", f"{margin}_{sigma_column(sigmas)}", f"{margin}_rss"


def _headings(budget: Budget, rows: Sequence[Row], key: str, unknowns: Unknowns) -> dict[str, str]:
    """The columns for people: each margin, and if there are few, what tolerances make of it."""
    unit, sigmas = rows[0]["unit"], policy_sigmas(budget)
    headings = {key: f"{key} ({unit})" if unit else key}
    headings |= {name: f"{name} ({budget.inputs[name].key.unit.name})" for name in unknowns.keys}
    if key.startswith(UPLINK):
        headings[f"{UPLINK}pt_n0"] = "Uplink Pt/N0 (dB-Hz)"
    else:
        headings["pt_n0"] = "Pt/N0 (dB-Hz)"
    for margin in (names := margin_names(budget)):
        design, adverse, sigma, _ = _columns(margin, sigmas)
        part = _UPLINK_PARTS.get(margin, margin.removesuffix("_margin").title())
        headings[design] = f"{part} margin (dB)"
        if len(names) <= 2 and any(row.get(adverse) != row.get(design) for row in rows):
            headings |= {adverse: f"{part} adverse (dB)", sigma: f"{part} mean−{sigmas:g}σ (dB)"}
    extras = {
        f"{UPLINK}radio_loss": "Uplink radio loss (dB)",
        "radio_loss": "Radio loss (dB)",
        "range_jitter": "Range jitter (m)",
    }
    headings |= {name: heading for name, heading in extras.items() if name in rows[0]}
    if key != own_key(key) and own_key(key) in TARGETS:
        headings[f"{UPLINK}required_ebn0"] = "Uplink's required Eb/N0 (dB)"
    if key in TARGETS:
        headings |= {"required_ebn0": "Required Eb/N0 (dB)", "kind": "Kind of margin"}
    return headings | {"closes": "Closes"}


def _summary(rows: Sequence[Row]) -> str:
    closing = sum(bool(row["closes"]) for row in rows)
    failed = (row["note"] for row in rows if row.get("note") and not row["closes"])
    why = next((f" Where it does not: {note}." for note in failed), "")
    return f"The link closes at {closing:,} of {len(rows):,} points.{why}"


def _figure(budget: Budget, report: Report, key: str, unknowns: Unknowns) -> Figure:
    def column(name: str) -> list[float]:
        cells = (row.get(name) for row in report.rows)
        return [math.nan if cell is None else float(cell) for cell in cells]

    x = column(key)
    headings, log_x = report.headings, spans_decades(x)
    if unknowns.keys:
        y = column(unknowns.keys[0])
        curve = [Series("", x, y)]
        label = headings[unknowns.keys[0]]
        return Figure(headings[key], label, curve, report.title, log_x, spans_decades(y))
    series = [
        Series(
            headings[name].removesuffix(" (dB)"),
            *(x, column(name)),
            style="line" if name == margin else "dashed",
            group=margin,
        )
        for margin in margin_names(budget)
        for name in (margin, f"{margin}_{sigma_column(policy_sigmas(budget))}")
        if name in headings
    ]
    least = max(each.least for each in criteria(budget) if each.statistic == "design")
    series.append(Series("Least design margin", [min(x), max(x)], [least, least], "dashed"))
    return Figure(headings[key], "Margin (dB)", series, report.title, log_x, log_y=False)
