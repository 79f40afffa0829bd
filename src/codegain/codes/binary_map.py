"""Matrices over GF(2): fast products with batches of bits, and row reduction."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from codegain.support.errors import TooLargeError

Bits = NDArray[np.uint8]
Packed = NDArray[np.uint64]
"""Rows of 64-bit words: bit j of word i is column 64 i + j."""

MAX_TABLE_BYTES = 1 << 28
_GATHERED_WORDS = 1 << 16


def pack(bits: Bits) -> Packed:
    """Shape (rows, columns) to (rows, words), with at least one word."""
    packed = np.zeros((len(bits), 8 * max(-(-bits.shape[1] // 64), 1)), np.uint8)
    packed[:, : -(-bits.shape[1] // 8)] = np.packbits(bits, axis=1, bitorder="little")
    return packed.view("<u8")


def unpack(words: Packed, columns: int) -> Bits:
    octets = np.ascontiguousarray(words, "<u8").view(np.uint8)
    return np.unpackbits(octets, axis=1, count=columns, bitorder="little")


def from_integers(rows: Sequence[int], columns: int) -> Bits:
    """Each integer as a row of bits, most significant first."""
    size = -(-columns // 8)
    data = b"".join(row.to_bytes(size, "big") for row in rows)
    octets = np.frombuffer(data, np.uint8).reshape(len(rows), size)
    return np.unpackbits(octets, axis=1)[:, 8 * size - columns :]


def row_reduce(matrix: Bits, columns: Iterable[int]) -> tuple[Bits, list[int]]:
    """Gauss-Jordan elimination that seeks pivots in ``columns``, in that order.

    Row i of the result has the only 1 of the i-th pivot column.
    """
    rows = pack(matrix)
    pivots: list[int] = []
    for column in columns:
        rank = len(pivots)
        if rank == len(rows):
            break
        ones = np.flatnonzero(rows[:, column // 64] & np.uint64(1 << column % 64))
        if len(ones) and ones[-1] >= rank:
            chosen = ones[np.searchsorted(ones, rank)]
            rows[ones[ones != chosen]] ^= rows[chosen]
            rows[[rank, chosen]] = rows[[chosen, rank]]
            pivots.append(column)
    return unpack(rows, matrix.shape[1]), pivots


class BinaryMap:
    """``bits @ matrix`` over GF(2), with one table look-up for every eight input bits.

    >>> BinaryMap(np.array([[1, 1, 0], [0, 1, 1]], np.uint8))(np.array([[1, 1]], np.uint8))
    array([[1, 0, 1]], dtype=uint8)
    """

    def __init__(self, matrix: Bits) -> None:
        inputs, self.outputs = matrix.shape
        octets, words = -(-inputs // 8), max(-(-self.outputs // 64), 1)
        if octets * 256 * words * 8 > MAX_TABLE_BYTES:
            raise TooLargeError(
                f"a {inputs} by {self.outputs} binary matrix needs more than "
                f"{MAX_TABLE_BYTES >> 20} MB of tables"
            )
        rows = np.zeros((octets, 8, words), np.uint64)
        rows.reshape(-1, words)[:inputs] = pack(matrix)
        table = np.zeros((octets, 256, words), np.uint64)
        for bit in range(8):
            table[:, 1 << bit : 2 << bit] = table[:, : 1 << bit] ^ rows[:, bit, np.newaxis]
        self._table = table.reshape(-1, words)
        self._offsets = 256 * np.arange(octets)[:, np.newaxis]

    def packed(self, bits: Bits) -> Packed:
        """The product, 64 columns to a word."""
        octets, words = len(self._offsets), self._table.shape[1]
        product = np.empty((len(bits), words), np.uint64)
        step = max(_GATHERED_WORDS // (octets * words), 1)
        for start in range(0, len(bits), step):
            part = bits[start : start + step]
            padded = np.zeros((len(part), 8 * octets), np.uint8)  # Flat packing is far faster.
            padded[:, : part.shape[1]] = part
            index = np.packbits(padded, bitorder="little").reshape(-1, octets).T + self._offsets
            np.bitwise_xor.reduce(self._table.take(index, 0), out=product[start : start + step])
        return product

    def __call__(self, bits: Bits) -> Bits:
        return unpack(self.packed(bits), self.outputs)
