"""Ordered-statistics decoding (Fossorier and Lin, 1995) of any binary linear code.

The k most reliable independent positions fix a code word. The decoder tries every pattern of up to
``level`` errors among them, and keeps the word that overrules the least reliability in all.
``tests/oracles/plain_ordered_statistics.py`` is the same algorithm without its short cuts.
"""

from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.binary_map import Packed, pack, unpack
from codegain.codes.linear import LinearCode
from codegain.decoders.base import Decoded, Guarantee, NearlyMaximumLikelihood
from codegain.numerics.jit import inlined, kernel
from codegain.support.interrupts import run_in_pieces

Sizes = NDArray[np.float64]
Positions = NDArray[np.intp]

_ZERO, _ONE = np.uint64(0), np.uint64(1)
_PAIRS, _FOURS = np.uint64(0x5555555555555555), np.uint64(0x3333333333333333)
_EIGHTS, _BYTES = np.uint64(0x0F0F0F0F0F0F0F0F), np.uint64(0x0101010101010101)


@dataclass(frozen=True)
class OrderedStatisticsDecoder(NearlyMaximumLikelihood):
    """It takes soft values at any scale, and never reports a failure."""

    code: LinearCode
    level: int
    guarantee: Guarantee

    @property
    def input(self) -> Literal["soft"]:
        return "soft"

    @property
    def work(self) -> float:
        n, k = self.code.n, self.code.k
        patterns = sum(comb(k, errors) for errors in range(self.level + 1))
        return (60 * n + (k * k + patterns) * (1 + (n - 1) // 64)) / k

    def decode(self, received: NDArray[Any]) -> Decoded:
        origin = self.code.encode(np.zeros((1, self.code.k), np.uint8))  # A CRC's start value.
        signs = (received < 0).view(np.uint8)
        sizes = np.abs(received, dtype=np.float64, order="C")
        ranked, errors = np.argsort(-sizes, axis=1, kind="stable"), pack(signs ^ origin)

        def search(part: slice) -> None:
            _decode(self._rows, sizes[part], ranked[part], self.level, errors[part])

        run_in_pieces(search, len(sizes), self.work * self.code.k)
        overruled = unpack(errors, self.code.n)
        corrections = np.count_nonzero(overruled & (sizes > 0), axis=1)
        return Decoded(
            self.code.messages(signs ^ overruled), np.zeros(len(sizes), np.bool_), corrections
        )

    @cached_property
    def _rows(self) -> Packed:
        """The generator matrix, with a row in each column so that elimination runs on vectors."""
        return np.ascontiguousarray(pack(self.code.generator_matrix).T)


@kernel()
def _decode(generator: Packed, sizes: Sizes, ranked: Positions, level: int, words: Packed) -> None:
    """Replace each word of hard decisions by the likeliest pattern of errors that is found."""
    width, k = generator.shape
    rows, basis = np.empty_like(generator), np.empty(k, np.intp)
    spare = np.empty(sizes.shape[1] - k, np.intp)
    for index in range(len(words)):
        for part in range(width):
            for row in range(k):
                rows[part, row] = generator[part, row]
        _reduce(rows, ranked[index], basis, spare)
        word = words[index]
        for row in range(k):
            if word[basis[row] >> 6] >> np.uint64(basis[row] & 63) & _ONE:
                for part in range(width):
                    word[part] ^= rows[part, row]
        _search(rows, sizes[index], basis, spare, level, word)


@kernel()
def _reduce(rows: Packed, ranked: Positions, basis: Positions, spare: Positions) -> None:
    """Give row i the only 1 of position ``basis[i]``. Both lists run from weak to strong."""
    width, k = rows.shape
    free, unused, masks = k, len(spare), np.empty(k, np.uint64)
    for position in ranked:
        column, shift = rows[position >> 6], np.uint64(position & 63)
        pivot = free - 1
        while pivot >= 0 and not column[pivot] >> shift & _ONE:
            pivot -= 1
        if pivot < 0:
            unused -= 1
            spare[unused] = position
            continue
        free -= 1
        basis[free] = position
        for part in range(width):
            rows[part, pivot], rows[part, free] = rows[part, free], rows[part, pivot]
        for row in range(k):
            masks[row] = _ZERO - (column[row] >> shift & _ONE)
        masks[free] = _ZERO
        for part in range(width):
            added = rows[part, free]
            for row in range(k):
                rows[part, row] ^= masks[row] & added


@kernel()
def _search(
    rows: Packed, sizes: Sizes, basis: Positions, spare: Positions, level: int, best: Packed
) -> None:
    """Add 1, 2, ... ``level`` rows to the errors in ``best``, and keep the cheapest sum.

    Two short cuts skip only patterns that cannot win. A pattern costs at least the sizes of its
    own positions; and its m further errors cost at least the m weakest of the other sizes.
    """
    width, k = rows.shape
    flipped, least = np.empty(k), np.zeros(len(spare) + 1)
    for row in range(k):
        flipped[row] = sizes[basis[row]]
    for count in range(len(spare)):
        least[count + 1] = least[count] + sizes[spare[count]]
    sums = np.empty((level + 1, width), np.uint64)
    spent, following = np.zeros(level + 1), np.zeros(level + 1, np.intp)
    for part in range(width):
        sums[0, part] = best[part]
    record = _cost(sums, 0, sizes)
    for order in range(1, level + 1):
        depth, following[0] = 0, 0
        while depth >= 0:
            first, own = following[depth], spent[depth]
            if first == k or own + (order - depth) * flipped[first] >= record:
                depth -= 1
            elif depth + 1 < order:
                _add(sums, depth, rows, first)
                following[depth] = following[depth + 1] = first + 1
                depth += 1
                spent[depth] = own + flipped[first]
            else:
                for row in range(np.uint64(first), np.uint64(k)):  # Unsigned indices are quicker.
                    room, further = record - own - flipped[row], -order
                    if room <= 0:
                        break
                    for part in range(width):
                        further += _ones(sums[depth, part] ^ rows[part, row])
                    if least[np.uint64(further)] < room:
                        _add(sums, depth, rows, row)
                        cost = _cost(sums, order, sizes)
                        if cost < record:
                            record = cost
                            for part in range(width):
                                best[part] = sums[order, part]
                depth -= 1


@inlined()
def _add(sums: Packed, depth: int, rows: Packed, row: int) -> None:
    for part in range(sums.shape[1]):
        sums[depth + 1, part] = sums[depth, part] ^ rows[part, row]


@inlined()
def _cost(patterns: Packed, index: int, sizes: Sizes) -> float:
    total = 0.0
    for part in range(patterns.shape[1]):
        bits = patterns[index, part]
        while bits:
            total += sizes[64 * part + _ones(~bits & (bits - _ONE))]
            bits &= bits - _ONE
    return total


@inlined()
def _ones(bits: Any) -> Any:
    """The compiler knows this idiom, and makes it one instruction."""
    bits -= bits >> _ONE & _PAIRS
    bits = (bits & _FOURS) + (bits >> np.uint64(2) & _FOURS)
    bits = bits + (bits >> np.uint64(4)) & _EIGHTS
    return np.int64(bits * _BYTES >> np.uint64(56))
