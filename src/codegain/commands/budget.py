"""``codegain budget``."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from codegain.commands.options import (
    ColumnsOption,
    FormatOption,
    HtmlOption,
    OutputOption,
    PlotOption,
)
from codegain.commands.output import Format, deliver, names_workbook, write_out
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError, quoted
from codegain.support.files import digests_of_reads, write_atomically
from codegain.support.progress import notice
from codegain.support.report import Report

SettingsOption = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Change an input; an empty value removes it."),
]
CasesOption = Annotated[
    list[str] | None, Option("--case", metavar="NAME", help="Only this case; repeatable.")
]


def command(
    context: Context,
    source: Annotated[
        str | None, Argument(metavar="FILE", help="A TOML budget, or a bundled example's name.")
    ] = None,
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
    schemes: Annotated[
        list[str] | None, Option("--scheme", metavar="SCHEME", help="Rank this one; repeatable.")
    ] = None,
    cases: CasesOption = None,
    example: Annotated[
        str | None, Option(metavar="NAME", help="Print a file to start from; see 'list examples'.")
    ] = None,
    digits: Annotated[
        int | None, Option(metavar="N", help="Significant digits; by default, people see 0.01 dB.")
    ] = None,
    form: FormatOption = None,
    columns: ColumnsOption = None,
    output: OutputOption = None,
    html: HtmlOption = None,
    plot: PlotOption = None,
) -> None:
    """Work out a link budget; exit 1 if the link does not close.

    Example: codegain budget mars-express --set path.range="1.5 AU" --solve data.bit_rate
    """
    if example is not None:
        asked = (source, settings, at, solve, sweep, rank, schemes, cases, digits, columns, plot)
        if any(asked) or html or form not in (None, Format.TABLE):
            raise InputError(
                "--example only prints a file; to run one, name it: 'codegain budget mars-express'"
            )
        from codegain.link.examples import example_text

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
    deliver_verdict(report, form, output, plot, digits or DEFAULT_DIGITS, columns=columns)


def with_page(
    answer: Callable[[], Report], html: Path | None, context: Context, digits: int = DEFAULT_DIGITS
) -> Report:
    """Work out the answer, and write its page if one is asked for."""
    if html is None:
        return answer()
    from codegain.commands.rendering.link_page import as_link_page

    with digests_of_reads() as digests:
        report = answer()
    write_atomically(html, as_link_page(report, context.obj, digests, digits))
    return report


def deliver_verdict(
    report: Report,
    form: Format | None,
    output: Path | None,
    plot: PlotOption,
    digits: int = DEFAULT_DIGITS,
    columns: str | None = None,
) -> None:
    """Deliver a report whose first note says whether the link closes."""
    if not report.ok and (output is not None or form is Format.CSV):  # The verdict is out of sight.
        notice(report.notes[0])
    deliver(report, form, output, plot, digits, columns=columns)


def setting_pairs(settings: list[str] | None) -> list[tuple[str, str]]:
    return [_pair(setting) for setting in settings or ()]


def _pair(setting: str) -> tuple[str, str]:
    key, equals, value = setting.partition("=")
    if not equals:
        raise InputError(f"--set must be KEY=VALUE, as in path.range='2 AU'; got {quoted(setting)}")
    return key.strip(), value
