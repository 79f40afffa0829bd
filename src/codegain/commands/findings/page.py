"""One self-contained HTML page: the verdicts, each finding, and the tables and figures."""

import re
from collections.abc import Iterator, Sequence

from codegain.commands.rendering.html import html_note, html_table, html_text
from codegain.commands.rendering.page import folded, framed, image, outcome
from codegain.support.progress import progress
from codegain.support.report import Report
from codegain.tables.findings import (
    MEANINGS,
    Finding,
    all_findings,
    confirmations,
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
    return framed("codegain check", body)


def _in_reading_order(table: PublishedTable) -> tuple[bool, str]:
    """Tables before figures, and figure 2a before figure 12."""
    return "/figure" in table.id, re.sub(r"\d+", lambda number: number[0].zfill(4), table.id)


def _badge(verdict: str) -> str:
    return f'<span class="verdict {verdict}">{verdict}</span>'


def _summary(checks: Sequence[Checked], digits: int) -> Iterator[str]:
    judgements = [each for check in checks for each in check.judgements]
    wrong = sum(each.verdict is Verdict.DISAGREES for each in judgements)
    verb = "disagrees" if wrong == 1 else "disagree"
    found = f"{wrong:,} of them {verb}" if wrong else "None disagrees"
    yield outcome(f"{counted(len(judgements), 'verdict')}. {found}.", not wrong)
    right = confirmations(checks)
    yield from _listed("What the reports get right", [html_text(line) for line in right])
    counts = count_table(checks)
    yield _table(counts, digits)
    yield from map(html_note, counts.notes)
    claims = [each for check in checks if check.origin == "report" for each in check.judgements]
    gravest = [
        f"{_badge(each.verdict)} {html_text(f'{each.judgements[0].source}: {each.headline}')}"
        for each in all_findings(claims)
        if each.impact == "high"
    ]
    yield from _listed("The findings that matter most", gravest)
    links = [f'<a href="#s{at}">{html_text(each.source)}</a>' for at, each in enumerate(checks, 1)]
    yield f"<nav>{' '.join(links)}</nav>" if len(links) > 1 else ""
    used = {each.verdict for each in judgements} | {f.verdict for f in all_findings(judgements)}
    meanings = [
        f"<dt>{_badge(v)}</dt><dd>{html_text(MEANINGS[v])}</dd>" for v in Verdict if v in used
    ]
    yield f"<dl>{''.join(meanings)}</dl>"


def _listed(heading: str, items: Sequence[str]) -> Iterator[str]:
    if items:
        yield f"<h3>{heading}</h3>\n<ul>{''.join(f'<li>{item}</li>' for item in items)}</ul>"


def _section(number: int, check: Checked, published: Sequence[str], digits: int) -> Iterator[str]:
    yield f'<section id="s{number}">\n<h2>{html_text(check.source)}</h2>'
    yield f'<p class="source">{html_text(check.title)}</p>' if check.title else ""
    for note in (confirmed(check), f"{tally(check.judgements, check.noun)}.", *check.notes):
        yield f"<p>{html_text(note)}</p>" if note else ""
    if check.figure is not None:
        yield image(check.figure)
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
    yield f"<h4>{_badge(finding.verdict)} {html_text(finding.headline)}</h4>"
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
            yield f"<p>{html_text(described(each, finding.own_note(each)))}</p>"
    yield f"<p>{html_text(finding.shared_note)}</p>" if finding.shared_note else ""
    yield "</article>"


def _published(table: PublishedTable, full: bool, digits: int) -> Iterator[str]:
    yield f"<h4>{html_text(table.id)}: {html_text(table.summary)}</h4>"
    if table.slow and not full:
        yield '<p class="note">This one is simulated: add <code>--full</code> to draw it.</p>'
        return
    report = reproduce(table.id, digits=digits)
    if report.figure is not None:
        yield image(report.figure)
    for part in report.display or [report]:
        if part.title and part.title != report.title:
            yield f"<p>{html_text(part.title)}</p>"
        yield _folded(part, digits, always=bool(report.figure and part.rows))
        yield from map(html_note, part.notes)


def _folded(report: Report, digits: int, *, always: bool = False) -> str:
    return folded(_table(report, digits), len(report.rows), 0 if always else _ROWS_SHOWN_OPEN)


def _table(report: Report, digits: int) -> str:
    def content(heading: str, text: str) -> str:
        return _badge(text) if heading == "Verdict" and text in MEANINGS else html_text(text)

    return html_table(report, digits, content)
