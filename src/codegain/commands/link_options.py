"""What ``budget`` and ``passes`` share: their options, and their page."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from codegain.commands.options import pair
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.files import digests_of_reads, write_atomically
from codegain.support.report import Report

SOURCE = Argument(metavar="FILE", help="A TOML budget, or a bundled example's name.")
SettingsOption = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Change an input; an empty value removes it."),
]
CasesOption = Annotated[
    list[str] | None, Option("--case", metavar="NAME", help="Only this case; repeatable.")
]
RankedOption = Annotated[
    list[str] | None, Option("--scheme", metavar="SCHEME", help="Rank this one; repeatable.")
]


def setting_pairs(settings: list[str] | None) -> list[tuple[str, str]]:
    rule = "--set must be KEY=VALUE, as in path.range='2 AU'"
    return [pair(setting, rule) for setting in settings or ()]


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
