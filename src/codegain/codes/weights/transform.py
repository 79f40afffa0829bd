"""The weights of all the words of a coset, by the Walsh-Hadamard transform.

Let c_j be column j of a basis, read as an integer. The word of message x has a 1 at j where
x & c_j has odd parity, so n - 2 * weight is the transform, at x, of the histogram of the columns.
A word then costs a few additions, whatever the length of the code.
"""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.binary_map import Bits, pack
from codegain.support.cores import usable_cores
from codegain.support.progress import progress

NUMPY_WORDS = 1 << 25
"""Up to here NumPy finishes before the compiled kernel would have loaded."""
_NUMPY_BITS = 16
_PIECE_BITS = 26

Counts = NDArray[np.int64]


@dataclass(frozen=True)
class Coset:
    """The words ``offset + span(basis)``, standing for ``copies`` cosets with the same weights."""

    basis: Bits
    offset: Bits | None = None
    copies: int = 1


@dataclass(frozen=True)
class _Piece:
    count: Callable[[], Counts]
    words: int
    copies: int


def count_weights(
    cosets: Iterable[Coset], values: NDArray[Any], words: int, workers: int | None = None
) -> dict[int, int]:
    """How many words have each weight, where a 1 in position j weighs ``values[j]``.

    ``words`` is the size of all the cosets together, each taken once. ``workers`` threads share
    a large job: one for each core by default.
    """
    split = _compiled_pieces if words > NUMPY_WORDS else _numpy_pieces
    pieces = (piece for coset in cosets for piece in split(coset, values))
    threads = (workers or usable_cores()) if words > NUMPY_WORDS else 1
    totals = np.zeros(int(values.sum()) + 1, np.int64)
    with progress("enumerating code words", words) as advance, ThreadPoolExecutor(threads) as pool:
        while wave := list(islice(pieces, 8 * threads)):  # In waves, to stop soon if interrupted.
            for piece, counts in zip(wave, pool.map(lambda each: each.count(), wave), strict=True):
                totals += piece.copies * counts
                advance(piece.words)
    return {int(weight): int(totals[weight]) for weight in np.flatnonzero(totals)}


def _columns(coset: Coset, values: NDArray[Any]) -> tuple[Counts, NDArray[Any], int]:
    """The columns as integers, their values with the offset's signs, and the values' sum."""
    total = int(values.sum())
    signed = values if coset.offset is None else np.where(coset.offset, -values, values)
    narrow = signed.astype(np.int16 if total < 1 << 15 else np.int32)
    return pack(coset.basis.T)[:, 0].astype(np.int64), narrow, total


def _numpy_pieces(coset: Coset, values: NDArray[Any]) -> Iterator[_Piece]:
    columns, signed, total = _columns(coset, values)
    bits = min(len(coset.basis), max(_NUMPY_BITS, len(values).bit_length() + 2))

    def count() -> Counts:
        counts = np.zeros(total + 1, np.int64)
        for high in range(1 << (len(coset.basis) - bits)):
            odd = np.bitwise_count((columns >> bits) & high) & 1
            table = np.zeros(1 << bits, signed.dtype)
            np.add.at(table, columns & ((1 << bits) - 1), np.where(odd, -signed, signed))
            sums = _butterflies(_butterflies(table.reshape(1 << bits // 2, -1)).T.copy())
            counts += np.bincount((total - sums.ravel().astype(np.int32)) >> 1, None, total + 1)
        return counts

    yield _Piece(count, 1 << len(coset.basis), coset.copies)


def _butterflies(table: NDArray[Any]) -> NDArray[Any]:
    """The transform of each column. ``table`` is overwritten."""
    half, spare = len(table) // 2, np.empty_like(table)
    for _ in range(half.bit_length()):
        np.add(table[:half], table[half:], out=spare[0::2])
        np.subtract(table[:half], table[half:], out=spare[1::2])
        table, spare = spare, table
    return table


def _compiled_pieces(coset: Coset, values: NDArray[Any]) -> Iterator[_Piece]:
    if len(coset.basis) < _NUMPY_BITS:
        yield from _numpy_pieces(coset, values)
        return
    from codegain.codes.weights.kernel import LANE_BITS, LANES, count_sums

    columns, signed, total = _columns(coset, values)
    hadamard = _butterflies(np.eye(LANES, dtype=signed.dtype)).ravel()
    row_bits = min(max(len(values).bit_length() - 1, 7), 13, len(coset.basis) - LANE_BITS)
    bits = LANE_BITS + row_bits
    step = 1 << (min(_PIECE_BITS, len(coset.basis)) - bits)

    def count(first: int) -> Counts:
        counts = count_sums(columns, signed, hadamard, row_bits, first, first + step, total)
        return np.asarray(counts.reshape(-1, 4).sum(axis=1), np.int64)

    for first in range(0, 1 << (len(coset.basis) - bits), step):
        yield _Piece(partial(count, first), step << bits, coset.copies)
