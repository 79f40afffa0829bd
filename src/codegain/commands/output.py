"""Delivering a report: its format, its destination, its plot and the exit status."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal, overload

import typer

from codegain.commands.rendering.columns import Columns, with_columns
from codegain.commands.rendering.look import Look, PlotFile
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError, quoted, unknown_name
from codegain.support.figure import Figure
from codegain.support.files import PathLike, write_atomically, writing
from codegain.support.progress import notice
from codegain.support.report import Report

_OTHER_WORKBOOKS = (".xls", ".xlsm", ".xlsb", ".ods")


class Format(StrEnum):
    TABLE = "table"
    MARKDOWN = "markdown"
    LATEX = "latex"
    HTML = "html"
    CSV = "csv"
    JSON = "json"
    XLSX = "xlsx"


_SUFFIXES = {f".{form}": form for form in Format if form is not Format.TABLE}
_SUFFIXES |= {".md": Format.MARKDOWN, ".tex": Format.LATEX, ".htm": Format.HTML}


@overload
def render(  # type: ignore[overload-overlap]
    report: Report, form: Literal["xlsx"], digits: int = ..., columns: Columns = ...
) -> bytes: ...
@overload
def render(report: Report, form: str = ..., digits: int = ..., columns: Columns = ...) -> str: ...
def render(
    report: Report, form: str = Format.TABLE, digits: int = DEFAULT_DIGITS, columns: Columns = None
) -> str | bytes:
    """A report as table, markdown, latex, html, csv or json, or the bytes of xlsx.

    ``columns`` picks and orders the columns, by their keys in ``report.rows``.
    """
    if form not in list(Format):
        raise unknown_name("format", form, Format)
    form, report = Format(form), with_columns(report, columns)
    if form is Format.XLSX:
        from codegain.commands.rendering.workbook import as_workbook

        return as_workbook(report, digits)
    if form in (Format.CSV, Format.JSON):
        from codegain.commands.rendering import data

        return (data.as_csv if form is Format.CSV else data.as_json)(report, digits)
    from codegain.commands.rendering import documents, html, latex, terminal

    writers = {
        Format.TABLE: terminal.as_text,
        Format.MARKDOWN: documents.as_markdown,
        Format.LATEX: latex.as_latex,
        Format.HTML: html.as_html,
    }
    return "\n".join(writers[form](part, digits) for part in report.display or [report])


def plot(report: Report, axes: Any = None, **options: Any) -> Any:
    """Draw a report, and return the matplotlib figure.

    ``axes`` are matplotlib axes to draw on, or a list with one for each panel from the top. The
    options are those of --plot: ``show``, ``xlim``, ``ylim``, ``xscale``, ``yscale``, ``xlabel``,
    ``ylabel`` and ``title``.
    """
    from codegain.commands.rendering.plots import drawn

    return drawn(Look.of(options).applied(_figure(report)), axes)


def save_plot(report: Report, path: PathLike, **options: Any) -> None:
    """Draw a report in a png, svg or pdf file, with the options of ``plot``."""
    _save(_figure(report), PlotFile(Path(path), Look.of(options)))


def _save(figure: Figure, file: PlotFile) -> None:
    from codegain.commands.rendering.plots import draw, plot_format

    write_atomically(file.path, draw(file.look.applied(figure), plot_format(file.path)))


def _figure(report: Report) -> Figure:
    if not isinstance(report, Report):
        raise InputError(f"report must be a Report, as codegain.ber gives; got {quoted(report)}")
    if report.figure is None:
        raise InputError("--plot needs a curve, and this answer has none")
    return report.figure


def names_workbook(output: Path | None) -> bool:
    return output is not None and output.suffix.lower() == ".xlsx"


def _format_for(output: Path | None, form: Format | None) -> Format:
    """The format to write, with a warning if the file's name promises another."""
    name, suffix = repr(str(output)), output.suffix.lower() if output else ""
    if names_workbook(output):
        if form not in (None, Format.XLSX):
            notice(f"{name} will hold {form} as --format asks, and is no workbook")
        return form or Format.XLSX
    if suffix in _OTHER_WORKBOOKS:
        notice(f"{name} will not be in the format of its name; for a workbook, use .xlsx")
    elif form is None and suffix in _SUFFIXES:
        notice(
            f"{name} will hold the text table; to match its name, add --format {_SUFFIXES[suffix]}"
        )
    return form or Format.TABLE


def write_out(content: str | bytes, output: Path | None) -> None:
    """Write a file or, with none, standard output."""
    if output is not None:
        write_atomically(output, content)
        return
    with writing("to standard output"):
        if isinstance(content, str):
            sys.stdout.write(content)
        else:
            sys.stdout.buffer.write(content)
        sys.stdout.flush()


def deliver(
    report: Report,
    form: Format | None,
    output: Path | None,
    plot: PlotFile | None = None,
    digits: int = DEFAULT_DIGITS,
    columns: Columns = None,
) -> None:
    """Write a report, draw it if asked, and exit with 1 unless it is ``ok``."""
    figure = plot and _figure(report)
    report = with_columns(report, columns)
    write_out(render(report, _format_for(output, form), digits), output)
    if plot and figure:
        _save(figure, plot)
    if not report.ok:
        raise typer.Exit(1)
