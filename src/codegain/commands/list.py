"""``codegain list``."""

from typing import Annotated

from typer import Argument

from codegain.commands.options import ColumnsOption, FormatOption, OutputOption
from codegain.commands.output import deliver


def command(
    topic: Annotated[
        str,
        Argument(
            metavar="TOPIC",
            help="schemes, modulations, channels, quantities, sources, tables or examples.",
        ),
    ],
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
) -> None:
    """List the schemes, modulations, channels, quantities, sources, tables or examples.

    Example: codegain list schemes
    """
    from codegain.tables.listings import listing

    deliver(listing(topic), form, output, columns=columns)
