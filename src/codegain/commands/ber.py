"""``codegain ber``."""

from typing import Annotated

from typer import Option

from codegain.commands.delivery import PlotDelivery
from codegain.commands.options import (
    ChannelOption,
    CrossoverOption,
    DigitsOption,
    Ebn0Option,
    Esn0Option,
    MethodOption,
    SchemesArgument,
    WordBitsOption,
)
from codegain.support.digits import DEFAULT_DIGITS


def command(
    delivery: PlotDelivery,
    schemes: SchemesArgument,
    ebn0: Ebn0Option = None,
    esn0: Esn0Option = None,
    p: CrossoverOption = None,
    word_bits: WordBitsOption = None,
    channel: ChannelOption = None,
    method: MethodOption = None,
    limit: Annotated[
        bool, Option("--limit", help="Add the least word error rate of any code of that size.")
    ] = False,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Give bit, word and undetected error rates.

    Example: codegain ber mariner9 bch:127,113 --ebn0 0:8:2 --plot rates.png
    """
    from codegain.calc.ber import error_rates
    from codegain.model.rate_figure import blank_rate_figure

    delivery.rehearse(blank_rate_figure())
    report = error_rates(
        schemes,
        ebn0_db=ebn0,
        esn0_db=esn0,
        p=p,
        word_bits=word_bits,
        channel=channel,
        method=method,
        limit=limit,
        digits=digits,
    )
    delivery.send(report, digits)
