"""A binary code that is given by a sparse parity-check matrix."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from codegain.codes.base import Symbols
from codegain.codes.binary_map import Bits
from codegain.codes.ldpc.elimination import Elimination, eliminate
from codegain.codes.ldpc.graph import Indices, TannerGraph
from codegain.codes.linear import LinearCode


@dataclass(frozen=True, eq=False)
class LdpcCode:
    """A word is the columns ``sent``, in order, and then ``fill`` zeros.

    The message is in the first columns, if the last ones can hold the check bits.
    """

    graph: TannerGraph
    sent: Indices
    fill: int = 0
    further: tuple[list[int], ...] = ()
    """Checks that the encoder also meets, and the decoder does not use."""

    symbol_bits = 1

    @property
    def n(self) -> int:
        return len(self.sent) + self.fill

    @property
    def k(self) -> int:
        return len(self.information)

    @cached_property
    def information(self) -> Indices:
        """The columns that hold the message."""
        return self._elimination.information

    @property
    def punctured(self) -> Indices:
        return np.delete(np.arange(self.graph.columns), self.sent)

    @cached_property
    def layers(self) -> TannerGraph:
        """The checks in a decoder's order: those with fewer punctured bits can speak sooner."""
        graph = self.graph
        unheard = graph.rows[np.isin(graph.neighbours, self.punctured)]
        order = np.argsort(np.bincount(unheard, minlength=graph.checks), kind="stable")
        rows = np.argsort(order)[graph.rows]
        return TannerGraph.from_ones((graph.checks, graph.columns), rows, graph.neighbours)

    def encode(self, messages: Symbols) -> Bits:
        from codegain.codes.ldpc.kernel import FRAMES, encode_frames
        from codegain.numerics.vectors import aligned_vectors

        bits = np.ascontiguousarray(messages, np.uint8)
        if bits.shape[1:] != (self.k,):
            raise ValueError(f"messages must have the shape (blocks, {self.k}), got {bits.shape}")
        words = np.zeros((len(bits), self.n), np.uint8)
        count = self._elimination.columns + len(self._elimination.left)
        for start in range(0, len(bits), FRAMES):
            part, cells = slice(start, start + FRAMES), aligned_vectors(count).view(np.uint8)
            encode_frames(bits[part], self.information, *self._sums, self.sent, cells, words[part])
        return words

    @cached_property
    def linear(self) -> LinearCode:
        """The same code and encoder, with dense matrices."""
        return LinearCode.from_generator(self.encode(np.eye(self.k, dtype=np.uint8)))

    @cached_property
    def _elimination(self) -> Elimination:
        graph = self.graph
        if self.further:
            graph = TannerGraph.from_lists(graph.columns, [*graph.lists(), *self.further])
        return eliminate(graph)

    @cached_property
    def _sums(self) -> tuple[Indices, Indices, Indices]:
        return self._elimination.sums()

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker builds its own tables."""
        return LdpcCode, (self.graph, self.sent, self.fill, self.further)
