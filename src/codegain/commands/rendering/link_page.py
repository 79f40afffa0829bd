"""The page of ``budget`` and ``passes``: all that a design review needs to follow one answer."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from codegain.commands.rendering.html import html_note, html_table, html_text
from codegain.commands.rendering.page import folded, framed, image, outcome
from codegain.support.figure import Figure
from codegain.support.report import Report
from codegain.support.version import __version__

_ROWS_SHOWN_OPEN = 200
_PACKAGE = Path(__file__).resolve().parents[2]
"""Its own files are told by the version."""


def as_link_page(
    report: Report, arguments: Sequence[str], digests: Mapping[str, str], digits: int
) -> str:
    """``arguments`` are the command line, and ``digests`` those of the files that it read."""
    summary, notes = "\n".join(report.notes[: report.verdicts]), report.notes[report.verdicts :]
    body = [outcome(summary, report.ok), "<h2>Results</h2>", *_tables(report, digits)]
    if figures := _figures(report.figure):
        body += ["<h2>Figures</h2>", *(image(each, titled=True) for each in figures)]
    if notes:
        body += ["<h2>Notes</h2>", "<ul>", *(f"<li>{html_text(x)}</li>" for x in notes), "</ul>"]
    if report.inputs is not None:
        remark = (
            "These are the inputs as the file and --set give them. "
            "An input that is solved for, swept or taken from a track has its value in the results."
        )
        body += ["<h2>Inputs</h2>", html_table(report.inputs, digits), html_note(remark)]
    facts = {"Program": f"codegain {__version__}", "Command": shlex.join(["codegain", *arguments])}
    for path, digest in digests.items():
        if _PACKAGE not in Path(path).resolve().parents:
            facts[f"SHA-256 of {path}"] = digest
    items = (
        f"<dt>{html_text(a)}</dt><dd><code>{html_text(b)}</code></dd>" for a, b in facts.items()
    )
    body += ["<h2>Provenance</h2>", f"<dl>{''.join(items)}</dl>"]
    return framed(report.title or f"codegain {arguments[0]}", body)


def _tables(report: Report, digits: int) -> Iterator[str]:
    for part in report.display or [report]:
        if part.title and part.title != report.title:
            yield f"<h3>{html_text(part.title.removeprefix(f'{report.title}: '))}</h3>"
        yield folded(html_table(part, digits), len(part.rows), _ROWS_SHOWN_OPEN)
        yield from (html_note(note) for note in part.notes if note not in report.notes)


def _figures(figure: Figure | None) -> list[Figure]:
    """The usual figure, and then each of its other views."""
    if figure is None or not (figure.series or figure.bars):
        return []
    return [figure, *(view for view in figure.views.values() if view.bars is not figure.bars)]
