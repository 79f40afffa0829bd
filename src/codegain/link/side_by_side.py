"""The answers of a budget's named cases, as one report."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from codegain.calc.unanswered import unanswered_notes
from codegain.link import presentation
from codegain.link.budget import Budget
from codegain.link.cautions import all_cautions, warn
from codegain.link.document import Document, in_case
from codegain.link.figures import cases_figure, in_its_case
from codegain.link.policy import Criterion, criteria, policy_sigmas, tightest
from codegain.link.rows import justified, line_row
from codegain.link.sheet import Line
from codegain.link.solve import AlwaysClosesError
from codegain.link.table import Table, margins
from codegain.model.method import Answer, Declined
from codegain.support.errors import NoAnswerError
from codegain.support.figure import Figure, Series, ranked_bars, spans_decades
from codegain.support.report import Report, Row


class WorkedCase(NamedTuple):
    """A table, with what is to be said of its solution and of its inputs."""

    budget: Budget
    table: Table
    remarks: list[str]
    doubts: list[str]


def of_cases(
    documents: Mapping[str | None, Document],
    ask: Callable[[Document], Answer],
    join: Callable[[Mapping[str, Answer], str], Report],
) -> Report:
    """``join`` takes the answers and a title. A case with no answer keeps a row, which says why."""
    answers, declines = {}, {}
    for case, document in documents.items():
        name = str(case)
        try:
            with in_case(name):
                answers[name] = ask(document)
        except NoAnswerError as error:
            declines[name] = Declined.by(error)
    unanswered = unanswered_notes(list(declines.values()), len(documents))
    titles = {str(document.entries.get("name", "")).strip() for document in documents.values()}
    report = join(answers, titles.pop() if len(titles) == 1 else "")
    report.rows += [{"case": name, "why": each.reason} for name, each in declines.items()]
    report.notes[:0] = unanswered
    report.verdicts += len(unanswered)
    if not all(isinstance(each.error, AlwaysClosesError) for each in declines.values()):
        report.ok = False
    return report


def stacked_cases(
    documents: Mapping[str | None, Document], ask: Callable[[Document], Report]
) -> Report:
    """The report of a budget with no named case, or those of its cases, one under another."""
    return ask(documents[None]) if None in documents else of_cases(documents, ask, _stacked)


def tables_report(cases: Mapping[str, WorkedCase], title: str) -> Report:
    """For people, a column for each case. It is ``ok`` if every one closes."""
    rows: list[Row] = []
    notes, warnings = {}, {}
    for name, (budget, table, remarks, doubts) in cases.items():
        rows += [line_row(x, policy_sigmas(budget)) | {"case": name} for x in table.values()]
        notes[name] = presentation.table_notes(budget, table, remarks)
        warnings[name] = [*doubts, *all_cautions(budget, table)]
    failing = [name for name, case in cases.items() if not tightest(case.budget, case.table).met]
    verdict = f"The link closes in {len(cases)} of {len(cases)} cases."
    if failing:
        verdict = f"The link DOES NOT CLOSE in {len(failing)} of {len(cases)} cases."
    report = Report(rows, [verdict, *once_each(notes), *warn(once_each(warnings))], title)
    report.ok = not failing
    report.verdicts += len(once_each({name: own[:1] for name, own in notes.items()}))
    report.display = [*_lines_part(cases, title), _margins_part(cases, report.notes)]
    report.figure = cases_figure({name: (x.budget, x.table) for name, x in cases.items()}, title)
    return report


def once_each(remarks: Mapping[str, Sequence[str]]) -> list[str]:
    """Each remark once, after the names of its cases unless it is true of all."""
    holders: dict[str, list[str]] = {}
    for place in range(max(map(len, remarks.values()))):
        for name, texts in remarks.items():
            for text in texts[place : place + 1]:
                holders.setdefault(text, []).append(name)
    return [
        text if len(set(names)) == len(remarks) else f"{', '.join(names)}: {text}"
        for text, names in holders.items()
    ]


def _merged_lines(tables: Sequence[Table]) -> list[Line]:
    """Every line of any table, with those of one section together."""
    lines = {key: line for table in reversed(tables) for key, line in table.items()}
    sections = _merged([f"{x.link} {x.section}" for x in table.values()] for table in tables)
    ordered = (lines[key] for key in _merged(tables))
    return sorted(ordered, key=lambda line: sections.index(f"{line.link} {line.section}"))


def _merged(lists: Iterable[Iterable[str]]) -> list[str]:
    """Each name once. One that the other lists lack follows the name before it in its own."""
    order: list[str] = []
    for names in lists:
        place = 0
        for name in names:
            if name not in order:
                order.insert(place, name)
            place = order.index(name) + 1
    return order


def _columns(cases: Mapping[str, WorkedCase]) -> dict[str, str]:
    """By number, since a case may be called ``unit`` or ``label``."""
    return {f"case_{place}": name for place, name in enumerate(cases)}


def _lines_part(cases: Mapping[str, WorkedCase], title: str) -> list[Report]:
    tables = dict(zip(_columns(cases), (case.table for case in cases.values()), strict=True))
    lines = _merged_lines(list(tables.values()))

    def versions(line: Line) -> dict[str, Line]:
        return {column: table[line.key] for column, table in tables.items() if line.key in table}

    sources = presentation.footnoted(each for line in lines for each in versions(line).values())

    def row(line: Line) -> Row:
        label = presentation.marked_label(list(versions(line).values()), sources)
        values = {column: line_row(each)["design"] for column, each in versions(line).items()}
        return {"label": label, "unit": line.unit.name, **values}

    headings = {"label": "Line", "unit": "Unit", **_columns(cases)}
    pages = presentation.paged(lines, row)
    parts = [Report(rows, headings=headings, shown=list(headings)) for rows in pages]
    parts[0].title, parts[-1].notes = title, presentation.footnotes(sources)
    return parts


def _margins_part(cases: Mapping[str, WorkedCase], notes: list[str]) -> Report:
    """Each margin's design value, and any other statistic of it that a policy asks for."""
    rows: dict[tuple[str, str], Row] = {}
    closes: Row = {"label": "Closes"}
    for column, (budget, table, *_) in zip(_columns(cases), cases.values(), strict=True):
        closes[column] = tightest(budget, table).met
        for line in margins(table):
            for criterion in (Criterion("design", 0), *criteria(budget.of(line.link))):
                label = f"{presentation.margin_label(line)}, {criterion.words}"
                row = rows.setdefault((line.key, label), {"label": label, "unit": "dB"})
                row[column] = justified(criterion.value(line), line.unit)
    order = [line.key for line in _merged_lines([case.table for case in cases.values()])]
    shown = [rows[key] for key in sorted(rows, key=lambda key: order.index(key[0]))]
    headings = {"label": "Margins", "unit": "Unit", **_columns(cases)}
    return Report([*shown, closes], notes, headings=headings, shown=list(headings))


