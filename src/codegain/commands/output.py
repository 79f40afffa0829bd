"""Delivering a report: its format, its destination, its plot and the exit status."""

import sys
from enum import StrEnum
from pathlib import Path

import typer

from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError
from codegain.support.files import write_atomically
from codegain.support.report import Report


class Format(StrEnum):
    TABLE = "table"
    MARKDOWN = "markdown"
    LATEX = "latex"
    CSV = "csv"
    JSON = "json"


def render(report: Report, form: Format, digits: int = DEFAULT_DIGITS) -> str:
    """A report as text that ends in a newline."""
    if form in (Format.CSV, Format.JSON):
        from codegain.commands.rendering import data

        return (data.as_csv if form is Format.CSV else data.as_json)(report, digits)
    from codegain.commands.rendering import documents, terminal

    writers = {
        Format.TABLE: terminal.as_text,
        Format.MARKDOWN: documents.as_markdown,
        Format.LATEX: documents.as_latex,
    }
    return "\n".join(writers[form](part, digits) for part in report.display or [report])


def deliver(
    report: Report,
    form: Format,
    output: Path | None,
    plot: Path | None = None,
    digits: int = DEFAULT_DIGITS,
) -> None:
    """Write a report, draw it if asked, and exit with 1 unless it is ``ok``."""
    if plot is not None and report.figure is None:
        raise InputError(f"--plot needs a curve, and this answer has none; got {str(plot)!r}")
    text = render(report, form, digits)
    if output is None:
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        write_atomically(output, text)
    if plot is not None and report.figure is not None:
        from codegain.commands.rendering.plots import draw, plot_format

        write_atomically(plot, draw(report.figure, plot_format(plot)))
    if not report.ok:
        raise typer.Exit(1)
