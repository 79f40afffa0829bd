"""``codegain passes``."""

from functools import partial
from typing import Annotated

from typer import Context, Option

from codegain.commands.delivery import PlotDelivery
from codegain.commands.link_options import (
    SOURCE,
    CasesOption,
    RankedOption,
    SettingsOption,
    setting_pairs,
    with_page,
)
from codegain.commands.options import HtmlOption


def command(
    delivery: PlotDelivery,
    context: Context,
    source: Annotated[str, SOURCE],
    start: Annotated[
        str | None, Option(metavar="TIME", help="Such as 2026-03-01T12:00:00Z, or a date in UTC.")
    ] = None,
    days: Annotated[
        str | None, Option(metavar="N", help="How long: 1 day, or all of an ephemeris, by default.")
    ] = None,
    per: Annotated[str, Option(metavar="pass|day", help="What each row sums.")] = "pass",
    every: Annotated[
        str | None, Option(metavar="STEP", help="Give a time series, in steps such as 10s.")
    ] = None,
    settings: SettingsOption = None,
    solve: Annotated[
        str | None,
        Option(metavar="data.bit_rate", help="Take the fixed rate that brings most home."),
    ] = None,
    rank: Annotated[
        bool, Option("--rank", help="List schemes by the bits that each brings home.")
    ] = False,
    schemes: RankedOption = None,
    cases: CasesOption = None,
    html: HtmlOption = None,
) -> None:
    """List a craft's passes and the data that they bring home; exit 1 if the link never closes.

    Example: codegain passes cubesat --start 2026-03-01 --days 7 --per day
    """
    from codegain.link.passes.questions import passes

    answer = partial(
        passes,
        source,
        start=start,
        days=days,
        per=per,
        every=every,
        settings=setting_pairs(settings),
        solve=solve,
        rank=rank,
        schemes=schemes or (),
        cases=cases or (),
    )
    delivery.send(with_page(answer, html, context), verdict=True)
