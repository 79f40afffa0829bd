"""Bounded-distance decoding of binary BCH codes, extended or shortened."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.bch import BchCode
from codegain.codes.algebraic.field_matrix import powers
from codegain.codes.binary_map import BinaryMap
from codegain.decoders.algebraic.root_search import Located, RootSearch
from codegain.decoders.base import Decoded, Guarantee

_BATCH_BITS = 1 << 21


@dataclass(frozen=True)
class BchDecoder:
    """Syndromes, Berlekamp-Massey, Chien's search, and for an extended code the overall parity."""

    code: BchCode
    input: ClassVar[Literal["hard"]] = "hard"

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee(corrects=self.code.t, detects=self.code.t + self.code.extended)

    @property
    def work(self) -> float:
        """This includes the encoder and the channel."""
        code = self.code
        return code.n * (8 + code.t * (0.5 if code.field.m <= 8 else 2)) / code.k

    def decode(self, received: NDArray[Any]) -> Decoded:
        code = self.code
        messages = received[:, : code.k].astype(np.uint8, order="C")
        failed, corrections = np.empty(len(received), bool), np.empty(len(received), np.int32)
        step = max(_BATCH_BITS // code.n, 1)
        for start in range(0, len(received), step):
            part = slice(start, start + step)
            sums = self._sums.packed(received[part]).view(np.uint16)
            errors = self.locate(sums[:, : code.t])
            counts = errors.counts
            if code.extended:  # Where the parity belies the count, the parity bit is wrong too.
                counts = counts + ((sums[:, code.t] ^ counts) & 1)
            failed[part] = bad = errors.failed | (counts > code.t)
            corrections[part] = counts * ~bad
            flipped = np.flatnonzero((errors.places < code.k) & ~bad.take(errors.words))
            messages[part].ravel()[(errors.words * code.k + errors.places).take(flipped)] ^= 1
        return Decoded(messages, failed, corrections)

    def locate(self, odd_syndromes: NDArray[np.uint16]) -> Located:
        """The errors ahead of the overall parity bit, from S1, S3, ... S(2t-1)."""
        from codegain.decoders.algebraic.key_equation import berlekamp_massey

        field, t = self.code.field, self.code.t
        suspects = np.flatnonzero(odd_syndromes.any(axis=1))
        syndromes = np.empty((len(suspects), 2 * t), np.uint16)
        syndromes[:, ::2] = odd_syndromes[suspects]
        for j in range(t):  # S(2j) is the square of S(j).
            syndromes[:, 2 * j + 1] = field.products(syndromes[:, j], syndromes[:, j])
        locators = np.zeros((len(suspects), 2 * t + 1), np.uint16)
        locators[:, 0] = 1
        lengths = np.zeros(len(suspects), np.int64)
        berlekamp_massey(syndromes, 2, *field.arrays, locators, lengths)
        found = self._search(locators, lengths, lengths <= t)
        counts, failed = np.zeros(len(odd_syndromes), np.int64), np.zeros(len(odd_syndromes), bool)
        counts[suspects], failed[suspects] = found.counts, found.failed
        return Located(counts, failed, suspects.take(found.words), found.places)

    @cached_property
    def _sums(self) -> BinaryMap:
        """A word to its odd syndromes and then its overall parity, in 16 bits each."""
        code = self.code
        sums = np.zeros((code.n, code.t + 1), "<u2")
        degrees, odd = np.arange(code.cyclic_length)[::-1], np.arange(1, 2 * code.t, 2)
        sums[: code.cyclic_length, :-1] = powers(code.field, degrees, odd)
        sums[:, -1] = 1
        return BinaryMap(np.unpackbits(sums.view(np.uint8), axis=1, bitorder="little"))

    @cached_property
    def _search(self) -> RootSearch:
        return RootSearch(self.code.field, np.arange(self.code.cyclic_length)[::-1], self.code.t)
