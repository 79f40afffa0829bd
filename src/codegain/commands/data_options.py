"""What ``encode`` and ``decode`` share: their input, and where their answer goes."""

import sys
from contextlib import redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, CallbackParam, Option

from codegain.commands.delivery import FORMAT, Delivery, check_workbook_file
from codegain.commands.options import writable
from codegain.commands.output import Format, names_workbook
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
_OUTPUT = Option(
    "--output",
    metavar="FILE",
    callback=_writable_or_piped,
    is_eager=True,
    help="Write here. From a FILE, the data itself is written, as bytes; - is standard output.",
)


@dataclass(frozen=True)
class DataDelivery(Delivery):
    """The data of a FILE takes ``output``, and the report then goes beside it."""

    form: Annotated[Format | None, Option("--format", **FORMAT)]
    output: Annotated[Path | None, _OUTPUT]

    def for_data(self, file: Path | None) -> Path | None:
        """Where the data goes. A workbook that would then have no place is refused."""
        if file is None:
            check_workbook_file(self.form, self.output)
            return None
        taken = self.output == _PIPE or names_workbook(self.output) or sys.stdout.isatty()
        if self.form is Format.XLSX and taken:
            raise InputError(
                "the data of a FILE takes --output, so --format xlsx writes to standard output: "
                "give --output DATA --format xlsx > summary.xlsx"
            )
        return self.output

    def send_summary(self, report: Report, file: Path | None, digits: int) -> None:
        piped = self.output == _PIPE
        rest = replace(self, output=None) if piped or file else self
        with redirect_stdout(sys.stderr if piped and file else sys.stdout):
            rest.send(report, digits, verdict=not report.rows)
