"""Fano's, Jelinek's and Ng's decoders, as the coding survey (about 1970) describes them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.encoder import Frame
from codegain.decoders.base import Decoded, Guarantee
from codegain.decoders.sequential import kernels
from codegain.decoders.sequential.kernels import Array, Effort, Tree
from codegain.decoders.sequential.metric import UNITS_PER_BIT, assumed_llrs, fano_gains
from codegain.support.interrupts import run_interruptibly

Search = Callable[[Tree, Array, Array], tuple[int, int]]


@dataclass(frozen=True)
class TreeDecoder(ABC):
    """A deleted frame passes on the path that the search had reached, then zeros.

    The extras are ``computations``, each frame's mean for a branch, and ``search``, the number
    made for each step further into the tree.
    """

    code: Frame
    true_llrs: bool
    """False if the input's scale is unknown."""

    work = 200.0
    input: ClassVar[Literal["soft"]] = "soft"

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee(0, 0)

    def decode(self, received: NDArray[Any]) -> Decoded:
        frame = self.code
        first, masks, signs = self._symbols
        llrs = received if self.true_llrs else assumed_llrs(received, float(frame.code.rate))
        bits = np.zeros((len(llrs), frame.steps), np.uint8)
        effort = np.zeros(bits.shape, np.int32)
        search = self._search()
        depths, endings = np.empty((2, len(llrs)), np.int64)
        gains = self._gains(llrs * signs)

        def search_frame(index: int) -> None:
            tree = first, masks, gains[index], frame.length
            depths[index], endings[index] = search(tree, bits[index], effort[index])

        run_interruptibly(search_frame, len(llrs))
        messages, failed = bits[:, : frame.length], endings != kernels.DECODED
        overruled = ((frame.encode(messages) != (received < 0)) & (received != 0)).sum(axis=1)
        reached = np.arange(frame.steps) <= depths[:, None]
        extras = {
            "computations": effort.sum(axis=1) / frame.steps,
            "search": np.where(reached, effort.astype(np.float32), np.float32("nan")),
        }
        return Decoded(messages, failed, overruled * ~failed, extras | self._overflows(endings))

    @abstractmethod
    def _gains(self, llrs: NDArray[np.float32]) -> NDArray[np.int32]: ...

    @abstractmethod
    def _search(self) -> Search: ...

    def _overflows(self, endings: Array) -> dict[str, Array]:
        return {}

    @cached_property
    def _symbols(self) -> tuple[Array, Array, Array]:
        """Each step's first symbol; each symbol's taps, and its sign, negative if inverted."""
        code, n = self.code.code, self.code.n
        first = np.array([code.symbols(step) for step in range(self.code.steps + 1)], np.uint32)
        masks = np.array([mask for step in code.taps for mask in step], np.uint64)
        signs = np.array([1 - 2 * flag for step in code.inverted for flag in step], np.float32)
        return first, np.resize(masks, n), np.resize(signs, n)


@dataclass(frozen=True)
class SequentialDecoder(TreeDecoder):
    """A search on the Fano metric, which deletes a frame rather than run past its means."""

    bias: float
    limit: int
    """The most computations for a frame, as a mean for each step."""
    buffer: tuple[int, int] | None
    """Computations in the time of one step, and the steps that the input buffer holds.

    The buffer overflows when the deepest node reached lags that many steps behind the input.
    """

    @property
    def _effort(self) -> Effort:
        limit = self.limit * self.code.steps
        speed, steps = self.buffer or (limit, 1)
        return limit, speed, speed * steps

    def _gains(self, llrs: NDArray[np.float32]) -> NDArray[np.int32]:
        return fano_gains(llrs, self.bias)

    def _overflows(self, endings: Array) -> dict[str, Array]:
        return {"overflow": endings == kernels.BUFFER_OVERFLOW} if self.buffer else {}


@dataclass(frozen=True)
class FanoDecoder(SequentialDecoder):
    delta: float
    """The threshold's step, in bits."""

    def _search(self) -> Search:
        effort, delta = self._effort, round(self.delta * UNITS_PER_BIT)
        return lambda tree, bits, counts: kernels.fano(tree, effort, delta, bits, counts)


@dataclass(frozen=True)
class StackDecoder(SequentialDecoder):
    size: int
    """Paths held. A frame is deleted if one that fell off the bottom would now be on top."""

    def _search(self) -> Search:
        effort = self._effort
        nodes = 2 * effort[0] + 1  # Only the pages that a search reaches are ever touched.
        work = np.empty(nodes, np.uint64), np.empty((nodes, 3), np.int32)
        return lambda tree, bits, counts: kernels.stack(tree, effort, self.size, work, bits, counts)


@dataclass(frozen=True)
class NgDecoder(TreeDecoder):
    """Decides one bit at a time from the likeliest of the 2^window paths ahead.

    The survey leaves two things open. Earlier decisions are taken to be right and fed back, so an
    error can spread; and of equally likely paths the first found wins.
    """

    window: int

    def _gains(self, llrs: NDArray[np.float32]) -> NDArray[np.int32]:
        gains = fano_gains(llrs, 0)
        return np.asarray(gains - gains.max(axis=-1, keepdims=True))

    def _search(self) -> Search:
        return lambda tree, bits, counts: kernels.ng(tree, self.window, bits, counts)
