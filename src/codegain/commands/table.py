"""``codegain table``."""

from typing import Annotated

from typer import Argument

from codegain.commands.delivery import PlotDelivery
from codegain.commands.options import DigitsOption, completions
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.figure import Figure


def command(
    delivery: PlotDelivery,
    table_id: Annotated[
        str,
        Argument(
            metavar="ID", help="See 'codegain list tables'.", autocompletion=completions("tables")
        ),
    ],
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Recompute a published table or figure.

    Example: codegain table dorsch-miller-1970/table-1
    """
    from codegain.tables.reproduction import reproduce

    delivery.rehearse(Figure("", "", [], log_y=False))
    delivery.send(reproduce(table_id, digits=digits), digits)
