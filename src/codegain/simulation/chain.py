"""One pass from random data through the real encoder, a channel and the real decoder."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.bch import BchCode
from codegain.codes.base import Symbols
from codegain.codes.linear import LinearCode
from codegain.codes.symbols import from_bits, to_bits
from codegain.decoders.base import (
    LANES,
    ML_ERROR,
    Decoded,
    Decoder,
    LaneDecoder,
    NearlyMaximumLikelihood,
    RefillingDecoder,
    Sliced,
)
from codegain.decoders.concatenated import ConcatenatedDecoder
from codegain.decoders.erasures import decode_with_erasures
from codegain.simulation.channels import (
    BinaryErasure,
    BinarySymmetric,
    SimulatedChannel,
    random_bits,
)

if TYPE_CHECKING:
    from codegain.simulation.levels import LevelSampler

Positions = NDArray[np.intp]

_REFILLED_BITS = 1 << 23
"""Channel bits in the batch of a decoder that refills its lanes, within ``_REFILLS``."""
_REFILLED_WORK = 10
"""Rough nanoseconds to decode a channel bit. Beside a slower channel, idle lanes matter less."""
_REFILLS = (4, 256)
"""The least and the greatest number of frames for each lane."""


@dataclass(frozen=True)
class BlockErrors:
    """What went wrong in a run of blocks."""

    wrong_bits: Positions
    """Ascending positions in the information bits of all the blocks, laid end to end."""
    failed: NDArray[np.bool_]
    """Shape (blocks,)."""
    extras: Mapping[str, NDArray[Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class Chain:
    """A codec on a channel."""

    decoder: Decoder
    channel: SimulatedChannel

    @property
    def block_bits(self) -> int:
        """Information bits in a block."""
        return self.decoder.code.k * self.decoder.code.symbol_bits

    @property
    def width(self) -> int:
        """The number of blocks that the decoder should be given together."""
        if self._inner is not None:
            return self._inner.width
        if isinstance(self.decoder, RefillingDecoder):
            bits = _REFILLED_BITS / (1 + self.channel.work / _REFILLED_WORK)
            refills = int(bits) // (LANES * self.decoder.code.n)
            return LANES * min(max(refills, _REFILLS[0]), _REFILLS[1])
        return 1 if self._lanes is None else LANES

    def generator(self, seed: int, chunk: int) -> np.random.Generator:
        """The random stream of one chunk: the same on any worker, and its own on each channel."""
        stream = zlib.crc32(self.channel.stream.encode())
        return np.random.Generator(
            np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(stream, chunk)))
        )

    def run(self, blocks: int, rng: np.random.Generator, wanted: int | None = None) -> BlockErrors:
        """Send ``blocks`` random messages. Those after the first ``wanted`` may be left out."""
        if self._lanes is not None:
            shape = (-(-blocks // LANES), self.block_bits)
            messages = rng.integers(0, 1 << LANES, shape, dtype=np.uint32)
            return BlockErrors(
                self._lane_errors(messages, blocks, rng), np.zeros(blocks, dtype=bool)
            )
        symbol_bits = self.decoder.code.symbol_bits
        bits = random_bits((blocks, self.block_bits), rng)
        send = self._judged if isinstance(self.decoder, NearlyMaximumLikelihood) else self.transmit
        decoded = send(from_bits(bits, symbol_bits), rng, wanted)
        wrong = np.flatnonzero(
            to_bits(decoded.messages, symbol_bits) != bits[: len(decoded.failed)]
        )
        return BlockErrors(wrong, decoded.failed, decoded.extras)

    def transmit(
        self, messages: Symbols, rng: np.random.Generator, wanted: int | None = None
    ) -> Decoded:
        """Encode, disturb and decode a batch of shape (blocks, k). Lanes count no corrections."""
        decoder, code = self.decoder, self.decoder.code
        if isinstance(decoder, ConcatenatedDecoder) and self._inner is not None:
            sent = decoder.code.inner_messages(messages)
            inner_wanted = wanted and wanted * decoder.code.inner_blocks
            return decoder.finish(self._inner.transmit(sent, rng, inner_wanted))
        if self._lanes is not None:
            returned = messages.copy()
            returned.reshape(-1)[self._lane_errors(_sliced(messages), len(messages), rng)] ^= 1
            nothing = np.zeros(len(messages), dtype=np.int64)
            return Decoded(returned, nothing.astype(bool), nothing)
        bits = to_bits(code.encode(messages), code.symbol_bits)
        if decoder.input == "soft":
            return decoder.decode(self.channel.soft(bits, rng)[:wanted])
        if isinstance(self.channel, BinaryErasure):
            return _decode_erased(decoder, self.channel.soft(bits, rng)[:wanted])
        return decoder.decode(from_bits(self.channel.hard(bits, rng)[:wanted], code.symbol_bits))

    def _judged(self, messages: Symbols, rng: np.random.Generator, wanted: int | None) -> Decoded:
        """``transmit``, with a mark on each decoded word that is likelier than the one sent."""
        code = self.decoder.code
        sent = code.encode(messages)
        values = self.channel.soft(sent, rng)[:wanted]
        decoded = self.decoder.decode(values)
        changes = sent[:wanted].astype(np.int8) - code.encode(decoded.messages).astype(np.int8)
        likelier = (changes * values).sum(axis=1, dtype=np.float64) > 0
        return replace(decoded, extras={**decoded.extras, ML_ERROR: likelier})

    def _lane_errors(self, messages: Sliced, blocks: int, rng: np.random.Generator) -> Positions:
        """The frames stay interleaved; only the few wrong bits are put back in order."""
        assert self._lanes is not None
        received = self._sampler.draw(self._lanes.code.encode_lanes(messages), rng)
        errors = (self._lanes.decode_lanes(received) ^ messages).ravel()
        rows = np.flatnonzero(errors != 0)
        marks = np.unpackbits(errors[rows].astype("<u4").view(np.uint8), bitorder="little")
        row, lane = np.divmod(np.flatnonzero(marks.view(bool)), LANES)
        group, position = np.divmod(rows[row], self.block_bits)
        wrong = np.sort((group * LANES + lane) * self.block_bits + position)
        return wrong[: np.searchsorted(wrong, blocks * self.block_bits)]

    @cached_property
    def _lanes(self) -> LaneDecoder | None:
        if isinstance(self.decoder, LaneDecoder) and self.channel.levels(self.decoder.limit):
            return self.decoder
        return None

    @cached_property
    def _inner(self) -> "Chain | None":
        if isinstance(self.decoder, ConcatenatedDecoder) and not self.channel.held_blocks:
            return Chain(self.decoder.inner, self.channel)
        return None

    @cached_property
    def _sampler(self) -> "LevelSampler":
        from codegain.simulation.levels import LevelSampler

        assert self._lanes is not None
        hard = self.decoder.input == "hard"
        channel = BinarySymmetric(self.channel.crossover) if hard else self.channel
        levels = channel.levels(self._lanes.limit)
        assert levels is not None
        return LevelSampler.build(levels)

    def __reduce__(self) -> tuple[Any, ...]:
        return Chain, (self.decoder, self.channel)  # A worker builds its own tables.


def _decode_erased(decoder: Decoder, ratios: NDArray[np.float32]) -> Decoded:
    """A symbol is erased if any of its bits is. A failed word passes with 0 for each lost bit."""
    code = decoder.code
    symbols, marks = (
        from_bits(x.view(np.uint8), code.symbol_bits) for x in (ratios < 0, ratios == 0)
    )
    decoded = decode_with_erasures(decoder, symbols, marks != 0)
    linear = code.linear if isinstance(code, BchCode) else code
    if isinstance(linear, LinearCode) and decoded.failed.any():
        decoded.messages[decoded.failed] = linear.messages(symbols[decoded.failed])
    return decoded


def _sliced(messages: Symbols) -> Sliced:
    """Frames of bits, 32 to a group; the last group is filled with zeros."""
    blocks, length = messages.shape
    padded = np.zeros((-(-blocks // LANES), LANES // 8, 8, length), dtype=np.uint8)
    padded.reshape(-1, length)[:blocks] = messages
    padded *= (1 << np.arange(8, dtype=np.uint8))[:, None]
    octets = np.bitwise_or.reduce(padded, axis=2).swapaxes(1, 2)
    return np.ascontiguousarray(octets).view("<u4").reshape(-1, length)
