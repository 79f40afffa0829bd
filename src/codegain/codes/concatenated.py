"""One code inside another."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols
from codegain.codes.framed import Framed
from codegain.codes.symbols import regroup


def words_of(code: Code) -> NDArray[np.intp]:
    """The word that each information symbol belongs to. A block that is no frame is one word."""
    return np.asarray(code.word_of if isinstance(code, Framed) else np.zeros(code.k), dtype=np.intp)


@dataclass(frozen=True)
class ConcatenatedCode(Framed):
    """A binary code whose block is the fewest outer blocks that fill whole inner blocks.

    With an ``offset``, the outer words start that many bits after the inner words do. The bits
    pushed out at the end of the block come round to its start, and a block holds at least two
    outer blocks, so that each meets the inner words just as it would in an endless stream.
    """

    outer: Code
    inner: Code
    offset: int = 0

    symbol_bits = 1

    @property
    def middle_bits(self) -> int:
        """The bits that pass between the two codes in a block."""
        outer_bits = self.outer.n * self.outer.symbol_bits * (2 if self.offset else 1)
        return math.lcm(outer_bits, self.inner.k * self.inner.symbol_bits)

    @property
    def outer_blocks(self) -> int:
        return self.middle_bits // (self.outer.n * self.outer.symbol_bits)

    @property
    def inner_blocks(self) -> int:
        return self.middle_bits // (self.inner.k * self.inner.symbol_bits)

    @property
    def n(self) -> int:
        return self.inner_blocks * self.inner.n * self.inner.symbol_bits

    @property
    def k(self) -> int:
        return self.outer_blocks * self.outer.k * self.outer.symbol_bits

    @cached_property
    def word_of(self) -> NDArray[np.intp]:
        """The outer word that each information bit belongs to."""
        in_block = np.repeat(words_of(self.outer), self.outer.symbol_bits)
        firsts = np.arange(self.outer_blocks) * (in_block.max() + 1)
        return np.asarray(firsts[:, None] + in_block).ravel()

    def inner_messages(self, messages: Symbols) -> Symbols:
        """The outer code words, cut into the inner code's messages."""
        outer, inner = self.outer, self.inner
        words = outer.encode(regroup(messages, 1, outer.symbol_bits).reshape(-1, outer.k))
        blocks = words.reshape(len(messages), self.outer_blocks * outer.n)
        shifted = _shifted(blocks, outer.symbol_bits, self.offset, inner.symbol_bits)
        return shifted.reshape(-1, inner.k)

    def outer_words(self, inner_messages: Symbols) -> Symbols:
        """The inner code's messages, put back together as outer words."""
        outer, inner = self.outer, self.inner
        blocks = inner_messages.reshape(-1, self.inner_blocks * inner.k)
        shifted = _shifted(blocks, inner.symbol_bits, -self.offset, outer.symbol_bits)
        return shifted.reshape(-1, outer.n)

    def encode(self, messages: Symbols) -> Symbols:
        words = self.inner.encode(self.inner_messages(messages))
        return regroup(words, self.inner.symbol_bits, 1).reshape(-1, self.n)


def _shifted(blocks: Symbols, bits: int, shift: int, new_bits: int) -> Symbols:
    """Each block turned ``shift`` bits to the right, in symbols of ``new_bits`` bits."""
    if not shift:
        return regroup(blocks, bits, new_bits)
    return regroup(np.roll(regroup(blocks, bits, 1), shift, axis=1), 1, new_bits)
