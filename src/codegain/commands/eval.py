"""``codegain eval``."""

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
from codegain.support.errors import InputError, quoted


def command(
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
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Evaluate a formula to proved digits.

    Example: codegain eval biorthogonal.word_error bits=6 ebn0_db=0:6:2 --digits 30
    """
    from codegain.calc.evaluate import evaluate_grids

    deliver(
        evaluate_grids(name, _parameters(settings or []), digits),
        form,
        output,
        plot,
        digits,
        columns=columns,
    )


def _parameters(settings: list[str]) -> dict[str, str]:
    parameters: dict[str, str] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise InputError(f"a parameter must be key=value, as in bits=6; got {quoted(setting)}")
        if key.lower() in parameters:
            raise InputError(f"{key} may be given once, got it again in {quoted(setting)}")
        parameters[key.lower()] = value
    return parameters
