"""Arrays of blocks through a scheme's encoder and decoder."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.arrays import as_numbers, as_ratios, as_symbols, with_last_axis
from codegain.codes.base import Symbols
from codegain.codes.symbols import from_bits, regroup, symbol_type, to_bits
from codegain.decoders.base import (
    Decoded,
    Decoder,
    ErasureDecoder,
    LaneDecoder,
    NearlyMaximumLikelihood,
)
from codegain.decoders.concatenated import ConcatenatedDecoder
from codegain.decoders.soft_values import in_range
from codegain.decoders.user import HARD_RATIO, UserDecoder
from codegain.model.scheme import Scheme
from codegain.model.streams import ChunkStream
from codegain.schemes.user.parts import code_of
from codegain.support.errors import InputError

_SOFT_ADVICE = "; log-likelihood ratios need soft=True"


class Batches:
    """Input of the kind that the decoder takes goes straight to its kernel.

    Any other takes the path of the command ``decode``, which knows what each family needs.
    """

    def __init__(self, scheme: Scheme) -> None:
        self._scheme, self.code = scheme, code_of(scheme)
        self._unit = "bits" if self.code.symbol_bits == 1 else "symbols"

    @cached_property
    def _decoder(self) -> Decoder:
        return self._scheme.frame_decoder()

    def encode(self, messages: object) -> Symbols:
        code = self.code
        given = with_last_axis("messages", messages, code.k, self._unit)
        shape = (*given.shape[:-1], code.n)
        if not given.size:
            return np.empty(shape, symbol_type(code.symbol_bits))
        rows = as_symbols("messages", given, code.symbol_bits).reshape(-1, code.k)
        return _apart(code.encode(rows), given).reshape(shape)

    def decode(self, received: object, soft: bool, erased: object) -> Decoded:
        code, m = self.code, self.code.symbol_bits
        if soft and erased is not None:
            raise InputError(
                "erased goes with hard symbols, not with soft=True; a soft decoder takes a ratio "
                "of 0 as an erasure"
            )
        size, unit = (code.n * m, "soft values") if soft else (code.n, self._unit)
        given = with_last_axis("received", received, size, unit)
        shape = given.shape[:-1]
        if not given.size:
            messages = np.empty((*shape, code.k), symbol_type(m))
            return Decoded(messages, np.empty(shape, bool), np.empty(shape, np.int64))
        if soft:
            found = self._soft(as_ratios("received", given).reshape(-1, size))
        else:
            words = as_symbols("received", given, m, _SOFT_ADVICE).reshape(-1, size)
            marks = None if erased is None else _marks(erased, given.shape).reshape(-1, size)
            found = self._hard(words) if marks is None else self._erased(words, marks)
        return Decoded(
            _apart(found.messages, given).reshape(*shape, code.k),
            found.failed.reshape(shape),
            found.corrections.astype(np.int64).reshape(shape),
            {name: x.reshape(shape + x.shape[1:]) for name, x in found.extras.items()},
        )

    def _soft(self, values: NDArray[np.float32]) -> Decoded:
        decoder = self._decoder
        if decoder.input == "hard":
            return decoder.decode(from_bits((values < 0).view(np.uint8), self.code.symbol_bits))
        if isinstance(decoder, UserDecoder):
            return decoder.decode(values)
        if self._scheme.quantiser:
            return self._as_stream(values, soft=True)
        return decoder.decode(in_range(values) if _adds_floats(decoder) else values)

    def _hard(self, words: Symbols) -> Decoded:
        decoder = self._decoder
        if isinstance(decoder, UserDecoder):
            decoder = decoder.on_hard_input()
        if decoder.input == "hard":
            return decoder.decode(words)
        stream = regroup(words, self.code.symbol_bits, self._scheme.code.symbol_bits)
        return self._as_stream(stream, soft=False)

    def _erased(self, words: Symbols, marks: NDArray[np.bool_]) -> Decoded:
        decoder, m = self._decoder, self.code.symbol_bits
        if isinstance(decoder, ErasureDecoder) and decoder.input == "hard":
            return decoder.decode_erasures(words, marks)
        values = HARD_RATIO * (1 - 2 * to_bits(words, m).astype(np.float32))
        values[np.repeat(marks, m, axis=1)] = 0
        if isinstance(decoder, UserDecoder):
            return decoder.decode(values)
        return self._as_stream(values, soft=True, erasures=True)

    def _as_stream(self, rows: NDArray[Any], *, soft: bool, erasures: bool = False) -> Decoded:
        """A stream's words may be smaller than a block, as those of a concatenation are."""
        stream = ChunkStream([rows.ravel()], rows.size, erasures=erasures)
        parts = list(self._scheme.decode(stream, soft=soft))
        messages, failed, corrections = (
            np.concatenate([getattr(part, name) for part in parts]).reshape(len(rows), -1)
            for name in ("messages", "failed", "corrections")
        )
        messages = regroup(messages, self._scheme.code.symbol_bits, self.code.symbol_bits)
        return Decoded(messages, np.asarray(failed.any(axis=1)), corrections.sum(axis=1))


def _adds_floats(decoder: Decoder) -> bool:
    """A search for the likeliest word takes any scale, but huge values would drown the others."""
    first = decoder.inner if isinstance(decoder, ConcatenatedDecoder) else decoder
    if isinstance(first, LaneDecoder):  # It scales each frame for itself.
        return False
    return isinstance(first, NearlyMaximumLikelihood) or first.guarantee.maximum_likelihood


def _marks(erased: object, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    marks = as_numbers("erased", erased)
    if marks.shape != shape:
        raise InputError(f"erased must have the shape of received, {shape}; got {marks.shape}")
    return as_symbols("erased", marks, 1).astype(bool)


def _apart(output: Symbols, given: NDArray[Any]) -> Symbols:
    """The output, such that writing to it cannot change the input."""
    return output.copy() if np.may_share_memory(output, given) else output
