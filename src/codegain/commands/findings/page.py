"""One self-contained HTML page: the verdicts, each finding, and the tables and figures."""

import base64
import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.resources import files

from codegain.commands.rendering.cells import printable, text_grid
from codegain.commands.rendering.plots import draw
from codegain.support.figure import Figure
from codegain.support.progress import progress
from codegain.support.report import Report
from codegain.support.version import __version__
from codegain.tables.findings import (
    MEANINGS,
    Finding,
    all_findings,
    confirmed,
    counted,
    described,
    tally,
)
from codegain.tables.registry import PublishedTable
from codegain.tables.reproduction import all_tables, reproduce
from codegain.tables.summary import claim_table, count_table
from codegain.tables.verdicts import Checked, Verdict

_ROWS_SHOWN_OPEN = 20
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def as_page(checks: Sequence[Checked], *, full: bool, digits: int) -> str:
    """The page for these checks. Simulated tables and figures are drawn only if ``full``."""
    reports = {check.source for check in checks if check.origin == "report"}
    tables = [table for name, table in all_tables().items() if name.partition("/")[0] in reports]
    published: dict[str, list[str]] = {}
    with progress("Drawing tables and figures", len(tables)) as advance:
        for table in sorted(tables, key=_in_reading_order):
            source = table.id.partition("/")[0]
            published.setdefault(source, []).extend(_published(table, full, digits))
            advance(1)
    body = list(_summary(checks, digits))
    for number, check in enumerate(checks, 1):
        body += _section(number, check, published.get(check.source, []), digits)
    style = files(__package__).joinpath("page.css").read_text()
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f'<meta name="generator" content="codegain {__version__}">',
            f"<title>codegain check</title>\n<style>\n{style}</style>\n</head>\n<body>\n<main>",
            *filter(None, body),
            f"<footer>Written by codegain {__version__}.</footer>\n</main>\n</body>\n</html>\n",
        ]
    )


def _in_reading_order(table: PublishedTable) -> tuple[bool, str]:
    """Tables before figures, and figure 2a before figure 12."""
    return "/figure" in table.id, re.sub(r"\d+", lambda number: number[0].zfill(4), table.id)


def _text(text: str) -> str:
    return html.escape(printable(text))


def _badge(verdict: str) -> str:
    return f'<span class="verdict {verdict}">{verdict}</span>'


def _summary(checks: Sequence[Checked], digits: int) -> Iterator[str]:
    judgements = [each for check in checks for each in check.judgements]
    wrong = sum(each.verdict is Verdict.DISAGREES for each in judgements)
    verb = "disagrees" if wrong == 1 else "disagree"
    outcome = f"{wrong:,} of them {verb}" if wrong else "None disagrees"
    yield "<h1>codegain check</h1>"
    yield (
        f'<p class="outcome {"disagrees" if wrong else "agrees"}">'
        f"{counted(len(judgements), 'verdict')}. {outcome}.</p>"
    )
    right = [f"{check.source}: {text}" for check in checks if (text := confirmed(check))]
    yield from _listed("What the reports get right", [_text(line) for line in right])
    counts = count_table(checks)
    yield _table(counts, digits)
    yield from (f'<p class="note">{_text(note)}</p>' for note in counts.notes)
    claims = [each for check in checks if check.origin == "report" for each in check.judgements]
    gravest = [
        f"{_badge(each.verdict)} {_text(f'{each.judgements[0].source}: {each.headline}')}"
        for each in all_findings(claims)
        if each.impact == "high"
    ]
    yield from _listed("The findings that matter most", gravest)
    links = [f'<a href="#s{at}">{_text(each.source)}</a>' for at, each in enumerate(checks, 1)]
    yield f"<nav>{' '.join(links)}</nav>" if len(links) > 1 else ""
    used = {each.verdict for each in judgements} | {f.verdict for f in all_findings(judgements)}
    meanings = [f"<dt>{_badge(v)}</dt><dd>{_text(MEANINGS[v])}</dd>" for v in Verdict if v in used]
    yield f"<dl>{''.join(meanings)}</dl>"


def _listed(heading: str, items: Sequence[str]) -> Iterator[str]:
    if items:
        yield f"<h3>{heading}</h3>\n<ul>{''.join(f'<li>{item}</li>' for item in items)}</ul>"


