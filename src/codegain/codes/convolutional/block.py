"""A frame of a convolutional code as a block code: with a tail of zeros, or tail-biting."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.binary_map import Bits, Packed, row_reduce
from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.codes.convolutional.encoder import convolve
from codegain.codes.convolutional.feedback import message_bits
from codegain.codes.convolutional.trellis import branch_weights
from codegain.codes.linear import LinearCode, MatrixCode
from codegain.support.errors import InputError


@dataclass(frozen=True)
class Block:
    """A tail-biting encoder starts in the state in which it will end, and so sends no tail.

    >>> from codegain.codes.convolutional.code import build_code
    >>> Block(build_code([[0o7, 0o5]]), 4, True).linear.encode(np.array([[0, 0, 0, 1]])).tolist()
    [[1, 0, 1, 1, 0, 0, 1, 1]]
    """

    code: ConvolutionalCode
    length: int
    tail_biting: bool

    @property
    def steps(self) -> int:
        return self.length + (0 if self.tail_biting else self.code.tail)

    @property
    def n(self) -> int:
        return self.code.symbols(self.steps)

    @property
    def memory(self) -> int:
        """Bits of state in its trellis, which has at least two states."""
        return max(self.code.memory, 1)

    def messages(self, register: Bits) -> Bits:
        """The messages that put these bits into the register."""
        return message_bits(self.code, register, circular=self.tail_biting)

    def symbols(self, register: Bits, *, complemented: bool = True) -> Bits:
        """What is sent when these bits enter the register."""
        memory = self.code.memory
        if self.tail_biting:
            history = register.take(range(-memory, self.length), axis=1, mode="wrap")
        else:
            history = np.pad(register, ((0, 0), (memory, self.code.tail)))
        return convolve(self.code, history, int(complemented))

    @cached_property
    def linear(self) -> LinearCode:
        """Refuses a length at which some message has no word, or shares one."""
        k, units = self.length, np.eye(self.length, dtype=np.uint8)
        rows = self.symbols(units, complemented=False)
        if self.code.feedback:
            reduced, pivots = row_reduce(np.hstack([self.messages(units), rows]), range(k))
            if len(pivots) < k:
                raise InputError(
                    f"conv: this encoder cannot bite its tail at length={k}, as its feedback "
                    f"shares a factor with D^{k // self.code.inputs} + 1; give another length"
                )
            rows = reduced[:, k:]
        try:
            return _Complemented(rows, self.symbols(np.zeros((1, k), np.uint8)))
        except InputError:
            raise InputError(
                f"conv: at length={k}, two messages give the same frame; give another length, or "
                "an encoder that is not catastrophic"
            ) from None

    def branch_weights(self) -> NDArray[np.uint8]:
        """The ones that are sent, by phase and register, before any is complemented."""
        return self._by_register(self.code.taps)

    def branch_inputs(self) -> NDArray[np.uint8]:
        """The message bit, by phase and register."""
        return self._by_register([[mask] for mask in self.code.input_masks])

    def _by_register(self, masks: Any) -> NDArray[np.uint8]:
        registers = np.arange(2 << self.memory, dtype=np.uint32)
        return np.array([branch_weights(step, registers) for step in masks])


class _Complemented(MatrixCode):
    """A linear code with one fixed word added, so that errors fare as in the linear code."""

    def __init__(self, matrix: Bits, origin: Bits) -> None:
        super().__init__(matrix)
        self._origin = origin

    def encode(self, messages: Symbols) -> Bits:
        return super().encode(messages) ^ self._origin

    def messages(self, words: NDArray[Any]) -> Bits:
        return super().messages(words ^ self._origin)

    def syndromes(self, words: NDArray[Any]) -> Packed:
        return super().syndromes(words ^ self._origin)
