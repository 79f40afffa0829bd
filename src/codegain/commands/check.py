"""``codegain check``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from codegain.commands.delivery import PlotDelivery
from codegain.commands.options import (
    ChannelOption,
    DigitsOption,
    HtmlOption,
    WordBitsOption,
    pairs,
    renewable,
    writable,
)
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError, quoted
from codegain.support.files import write_atomically


def _file(name: str, purpose: str, callback: Any = writable) -> Any:
    return Option(name, metavar="FILE", callback=callback, help=purpose)


Targets = Annotated[
    list[str] | None,
    Argument(
        metavar="[TARGET]...",
        help="A source (see 'codegain list sources'), a claims file, a budget with [expected], "
        "a curve, or a folder of them. With none: all that is bundled.",
    ),
]
Scheme = Annotated[
    str | None, Option("--scheme", metavar="SCHEME", help="What a curve is meant to be.")
]
Tolerance = Annotated[
    str | None,
    Option("--tolerance-db", metavar="DB", help="How far a curve may lie from theory."),
]
WordError = Annotated[
    str | None,
    Option(
        "--word-error",
        metavar="codeword|information",
        help="When a curve counts a word as wrong: whenever the sent word is not returned (the "
        "default), or only if an information bit is wrong (the default for AFF3CT's files).",
    ),
]
Roles = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="ROLE=HEADING",
        help="What a column holds, by heading or number: ebn0=SNR, esn0=1, p, ber, wer, "
        "undetected, words, word_errors, bits, bit_errors. May be repeated.",
    ),
]
Where = Annotated[
    list[str] | None,
    Option(
        "--where",
        metavar="HEADING=VALUE",
        help="Read only the rows of a curve file that hold this value. May be repeated.",
    ),
]


def command(
    delivery: PlotDelivery,
    targets: Targets = None,
    scheme: Scheme = None,
    tolerance_db: Tolerance = None,
    column: Roles = None,
    where: Where = None,
    word_bits: WordBitsOption = None,
    channel: ChannelOption = None,
    word_error: WordError = None,
    verbose: Annotated[bool, Option("--verbose", "-v", help="List every claim.")] = False,
    full: Annotated[bool, Option("--full", help="Run the long simulations too.")] = False,
    record: Annotated[
        Path | None, _file("--record", "Write today's results as claims.", renewable)
    ] = None,
    junit: Annotated[Path | None, _file("--junit", "Write JUnit XML, for CI.")] = None,
    html: HtmlOption = None,
    errata: Annotated[Path | None, _file("--errata", "Write the findings in Markdown.")] = None,
    digits: DigitsOption = DEFAULT_DIGITS,
) -> None:
    """Check printed numbers, budgets and measured curves against theory.

    Exits 1 if anything disagrees. Example: codegain check results.csv --scheme bch:127,64
    """
    from codegain.tables.checking import examine
    from codegain.tables.curves.conditions import CurveOptions
    from codegain.tables.summary import summarise

    if delivery.columns and "=" in delivery.columns:
        raise InputError(
            "--columns picks the columns of the answer; to say what a column of a file holds, "
            f"use --column; got {quoted(delivery.columns)}"
        )
    roles = pairs(column, "--column must be ROLE=HEADING, such as ebn0=SNR")
    picks = pairs(where, "--where must be HEADING=VALUE, such as n=127")
    curves = CurveOptions.parse(
        scheme, tolerance_db, roles, word_bits, channel, word_error, where=picks
    )
    checks = examine(targets or [], curves, full=full, record=record, digits=digits)
    if junit is not None:
        from codegain.commands.findings.junit import as_junit

        write_atomically(junit, as_junit(checks))
    if errata is not None:
        from codegain.commands.findings.errata import as_errata

        write_atomically(errata, as_errata(checks))
    if html is not None:
        from codegain.commands.findings.page import as_page

        write_atomically(html, as_page(checks, full=full, digits=digits))
    delivery.send(summarise(checks, overview=not targets, verbose=verbose), digits)