def _stacked(reports: Mapping[str, Report], title: str) -> Report:
    """Sweeps, rankings or passes, one under another, with the curves of them all in one figure."""
    rows = [{"case": name, **row} for name, report in reports.items() for row in report.rows]
    notes = once_each({name: report.notes for name, report in reports.items()})
    parts = []
    for name, report in reports.items():
        own = [replace(part, notes=[]) for part in report.display or [report]]
        own[0].title = f"{title}: {name}" if title else name
        parts += own
    parts[-1].notes = notes
    whole = Report(rows, notes, title, display=parts, ok=all(x.ok for x in reports.values()))
    if not rows:
        whole.shown = ["case", *next(iter(reports.values())).columns]
    whole.verdicts = len(once_each({name: x.notes[:1] for name, x in reports.items()}))
    if figures := {name: report.figure for name, report in reports.items() if report.figure}:
        titles = {figure.title for figure in figures.values()}
        lead = titles.pop() if len(titles) == 1 else title
        if len(reports) > 1:
            whole.figure = replace(_overlaid(figures), title=lead)
        else:
            ((name, figure),) = figures.items()
            whole.figure = in_its_case(figure, name)
    return whole


def _overlaid(figures: Mapping[str, Figure]) -> Figure:
    """On the axes of the first that has a curve, or on logarithmic ones if the cases need them."""
    drawn = {name: figure for name, figure in figures.items() if figure.series} or figures
    if bars := [(name, bar) for name, figure in figures.items() for bar in figure.bars]:
        values = {f"{name}: {bar.label}": (bar.ends[0], bar.text) for name, bar in bars}
        return ranked_bars(figures[bars[0][0]].x_label, values, "")
    series = [_named(each, name) for name, figure in drawn.items() for each in figure.series]
    below = [
        _overlaid({name: x.below[place] for name, x in drawn.items() if place < len(x.below)})
        for place in range(max(len(figure.below) for figure in drawn.values()))
    ]
    first = next(iter(drawn.values()))
    peaks = [max(filter(math.isfinite, each.y), default=0) for each in series]
    log_y = first.log_y or ("(dB" not in first.y_label and spans_decades(peaks))
    return replace(first, series=series, below=below, log_y=log_y)


def _named(series: Series, case: str) -> Series:
    label = f"{case}: {series.label}" if series.label else "" if series.group else case
    return replace(series, label=label, group=f"{case} {series.group}")
