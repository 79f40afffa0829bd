"""``codegain eval``."""

from typing import Annotated

from typer import Argument

from codegain.commands.delivery import PlotDelivery
from codegain.commands.options import DigitsOption, completions, pairs
from codegain.support.digits import DEFAULT_DIGITS


def command(
    delivery: PlotDelivery,
    name: Annotated[
        str,
        Argument(
            metavar="QUANTITY",
            help="See 'codegain list quantities'.",
            autocompletion=completions("quantities"),
        ),
    ],
    settings: Annotated[
        list[str] | None, Argument(metavar="KEY=VALUE...", help="Any number may be a grid.")
    ] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Evaluate a formula to proved digits.

    Example: codegain eval biorthogonal.word_error bits=6 ebn0_db=0:6:2 --digits 30
    """
    from codegain.calc.evaluate import evaluate_grids

    parameters = pairs(settings, "a parameter must be key=value, as in bits=6", blanks=True)
    delivery.send(evaluate_grids(name, parameters, digits), digits)
