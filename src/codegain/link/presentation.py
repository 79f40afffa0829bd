"""A design control table as a report: every number for programs, and a layout for people."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Any

from codegain.link.assumptions import assumptions
from codegain.link.budget import Budget
from codegain.link.cautions import all_cautions, warn
from codegain.link.directions import full_key
from codegain.link.figures import table_figure
from codegain.link.policy import outcomes, policy_sigmas, policy_words, tightest
from codegain.link.rows import line_row, sigma_column
from codegain.link.sections.data import required_source
from codegain.link.sheet import Line
from codegain.link.table import Table, margins, of_each_link, said_of_uplink
from codegain.link.topics.data import TARGETS
from codegain.support.digits import DEFAULT_DIGITS, round_to
from codegain.support.report import Cell, Report, Row
from codegain.support.result import Result

HEADINGS = {
    "label": "Line",
    "unit": "Unit",
    "design": "Design",
    "adverse": "Adverse",
    "favourable": "Favourable",
    "mean": "Mean",
    "variance": "Var. (dB²)",
}
_LINES_PER_PAGE = 40
"""A longer table is cut in two at Pt/N0, since one that LaTeX sets cannot turn a page."""


def table_report(budget: Budget, table: Table, remarks: Sequence[str] = ()) -> Report:
    """The whole table. Its first note is the verdict, and it is ``ok`` if the link closes."""
    sigmas = policy_sigmas(budget)
    rows = [line_row(line, sigmas) for line in table.values()]
    notes = [*table_notes(budget, table, remarks), *warn(all_cautions(budget, table))]
    report = Report(rows, notes, budget.words.get("name", ""))
    report.ok = tightest(budget, table).met
    report.display = _layout(report, table, sigmas)
    report.figure = table_figure(budget, table)
    return report


def table_notes(budget: Budget, table: Table, remarks: Sequence[str]) -> list[str]:
    lead = [_verdict(budget, table), *remarks, policy_words(budget)]
    return [*lead, *requirement_notes(budget), *of_each_link(assumptions, budget, table)]


def requirement_notes(budget: Budget, varied: Sequence[str] = ()) -> list[str]:
    """Where each link's required Eb/N0 comes from, unless its target is a ``varied`` key."""
    notes = budget.scheme_notes()
    if budget.has_data and not any(full_key(key, budget.link) in varied for key in TARGETS):
        notes.insert(0, f"Required Eb/N0: {required_source(budget).rstrip('.')}.")
    if budget.uplink is not None:
        notes += map(said_of_uplink, requirement_notes(budget.uplink, varied))
    return notes


def _verdict(budget: Budget, table: Table) -> str:
    failed = [str(outcome) for outcome in outcomes(budget, table) if not outcome.met]
    if failed:
        return f"The link DOES NOT CLOSE: {'; '.join(failed)}."
    return f"The link closes. At its tightest, {tightest(budget, table)}."


def _layout(report: Report, table: Table, sigmas: float) -> list[Report]:
    """The lines under their sections' names, with numbered sources; then the margins alone."""
    sources = footnoted(table.values())
    toleranced = any(line.spread.shifts for line in table.values())
    shown = list(HEADINGS) if toleranced else ["label", "unit", "design"]
    pages = paged(list(table.values()), lambda line: _shown_row(line, sources))
    parts = [Report(rows, headings=HEADINGS, shown=shown) for rows in pages]
    parts[0].title, parts[-1].notes = report.title, footnotes(sources)
    if not toleranced and "uplink.pt_n0" not in table:
        return [*parts, Report([], report.notes)]
    rows = [line_row(line, sigmas) | {"label": margin_label(line)} for line in margins(table)]
    headings = {"label": "Margins (dB)", "design": "Design"}
    headings |= _statistic_headings(sigmas) if toleranced else {}
    return [*parts, Report(rows, report.notes, headings=headings, shown=list(headings))]


