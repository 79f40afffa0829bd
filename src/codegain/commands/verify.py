"""``codegain verify``."""

from typing import Annotated

from typer import Option

from codegain.commands.options import (
    ColumnsOption,
    DigitsOption,
    FormatOption,
    OutputOption,
    SchemeArgument,
)
from codegain.commands.output import deliver
from codegain.support.digits import DEFAULT_DIGITS


def command(
    scheme: SchemeArgument,
    max_weight: Annotated[
        int | None, Option("--max-weight", metavar="W", help="Try patterns of up to W errors.")
    ] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
) -> None:
    """Feed a real decoder every error pattern.

    The counts stand beside what the formulas predict; any difference exits 1.

    Example: codegain verify ebch:128,113 --max-weight 4
    """
    from codegain.calc.structure import verify

    deliver(verify(scheme, max_weight=max_weight), form, output, digits=digits, columns=columns)
