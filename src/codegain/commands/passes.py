"""``codegain passes``."""

from functools import partial
from typing import Annotated

from typer import Argument, Context, Option

from codegain.commands.budget import (
    CasesOption,
    SettingsOption,
    deliver_verdict,
    setting_pairs,
    with_page,
)
from codegain.commands.options import (
    ColumnsOption,
    FormatOption,
    HtmlOption,
    OutputOption,
    PlotOption,
)


def command(
    context: Context,
    source: Annotated[
        str, Argument(metavar="FILE", help="A TOML budget, or a bundled example's name.")
    ],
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
    schemes: Annotated[
        list[str] | None, Option("--scheme", metavar="SCHEME", help="Rank this one; repeatable.")
    ] = None,
    cases: CasesOption = None,
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
    html: HtmlOption = None,
    plot: PlotOption = None,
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
    deliver_verdict(with_page(answer, html, context), form, output, plot, columns=columns)
