"""``codegain explain``."""

from typing import Annotated

from typer import Argument

from codegain.commands.delivery import Delivery
from codegain.commands.options import completions


def command(
    delivery: Delivery,
    name: Annotated[
        str,
        Argument(
            metavar="QUANTITY|SCHEME",
            help="See 'codegain list'.",
            autocompletion=completions("quantities"),
        ),
    ],
) -> None:
    """Show an equation, its assumptions, source and errata.

    Example: codegain explain biorthogonal.word_error --format latex
    """
    from codegain.tables.explanations import explain

    delivery.send(explain(name))
