"""Multiplying many vectors by one matrix over GF(2^m): parity, syndromes and root search."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.fields import Field
from codegain.codes.symbols import symbol_type

MAX_TABLE_BYTES = 1 << 26
_SMALL_JOB = 1 << 18
"""Up to this many products are quicker done than a kernel is loaded."""
_STRIP_BYTES = 32


def power_logs(field: Field, left: NDArray[Any], right: NDArray[Any]) -> NDArray[np.uint16]:
    """The matrix of left[i] × right[j], reduced as exponents of α."""
    exponents = np.outer(*((each % field.order).astype(np.uint32) for each in (left, right)))
    exponents %= field.order
    return np.asarray(exponents, np.uint16)


def powers(field: Field, left: NDArray[Any], right: NDArray[Any]) -> NDArray[np.uint16]:
    """The matrix of α^(left[i] × right[j])."""
    return field.arrays[0][power_logs(field, left, right)]


@dataclass(frozen=True, eq=False)
class FieldMatrix:
    """``read`` and ``write`` are changes of basis, as tables, on the way in and on the way out."""

    field: Field
    entries: NDArray[np.uint16]
    read: Symbols | None = None
    write: Symbols | None = None

    def __call__(self, vectors: Symbols) -> Symbols:
        """``vectors`` times the matrix. Short vectors count as ending in zeros."""
        element = np.dtype(symbol_type(self.field.m))
        vectors = np.ascontiguousarray(vectors, element)
        columns = self.entries.shape[1]
        table_bytes = 32 * self.entries.size * element.itemsize**2
        if vectors.size * columns <= _SMALL_JOB or table_bytes > MAX_TABLE_BYTES:
            return self._by_logarithms(vectors)
        from codegain.codes.algebraic.nibble_kernel import xor_rows

        out = _aligned_zeros(len(vectors), len(self._table))
        xor_rows(self._table, vectors.view(np.uint8), out)
        return out.reshape(len(out), -1).view(element)[:, :columns]

    def _by_logarithms(self, vectors: Symbols) -> Symbols:
        """The plain product, looping over the matrix's shorter side."""
        exp, log = self.field.arrays
        logs = log[vectors if self.read is None else self.read[vectors]]
        entries = self.entries[: vectors.shape[1]]
        product = np.zeros((len(vectors), entries.shape[1]), np.uint16)
        if len(entries) <= entries.shape[1]:
            for index, row in enumerate(entries):
                product ^= exp.take(logs[:, index, None] + log.take(row))
        else:
            for index, column in enumerate(entries.T):
                product[:, index] = np.bitwise_xor.reduce(exp.take(logs + log.take(column)), axis=1)
        return self._written(product)

    def _written(self, elements: Symbols) -> Symbols:
        written = elements if self.write is None else self.write[elements]
        return written.astype(symbol_type(self.field.m), copy=False)

    @cached_property
    def _table(self) -> NDArray[np.uint64]:
        """Each row's multiples by each value of each nibble, laid out for ``xor_rows``."""
        element = np.dtype(symbol_type(self.field.m))
        nibbles = np.concatenate([np.arange(16), np.arange(16) << 4])
        octets = np.kron(np.eye(element.itemsize), nibbles[:, None]).astype(np.uint8)
        factors = octets.view(element).ravel() & self.field.order
        if self.read is not None:
            factors = self.read[factors]
        rows, columns = self.entries.shape
        width = _STRIP_BYTES // element.itemsize
        entries = np.pad(self.entries, ((0, 0), (0, -columns % width))).reshape(rows, 1, -1, width)
        table = _aligned_zeros(entries.shape[2], rows * len(factors))
        for index, strip in enumerate(table):
            multiples = self._written(self.field.products(factors[:, None], entries[:, :, index]))
            strip[:] = multiples.reshape(-1, width).view(np.uint64)
        return table


def _aligned_zeros(first: int, second: int) -> NDArray[np.uint64]:
    """Shape (first, second, 4), placed so that no 32-byte row straddles two cache lines."""
    store = np.zeros(4 * first * second + 3, np.uint64)
    skip = -store.ctypes.data % _STRIP_BYTES // 8
    return store[skip : skip + 4 * first * second].reshape(first, second, 4)
