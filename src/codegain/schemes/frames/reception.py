"""What every receiver of marked frames shares: its input in pieces, and its answer."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.decoders.markers import PackedBits, Received, Values
from codegain.schemes.frames.words import Flags, Table

CERTAIN = 32.0
"""The nats that make a frame real. Noise has so many at under one place in 10^13."""
STRONG = 11.0
"""The nats of a marker that is worth a look on its own."""


@dataclass
class Frames(Table):
    """Frames in their order. The data of one that is not ``good`` means nothing."""

    start: NDArray[np.int64]
    """The first symbol of the marker, counted from 0 in the whole stream."""
    inverted: Flags
    good: Flags
    corrections: NDArray[np.int64]
    missed: NDArray[np.int64]
    """How many frames would have fitted in the gap before this one."""
    data: Symbols
    """Shape (frames, bytes)."""


@dataclass(frozen=True)
class Piece:
    """Part of a stream. It answers for the markers from ``first`` to before ``stop``."""

    values: Values
    origin: int
    """The place of its first value in the stream."""
    first: int
    stop: int
    last: bool


def pieces(
    chunks: Iterable[Received], size: int, behind: int, ahead: int, packed: bool = False
) -> Iterator[Piece]:
    """Pieces that each answer for ``size`` values, and overlap to show what surrounds those.

    With ``packed`` the chunks are bytes, and all else is in bits. Each piece overwrites the one
    before it, since fresh memory would slow a fast decoder by a tenth.
    """
    unit = 8 if packed else 1
    size, behind, ahead = max(size // unit, 1), -(-behind // unit), -(-ahead // unit)
    room: Received | None = None
    origin = first = count = 0

    def piece(values: Received, stop: int, last: bool) -> Piece:
        seen = PackedBits(values) if packed else values
        return Piece(seen, unit * origin, unit * first, unit * stop, last)

    for chunk in chunks:
        if room is None:
            room = np.empty(behind + size + ahead, chunk.dtype)
        rest = chunk
        while len(rest):
            full = first + size + ahead
            part, rest = rest[: full - count], rest[full - count :]
            room[count : count + len(part)] = part
            count += len(part)
            if count == full:
                yield piece(room[:full], full - ahead, last=False)
                cut = max(full - ahead - behind, 0)
                room[: full - cut] = room[cut:full]
                origin, first, count = origin + cut, full - ahead - cut, full - cut
    if room is not None:
        yield piece(room[:count], count, last=True)
