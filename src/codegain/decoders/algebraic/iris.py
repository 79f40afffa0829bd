"""Decoding the IRIS frame: each check word is brought back to its two data words."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.iris import COMPLEMENT, IrisFrame
from codegain.codes.base import Symbols
from codegain.decoders.algebraic.generalized_hamming import GeneralizedHammingDecoder
from codegain.decoders.base import Decoded, ErasureDecoder, Guarantee, decoded_frames


@dataclass(frozen=True)
class IrisDecoder(ErasureDecoder):
    """Uncoded words pass through. ``extras["failed_words"]`` marks each pair of data words."""

    code: IrisFrame
    correct: bool = True

    work = None
    input: ClassVar[Literal["hard"]] = "hard"

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee(corrects=0, detects=0)  # Most of the frame is uncoded.

    def decode(self, received: NDArray[Any]) -> Decoded:
        return self.decode_erasures(received, np.zeros(received.shape, bool))

    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        frame = self.code
        blocks = self._blocks(received)
        blocks[:, 4:] ^= COMPLEMENT
        decoder = GeneralizedHammingDecoder(frame.block_code, self.correct)
        decoded = decoder.decode_erasures(blocks, self._blocks(erased))
        messages = received[:, : frame.k].copy()
        messages[:, frame.coded_elements] = decoded.messages.reshape(-1, 2 * frame.coded)
        pairs = frame.coded // 2
        failed = np.asarray(erased[:, : frame.k].reshape(-1, frame.k // 4, 4).any(axis=2))
        failed[:, frame.start // 2 :][:, :pairs] = decoded.failed.reshape(-1, pairs)
        return decoded_frames(messages, failed, decoded)

    def _blocks(self, frames: NDArray[Any]) -> NDArray[Any]:
        data, checks = frames[:, self.code.coded_elements], frames[:, self.code.check_elements]
        return np.hstack([data.reshape(-1, 4), checks.reshape(-1, 2)])