def _section(number: int, check: Checked, published: Sequence[str], digits: int) -> Iterator[str]:
    yield f'<section id="s{number}">\n<h2>{_text(check.source)}</h2>'
    yield f'<p class="source">{_text(check.title)}</p>' if check.title else ""
    for note in (confirmed(check), f"{tally(check.judgements, check.noun)}.", *check.notes):
        yield f"<p>{_text(note)}</p>" if note else ""
    if check.figure is not None:
        yield _figure(check.figure)
    findings = [] if check.origin == "curve" else all_findings(check.judgements)
    yield "<h3>Findings, with those that matter most first</h3>" if findings else ""
    for finding in findings:
        yield from _finding(finding, digits)
    yield "<h3>Tables and figures, recomputed</h3>" if published else ""
    yield from published
    yield f"<h3>Every {check.noun}</h3>"
    yield _folded(claim_table(check.judgements, notes=True), digits)
    yield "</section>"


def _finding(finding: Finding, digits: int) -> Iterator[str]:
    yield f'<article class="{finding.verdict}">'
    yield f"<h4>{_badge(finding.verdict)} {_text(finding.headline)}</h4>"
    if finding.needs_table:
        evidence = claim_table(finding.judgements, notes=True)
        for row, judgement in zip(evidence.rows, finding.judgements, strict=True):
            row["note"] = finding.own_note(judgement)
        evidence.shown = ["where", "printed", "computed"]
        if any(row["note"] for row in evidence.rows):
            evidence.shown = [*evidence.shown, "note"]
        yield _folded(evidence, digits)
    else:
        for each in finding.judgements:
            yield f"<p>{_text(described(each, finding.own_note(each)))}</p>"
    yield f"<p>{_text(finding.shared_note)}</p>" if finding.shared_note else ""
    yield "</article>"


def _published(table: PublishedTable, full: bool, digits: int) -> Iterator[str]:
    yield f"<h4>{_text(table.id)}: {_text(table.summary)}</h4>"
    if table.slow and not full:
        yield '<p class="note">This one is simulated: add <code>--full</code> to draw it.</p>'
        return
    report = reproduce(table.id, digits=digits)
    if report.figure is not None:
        yield _figure(report.figure)
    for part in report.display or [report]:
        if part.title and part.title != report.title:
            yield f"<p>{_text(part.title)}</p>"
        yield _folded(part, digits, always=bool(report.figure and part.rows))
        yield from (f'<p class="note">{_text(note)}</p>' for note in part.notes)


def _figure(figure: Figure) -> str:
    image = base64.b64encode(draw(replace(figure, title=""), "svg")).decode()
    meaning = _text(figure.title or f"{figure.y_label} against {figure.x_label}")
    return f'<img alt="{meaning}" src="data:image/svg+xml;base64,{image}">'


def _folded(report: Report, digits: int, *, always: bool = False) -> str:
    """A table, which the reader opens if it is long."""
    table = _table(report, digits)
    if len(report.rows) <= _ROWS_SHOWN_OPEN and not always:
        return table
    return f"<details><summary>Show {counted(len(report.rows), 'row')}</summary>\n{table}</details>"


def _table(report: Report, digits: int) -> str:
    if not report.rows:
        return ""
    grid = text_grid(report, digits)

    def row(cells: Sequence[str], tag: str) -> str:
        parts = []
        for at, (cell, numeric) in enumerate(zip(cells, grid.numeric, strict=True)):
            badge = tag == "td" and grid.headings[at : at + 1] == ["Verdict"] and cell in MEANINGS
            text_style = ' class="long"' if len(cell) > 40 else ""
            style = ' class="number"' if numeric else text_style
            parts.append(f"<{tag}{style}>{_badge(cell) if badge else html.escape(cell)}</{tag}>")
        return f"<tr>{''.join(parts)}</tr>"

    head = f"<thead>{row(grid.headings, 'th')}</thead>" if grid.headings else ""
    body = "\n".join(row(cells, "td") for cells in grid.rows)
    return f'<div class="scroll"><table>{head}<tbody>\n{body}\n</tbody></table></div>'
