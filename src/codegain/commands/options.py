"""The options that commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, CallbackParam, Option

from codegain.support.digits import MAX_DIGITS
from codegain.support.errors import InputError, quoted
from codegain.support.files import check_writable
from codegain.support.outputs import claim
from codegain.support.parsing import parse_integer


def writable(param: CallbackParam, path: Path | None) -> Path | None:
    """The callback of an option that names a file to write."""
    if path is not None:
        check_writable(path)
        claim(param.opts[0], path)
    return path


def renewable(param: CallbackParam, path: Path | None) -> Path | None:
    """The same for a file that is read first, and replaced only if it is of its own kind."""
    if path is not None:
        check_writable(path)
        claim(param.opts[0], path, renewed=True)
    return path


def whole_number(name: str, metavar: str, purpose: str, *limits: int) -> Any:
    """An option that reads a whole number as schemes and budgets do, so 1e3 counts too."""

    def read(text: str | None) -> int | None:
        return None if text is None else parse_integer(name, text, *limits)

    return Option(name, metavar=metavar, parser=str, callback=read, help=purpose)


def pair(text: str, rule: str) -> tuple[str, str]:
    """The two sides of KEY=VALUE, of which the value may be empty."""
    key, equals, value = (part.strip() for part in text.partition("="))
    if not (key and equals):
        raise InputError(f"{rule}; got {quoted(text)}")
    return key, value


def pairs(texts: list[str] | None, rule: str, *, blanks: bool = False) -> dict[str, str]:
    """Several of them, by their keys in lower case. Only with ``blanks`` may a value be empty."""
    found: dict[str, str] = {}
    for text in texts or ():
        key, value = pair(text, rule)
        if not (value or blanks):
            raise InputError(f"{rule}; got {quoted(text)}")
        if key.lower() in found:
            raise InputError(f"{key} may be given once, got it again in {quoted(text)}")
        found[key.lower()] = value
    return found


def completions(topic: str) -> Callable[[str], list[str]]:
    """Shell completion from one topic of ``list``."""

    def complete(incomplete: str) -> list[str]:
        from codegain.tables.listings import listing

        names = (str(row["name"]) for row in listing(topic).rows)
        return [name for name in names if name.startswith(incomplete)]

    return complete


_SCHEME: dict[str, Any] = {
    "help": "Such as bch:127,113; see 'codegain list schemes'.",
    "autocompletion": completions("schemes"),
}

HtmlOption = Annotated[
    Path | None,
    Option("--html", metavar="FILE", callback=writable, help="Write one self-contained page."),
]
DigitsOption = Annotated[
    int, whole_number("--digits", "N", "Significant digits, up to 1000.", 1, MAX_DIGITS)
]
SchemeArgument = Annotated[str, Argument(metavar="SCHEME", **_SCHEME)]
SchemesArgument = Annotated[list[str], Argument(metavar="SCHEME...", **_SCHEME)]
Ebn0Option = Annotated[
    str | None, Option("--ebn0", metavar="GRID", help="Eb/N0 in dB: 3, 1,2.5,4 or 0:8:0.5.")
]
Esn0Option = Annotated[
    str | None, Option("--esn0", metavar="GRID", help="Es/N0 in dB, per modulation symbol.")
]
CrossoverOption = Annotated[
    str | None, Option("--p", metavar="GRID", help="Rate of channel errors, or of erasures on bec.")
]
ChannelOption = Annotated[
    str | None,
    Option("--channel", metavar="NAME", help="awgn, or bsc with --p; see 'list channels'."),
]
MethodOption = Annotated[
    str | None, Option("--method", metavar="NAME", help="Force one that 'explain SCHEME' lists.")
]
WordBitsOption = Annotated[
    int | None, whole_number("--word-bits", "N", "Count words of N information bits.")
]
