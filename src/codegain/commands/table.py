"""``codegain table``."""

from typing import Annotated

from typer import Argument

from codegain.commands.options import (
    ColumnsOption,
    DigitsOption,
    FormatOption,
    OutputOption,
    PlotOption,
    completions,
)
from codegain.commands.output import deliver
from codegain.support.digits import DEFAULT_DIGITS


def command(
    table_id: Annotated[
        str,
        Argument(
            metavar="ID", help="See 'codegain list tables'.", autocompletion=completions("tables")
        ),
    ],
    digits: DigitsOption = DEFAULT_DIGITS,
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Recompute a published table or figure.

    Example: codegain table dorsch-miller-1970/table-1
    """
    from codegain.tables.reproduction import reproduce

    deliver(reproduce(table_id, digits=digits), form, output, plot, digits, columns=columns)
