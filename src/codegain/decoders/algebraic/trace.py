"""Two errors in a BCH word, found without a search (Cheung and Pollara 1988, Appendix A).

The errors' locators are the roots of x² + S1 x + (S3/S1 + S1²) = 0, equation (A-5). With
x = S1 y it becomes y² + y = β, where β = S3/S1³ + 1. That has roots just when Tr(β) = 0, and
they are then a linear function of β.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.field_matrix import powers
from codegain.codes.fields import Field
from codegain.decoders.algebraic.bch import BchDecoder
from codegain.decoders.algebraic.root_search import Located
from codegain.decoders.base import Decoded

MAX_UNCOMPILED_BITS = 1 << 19
"""A batch up to this size is decoded by NumPy, which spares a small job the loading of numba."""


def solve_quadratics(field: Field) -> tuple[NDArray[np.uint16], NDArray[np.uint16]]:
    """For every β: Tr(β), and a y with y² + y = β if that trace is 0. The other root is y + 1.

    With any δ of trace 1, y is the sum over i of β^(2^i) (δ^(2^(i+1)) + ... + δ^(2^(m-1))).

    >>> [each.tolist() for each in solve_quadratics(Field(0b111))]
    [[0, 0, 1, 1], [0, 3, 1, 2]]
    """
    delta = next(1 << i for i in range(field.m) if field.trace(1 << i))
    beta = np.arange(field.size, dtype=np.uint16)
    trace, root = np.zeros_like(beta), np.zeros_like(beta)
    later_deltas = field.trace(delta)
    for _ in range(field.m):
        later_deltas ^= delta
        trace ^= beta
        root ^= field.products(beta, later_deltas)
        beta, delta = field.products(beta, beta), field.multiply(delta, delta)
    return trace, root


@dataclass(frozen=True)
class TraceDecoder(BchDecoder):
    """For t = 2, and for t = 1, where the one locator is S1."""

    compiled: bool = True
    """False keeps even large batches on NumPy."""

    def decode(self, received: NDArray[Any]) -> Decoded:
        if not self.compiled or received.size <= MAX_UNCOMPILED_BITS:
            return super().decode(received)
        from codegain.decoders.algebraic.trace_kernel import correct_words

        code, bits = self.code, np.ascontiguousarray(received, np.uint8)
        messages, counts = bits[:, : code.k].copy(), np.empty(len(bits), np.int32)
        tables = *code.field.arrays, *self._solutions
        correct_words(bits, self._columns, code.t, *tables, messages, counts)
        return Decoded(messages, counts > code.t, counts * (counts <= code.t))

    def locate(self, odd_syndromes: NDArray[np.uint16]) -> Located:
        field, length = self.code.field, self.code.cyclic_length
        log = field.arrays[1]
        s1 = odd_syndromes[:, 0]
        s1_cubed = self._cubes.take(s1)
        s3 = odd_syndromes[:, 1] if self.code.t == 2 else s1_cubed
        some = s1 != 0
        two = some & (s3 != s1_cubed)
        beta = field.products(s3 ^ s1_cubed, self._reciprocals.take(s1_cubed))
        trace, y = (table.take(beta) for table in self._solutions)
        degree_1 = log.take(field.products(s1, y ^ 1))  # One error: β = 0, y = 0, x = S1.
        degree_2 = log.take(field.products(s1, y))
        failed = (
            (~some & (s3 != 0))
            | (trace != 0)
            | (some & (degree_1 >= length))  # In a shortened code's padding.
            | (two & (degree_2 >= length))
        )
        some, two = some & ~failed, two & ~failed
        first, second = np.flatnonzero(some), np.flatnonzero(two)
        degrees = np.concatenate([degree_1.take(first), degree_2.take(second)])
        counts = some.astype(np.int32) + two
        return Located(counts, failed, np.concatenate([first, second]), length - 1 - degrees)

    @cached_property
    def _solutions(self) -> tuple[NDArray[np.uint16], NDArray[np.uint16]]:
        return solve_quadratics(self.code.field)

    @cached_property
    def _columns(self) -> NDArray[np.uint32]:
        degrees = np.arange(self.code.cyclic_length)[::-1]
        return powers(self.code.field, degrees, np.array([1, 3])).astype("<u2").view("<u4").ravel()

    @cached_property
    def _cubes(self) -> NDArray[np.uint16]:
        field = self.code.field
        elements = np.arange(field.size)
        return field.products(field.products(elements, elements), elements)

    @cached_property
    def _reciprocals(self) -> NDArray[np.uint16]:
        """Zero stands in for that of zero."""
        field = self.code.field
        return np.array([0, *(field.divide(1, x) for x in range(1, field.size))], np.uint16)
