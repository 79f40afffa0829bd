"""A word that is written down columns and sent by rows, as DVB-S2 sends it."""

from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols
from codegain.codes.interleaving import deinterleave, interleave
from codegain.decoders.base import Decoded, Decoder, Guarantee, RefillingDecoder


@dataclass(frozen=True)
class ColumnCode:
    """Each row is one modulation symbol. Its first bit is from the last column if ``backwards``."""

    plain: Code
    columns: int
    backwards: bool

    symbol_bits = 1

    @property
    def n(self) -> int:
        return self.plain.n

    @property
    def k(self) -> int:
        return self.plain.k

    def encode(self, messages: Symbols) -> Symbols:
        columns = self.plain.encode(messages).reshape(-1, self.n // self.columns)
        return self._turned(interleave(columns, self.columns))

    def in_order(self, received: NDArray[Any]) -> NDArray[Any]:
        """The words as they were before the interleaver."""
        return deinterleave(self._turned(received), self.columns).reshape(-1, self.n)

    def _turned(self, words: NDArray[Any]) -> NDArray[Any]:
        if not self.backwards:
            return words
        return words.reshape(-1, self.columns)[:, ::-1].reshape(-1, self.n)


@dataclass(frozen=True)
class ColumnDecoder(RefillingDecoder):
    """Around an iterative decoder."""

    plain: Decoder
    columns: int
    backwards: bool

    @property
    def code(self) -> ColumnCode:
        return ColumnCode(self.plain.code, self.columns, self.backwards)

    @property
    def input(self) -> Literal["hard", "soft"]:
        return self.plain.input

    @property
    def guarantee(self) -> Guarantee:
        return self.plain.guarantee

    @property
    def work(self) -> float | None:
        return self.plain.work

    def decode(self, received: NDArray[Any]) -> Decoded:
        return self.plain.decode(self.code.in_order(received))
