"""MacKay's alist format for a sparse parity-check matrix.

It gives the numbers of columns and rows, the greatest weight of each, the weight of every column
and row, and then the places of the ones: first column by column, and again row by row.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from codegain.support.errors import InputError, quoted

_COMMENT = re.compile(r"[#%].*")
_START = re.compile(r"\s*(\d{1,9})[ \t]+(\d{1,9})[ \t]*\n\s*\d+[ \t]+\d+[ \t]*\n")


@dataclass(frozen=True)
class SparseMatrix:
    columns: int
    rows: list[list[int]]
    """For each row, the columns that hold a one, rising and counted from 0."""


def is_alist(text: str) -> bool:
    """Whether the text starts with two lines of two numbers, the first of which are not bits."""
    start = _START.match(_COMMENT.sub("", text[:10_000]))
    return start is not None and bool((start[1] + start[2]).strip("01") or int(start[1]) > 11)


def parse_alist(text: str, name: str, check_size: Callable[[int, int, int], None]) -> SparseMatrix:
    """The matrix, if its two listings agree. The lists may be padded with zeros, or not.

    ``check_size`` may refuse its numbers of rows, columns and ones.
    """
    words = _COMMENT.sub("", text).split()
    for word in words:
        if not (word.isascii() and word.isdecimal() and len(word) < 10):
            raise InputError(f"{name}: an alist file holds only whole numbers, got {quoted(word)}")
    numbers = list(map(int, words))
    n, m = numbers[:2] if len(numbers) > 4 else (0, 0)
    if not n or not m or len(numbers) < 4 + n + m:
        raise InputError(
            f"{name}: an alist file must start with its numbers of columns and rows, their "
            "greatest weights, and the weight of each column and row"
        )
    weights = numbers[4 : 4 + n + m]
    check_size(m, n, sum(weights[:n]))
    places = [place - 1 for place in numbers[4 + n + m :] if place]
    if len(places) != sum(weights):
        raise InputError(
            f"{name}: the weights of this alist file call for {sum(weights):,} places of ones, "
            f"got {len(places):,}"
        )
    stream = iter(places)
    lists = [sorted(islice(stream, weight)) for weight in weights]
    by_column = {(row, column) for column, rows in enumerate(lists[:n]) for row in rows}
    by_row = {(row, column) for row, columns in enumerate(lists[n:]) for column in columns}
    if by_column != by_row:
        row, column = min(by_column ^ by_row)
        raise InputError(
            f"{name}: an alist file must list each one under both its column and its row, "
            f"but lists that of row {row + 1}, column {column + 1} only once"
        )
    if 2 * len(by_row) != len(places):
        raise InputError(f"{name}: a list of this alist file names the same place twice")
    return SparseMatrix(n, lists[n:])