def paged(lines: Sequence[Line], row: Callable[[Line], Row]) -> list[list[Row]]:
    """Each link's rows on pages of its own, under the names of their sections."""
    pages: list[list[Row]] = []
    both = any(line.link == "up" for line in lines)
    for link, group in groupby(lines, key=lambda line: line.link):
        own = list(group)
        pages.append([])
        cuts = {"carrier" if any(x.section == "carrier" for x in own) else "data", "ranging"}
        for section, members in groupby(own, key=lambda line: line.section):
            rows = [row(line) for line in members]
            fits = section == "ranging" and len(pages[-1]) + len(rows) <= _LINES_PER_PAGE
            if section in cuts and len(own) > _LINES_PER_PAGE and not fits:
                pages.append([])
            pages[-1] += [{"label": (f"{link}link {section}" if both else section).upper()}, *rows]
    return pages


def margin_label(line: Line) -> str:
    return line.title.removesuffix(" margin")


def _statistic_headings(sigmas: float) -> dict[str, str]:
    """The columns of a margin that has tolerances."""
    headings = {name: HEADINGS[name] for name in ("design", "adverse", "favourable", "mean")}
    headings |= {sigma_column(n): f"Mean − {n:g}σ" for n in sorted({sigmas, 3})}
    return headings | {"rss": "RSS"}


def footnoted(lines: Iterable[Line]) -> list[str]:
    """The sources that get a footnote, in order."""
    return list(dict.fromkeys(x.source for x in lines if x.source and x.name != "required_ebn0"))


def footnotes(sources: Sequence[str]) -> list[str]:
    return [f"[{n}] {text.rstrip('.')}." for n, text in enumerate(sources, 1)]


def marked_label(lines: Sequence[Line], sources: Sequence[str]) -> str:
    """The label of one line in one or more cases, with the marks of them all."""
    labels = list(dict.fromkeys(line.label for line in lines))
    label = labels[0] if len(labels) == 1 else labels[0].partition(" (")[0]
    if any(line.assumed for line in lines):
        label += " (assumed)"
    marks = sorted(sources.index(each) + 1 for each in footnoted(lines))
    return " ".join([label, *(f"[{mark}]" for mark in marks)])


def _shown_row(line: Line, sources: list[str]) -> Row:
    """A line with its marks. One that has no tolerance shows its design value alone."""
    row = line_row(line) | {"label": marked_label([line], sources)}
    if not line.spread.shifts:
        return {column: row[column] for column in ("label", "unit", "design")}
    return row


def with_usual_places(report: Report) -> Report:
    """A report whose people's view has decibels to 0.01 dB, and other numbers to six digits."""
    return replace(report, display=_UsualParts(report.display or [report]))


@dataclass
class _UsualParts(Sequence[Report]):
    """They are made when first read, since a program that takes a long sweep never reads them."""

    parts: Sequence[Report]

    @cached_property
    def _made(self) -> list[Report]:
        return [
            replace(part, rows=[_usual_row(row, part) for row in part.rows], display=None)
            for part in self.parts
        ]

    def __len__(self) -> int:
        return len(self.parts)

    def __getitem__(self, index: Any) -> Any:
        return self._made[index]


def _usual_row(row: Row, part: Report) -> Row:
    in_decibels = "label" in row and str(row.get("unit")).startswith("dB")
    return {
        column: _usual(row[column], in_decibels or "(dB" in part.headings.get(column, ""))
        for column in part.shown or row
        if column in row
    }


def _usual(cell: Cell, decibels: bool) -> Cell:
    if not isinstance(cell, (float, Result)):
        return ("yes" if cell else "no") if isinstance(cell, bool) else cell
    if decibels:  # As text, so that a zero keeps its two places too.
        return f"{float(cell):z.2f}"
    number = round_to(Decimal(repr(float(cell))), DEFAULT_DIGITS).normalize()
    return int(number) if number == int(number) and abs(number) < 10**12 else number
