"""Block codes on streams: flat arrays of any length in, whole words through the codec."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols
from codegain.codes.symbols import from_bits, regroup, to_bits
from codegain.decoders.any_scale import AnyScale
from codegain.decoders.base import Decoded, Decoder, NearlyMaximumLikelihood, RefillingDecoder
from codegain.decoders.erasures import decode_soft_erasures, decode_with_erasures
from codegain.decoders.noise_trial import NoiseTrial, worst_group
from codegain.decoders.soft_values import in_range
from codegain.model.facts import CodeFacts
from codegain.support.errors import InputError

CHUNK_ELEMENTS = 1 << 20
"""About the most symbols or soft values that are in hand at a time."""
_LEAST_JUDGED_BITS = 128
"""With fewer information bits, chance blurs the difference between words and noise."""

_remarks: ContextVar[list[str]] = ContextVar("remarks")


def remark(text: str) -> None:
    """Tell the user of something found in a stream. It joins the notes of the answer."""
    notes = _remarks.get([])
    if text not in notes:
        notes.append(text)


class Doubt(str):
    """A remark that the output may be wrong, though no word failed."""


def doubt(text: str) -> None:
    """``remark``, for a finding that also keeps the output from replacing the input."""
    remark(Doubt(text))


@contextmanager
def collect_remarks() -> Iterator[list[str]]:
    """The list that ``remark`` fills while a stream is run."""
    notes: list[str] = []
    token = _remarks.set(notes)
    try:
        yield notes
    finally:
        _remarks.reset(token)


@dataclass(frozen=True)
class ChunkStream:
    """A stream of flat arrays, with what is known of its end."""

    chunks: Iterable[NDArray[Any]]
    length: int | None = None
    """Elements in all, where that is known beforehand."""
    spare: int = 0
    """So many elements at the end may be padding that filled a byte or a hex digit."""
    pad: bool = False
    """Fill a short last block with zeros, and do not refuse it."""
    erasures: bool = False
    """A soft value of zero marks an erasure, even for a hard-decision decoder."""

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return iter(self.chunks)


@dataclass
class NoiseWatch:
    """Warns once of words that fit like noise, since some decoders never report a failure."""

    trial: NoiseTrial = field(default_factory=NoiseTrial)
    done: bool = False

    def look(self, decoder: Decoder, batch: NDArray[Any], decoded: Decoded, *, soft: bool) -> None:
        """``batch`` holds the soft values or the bits of a binary code."""
        self.done |= bool(decoded.failed.any())
        if self.done or decoded.messages.size < _LEAST_JUDGED_BITS or not decoded.corrections.any():
            return
        group = worst_group(decoder.code, decoded)
        if soft and decoder.input == "soft":
            values = in_range(batch[group])
        else:
            values = 1 - 2 * (batch[group] < 0 if soft else batch[group]).astype(np.float32)
        if self.trial.is_like_noise(decoder, values, decoded.messages[group]):
            self.done = True
            doubt(
                "Some words fit the code little better than noise does, so the output may be "
                "noise. Check the scheme, the form of the input, and that it starts at a word."
            )


def whole_blocks(
    chunks: Iterable[NDArray[Any]], size: int, what: str, unit: str = "bits"
) -> Iterator[NDArray[Any]]:
    """A stream as batches of shape (blocks, size). ``what`` names one block in a message."""
    source = chunks if isinstance(chunks, ChunkStream) else ChunkStream(chunks)

    def check(length: int) -> None:
        if not source.pad and (length % size > source.spare or 0 < length < size):
            over = f", which leaves {length % size:,} over" if length > size else ""
            raise InputError(f"{what} has {size:,} {unit}, but the input has {length:,}{over}")

    if source.length is not None:
        check(source.length)
    length, held = 0, []
    for chunk in source:
        held.append(chunk)
        ready = length % size + len(chunk)
        length += len(chunk)
        if ready >= size:
            joined = np.concatenate(held) if len(held) > 1 else chunk
            cut = ready - ready % size
            held = [joined[cut:]] if cut < ready else []
            yield joined[:cut].reshape(-1, size)
    check(length)
    if length % size and not source.pad:
        remark(f"The input's end fills no word, and was left out: {length % size} {unit}.")
    if source.pad and (missing := -length % size):
        remark(f"The last message was short, and was filled with zeros: {missing:,} {unit}.")
        yield np.pad(np.concatenate(held), (0, missing)).reshape(1, size)


def encode_blocks(facts: CodeFacts, code: Code, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
    """Encode a stream whose symbols are those of ``facts``."""
    m, stream_bits = code.symbol_bits, facts.symbol_bits
    size, what = code.k * m // stream_bits, f"a message of {facts.name}"
    step = max(CHUNK_ELEMENTS // code.n, 1)  # A low rate swells a batch.
    for batch in whole_blocks(chunks, size, what, _unit(stream_bits)):
        for start in range(0, len(batch), step):
            messages = regroup(batch[start : start + step], stream_bits, m)
            yield regroup(code.encode(messages), m, stream_bits)


def decode_blocks(
    facts: CodeFacts,
    decoder: Decoder,
    chunks: Iterable[NDArray[Any]],
    *,
    soft: bool,
    inner: bool = False,
) -> Iterator[Decoded]:
    """Decode a stream, giving the decoder the input that it needs.

    An ``inner`` code's words are not compared with noise, since the outer code may mend them.
    """
    if isinstance(decoder, RefillingDecoder):
        decoder = AnyScale(decoder)
    m, stream_bits = decoder.code.symbol_bits, 1 if soft else facts.symbol_bits
    erasures = isinstance(chunks, ChunkStream) and chunks.erasures
    size, what = decoder.code.n * m // stream_bits, f"a word of {facts.name}"
    watch = NoiseWatch(done=inner or (erasures and decoder.input == "hard"))
    for batch in whole_blocks(chunks, size, what, _unit(stream_bits)):
        if soft:
            decoded = decode_soft(decoder, batch, erasures=erasures)
        else:
            decoded = decode_hard(decoder, batch, stream_bits)
        if m == 1:
            watch.look(
                decoder, batch if soft else regroup(batch, stream_bits, 1), decoded, soft=soft
            )
        yield replace(decoded, messages=regroup(decoded.messages, m, facts.symbol_bits))


def decode_hard(decoder: Decoder, symbols: Symbols, symbol_bits: int = 1) -> Decoded:
    """A batch of hard decisions, through a decoder of either input."""
    if decoder.input == "soft":
        return decoder.decode(1 - 2 * to_bits(symbols, symbol_bits).astype(np.float32))
    return decoder.decode(regroup(symbols, symbol_bits, decoder.code.symbol_bits))


def decode_soft(
    decoder: Decoder, values: NDArray[np.float32], *, erasures: bool = False
) -> Decoded:
    """A batch of soft values, through a decoder of either input."""
    if decoder.input == "soft":
        values = in_range(values)
        nearest = isinstance(decoder, NearlyMaximumLikelihood)
        if erasures and (nearest or decoder.guarantee.maximum_likelihood):
            return decode_soft_erasures(decoder, values)
        return decoder.decode(values)
    m = decoder.code.symbol_bits
    symbols = from_bits((values < 0).view(np.uint8), m)
    if erasures:
        erased = from_bits((values == 0).view(np.uint8), m) != 0
        return decode_with_erasures(decoder, symbols, erased)
    remark("This decoder takes hard decisions, so only the signs of the soft values were used.")
    return decoder.decode(symbols)


def _unit(symbol_bits: int) -> str:
    return "bits" if symbol_bits == 1 else f"{symbol_bits}-bit symbols"
