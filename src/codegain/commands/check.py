"""``codegain check``."""

from typing import Annotated

from typer import Argument, Option

from codegain.commands.options import DigitsOption, FormatOption, OutputOption
from codegain.commands.output import Format, deliver
from codegain.support.digits import DEFAULT_DIGITS


def command(
    targets: Annotated[list[str] | None, Argument(metavar="[TARGET]...")] = None,
    verbose: Annotated[bool, Option("--verbose", help="List every claim.")] = False,
    full: Annotated[bool, Option("--full", help="Run the long simulations too.")] = False,
    digits: DigitsOption = DEFAULT_DIGITS,
    form: FormatOption = Format.TABLE,
    output: OutputOption = None,
) -> None:
    """Check printed numbers against theory."""
    from codegain.tables.checking import check

    report = check(*targets or (), full=full, verbose=verbose, digits=digits)
    deliver(report, form, output, digits=digits)
