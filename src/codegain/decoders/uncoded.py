"""Words of several bits with no code: the codec of a modulation alone."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.decoders.base import Decoded, Guarantee


@dataclass(frozen=True)
class NoCode:
    k: int
    symbol_bits = 1

    @property
    def n(self) -> int:
        return self.k

    def encode(self, messages: Symbols) -> Symbols:
        return messages


@dataclass(frozen=True)
class NoDecoder:
    """Passes the hard decisions on."""

    bits: int

    work = None
    guarantee = Guarantee(0, 0)
    input: ClassVar[Literal["hard"]] = "hard"

    @property
    def code(self) -> NoCode:
        return NoCode(self.bits)

    def decode(self, received: NDArray[Any]) -> Decoded:
        return Decoded(received, np.zeros(len(received), bool), np.zeros(len(received), np.uint8))
