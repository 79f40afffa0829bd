"""A turbo code on the CCSDS component, with any permutation and any choice of outputs."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.turbo import ccsds
from codegain.codes.turbo.component import MEMORY, OUTPUTS
from codegain.numerics.jit import kernel


class Sources(NamedTuple):
    """Where each bit of a codeword comes from. Encoder a is 0, and b is 1."""

    encoder: NDArray[np.intp]
    step: NDArray[np.intp]
    output: NDArray[np.intp]


@dataclass(frozen=True)
class TurboCode:
    """After the message, each encoder takes four steps of its own that bring it to state 0.

    Every step of ``pattern`` sends 0a, the message bit, and none sends 0b.
    """

    permutation: tuple[int, ...] = field(repr=False)
    pattern: ccsds.Pattern
    symbol_bits = 1

    @property
    def k(self) -> int:
        return len(self.permutation)

    @property
    def steps(self) -> int:
        return self.k + MEMORY

    @property
    def n(self) -> int:
        return len(self.sources.step)

    @cached_property
    def orders(self) -> NDArray[np.uint32]:
        """Shape (2, k): the message bit that each encoder reads at each step."""
        return np.array([range(self.k), self.permutation], np.uint32)

    @cached_property
    def sources(self) -> Sources:
        period = [
            ("ab".index(name[1]), step, int(name[0]))
            for step, names in enumerate(self.pattern)
            for name in names
        ]
        starts = np.arange(0, self.steps, len(self.pattern))
        sent = (np.array(period) + starts[:, None, None] * [0, 1, 0]).reshape(-1, 3)
        return Sources(*sent[sent[:, 1] < self.steps].T)

    def encode(self, messages: Symbols) -> Symbols:
        """A batch of shape (blocks, k) to one of shape (blocks, n)."""
        if messages.shape[1:] != (self.k,):
            raise ValueError(f"messages must have shape (blocks, {self.k}), got {messages.shape}")
        words = np.empty((len(messages), self.n), np.uint8)
        _encode(np.ascontiguousarray(messages, np.uint8), self.orders, *self._taps, words)
        return words

    def disagreements(self, messages: Symbols, ratios: NDArray[np.float32]) -> NDArray[np.int64]:
        """For each message, how many ratios speak against its codeword."""
        counts = np.empty(len(messages), np.int64)
        _count_against(self.encode(messages), ratios, counts)
        return counts

    @cached_property
    def _taps(self) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """For each sent bit, the place of its branch, and its value on all 32 as one word."""
        encoder, step, output = self.sources
        truths = (np.array(OUTPUTS, np.uint32) << np.arange(32, dtype=np.uint32)).sum(axis=1)
        return (encoder * self.steps + step).astype(np.uint32), truths[output].astype(np.uint32)

    def __reduce__(self) -> tuple[Any, ...]:
        return TurboCode, (self.permutation, self.pattern)  # A worker builds its own tables.


@cache
def ccsds_turbo(k: int, rate: Fraction) -> TurboCode:
    """One of the standard's 16 codes."""
    return TurboCode(ccsds.permutation(k), ccsds.PATTERNS[rate])


@kernel()
def _encode(messages: Any, orders: Any, places: Any, truths: Any, words: Any) -> None:
    k = messages.shape[1]
    branches = np.empty((2, k + MEMORY), np.uint8)
    flat = branches.reshape(-1)
    for block in range(len(messages)):
        message, word = messages[block], words[block]
        for encoder in range(2):
            order, taken = orders[encoder], branches[encoder]
            w1 = w2 = w3 = w4 = 0
            for step in range(k + MEMORY):
                w0 = message[order[step]] ^ w3 ^ w4 if step < k else 0
                taken[step] = w0 << 4 | w1 << 3 | w2 << 2 | w3 << 1 | w4
                w1, w2, w3, w4 = w0, w1, w2, w3
        for bit in range(len(word)):
            word[bit] = truths[bit] >> flat[places[bit]] & 1


@kernel(allocates=False)
def _count_against(words: Any, ratios: Any, counts: Any) -> None:
    for block in range(len(words)):
        word, heard, count = words[block], ratios[block], 0
        for bit in range(len(word)):
            count += (heard[bit] > 0) & (word[bit] == 1) | (heard[bit] < 0) & (word[bit] == 0)
        counts[block] = count
