"""``codegain code``."""

from typing import Annotated

from typer import Option

from codegain.commands.delivery import PlotDelivery
from codegain.commands.options import DigitsOption, SchemeArgument, whole_number
from codegain.support.digits import DEFAULT_DIGITS


def command(
    delivery: PlotDelivery,
    scheme: SchemeArgument,
    weights: Annotated[
        bool, Option("--weights", help="Count a block code's words of each weight.")
    ] = False,
    spectrum: Annotated[
        int | None, whole_number("--spectrum", "N", "N terms of a convolutional code's spectrum.")
    ] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Describe a code: its size, distance and weights.

    Example: codegain code ebch:128,113 --weights
    """
    from codegain.calc.structure import describe

    delivery.send(describe(scheme, weights=weights, spectrum=spectrum), digits)
