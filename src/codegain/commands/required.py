"""``codegain required``."""

from typing import Annotated

from typer import Option

from codegain.commands.delivery import PlotDelivery
from codegain.commands.options import (
    ChannelOption,
    DigitsOption,
    MethodOption,
    SchemesArgument,
    WordBitsOption,
)
from codegain.support.digits import DEFAULT_DIGITS


def command(
    delivery: PlotDelivery,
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
) -> None:
    """Rank schemes by the Eb/N0 that they need.

    Example: codegain required biorthogonal:32,6 uncoded --ber 5e-3
    """
    from codegain.calc.required import required
    from codegain.model.rate_figure import blank_rate_figure

    delivery.rehearse(blank_rate_figure())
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
    delivery.send(report, digits)
