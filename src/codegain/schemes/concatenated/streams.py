"""A stream of bits through both codes of a concatenation."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.decoders.base import Decoded
from codegain.model.streams import ChunkStream, decode_blocks, encode_blocks
from codegain.schemes.concatenated.parts import Parts

_BYTE_PADDING = 7


def encode(parts: Parts, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
    """Whole outer frames go in. Zeros fill the last word of an inner block code."""
    code, stream = parts.decoder.code, parts.stream
    if parts.decoder.offset:
        return encode_blocks(parts.facts, code, chunks)
    middle = (words.ravel() for words in encode_blocks(parts.facts, code.outer, chunks))
    if stream is not None:
        return stream.encode(ChunkStream(middle))
    return encode_blocks(parts.facts, code.inner, ChunkStream(middle, pad=True))


def decode(
    parts: Parts,
    chunks: Iterable[NDArray[Any]],
    *,
    soft: bool,
    between: Callable[[Symbols], Symbols] = np.asarray,
) -> Iterator[Decoded]:
    """The outer decoder's words, with the corrections of both. ``between`` may derandomise."""
    decoder, stream = parts.decoder, parts.stream
    if parts.decoder.offset:
        yield from decode_blocks(parts.facts, decoder, chunks, soft=soft)
        return
    inner, outer = decoder.code.inner, decoder.code.outer
    if stream is not None:
        batches, spare = stream.decode(chunks, soft=soft), _BYTE_PADDING
    else:
        batches = decode_blocks(parts.facts, decoder.inner, chunks, soft=soft, inner=True)
        spare = inner.k * inner.symbol_bits + _BYTE_PADDING
    ledger = _Ledger(outer.n * outer.symbol_bits)
    middle = ChunkStream(map(between, map(ledger.enter, batches)), spare=spare)
    for words in decode_blocks(parts.facts, decoder.outer, middle, soft=False):
        yield replace(words, corrections=words.corrections + ledger.settle(len(words.failed)))


class _Ledger:
    """Credits each inner block's corrections to the outer frame in which the block starts."""

    def __init__(self, frame_bits: int) -> None:
        self._frame_bits = frame_bits
        self._position = 0
        """Bits entered, counted from the first frame that is not yet settled."""
        self._owed = np.zeros(0, dtype=np.int64)

    def enter(self, batch: Decoded) -> Symbols:
        """Note a batch of the inner decoder's, and give its bits."""
        blocks = len(batch.corrections)
        starts = self._position + np.arange(blocks) * (batch.messages.size // max(blocks, 1))
        self._position += batch.messages.size
        frames = self._position // self._frame_bits + 1
        self._owed = np.pad(self._owed, (0, frames - len(self._owed)))
        np.add.at(self._owed, starts // self._frame_bits, batch.corrections)
        return batch.messages.ravel()

    def settle(self, frames: int) -> NDArray[np.int64]:
        """The corrections of the next few frames."""
        due, self._owed = self._owed[:frames], self._owed[frames:]
        self._position -= frames * self._frame_bits
        return due
