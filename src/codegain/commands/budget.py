"""``codegain budget``."""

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
from codegain.commands.options import HtmlOption, whole_number
from codegain.commands.output import Format, names_workbook, write_out
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError


def command(
    delivery: PlotDelivery,
    context: Context,
    source: Annotated[str | None, SOURCE] = None,
    settings: SettingsOption = None,
    at: Annotated[
        str | None, Option(metavar="TIME", help="Take the range and elevation at this instant.")
    ] = None,
    solve: Annotated[
        list[str] | None,
        Option(metavar="KEY", help="Find the value that just closes, or the best index."),
    ] = None,
    sweep: Annotated[
        list[str] | None,
        Option(
            metavar="KEY=GRID",
            help="Such as 'path.range=0.5:2.5:0.1 AU' or 'data.scheme=rs:255,223;uncoded'. "
            "Give it twice for every pair.",
        ),
    ] = None,
    rank: Annotated[
        bool, Option("--rank", help="List schemes by the bit rate that each closes.")
    ] = False,
    schemes: RankedOption = None,
    cases: CasesOption = None,
    example: Annotated[
        str | None, Option(metavar="NAME", help="Print a file to start from; see 'list examples'.")
    ] = None,
    digits: Annotated[
        int | None,
        whole_number("--digits", "N", "Significant digits; by default, people see 0.01 dB."),
    ] = None,
    html: HtmlOption = None,
) -> None:
    """Work out a link budget; exit 1 if the link does not close.

    Example: codegain budget mars-express --set path.range="1.5 AU" --solve data.bit_rate
    """
    if example is not None:
        asked = (source, settings, at, solve, sweep, rank, schemes, cases, digits, html)
        shaped = delivery.columns or delivery.plot or delivery.form not in (None, Format.TABLE)
        if any(asked) or shaped:
            raise InputError(
                "--example only prints a file; to run one, name it: 'codegain budget mars-express'"
            )
        from codegain.link.examples import example_text

        output = delivery.output
        if names_workbook(output):
            raise InputError(f"--example writes TOML, not a workbook; got --output {str(output)!r}")
        write_out(example_text(example), output)
        return
    if source is None:
        raise InputError("give a budget FILE; 'codegain budget --example mars-express' prints one")
    from codegain.link.questions import budget

    answer = partial(
        budget,
        source,
        settings=setting_pairs(settings),
        at=at,
        solve=solve or (),
        sweep=sweep,
        rank=rank,
        schemes=schemes or (),
        digits=digits,
        cases=cases or (),
    )
    report = with_page(answer, html, context, digits or DEFAULT_DIGITS)
    delivery.send(report, digits or DEFAULT_DIGITS, verdict=True)
