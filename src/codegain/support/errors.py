"""The errors that reach a user as one line and exit status 2."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class CodegainError(ValueError):
    """Base of every error that codegain raises on purpose."""


class InputError(CodegainError):
    """Bad input. The message names the argument, the rule and the value."""


class NoAnswerError(CodegainError):
    """A well-formed question that has no answer, or none that can be proved."""


class TooLargeError(CodegainError):
    """A job refused because it lies past a stated limit."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say in any error where it arose, unless it says so already."""
    try:
        yield
    except CodegainError as error:
        if place not in str(error):
            error.args = (f"{place}: {error}",)
        raise


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as it may stand in a one-line message."""
    text = str(value)
    return repr(text if len(text) <= limit else text[: limit - 3] + "...")


def unknown_name(what: str, name: str, known: Iterable[str], hint: str = "") -> InputError:
    """The error for a mistyped name, with the nearest right ones.

    >>> print(unknown_name("scheme", "bhc", ["bch", "rs"]))
    unknown scheme 'bhc'; did you mean bch?
    """
    from difflib import get_close_matches

    names = list(dict.fromkeys(known))
    typed = name[:100].lower()
    near = get_close_matches(typed, names, n=3, cutoff=0.6)
    near = near or [each for each in names if len(typed) > 2 and typed in each][:3]
    if near:
        advice = f"did you mean {' or '.join(near)}?"
    elif hint:
        advice = hint
    else:
        advice = f"choose from {', '.join(names)}" if names else "none is taken here"
    return InputError(f"unknown {what} {quoted(name)}; {advice}")
