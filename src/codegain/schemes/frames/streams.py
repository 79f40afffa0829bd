"""``encode`` and ``decode`` for a scheme that has a framing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.convolutional.encoder import encode_stream
from codegain.codes.randomisers import hex_bits
from codegain.codes.symbols import from_bits, regroup, to_bits
from codegain.decoders.base import Decoded, Decoder, RefillingDecoder
from codegain.decoders.markers import Marker, Received, signed
from codegain.decoders.soft_values import INTEGER_REACH, stream_in_range
from codegain.model.scheme import Scheme
from codegain.model.streams import CHUNK_ELEMENTS, ChunkStream, remark, whole_blocks
from codegain.schemes.concatenated import streams as concatenated
from codegain.schemes.concatenated.scheme import ConcatenatedScheme
from codegain.schemes.convolutional.framing import quantised
from codegain.schemes.convolutional.viterbi import ViterbiScheme
from codegain.schemes.frames.convolved import Convolved
from codegain.schemes.frames.reception import Frames
from codegain.schemes.frames.standards import MAX_FRAME_BYTES, layers
from codegain.schemes.frames.telecommand import CommandReceiver
from codegain.schemes.frames.telemetry import Receiver
from codegain.schemes.frames.words import Words
from codegain.support.errors import InputError, TooLargeError

_FILL = "55"


def encode(scheme: Scheme, source: ChunkStream) -> Iterator[Symbols]:
    """The source and the result are in the scheme's own symbols."""
    words, inner = Words.of(scheme), layers(scheme)[1]
    size = scheme.code.symbol_bits
    sent = (_laid_out(words, frames).ravel() for frames in _frames(scheme, words, source))
    if inner is None:
        return (from_bits(bits, size) for bits in sent)
    if words.framing.marker:
        assert isinstance(inner, ViterbiScheme)
        return encode_stream(inner.code.taps, sent)
    if isinstance(scheme, ConcatenatedScheme):
        inner = scheme.parts.stream or inner
    return inner.encode(ChunkStream(sent))


def receive(scheme: Scheme, source: ChunkStream, *, soft: bool) -> Iterator[Frames]:
    """Find and decode marked frames."""
    words, inner = Words.of(scheme), layers(scheme)[1]
    values: Iterable[Received] = source if soft else _bits(source, scheme.code.symbol_bits)
    if words.decoder and words.decoder.input == "soft":
        _check_can_fail(scheme, words.decoder)
    if words.framing.command:
        return CommandReceiver(words, source.erasures).receive(values)
    bits = hex_bits(words.framing.marker)
    if inner is None:
        packed = not soft and scheme.code.symbol_bits == 8
        receiver = Receiver(Marker(bits), words, None, source.erasures, packed)
        return receiver.receive(source if packed else values)
    assert isinstance(inner, ViterbiScheme)
    inner.code.refuse_if_catastrophic("be decoded as an endless stream")
    if soft and inner.quantiser:
        values = quantised(values, inner.quantiser)
    values = (stream_in_range(chunk, INTEGER_REACH) if soft else signed(chunk) for chunk in values)
    marker = Marker(bits, inner.code.taps)
    return Receiver(marker, words, Convolved(inner, marker, words), False).receive(values)


def decode_unmarked(scheme: Scheme, source: ChunkStream, *, soft: bool) -> Iterator[Decoded]:
    """Frames that follow each other from the start of the stream."""
    words = Words.of(scheme)
    if isinstance(scheme, ConcatenatedScheme):
        mask = _Mask(words.mask(words.n))
        return concatenated.decode(scheme.parts, source, soft=soft, between=mask.remove)
    if words.outer is None:
        return _unmasked(scheme.decode(source, soft=soft), _Mask(words.mask(words.n)))
    if not words.framing.randomised_first:
        mask = _Mask(from_bits(words.mask(words.n), 1 if soft else scheme.code.symbol_bits))
        source = replace(source, chunks=map(mask.remove, source))
    batches = scheme.decode(source, soft=soft)
    if words.framing.command and words.framing.frame_bytes:
        return _joined(batches, words, 8 * words.framing.frame_bytes)
    if words.framing.randomised_first:
        return _unmasked(batches, _Mask(words.mask(8 * MAX_FRAME_BYTES + words.k)))
    return batches


