"""Delivering a report: its format, its destination, its plot and the exit status."""

import os
import sys
from enum import StrEnum
from pathlib import Path

import typer

from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError, unknown_name
from codegain.support.files import PathLike, write_atomically
from codegain.support.report import Figure, Report

_CLOSED_PIPE = 128 + 13


class Format(StrEnum):
    TABLE = "table"
    MARKDOWN = "markdown"
    LATEX = "latex"
    CSV = "csv"
    JSON = "json"


def render(report: Report, form: str = Format.TABLE, digits: int = DEFAULT_DIGITS) -> str:
    """A report as table, markdown, latex, csv or json, to ``digits`` at most."""
    if form not in list(Format):
        raise unknown_name("format", form, Format)
    form = Format(form)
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


def save_plot(report: Report, path: PathLike) -> None:
    """Draw a report's curves in a png, svg or pdf file."""
    from codegain.commands.rendering.plots import draw, plot_format

    write_atomically(path, draw(_figure(report, path), plot_format(Path(path))))


def _figure(report: Report, path: PathLike) -> Figure:
    if report.figure is None:
        raise InputError(f"--plot needs a curve, and this answer has none; got {str(path)!r}")
    return report.figure


def _print(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or the exit fails too.
        if isinstance(error, BrokenPipeError):  # The reader, such as head, has had enough.
            raise typer.Exit(_CLOSED_PIPE) from None
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def deliver(
    report: Report,
    form: Format,
    output: Path | None,
    plot: Path | None = None,
    digits: int = DEFAULT_DIGITS,
) -> None:
    """Write a report, draw it if asked, and exit with 1 unless it is ``ok``."""
    if plot is not None:
        _figure(report, plot)
    text = render(report, form, digits)
    if output is None:
        _print(text)
    else:
        write_atomically(output, text)
    if plot is not None:
        save_plot(report, plot)
    if not report.ok:
        raise typer.Exit(1)
