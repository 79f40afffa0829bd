"""A code whose words end in a filler bit, which the decoder does not read."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols
from codegain.decoders.base import Decoded, Decoder, ErasureDecoder, Guarantee
from codegain.decoders.erasures import decode_with_erasures


@dataclass(frozen=True)
class FilledCode:
    """Each word of a binary code, and then a 0."""

    base: Code
    symbol_bits = 1

    @property
    def n(self) -> int:
        return self.base.n + 1

    @property
    def k(self) -> int:
        return self.base.k

    def encode(self, messages: Symbols) -> Symbols:
        return np.pad(self.base.encode(messages), ((0, 0), (0, 1)))


@dataclass(frozen=True)
class FillerDecoder(ErasureDecoder):
    base: Decoder
    input: Literal["hard"] = "hard"

    @property
    def code(self) -> FilledCode:
        return FilledCode(self.base.code)

    @property
    def guarantee(self) -> Guarantee:
        return self.base.guarantee

    @property
    def work(self) -> float | None:
        return self.base.work

    def decode(self, received: NDArray[Any]) -> Decoded:
        return self.base.decode(np.ascontiguousarray(received[:, :-1]))

    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        return decode_with_erasures(self.base, received[:, :-1], erased[:, :-1])
