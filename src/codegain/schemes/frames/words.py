"""The block code and the randomiser of a frame: all that lies between two markers."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.randomisers import sequence
from codegain.codes.symbols import from_bits, regroup, to_bits
from codegain.decoders.base import Decoded, Decoder
from codegain.decoders.markers import Received
from codegain.decoders.turbo.base import SETTLED, IterativeTurboDecoder
from codegain.model.facts import CodeFacts
from codegain.model.framing import Framing
from codegain.model.scheme import Scheme
from codegain.model.streams import ChunkStream, decode_blocks
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.frames.standards import layers

Flags = NDArray[np.bool_]

_CONVERGENCE_NATS = 0.19
"""Per check bit, for an iterative decoder that ends on a code word. Noise does so more rarely."""
_TURNED_BITS = 6
"""Errors of probability p lead the right bits by so many in about p^6 of the words."""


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
    overruled: NDArray[np.int64]
    """Shape (frames, 2). For a doubted word of a cyclic code: over how many bytes from its start,
    and from its end, the decoder overruled more of them than not."""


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

    def takes(self, bits: Symbols) -> bool:
        """Whether these n bits, added to a word, make another word."""
        zero = self.encode(np.zeros((1, self.k), np.uint8))
        found = self.decode(zero ^ bits, np.zeros(1, bool), np.zeros(1, bool), False)
        return bool(found.good[0] and not found.corrections[0])

    def decode(self, rows: Received, inverted: Flags, doubted: Flags, erasures: bool) -> Contents:
        """Decode rows of n soft values or bits, or of the code's symbols. They are changed.

        A word is ``doubted`` if no marker follows it, which is a sign of a slip or a fade.
        """
        count, soft = len(rows), rows.dtype != np.uint8
        overruled = np.zeros((count, 2), np.int64)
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
            good = np.ones(count, bool)
            return Contents(data, good, np.zeros(count, np.int64), np.zeros(count), overruled)
        found = self._decoded(self.decoder, rows, erasures)
        data, good = regroup(found.messages, m, 8), ~found.failed
        if isinstance(self.decoder, IterativeTurboDecoder) and doubted.any():
            # It has no checks, and after damage at one end it leaves a few weak, wrong bits.
            strict = replace(self.decoder, doubtful=SETTLED)
            good[doubted] &= ~self._decoded(strict, rows[doubted], erasures).failed
        if soft:
            good &= self.are_heard(rows)
        if self.decoder.input == "soft":
            nats = np.full(count, _CONVERGENCE_NATS * (self.n - self.k))
        else:
            nats = self._sphere_nats[np.minimum(found.corrections, len(self._sphere_nats) - 1)]
            if (chosen := doubted & good).any():
                wrong = self._overruled_bits(rows[chosen], data[chosen])
                leads = _leads(np.packbits(wrong, axis=1) != 0)
                overruled[chosen] = np.logical_or.accumulate(leads[..., ::-1] > 0, 2).sum(axis=2)
        return Contents(data, good, found.corrections.astype(np.int64), nats * good, overruled)

    def turn_over(self, rows: Received, data: Symbols) -> Flags:
        """Whether the polarity changes near an end of each row, which ``decode`` has been given."""
        return np.asarray(_leads(self._overruled_bits(rows, data)).max(axis=(1, 2)) >= _TURNED_BITS)

    def are_heard(self, rows: Received) -> Flags:
        """Whether each row has enough soft values that are not 0, which satisfies every check."""
        step = self.k // 64 | 1  # A sample will do.
        return np.asarray(2 * np.count_nonzero(rows[:, ::step], axis=1) > self.k // step)

    def are_constant(self, data: Symbols) -> Flags:
        """Whether each message is sent as all zeros or all ones, as silence would be read."""
        constant = (data[:, 0] ^ self._message_mask[0]) % 255 == 0
        sent = data[constant] ^ self._message_mask
        constant[constant] = (sent == sent[:, :1]).all(axis=1)
        return np.asarray(constant)

    @cached_property
    def _message_mask(self) -> Symbols:
        return np.packbits(self._word_mask[: self.k])

    def _decoded(self, decoder: Decoder, rows: Received, erasures: bool) -> Decoded:
        assert self.outer is not None
        m = decoder.code.symbol_bits
        facts = CodeFacts(self.outer.name, self.outer.code_rate, symbol_bits=m)
        stream = ChunkStream([rows.ravel()], erasures=erasures)
        (found,) = decode_blocks(facts, decoder, stream, soft=rows.dtype != np.uint8, inner=True)
        return found

    def _overruled_bits(self, rows: Received, data: Symbols) -> Flags:
        received = to_bits(rows, self.n // rows.shape[1]) if rows.dtype == np.uint8 else rows < 0
        return np.asarray(self.encode(np.unpackbits(data, axis=1)) ^ self._word_mask != received)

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


def _leads(wrong: Flags) -> NDArray[np.int64]:
    """Shape (rows, 2, places): by how many the wrong places lead the right, from either end."""
    return np.cumsum(np.where(np.stack([wrong, wrong[:, ::-1]], axis=1), 1, -1), axis=2)
