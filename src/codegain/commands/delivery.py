"""The options that say where an answer goes, which a command gets as its one ``delivery``."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import CallbackParam, Context, Option

from codegain.commands.options import writable
from codegain.commands.output import Format, deliver
from codegain.commands.rendering.columns import column_names
from codegain.commands.rendering.look import Look, PlotFile
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError
from codegain.support.figure import Figure
from codegain.support.progress import notice
from codegain.support.report import Report

FORMAT: dict[str, Any] = {"case_sensitive": False, "help": "How to write it; table by default."}


def check_workbook_file(form: Format | None, output: str | Path | None) -> None:
    if form == Format.XLSX and output in (None, "-", Path("-")):
        raise InputError("--format xlsx writes a workbook, so it needs --output FILE.xlsx")


def _format(context: Context, form: Format | None) -> Format | None:
    """--output is eager, so that it is known here, before any work is done."""
    check_workbook_file(form, context.params.get("output"))
    return form


def _columns(columns: str | None) -> str | None:
    if columns is not None:
        column_names(columns)
    return columns


def _plot_path(param: CallbackParam, path: Path | None) -> Path | None:
    if path is not None:
        from codegain.commands.rendering.plots import plot_format

        plot_format(path)
    return writable(param, path)


def _text(name: str, metavar: str, purpose: str, **details: Any) -> Any:
    return Option(f"--{name}", metavar=metavar, help=purpose, **details)


_COLUMNS = _text(
    "columns",
    "A,B,C",
    "Only these columns, in this order, by their names in CSV.",
    callback=_columns,
)
_OUTPUT = _text(
    "output",
    "FILE",
    "Write here, not to stdout. A name that ends in .xlsx gets a workbook.",
    callback=writable,
    is_eager=True,
)
_PLOT = _text("plot", "FILE", "Draw it: png, svg or pdf.", callback=_plot_path)
_SHOW = _text(
    "show", "NAME", "What to plot: ber, wer, undetected; a budget's margin; a formula's output."
)
_XLIM = _text("xlim", "LOW,HIGH", "The limits of the plot's x axis; either may be empty.")


@dataclass(frozen=True)
class Delivery:
    """Each field is an option of the command."""

    form: Annotated[Format | None, Option("--format", callback=_format, **FORMAT)]
    columns: Annotated[str | None, _COLUMNS]
    output: Annotated[Path | None, _OUTPUT]

    def plot_file(self) -> PlotFile | None:
        return None

    def send(self, report: Report, digits: int = DEFAULT_DIGITS, *, verdict: bool = False) -> None:
        """Write the report. With ``verdict``, a failure that its first notes tell is shown."""
        out_of_sight = self.output is not None or self.form is Format.CSV
        if verdict and out_of_sight and not report.ok:
            for note in report.notes[: report.verdicts]:
                notice(note)
        deliver(report, self.form, self.output, self.plot_file(), digits, self.columns)


@dataclass(frozen=True)
class PlotDelivery(Delivery):
    """For an answer that can be drawn."""

    plot: Annotated[Path | None, _PLOT]
    show: Annotated[str | None, _SHOW]
    xlim: Annotated[str | None, _XLIM]
    ylim: Annotated[str | None, _text("ylim", "LOW,HIGH", "The limits of its y axis.")]
    xscale: Annotated[str | None, _text("xscale", "linear|log", "The scale of its x axis.")]
    yscale: Annotated[str | None, _text("yscale", "linear|log", "The scale of its y axis.")]
    xlabel: Annotated[str | None, _text("xlabel", "TEXT", "The label of its x axis.")]
    ylabel: Annotated[str | None, _text("ylabel", "TEXT", "The label of its y axis.")]
    title: Annotated[str | None, _text("title", "TEXT", "Its title.")]

    def __post_init__(self) -> None:
        self.plot_file()  # A wrong option is refused before any work is done.

    def rehearse(self, blank: Figure) -> None:
        """Refuse, before a long run, what the options cannot do to a figure of this kind."""
        if file := self.plot_file():
            file.look.applied(blank)

    def plot_file(self) -> PlotFile | None:
        options = {each.name: getattr(self, each.name) for each in fields(Look)}
        look = {name: text for name, text in options.items() if text is not None}
        if self.plot is not None:
            return PlotFile(self.plot, Look(**look))
        if look:
            raise InputError(f"--{next(iter(look))} changes a plot, so it needs --plot FILE")
        return None


def with_delivery_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer must see it: with the fields of its ``delivery`` as options."""
    signature = inspect.signature(command)
    kind = signature.parameters["delivery"].annotation
    options = {each.name: each.type for each in fields(kind)}

    @wraps(command)
    def gathering(**arguments: Any) -> None:
        delivery = kind(**{name: arguments.pop(name) for name in options})
        command(delivery=delivery, **arguments)

    parameters = [each for each in signature.parameters.values() if each.name != "delivery"]
    parameters += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in options.items()
    ]
    gathering.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    gathering.__annotations__ = {each.name: each.annotation for each in parameters}
    return gathering
