"""Decoding the outer frame of the Phobos lander's third mode, word by word."""

from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import NDArray

from codegain.codes.interleaving import deinterleave
from codegain.codes.phobos import PhobosFrame
from codegain.decoders.base import Decoded, Decoder, Guarantee, decoded_frames


@dataclass(frozen=True)
class PhobosDecoder:
    """The padding is dropped unread, as the article leaves it free for a frame marker.

    ``extras["failed_words"]`` has shape (frames, words).
    """

    word_decoder: Decoder
    frame_bits: int
    depth: int

    work = None

    @property
    def code(self) -> PhobosFrame:
        return PhobosFrame(self.word_decoder.code, self.frame_bits, self.depth)

    @property
    def input(self) -> Literal["hard", "soft"]:
        return self.word_decoder.input

    @property
    def guarantee(self) -> Guarantee:
        return self.word_decoder.guarantee

    def decode(self, received: NDArray[Any]) -> Decoded:
        code = self.code
        words = deinterleave(received, self.depth).reshape(-1, code.word_code.n)
        decoded = self.word_decoder.decode(words)
        messages = decoded.messages.reshape(-1, code.k + code.padding)[:, : code.k]
        return decoded_frames(messages, decoded.failed.reshape(-1, code.words), decoded)
