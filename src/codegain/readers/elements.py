"""Two-line elements, in the format of Spacetrack Report No. 3 (Hoots and Roehrich, 1980)."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from codegain.readers.splitting import is_comment, numbered_lines, unquoted
from codegain.support.errors import InputError, located, quoted
from codegain.support.files import PathLike, read_text

LINE_LENGTH = 69

_START = re.compile(r"[12] +[A-Z]?\d{1,5}[A-Z]? .{30}")
_POWER = r"[ +-][ \d]{5}[ +-]\d"
_ANGLE = r"[ \d]{3}\.\d{4}"
_LAYOUTS = {
    "1": re.compile(
        rf"1 [ \w]{{5}}[ A-Z] .{{8}} \d\d[ \d]{{3}}\.\d{{8}} [ 0+-]\.\d{{8}} {_POWER} {_POWER} "
        r"[ \d] [ \d]{4}\d",
        re.ASCII,
    ),
    "2": re.compile(
        rf"2 [ \w]{{5}} {_ANGLE} {_ANGLE} \d{{7}} {_ANGLE} {_ANGLE} [ \d]\d\.\d{{8}}[ \d]{{5}}\d",
        re.ASCII,
    ),
}
_PASTED = str.maketrans("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{MINUS SIGN}", "  -")


class Elements(NamedTuple):
    """One set. ``name`` is the line above it, if there is one."""

    name: str
    first: str
    second: str

    @property
    def number(self) -> str:
        """The satellite's catalogue number."""
        return self.first[2:7].lstrip(" 0")


def checksum(line: str) -> int:
    """The last digit of the sum of a line's digits, in which a minus sign counts as 1."""
    body = line[: LINE_LENGTH - 1]
    return (sum(int(each) for each in body if each.isdecimal()) + body.count("-")) % 10


def read_elements(path: PathLike) -> list[Elements]:
    """Every set in a file, each with its layout and its checksums checked."""
    name, text = os.fspath(path), read_text(path)
    with located(name):
        found = list(_sets(text))
    if not found:
        other = "; this looks like OMM, so ask for the TLE format" if "MEAN_MOTION" in text else ""
        raise InputError(
            f"{name} holds no two-line elements, whose lines start with '1 ' and '2 '{other}"
        )
    return found


def _sets(text: str) -> Iterator[Elements]:
    title, first, last = "", "", 0
    for number, raw in numbered_lines(text.translate(_PASTED)):
        line = unquoted(raw.strip(" \t,;"))
        if is_comment(line) or line.startswith("```") or not line:
            continue
        is_elements = _START.match(" ".join(line.split())) is not None
        if is_elements:
            _check(line, number)
        if first:
            if not is_elements or line[0] != "2" or line[2:7] != first[2:7]:
                break
            yield Elements(title, first, line)
            title = first = ""
        elif not is_elements:
            title = line.removeprefix("0 ")
        elif line[0] == "1":
            first, last = line, number
        else:
            raise InputError(f"line {number} is a second line of elements, with no first above it")
    if first:
        raise InputError(f"line {last} must be followed by the second line of the same satellite")


def _check(line: str, number: int) -> None:
    if len(line) != LINE_LENGTH:
        raise InputError(
            f"line {number} must hold {LINE_LENGTH} characters, got {len(line)}; the columns "
            "matter, so copy the elements again with all their spaces"
        )
    if not _LAYOUTS[line[0]].fullmatch(line):
        raise InputError(f"line {number} has a field out of its columns: {quoted(line, 70)}")
    if checksum(line) != int(line[-1]):
        raise InputError(
            f"line {number} has a wrong checksum: it ends in {line[-1]}, but its digits give "
            f"{checksum(line)}; copy the elements again"
        )
