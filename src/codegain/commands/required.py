"""``codegain required``."""

from typing import Annotated

from typer import Option

from codegain.commands.options import (
    ChannelOption,
    ColumnsOption,
    DigitsOption,
    FormatOption,
    MethodOption,
    OutputOption,
    PlotOption,
    SchemesArgument,
    WordBitsOption,
)
from codegain.commands.output import deliver
from codegain.support.digits import DEFAULT_DIGITS


def command(
    schemes: SchemesArgument,
    ber: Annotated[
        str | None,
        Option("--ber", metavar="GRID", help="Target bit error rate, or several: 1e-3,1e-5."),
    ] = None,
    wer: Annotated[
        str | None, Option("--wer", metavar="GRID", help="Target word error rate.")
    ] = None,
    undetected: Annotated[
        str | None,
        Option(
            "--undetected",
            metavar="GRID",
            help="Target rate of undetected errors; it may go with --wer.",
        ),
    ] = None,
    word_bits: WordBitsOption = None,
    channel: ChannelOption = None,
    method: MethodOption = None,
    digits: DigitsOption = DEFAULT_DIGITS,
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Rank schemes by the Eb/N0 that they need.

    Example: codegain required biorthogonal:32,6 uncoded --ber 5e-3
    """
    from codegain.calc.required import required

    report = required(
        schemes,
        ber=ber,
        wer=wer,
        undetected=undetected,
        word_bits=word_bits,
        channel=channel,
        method=method,
        digits=digits,
    )
    deliver(report, form, output, plot, digits, columns=columns)
