"""Bounded-distance decoding of Reed-Solomon codes, with errors and erasures."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.field_matrix import FieldMatrix, power_logs, powers
from codegain.codes.algebraic.reed_solomon import ReedSolomonCode
from codegain.codes.base import Symbols
from codegain.codes.symbols import symbol_type
from codegain.decoders.algebraic.root_search import Located, RootSearch
from codegain.decoders.base import Decoded, ErasureDecoder, Guarantee

_BATCH_SYMBOLS = 1 << 19


@dataclass(frozen=True)
class ReedSolomonDecoder(ErasureDecoder):
    """Returns the one word within 2 × errors + erasures ≤ n - k, and fails if there is none."""

    code: ReedSolomonCode
    radius: int | None = None
    """A word with more errors than this fails too, though erasures are still filled."""
    input: ClassVar[Literal["hard"]] = "hard"

    @property
    def guarantee(self) -> Guarantee:
        checks = self.code.n - self.code.k
        radius = checks // 2 if self.radius is None else self.radius
        return Guarantee(corrects=radius, detects=checks - radius)

    @property
    def work(self) -> float:
        """This includes the encoder and the channel."""
        code = self.code
        return 10 + code.n * (code.n - code.k) * (0.3 if code.field.m <= 8 else 3) / (8 * code.k)

    def decode(self, received: NDArray[Any]) -> Decoded:
        return self._decode(received, None)

    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        return self._decode(received, erased)

    def _decode(self, received: Symbols, erased: NDArray[np.bool_] | None) -> Decoded:
        code = self.code
        messages = received[:, : code.k].astype(symbol_type(code.field.m), order="C")
        failed, corrections = np.zeros(len(received), bool), np.zeros(len(received), np.int32)
        syndromes = self._syndromes(received)
        suspect = syndromes.any(axis=1)
        suspects = np.flatnonzero(suspect if erased is None else suspect | erased.any(axis=1))
        step = max(_BATCH_SYMBOLS // code.n, 1)
        for start in range(0, len(suspects), step):
            rows = suspects[start : start + step]
            own = syndromes[rows].astype(np.uint16)
            locators, errors = self._locate(own, None if erased is None else erased[rows])
            values = self._error_values(own, locators, errors)
            sent = np.flatnonzero(errors.places < code.k)
            targets = (rows.take(errors.words) * code.k + errors.places).take(sent)
            messages.ravel()[targets] ^= values.take(sent).astype(messages.dtype)
            failed[rows], corrections[rows] = errors.failed, errors.counts
        return Decoded(messages, failed, corrections)

    def _locate(
        self, syndromes: NDArray[np.uint16], erased: NDArray[np.bool_] | None
    ) -> tuple[NDArray[np.uint16], Located]:
        from codegain.decoders.algebraic.key_equation import berlekamp_massey, erasure_locators

        words, checks = syndromes.shape
        tables = self.code.field.arrays
        locators = np.zeros((words, checks + 1), np.uint16)
        locators[:, 0] = 1
        erasures = np.zeros(words, np.int64) if erased is None else erased.sum(axis=1)
        fillable = erasures <= checks
        if erased is not None:
            erasure_locators(erased & fillable[:, None], self._place_logs, *tables, locators)
        lengths = erasures * fillable
        berlekamp_massey(syndromes, 1, *tables, locators, lengths)
        errors = lengths - erasures
        within = (2 * errors + erasures <= checks) & (errors <= self.guarantee.corrects)
        return locators, self._search(locators, lengths, fillable & within)

    def _error_values(
        self, syndromes: NDArray[np.uint16], locators: NDArray[np.uint16], errors: Located
    ) -> Symbols:
        from codegain.decoders.algebraic.key_equation import forney

        values = np.empty(len(errors.places), np.uint16)
        tables = self._power_logs, *self.code.field.arrays
        forney(syndromes, locators, errors.counts, errors.places, *tables, values)
        return self.code.to_symbol.take(values)

    @cached_property
    def _place_logs(self) -> NDArray[np.uint32]:
        """The logarithm of each place's locator X."""
        code = self.code
        return (np.arange(code.n)[::-1] * code.root_step % code.field.order).astype(np.uint32)

    @cached_property
    def _power_logs(self) -> NDArray[np.uint16]:
        """Those of the powers of 1/X that ``forney`` takes."""
        code = self.code
        exponents = np.append(np.arange(code.n - code.k + 1), code.first_root)
        return power_logs(code.field, self._place_logs, -exponents)

    @cached_property
    def _syndromes(self) -> FieldMatrix:
        code = self.code
        entries = powers(code.field, np.arange(code.n)[::-1], np.array(code.roots))
        return FieldMatrix(code.field, entries, read=code.to_element)

    @cached_property
    def _search(self) -> RootSearch:
        return RootSearch(self.code.field, self._place_logs, self.code.n - self.code.k)
