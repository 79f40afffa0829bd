"""Decoding interleaved frames, word by word."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.interleaving import InterleavedCode, deinterleave, interleave
from codegain.decoders.base import Decoded, Decoder, ErasureDecoder, Guarantee, decoded_frames
from codegain.decoders.erasures import decode_with_erasures


@dataclass(frozen=True)
class InterleavedDecoder(ErasureDecoder):
    """A frame fails if any of its words does; the others are corrected all the same.

    ``extras["failed_words"]`` has shape (frames, depth).
    """

    word_decoder: Decoder
    depth: int

    work = None

    @property
    def code(self) -> InterleavedCode:
        return InterleavedCode(self.word_decoder.code, self.depth)

    @property
    def input(self) -> Literal["hard", "soft"]:
        return self.word_decoder.input

    @property
    def guarantee(self) -> Guarantee:
        return replace(self.word_decoder.guarantee, maximum_likelihood=False)

    def decode(self, received: NDArray[Any]) -> Decoded:
        return self._frames(self.word_decoder.decode(deinterleave(received, self.depth)))

    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        words, marks = deinterleave(received, self.depth), deinterleave(erased, self.depth)
        return self._frames(decode_with_erasures(self.word_decoder, words, marks))

    def _frames(self, words: Decoded) -> Decoded:
        failed = words.failed.reshape(-1, self.depth)
        return decoded_frames(interleave(words.messages, self.depth), failed, words)
