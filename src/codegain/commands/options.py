"""The options that commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, CallbackParam, Context, Option

from codegain.commands.output import Format
from codegain.commands.rendering.columns import column_names
from codegain.commands.rendering.look import PlotFile
from codegain.support.errors import InputError
from codegain.support.files import check_writable
from codegain.support.outputs import claim
from codegain.support.parsing import check_digits


def writable(param: CallbackParam, path: Path | None) -> Path | None:
    """The callback of an option that names a file to write."""
    if path is not None:
        check_writable(path)
        claim(param.opts[0], path)
    return path


def renewable(param: CallbackParam, path: Path | None) -> Path | None:
    """The same for a file that is read first, and replaced only if it is of its own kind."""
    if path is not None:
        check_writable(path)
        claim(param.opts[0], path, renewed=True)
    return path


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


def completions(topic: str) -> Callable[[str], list[str]]:
    """Shell completion from one topic of ``list``."""

    def complete(incomplete: str) -> list[str]:
        from codegain.tables.listings import listing

        names = (str(row["name"]) for row in listing(topic).rows)
        return [name for name in names if name.startswith(incomplete)]

    return complete


_SCHEME: dict[str, Any] = {
    "help": "Such as bch:127,113; see 'codegain list schemes'.",
    "autocompletion": completions("schemes"),
}

FORMAT: dict[str, Any] = {"case_sensitive": False, "help": "How to write it; table by default."}

FormatOption = Annotated[Format | None, Option("--format", callback=_format, **FORMAT)]
ColumnsOption = Annotated[
    str | None,
    Option(
        "--columns",
        metavar="A,B,C",
        callback=_columns,
        help="Only these columns, in this order, by their names in CSV.",
    ),
]
OutputOption = Annotated[
    Path | None,
    Option(
        "--output",
        metavar="FILE",
        callback=writable,
        is_eager=True,
        help="Write here, not to stdout. A name that ends in .xlsx gets a workbook.",
    ),
]
PlotOption = PlotFile | None
"""``plot_options`` turns a command's ``plot`` into --plot and the options that go with it."""
HtmlOption = Annotated[
    Path | None,
    Option("--html", metavar="FILE", callback=writable, help="Write one self-contained page."),
]
DigitsOption = Annotated[
    int,
    Option("--digits", metavar="N", callback=check_digits, help="Significant digits, up to 1000."),
]
SchemeArgument = Annotated[str, Argument(metavar="SCHEME", **_SCHEME)]
SchemesArgument = Annotated[list[str], Argument(metavar="SCHEME...", **_SCHEME)]
Ebn0Option = Annotated[
    str | None, Option("--ebn0", metavar="GRID", help="Eb/N0 in dB: 3, 1,2.5,4 or 0:8:0.5.")
]
Esn0Option = Annotated[
    str | None, Option("--esn0", metavar="GRID", help="Es/N0 in dB, per modulation symbol.")
]
CrossoverOption = Annotated[
    str | None, Option("--p", metavar="GRID", help="Rate of channel errors, or of erasures on bec.")
]
ChannelOption = Annotated[
    str | None,
    Option("--channel", metavar="NAME", help="awgn, or bsc with --p; see 'list channels'."),
]
MethodOption = Annotated[
    str | None, Option("--method", metavar="NAME", help="Force one that 'explain SCHEME' lists.")
]
WordBitsOption = Annotated[
    int | None, Option("--word-bits", metavar="N", help="Count words of N information bits.")
]
