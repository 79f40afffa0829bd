"""``codegain list``."""

from typing import Annotated

from typer import Argument

from codegain.commands.delivery import Delivery


def command(
    delivery: Delivery,
    topic: Annotated[
        str,
        Argument(
            metavar="TOPIC",
            help="schemes, modulations, channels, quantities, sources, tables or examples.",
        ),
    ],
) -> None:
    """List the schemes, modulations, channels, quantities, sources, tables or examples.

    Example: codegain list schemes
    """
    from codegain.tables.listings import listing

    delivery.send(listing(topic))