def _check_can_fail(scheme: Scheme, decoder: Decoder) -> None:
    if not isinstance(decoder, RefillingDecoder):
        raise InputError(
            "marker=1 needs a decoder that reports a failure, but this one finds a word even in "
            f"noise; use the default decoder in {scheme.name}"
        )


def _bits(source: ChunkStream, size: int) -> ChunkStream:
    length = source.length and source.length * size
    step = CHUNK_ELEMENTS // size
    chunks = (
        to_bits(each[i : i + step], size) for each in source for i in range(0, len(each), step)
    )
    return replace(source, chunks=chunks, length=length, spare=source.spare * size)


def _frames(scheme: Scheme, words: Words, source: ChunkStream) -> Iterator[Symbols]:
    """Batches of frames, as bits. With no length, all the input is one."""
    bits, size = _bits(source, scheme.code.symbol_bits), words.framing.frame_bytes
    if size is not None:
        step = max(CHUNK_ELEMENTS // max(words.n, 8 * size), 1)  # A low rate swells a batch.
        for batch in whole_blocks(bits, 8 * size, f"a frame of {scheme.name}"):
            yield from (batch[start : start + step] for start in range(0, len(batch), step))
        return
    whole = np.zeros(0, np.uint8)
    for chunk in bits:
        if len(whole := np.concatenate([whole, chunk])) > 8 * MAX_FRAME_BYTES:
            raise TooLargeError(
                f"one CLTU may hold {MAX_FRAME_BYTES:,} bytes, and the input has more; give "
                "frame=BYTES to send it as several"
            )
    if len(whole) % 8:
        raise InputError(f"a CLTU holds whole bytes, but the input has {len(whole):,} bits")
    yield whole[None]


def _laid_out(words: Words, frames: Symbols) -> Symbols:
    """Each frame as its marker, its words and its tail."""
    framing, count = words.framing, len(frames)

    def repeated(text: str) -> Symbols:
        return np.tile(hex_bits(text), (count, 1))

    if framing.randomised_first:
        frames = frames ^ words.mask(frames.shape[1])
    if fill := -frames.shape[1] % words.k // 8:
        frames = np.hstack([frames, repeated(_FILL * fill)])
        if not framing.frame_bytes:
            remark(f"The last word was filled with {_FILL} in hex. Bytes of fill: {fill}.")
    body = words.encode(frames.reshape(-1, words.k)).reshape(count, -1)
    return np.hstack([repeated(framing.marker), body, repeated(framing.tail)])


class _Mask:
    """Takes a repeating sequence off a stream that comes in pieces."""

    def __init__(self, symbols: Symbols) -> None:
        self._symbols, self._place = symbols, 0

    def remove(self, values: NDArray[Any]) -> NDArray[Any]:
        mask = np.resize(np.roll(self._symbols, -self._place), values.shape)
        self._place = (self._place + values.size) % len(self._symbols)
        return np.asarray(values * signed(mask) if values.dtype == np.float32 else values ^ mask)


def _unmasked(batches: Iterable[Decoded], mask: _Mask) -> Iterator[Decoded]:
    return (replace(batch, messages=mask.remove(batch.messages)) for batch in batches)


def _joined(batches: Iterable[Decoded], words: Words, bits: int) -> Iterator[Decoded]:
    """Telecommand words as whole frames, without their fill."""
    count = -(-bits // words.k)
    records = (
        np.column_stack([regroup(each.messages, 1, 8), each.failed, each.corrections]).ravel()
        for each in batches
    )
    width, held = words.k // 8 + 2, np.zeros(0, np.int64)
    mask = words.mask(bits) * np.uint8(words.framing.randomised_first)
    for record in records:
        held = np.concatenate([held, record])
        whole, held = np.split(held, [len(held) - len(held) % (count * width)])
        table = whole.reshape(-1, count, width)
        data = table[..., :-2].reshape(len(table), count * (width - 2)).astype(np.uint8)
        failed, corrections = table[..., -2].any(axis=1), table[..., -1].sum(axis=1)
        yield Decoded(np.unpackbits(data, axis=1)[:, :bits] ^ mask, np.asarray(failed), corrections)
    if len(held):
        raise InputError(
            f"a frame of {bits // 8:,} bytes has {count} words, but the input ends "
            f"{len(held) // width} words into one"
        )
