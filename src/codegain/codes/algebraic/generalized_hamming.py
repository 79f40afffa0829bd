"""Dorsch and Miller's generalized Hamming code (NASA TN D-5775, 1970, equation 1)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.fields import Field
from codegain.codes.symbols import symbol_type


@dataclass(frozen=True)
class GeneralizedHammingCode:
    """The words with a1 = a3 + a4 + ... + an and a2 = a3 + a4 z + ... + an z^(n-3).

    A word is held in the order in which the report's encoder sends it: an, ..., a3, a2, a1.

    >>> GeneralizedHammingCode(Field(0x43), 6).encode(np.array([[1, 0, 0, 5]], np.uint8)).tolist()
    [[1, 0, 0, 5, 13, 4]]
    """

    field: Field
    n: int

    @property
    def k(self) -> int:
        return self.n - 2

    @property
    def symbol_bits(self) -> int:
        return self.field.m

    @cached_property
    def check_matrix(self) -> NDArray[np.uint16]:
        """The report's H, with its columns in the order of sending."""
        multipliers = [self.field.power(u) for u in reversed(range(self.k))]
        return np.array([[1] * self.k + [0, 1], [*multipliers, 1, 0]], np.uint16)

    def sums(self, elements: Symbols) -> tuple[Symbols, Symbols]:
        """H times each row of ``elements``: a1 and a2 of messages, q1 and q2 of words."""
        by_place = np.ascontiguousarray(elements.T)
        q1, q2 = (
            np.bitwise_xor.reduce(self.field.products(row[: len(by_place), None], by_place))
            for row in self.check_matrix
        )
        return q1, q2

    def encode(self, messages: Symbols) -> Symbols:
        a1, a2 = self.sums(messages)
        return np.column_stack([messages, a2, a1]).astype(symbol_type(self.field.m))
