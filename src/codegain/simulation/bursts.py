"""An inner decoder's error bursts, as the words of an interleaved outer code would meet them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.simulation.chain import Chain, Positions
from codegain.simulation.montecarlo import CHUNK_BITS

GROUPS = 16
"""Chunks are dealt in turn into so many independent histograms, for the jackknife."""
CALM, BURSTING, FIRST = range(3)
"""What lies before a piece: no recent error, a recent error, or no part of the same word."""

_MOST_PIECES = 5
_LEAST_PIECE_SPAN = 400
"""In inner bits. A piece is long enough that a burst seldom spans the whole of it."""
_RECENT_BITS = 16

Histogram = NDArray[np.int64]
"""Axes: group; pieces or their wrong bits; short or long piece; what lies before it; whether it
ends in a burst; its wrong symbols, up to one more than the radius."""


@dataclass(frozen=True)
class OuterWords:
    """Words of ``n`` symbols, sent a symbol of each of ``depth`` words in turn."""

    n: int
    symbol_bits: int
    depth: int
    radius: int

    @property
    def frame_bits(self) -> int:
        return self.n * self.symbol_bits * self.depth

    @cached_property
    def piece_lengths(self) -> list[int]:
        """A word is cut into fifths, or fewer pieces if it is short."""
        pieces = max(min(self.frame_bits // _LEAST_PIECE_SPAN, _MOST_PIECES, self.n), 1)
        return [(self.n + piece) // pieces for piece in range(pieces)]


@dataclass(frozen=True)
class BurstExperiment:
    """Counts the wrong symbols in each piece of each outer word. No outer decoder is run."""

    chain: Chain
    words: OuterWords
    seed: int

    @cached_property
    def chunk_bits(self) -> int:
        block_bits = self.chain.block_bits
        whole = math.lcm(block_bits, self.words.frame_bits)
        unit = whole * -(-self.chain.width * block_bits // whole)
        return unit * max(CHUNK_BITS // unit, 1)

    def count(self, chunks: range) -> Histogram:
        histogram = np.zeros((GROUPS, 2, 2, 3, 2, self.words.radius + 2), dtype=np.int64)
        for chunk in chunks:
            rng = self.chain.generator(self.seed, chunk)
            outcome = self.chain.run(self.chunk_bits // self.chain.block_bits, rng)
            self.add(outcome.wrong_bits, histogram[chunk % GROUPS])
        return histogram

    def add(self, wrong_bits: Positions, histogram: Histogram) -> None:
        """Add one chunk's pieces to one group's histogram."""
        words, lengths = self.words, np.array(self.words.piece_lengths)
        symbols = wrong_bits // words.symbol_bits
        frame, place = np.divmod(symbols, words.n * words.depth)
        index, word = np.divmod(place, words.depth)
        piece = self._piece_of[index]
        pieces = (frame * words.depth + word) * len(lengths) + piece
        total = self.chunk_bits // (words.n * words.symbol_bits) * len(lengths)

        def per_piece(chosen: Positions) -> Positions:
            return np.bincount(chosen, minlength=total).reshape(-1, len(lengths))

        recent = -(-_RECENT_BITS // (words.symbol_bits * words.depth))
        bursting = per_piece(pieces[index >= lengths.cumsum()[piece] - recent]).clip(0, 1)
        before = np.roll(bursting, 1, axis=1)
        before[:, 0] = FIRST
        wrong = per_piece(pieces[np.diff(symbols, prepend=-1) != 0]).clip(0, words.radius + 1)
        cells = (lengths - lengths[0], before, bursting, wrong)
        flat = np.ravel_multi_index(cells, histogram.shape[1:]).ravel()
        for plane, weights in zip(histogram, (None, per_piece(pieces).ravel()), strict=True):
            plane += np.bincount(flat, weights, plane.size).astype(np.int64).reshape(plane.shape)

    @cached_property
    def _piece_of(self) -> Positions:
        lengths = self.words.piece_lengths
        return np.repeat(np.arange(len(lengths)), lengths)
