"""Binary linear codes."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.binary_map import BinaryMap, Bits, Packed, row_reduce
from codegain.support.errors import InputError


class LinearCode:
    """The code with generator matrix [I | parity]: the message, then its check bits.

    >>> LinearCode(np.ones((3, 1), np.uint8)).encode(np.array([[1, 0, 0]], np.uint8))
    array([[1, 0, 0, 1]], dtype=uint8)
    """

    symbol_bits = 1
    systematic = True
    """Whether each message bit is sent as it is."""

    def __init__(self, parity: Bits) -> None:
        self.parity = np.ascontiguousarray(parity, np.uint8)
        self.k: int = parity.shape[0]
        self.n: int = parity.shape[0] + parity.shape[1]

    @staticmethod
    def from_generator(matrix: Bits) -> LinearCode:
        """The code that sends ``message @ matrix``. The rows must be independent."""
        k = len(matrix)
        if np.array_equal(matrix[:, :k], np.eye(k, dtype=np.uint8)):
            return LinearCode(matrix[:, k:])
        return MatrixCode(matrix)

    @staticmethod
    def from_checks(matrix: Bits) -> LinearCode:
        """The code with these parity checks, its check bits as late in the word as they can be."""
        n = matrix.shape[1]
        reduced, checks = row_reduce(matrix, reversed(range(n)))
        information = np.delete(np.arange(n), checks)
        generator = np.zeros((len(information), n), np.uint8)
        generator[np.arange(len(information)), information] = 1
        generator[:, checks] = reduced[: len(checks), information].T
        return LinearCode.from_generator(generator)

    @property
    def information(self) -> NDArray[np.intp]:
        """The k positions from which the message is read."""
        return np.arange(self.k)

    @property
    def natural_order(self) -> NDArray[np.intp]:
        """The positions in the order of the code's construction, where its trellis is small."""
        return np.arange(self.n)

    @property
    def generator_matrix(self) -> Bits:
        return np.hstack([np.eye(self.k, dtype=np.uint8), self.parity])

    @property
    def check_matrix(self) -> Bits:
        matrix = np.zeros((self.n - self.k, self.n), np.uint8)
        matrix[:, self.information] = self.parity.T
        checks = np.delete(np.arange(self.n), self.information)
        matrix[np.arange(len(checks)), checks] = 1
        return matrix

    def encode(self, messages: Symbols) -> Bits:
        bits = np.asarray(messages, np.uint8)
        return np.hstack([bits, self._check_bits(bits)])

    def messages(self, words: NDArray[Any]) -> Bits:
        """The messages that words hold in their information positions."""
        return np.ascontiguousarray(words[:, : self.k], np.uint8)

    def syndromes(self, words: NDArray[Any]) -> Packed:
        return self._syndromes.packed(words)

    def extended(self) -> LinearCode:
        """The code's systematic form, with an overall parity bit at the end."""
        return ExtendedCode(self)

    @cached_property
    def _check_bits(self) -> BinaryMap:
        return BinaryMap(self.parity)

    @cached_property
    def _syndromes(self) -> BinaryMap:
        return BinaryMap(self.check_matrix.T)


class ExtendedCode(LinearCode):
    """A message-first code, ``base``, with an overall parity bit."""

    def __init__(self, base: LinearCode) -> None:
        overall = 1 ^ np.bitwise_xor.reduce(base.parity, axis=1, keepdims=True)
        super().__init__(np.hstack([base.parity, overall]))
        self.base = base


class MatrixCode(LinearCode):
    """A code by any generator matrix. ``parity`` is that of its systematic form."""

    def __init__(self, matrix: Bits) -> None:
        k, n = matrix.shape
        units_first = np.argsort(matrix.sum(axis=0) != 1, kind="stable").tolist()
        reduced, pivots = row_reduce(np.hstack([matrix, np.eye(k, dtype=np.uint8)]), units_first)
        if len(pivots) < k:
            rows = [str(row + 1) for row in np.flatnonzero(reduced[-1, n:])]
            named = ", ".join(rows[:8]) + (", ..." if len(rows) > 8 else "")
            cause = f"rows {named} add up to zero" if len(rows) > 1 else f"row {named} is zero"
            raise InputError(f"the rows of a generator matrix must be independent, but {cause}")
        super().__init__(np.delete(reduced[:, :n], pivots, axis=1))
        self._matrix, self._pivots, self._inverse = matrix, np.array(pivots), reduced[:, n:]
        self.systematic = int(self._inverse.sum()) == k

    @property
    def information(self) -> NDArray[np.intp]:
        return self._pivots

    @property
    def generator_matrix(self) -> Bits:
        return self._matrix

    def encode(self, messages: Symbols) -> Bits:
        return self._words(np.asarray(messages, np.uint8))

    def messages(self, words: NDArray[Any]) -> Bits:
        return self._messages(words[:, self._pivots])

    @cached_property
    def _words(self) -> BinaryMap:
        return BinaryMap(self._matrix)

    @cached_property
    def _messages(self) -> BinaryMap:
        return BinaryMap(self._inverse)
