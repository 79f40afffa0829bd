"""The minimal trellis of a binary linear block code."""

from collections.abc import Iterator
from dataclasses import dataclass

from codegain.codes.binary_map import pack
from codegain.codes.linear import LinearCode


@dataclass(frozen=True)
class Section:
    """One position. A branch is a choice of the generator rows that are active there."""

    position: int
    bits: int
    """There are 2^bits branches."""
    starts: bool
    """Whether a row starts here, as the branch's top bit."""
    ends: int | None
    """The bit of the row that ends here."""
    ones: int
    """The bits of the rows that have a 1 here."""


def sections(code: LinearCode) -> Iterator[Section]:
    """The trellis in the code's natural order."""
    order = code.natural_order
    packed = pack(code.generator_matrix[:, order])
    rows = _shortest_spans([int.from_bytes(row.tobytes(), "little") for row in packed])
    active: list[int] = []
    for i, position in enumerate(order):
        if i in rows:
            active.append(rows[i])
        ones = sum((row >> i & 1) << bit for bit, row in enumerate(active))
        ends = next((bit for bit, row in enumerate(active) if row.bit_length() == i + 1), None)
        yield Section(int(position), len(active), i in rows, ends, ones)
        if ends is not None:
            del active[ends]


def _shortest_spans(rows: list[int]) -> dict[int, int]:
    """A basis in which no two rows start, or end, in the same place; by where they start."""
    by_start: dict[int, int] = {}
    for row in rows:
        while (start := (row & -row).bit_length() - 1) in by_start:
            row ^= by_start[start]
        by_start[start] = row
    by_end: dict[int, int] = {}
    for start in sorted(by_start, reverse=True):  # Adding a later row keeps a row's start.
        row = by_start[start]
        while row.bit_length() in by_end:
            row ^= by_end[row.bit_length()]
        by_start[start] = by_end[row.bit_length()] = row
    return by_start
