"""``codegain explain``."""

from typing import Annotated

from typer import Argument

from codegain.commands.options import ColumnsOption, FormatOption, OutputOption, completions
from codegain.commands.output import deliver


def command(
    name: Annotated[
        str,
        Argument(
            metavar="QUANTITY|SCHEME",
            help="See 'codegain list'.",
            autocompletion=completions("quantities"),
        ),
    ],
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
) -> None:
    """Show an equation, its assumptions, source and errata.

    Example: codegain explain biorthogonal.word_error --format latex
    """
    from codegain.tables.explanations import explain

    deliver(explain(name), form, output, columns=columns)
