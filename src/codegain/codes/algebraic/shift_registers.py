"""Dorsch and Miller's bit-serial encoder (NASA TN D-5775, 1970, "Hardware"), clock by clock.

It uses flip-flops and XOR gates alone, and none of the field's tables. Each flip-flop is an
array, so that a batch of words runs side by side.
"""

from dataclasses import dataclass

import numpy as np

from codegain.codes.base import Symbols
from codegain.codes.symbols import from_bits, to_bits


class Register:
    """s flip-flops, left to right the coefficients of 1, z, ... z^(s-1), with p(z)'s taps."""

    def __init__(self, polynomial: int, words: int) -> None:
        s = polynomial.bit_length() - 1
        self.taps = [i for i in range(1, s) if polynomial >> i & 1]
        self.cells: Symbols = np.zeros((s, words), np.uint8)

    def shift(self, bit: Symbols) -> Symbols:
        """One shift to the right, with ``bit`` coming in; returns the bit that leaves."""
        leaving: Symbols = self.cells[-1]
        self.cells = np.vstack([bit, self.cells[:-1]])
        return leaving

    def add(self, element: Symbols) -> None:
        """s shifts with S1 = 0: the contents go round once, and the input is added on the way."""
        for bit in element:
            self.shift(self.cells[-1] ^ bit)

    def multiply_by_z(self) -> None:
        """One shift to the right with S1 = 1."""
        feedback = self.shift(self.cells[-1])
        self.cells[self.taps] ^= feedback

    def divide_by_z(self) -> None:
        """One shift to the left with S1 = 1."""
        self.cells[self.taps] ^= self.cells[0]
        self.cells = np.roll(self.cells, -1, axis=0)


@dataclass(frozen=True)
class SerialEncoder:
    """The generalized Hamming code of length n on the primitive polynomial p(z)."""

    polynomial: int
    n: int

    @property
    def k(self) -> int:
        return self.n - 2

    @property
    def symbol_bits(self) -> int:
        return self.polynomial.bit_length() - 1

    def serial(self, symbols: Symbols) -> Symbols:
        """Shape (words, elements) to (elements, s, words): the bits in their order of arrival."""
        s = self.symbol_bits
        return to_bits(symbols, s).T.reshape(symbols.shape[1], s, len(symbols)).copy()

    def parallel(self, elements: Symbols) -> Symbols:
        """The inverse of ``serial``."""
        count, s, words = elements.shape
        return from_bits(elements.reshape(count * s, words).T, s)

    def load(self, elements: Symbols) -> tuple[Register, Register]:
        """Y1 and Y2 after the information elements, an first: step b comes between steps a."""
        y1, y2 = (Register(self.polynomial, elements.shape[2]) for _ in range(2))
        for index, element in enumerate(elements):
            if index:
                y2.multiply_by_z()
            y1.add(element)
            y2.add(element)
        return y1, y2

    def unload(self, y1: Register, y2: Register) -> Symbols:
        """With S2 switched, 2s shifts send out Y2 and, through it, Y1."""
        s, words = y1.cells.shape
        zero = np.zeros(words, np.uint8)
        bits = np.array([y2.shift(y1.shift(zero)) for _ in range(2 * s)])
        return bits.reshape(2, s, words)

    def encode(self, messages: Symbols) -> Symbols:
        elements = self.serial(messages)
        return self.parallel(np.concatenate([elements, self.unload(*self.load(elements))]))
