"""``codegain simulate``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from codegain.commands.delivery import PlotDelivery
from codegain.commands.options import (
    ChannelOption,
    CrossoverOption,
    DigitsOption,
    Ebn0Option,
    Esn0Option,
    SchemesArgument,
    WordBitsOption,
    renewable,
)
from codegain.commands.rendering.columns import with_columns
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.figure import Figure
from codegain.support.report import Report

_INTERRUPTED = 130


def command(
    delivery: PlotDelivery,
    schemes: SchemesArgument,
    ebn0: Ebn0Option = None,
    esn0: Esn0Option = None,
    p: CrossoverOption = None,
    errors: Annotated[
        str | None, Option(metavar="N", help="Stop a point at this many word errors (100).")
    ] = None,
    max_bits: Annotated[
        str | None, Option(metavar="N", help="Or at this many information bits (1e8).")
    ] = None,
    seed: Annotated[str, Option(metavar="N", help="One seed gives one set of counts.")] = "1",
    word_bits: WordBitsOption = None,
    channel: ChannelOption = None,
    soft_bits: Annotated[
        str | None, Option(metavar="N", help="Quantise the channel's output to 1 to 8 bits.")
    ] = None,
    step: Annotated[
        str | None, Option(metavar="X", help="The quantiser's step, in noise sigmas.")
    ] = None,
    method: Annotated[
        str, Option(metavar="direct|packets", help="Packets reach far lower error rates.")
    ] = "direct",
    distribution: Annotated[
        bool, Option("--distribution", help="Tabulate what the decoder measures, such as its work.")
    ] = False,
    workers: Annotated[
        str | None, Option(metavar="N", help="Cores of this machine to use (all).")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
    ] = None,
    checkpoint: Annotated[
        Path | None,
        Option(
            metavar="FILE", callback=renewable, help="Keep the progress here, and resume from it."
        ),
    ] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Measure error rates with the real encoder and decoder.

    Example: codegain simulate conv:171,133 --ebn0 1:4:1 --plot k7.png
    """
    from codegain.calc.simulate import Interrupted, simulate
    from codegain.model.rate_figure import blank_rate_figure

    def keep(report: Report) -> None:
        """A mistyped column must not cost the counts of a long run."""
        try:
            report = with_columns(report, delivery.columns)
        finally:
            replace(delivery, columns=None).send(report, digits)

    delivery.rehearse(Figure("", "", []) if distribution else blank_rate_figure())
    try:
        report = simulate(
            schemes,
            ebn0_db=ebn0,
            esn0_db=esn0,
            p=p,
            errors=errors,
            max_bits=max_bits,
            seed=seed,
            word_bits=word_bits,
            channel=channel,
            soft_bits=soft_bits,
            step=step,
            method=method,
            distribution=distribution,
            workers=workers,
            scheduler=scheduler,
            checkpoint=checkpoint,
            curves=delivery.plot is not None,
        )
    except Interrupted as interruption:
        partial = interruption.report
        if partial.rows:
            keep(partial)
        raise Exit(_INTERRUPTED) from None
    keep(report)
