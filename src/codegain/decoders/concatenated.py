"""An inner decoder, and an outer decoder on its hard decisions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.concatenated import ConcatenatedCode
from codegain.codes.symbols import regroup
from codegain.decoders.base import FAILED_WORDS, Decoded, Decoder, Guarantee, work_of

_OUTER_WORK = 15.0


@dataclass(frozen=True)
class ConcatenatedDecoder:
    """Whatever the inner decoder gives is passed on, even where it reports a failure.

    Only the outer decoder can fail a word. ``corrections`` are those of both.
    """

    outer: Decoder
    inner: Decoder
    offset: int = 0

    @cached_property
    def code(self) -> ConcatenatedCode:
        return ConcatenatedCode(self.outer.code, self.inner.code, self.offset)

    @property
    def input(self) -> Literal["hard", "soft"]:
        return self.inner.input

    @property
    def guarantee(self) -> Guarantee:
        """The inner code's: how far a wrong inner block spreads depends on the pair."""
        return Guarantee(self.inner.guarantee.corrects, self.inner.guarantee.corrects)

    @property
    def work(self) -> float:
        inner = work_of(self.inner) * self.code.middle_bits / self.code.k
        return inner + _OUTER_WORK

    def decode(self, received: NDArray[Any]) -> Decoded:
        inner = self.inner.code
        if self.input == "hard":
            received = regroup(received, 1, inner.symbol_bits)
        blocks = len(received) * self.code.inner_blocks
        return self.finish(self.inner.decode(received.reshape(blocks, -1)))

    def finish(self, inner: Decoded) -> Decoded:
        """The outer decoder's part, given the inner decoder's blocks."""
        code, outer = self.code, self.outer.code
        blocks = len(inner.messages) // code.inner_blocks
        received: NDArray[Any] = code.outer_words(inner.messages)
        if self.outer.input == "soft":
            received = 1 - 2 * regroup(received, outer.symbol_bits, 1).astype(np.float32)
        decoded = self.outer.decode(received)
        extras = {**inner.extras, **decoded.extras}
        extras[FAILED_WORDS] = decoded.extras.get(FAILED_WORDS, decoded.failed)
        return Decoded(
            regroup(decoded.messages, outer.symbol_bits, 1).reshape(blocks, code.k),
            np.asarray(decoded.failed.reshape(blocks, -1).any(axis=1)),
            np.add(
                *(each.corrections.reshape(blocks, -1).sum(axis=1) for each in (inner, decoded))
            ),
            {name: values.reshape(blocks, -1) for name, values in extras.items()},
        )
