"""The block code and the randomiser of a frame: all that lies between two markers."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.randomisers import sequence
from codegain.codes.symbols import from_bits, regroup, to_bits
from codegain.decoders.base import Decoder
from codegain.decoders.markers import Received
from codegain.model.facts import CodeFacts
from codegain.model.framing import Framing
from codegain.model.scheme import Scheme
from codegain.model.streams import ChunkStream, decode_blocks
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.frames.standards import layers

Flags = NDArray[np.bool_]

_CONVERGENCE_NATS = 0.19
"""Per check bit, for an iterative decoder that ends on a code word. Noise does so more rarely."""


@dataclass
class Table:
    """Arrays with an entry for each frame."""

    def __getitem__(self, chosen: Any) -> Self:
        return type(self)(*(getattr(self, each.name)[chosen] for each in fields(self)))

    def __add__(self, other: Self) -> Self:
        pairs = ((getattr(self, each.name), getattr(other, each.name)) for each in fields(self))
        return type(self)(*map(np.concatenate, pairs))


@dataclass
class Contents(Table):
    """What a decoder made of the symbols after some markers."""

    data: Symbols
    """Shape (frames, bytes)."""
    good: Flags
    corrections: NDArray[np.int64]
    nats: NDArray[np.float64]
    """Noise decodes as well as this with a probability of about exp(-nats)."""
    firm: Flags
    """False if the data may be wrong, should the next marker show a slip or a new polarity."""


@dataclass(frozen=True, eq=False)
class Words:
    """With no block code, a word is the frame itself."""

    framing: Framing
    outer: Scheme | None

    @classmethod
    def of(cls, scheme: Scheme) -> Words:
        assert scheme.frames is not None
        return cls(scheme.frames, layers(scheme)[0])

    @cached_property
    def decoder(self) -> Decoder | None:
        return self.outer.frame_decoder() if self.outer else None

    @property
    def n(self) -> int:
        """The bits that are sent for a word."""
        return self.decoder.code.n * self.decoder.code.symbol_bits if self.decoder else self.k

    @property
    def k(self) -> int:
        if self.decoder:
            return self.decoder.code.k * self.decoder.code.symbol_bits
        return 8 * (self.framing.frame_bytes or 0)

    def mask(self, bits: int) -> Symbols:
        """What the randomiser adds to so many bits."""
        used = self.framing.randomiser
        return sequence(used.first, used.taps, bits) if used else np.zeros(bits, np.uint8)

    @cached_property
    def _word_mask(self) -> Symbols:
        return np.zeros(self.n, np.uint8) if self.framing.randomised_first else self.mask(self.n)

    def encode(self, messages: Symbols) -> Symbols:
        """Rows of k bits to rows of n."""
        if self.decoder:
            m = self.decoder.code.symbol_bits
            messages = to_bits(self.decoder.code.encode(from_bits(messages, m)), m)
        return messages ^ self._word_mask

    def decode(self, rows: Received, inverted: Flags, erasures: bool) -> Contents:
        """Decode rows of n soft values or bits, or of the code's symbols. They are changed."""
        count, soft = len(rows), rows.dtype != np.uint8
        m = self.decoder.code.symbol_bits if self.decoder else 1
        if soft:
            rows[inverted] *= -1
            if self._word_mask.any():
                rows *= 1 - 2 * self._word_mask.astype(np.float32)
        else:
            rows = from_bits(rows, m) if rows.shape[1] == self.n else rows
            rows ^= from_bits(self._word_mask, m)
            rows[inverted] ^= (1 << m) - 1
        if self.decoder is None or not count:
            data = regroup(rows[:, : self.k // m].astype(np.uint8, copy=False), m, 8)
            good, firm = np.ones(count, bool), np.zeros(count, bool)
            return Contents(data, good, np.zeros(count, np.int64), np.zeros(count), firm)
        assert self.outer is not None
        facts = CodeFacts(self.outer.name, self.outer.code_rate, symbol_bits=m)
        stream = ChunkStream([rows.ravel()], erasures=erasures)
        (found,) = decode_blocks(facts, self.decoder, stream, soft=soft, inner=True)
        data, good = regroup(found.messages, m, 8), ~found.failed
        if self.decoder.input == "soft":
            if soft:  # Erasures alone satisfy every check.
                good &= 2 * np.count_nonzero(rows[:, ::7], axis=1) > self.k // 7
            nats = np.full(count, _CONVERGENCE_NATS * (self.n - self.k))
            firm = np.ones(count, bool)
        else:
            nats = self._sphere_nats[np.minimum(found.corrections, len(self._sphere_nats) - 1)]
            # A cyclic code takes a complement, or a shift by whole symbols, for another word.
            opening = from_bits((rows[:, :8] < 0).view(np.uint8), 8) if soft else rows[:, : 8 // m]
            firm = regroup(opening, 8 if soft else m, 8)[:, 0] == data[:, 0]
        return Contents(data, good, found.corrections.astype(np.int64), nats * good, firm)

    @cached_property
    def _sphere_nats(self) -> NDArray[np.float64]:
        """By the number of corrections: how little of the space lies so near to a code word."""
        code = self.outer.code if self.outer else None
        assert isinstance(code, BlockFacts)  # Its n leaves out a filler bit, which checks nothing.
        q, n, checks = code.q, code.depth * code.n, code.depth * (code.n - code.k)
        left = [checks * math.log(q)]
        for errors in range(checks):
            left.append(left[-1] - math.log((n - errors) * (q - 1) / (errors + 1)))
        return np.maximum(left, 0.0)
