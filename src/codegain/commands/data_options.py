"""What ``encode`` and ``decode`` share: their input, and where their answer goes."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

from typer import Argument, CallbackParam, Option

from codegain.commands.options import FORMAT, check_workbook_file, writable
from codegain.commands.output import Format, deliver, names_workbook
from codegain.support.errors import InputError
from codegain.support.report import Report

_PIPE = Path("-")


def _writable_or_piped(param: CallbackParam, path: Path | None) -> Path | None:
    return path if path == _PIPE else writable(param, path)


FileArgument = Annotated[
    Path | None, Argument(metavar="FILE", help="A binary file, or - for standard input.")
]
BitsOption = Annotated[str | None, Option("--bits", metavar="TEXT", help="Bits, such as 1011.")]
SymbolsOption = Annotated[
    str | None, Option("--symbols", metavar="TEXT", help="The code's symbols, such as 1,2,3.")
]
HexOption = Annotated[
    str | None, Option("--hex", metavar="TEXT", help="Four bits per digit, such as c0ff.")
]
UnpackedOption = Annotated[
    bool, Option("--unpacked", help="Files hold one symbol per byte, not eight bits.")
]
DataOutputOption = Annotated[
    Path | None,
    Option(
        "--output",
        metavar="FILE",
        callback=_writable_or_piped,
        is_eager=True,
        help="Write here. From a FILE, the data itself is written, as bytes; - is standard output.",
    ),
]
DataFormatOption = Annotated[Format | None, Option("--format", **FORMAT)]


def check_summary_format(form: Format | None, file: Path | None, output: Path | None) -> None:
    if file is None:
        check_workbook_file(form, output)
    elif form is Format.XLSX and (output == _PIPE or names_workbook(output) or sys.stdout.isatty()):
        raise InputError(
            "the data of a FILE takes --output, so --format xlsx writes to standard output: "
            "give --output DATA --format xlsx > summary.xlsx"
        )


def deliver_summary(
    report: Report,
    form: Format | None,
    file: Path | None,
    output: Path | None,
    digits: int,
    columns: str | None,
) -> None:
    """Deliver a report. A file's data has taken ``output``, and perhaps stdout, already."""
    piped = output == _PIPE
    with redirect_stdout(sys.stderr if piped and file else sys.stdout):
        deliver(report, form, None if piped or file else output, digits=digits, columns=columns)
