"""``codegain code``."""

from typing import Annotated

from typer import Option

from codegain.commands.options import (
    ColumnsOption,
    DigitsOption,
    FormatOption,
    OutputOption,
    PlotOption,
    SchemeArgument,
)
from codegain.commands.output import deliver
from codegain.support.digits import DEFAULT_DIGITS


def command(
    scheme: SchemeArgument,
    weights: Annotated[
        bool, Option("--weights", help="Count a block code's words of each weight.")
    ] = False,
    spectrum: Annotated[
        int | None,
        Option("--spectrum", metavar="N", help="N terms of a convolutional code's spectrum."),
    ] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Describe a code: its size, distance and weights.

    Example: codegain code ebch:128,113 --weights
    """
    from codegain.calc.structure import describe

    deliver(
        describe(scheme, weights=weights, spectrum=spectrum),
        form,
        output,
        plot,
        digits,
        columns=columns,
    )
