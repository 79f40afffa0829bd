"""Orthogonal, simplex and biorthogonal codes: the rows of Sylvester's Hadamard matrix."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols


@dataclass(frozen=True)
class HadamardCode:
    """Row r has the parity of ``r & x`` at position x.

    An orthogonal code sends the row that its data word numbers, and a simplex code drops
    position 0. A biorthogonal code has Mariner 9's dictionary (Garner 2020): the first data bit
    complements the row, and the differences of neighbouring data bits number it, lowest bit
    first, so that complementary data words get opposite signals. ``inverted`` complements every
    word, as Garner's (8,3) example does.
    """

    signalling: str
    k: int
    inverted: bool = False
    symbol_bits = 1

    @property
    def signed(self) -> bool:
        """Whether the complement of a row is a code word too."""
        return self.signalling == "biorthogonal"

    @property
    def order(self) -> int:
        """The size of the Hadamard matrix."""
        return 1 << (self.k - self.signed)

    @property
    def n(self) -> int:
        return self.order - (self.signalling == "simplex")

    def encode(self, messages: Symbols) -> Symbols:
        kind = np.min_scalar_type(self.order - 1)
        digits = messages[:, :-1] ^ messages[:, 1:] if self.signed else messages[:, ::-1]
        rows = (digits @ (1 << np.arange(digits.shape[1]))).astype(kind)
        positions = np.arange(self.order - self.n, self.order, dtype=kind)
        words: Symbols = np.bitwise_count(rows[:, None] & positions)
        words += messages[:, :1] ^ self.inverted if self.signed else self.inverted
        words &= 1
        return words

    def data_words(self, rows: NDArray[np.intp], complemented: NDArray[np.bool_]) -> Symbols:
        """The messages that send these rows, or in a biorthogonal code their complements."""
        digits = (rows[:, None] >> np.arange(self.k - self.signed) & 1).astype(np.uint8)
        if not self.signed:
            return digits[:, ::-1]
        return np.bitwise_xor.accumulate(np.column_stack([complemented, digits]), axis=1)
