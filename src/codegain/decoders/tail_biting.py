"""Maximum-likelihood decoding of a tail-biting convolutional code.

The likeliest path that ends where it starts is sought. A pass of Viterbi's algorithm from any
starting metrics gives a floor for each state: no closed path through it costs less than its metric
gained. Two such passes go round the circle. After them, the state with the lowest floor gets a
pass of its own, until the lowest floor is the cost of a closed path, which is then the best.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.binary_map import Bits
from codegain.codes.convolutional.block import Block
from codegain.codes.convolutional.trellis import branch_labels
from codegain.codes.linear import LinearCode
from codegain.decoders.base import Decoded, Guarantee
from codegain.numerics.jit import kernel
from codegain.support.errors import TooLargeError
from codegain.support.interrupts import run_in_pieces

MAX_NODES = 1 << 22
"""States times steps; each takes twelve bytes."""
MAX_SYMBOLS_PER_STEP = 12
_FREE_PASSES = 2

Floats = NDArray[np.float32]


@dataclass(frozen=True)
class TailBitingDecoder:
    """It takes soft values at any scale, and never reports a failure."""

    block: Block
    guarantee: Guarantee

    def __post_init__(self) -> None:
        if (nodes := self.block.length << self.block.memory) > MAX_NODES:
            raise TooLargeError(
                f"Viterbi decoding of a tail-biting frame takes states times length up to "
                f"{MAX_NODES:,}, got {nodes:,}; decoder=osd takes any constraint length"
            )
        if (widest := max(map(len, self.block.code.taps))) > MAX_SYMBOLS_PER_STEP:
            raise TooLargeError(
                f"Viterbi decoding takes up to {MAX_SYMBOLS_PER_STEP} symbols per bit, got {widest}"
            )

    @property
    def code(self) -> LinearCode:
        return self.block.linear

    @property
    def input(self) -> Literal["soft"]:
        return "soft"

    @property
    def work(self) -> float:
        """A frame that is short beside the register needs more passes."""
        memory = self.block.memory
        return 100 + (3 << memory) * (1 + (1 << max(memory - self.block.length // 8, 0)) / 8)

    def decode(self, received: NDArray[Any]) -> Decoded:
        block, values = self.block, np.ascontiguousarray(received, np.float32)
        register = np.zeros((len(values), block.length), np.uint8)

        def search(part: slice) -> None:
            _decode(*self._tables, values[part], register[part])

        run_in_pieces(search, len(values), self.work * block.length)
        overruled = (block.symbols(register) != (values < 0)) & (values != 0)
        failed = np.zeros(len(values), np.bool_)
        return Decoded(block.messages(register), failed, np.count_nonzero(overruled, axis=1))

    @cached_property
    def _tables(self) -> tuple[NDArray[np.uint32], NDArray[np.intp]]:
        """Each branch's symbols, and the first symbol of each step."""
        code = self.block.code
        firsts = np.array([code.symbols(step) for step in range(self.block.length + 1)])
        return branch_labels(code, self.block.memory), firsts


@kernel()
def _decode(
    labels: NDArray[np.uint32], firsts: NDArray[np.intp], values: Floats, registers: Bits
) -> None:
    steps, states = len(firsts) - 1, labels.shape[1] // 2
    costs = np.empty((steps, 2 * states), np.float32)
    metrics, floors = np.empty((steps + 1, states), np.float32), np.empty(states, np.float32)
    by_label, path = np.empty(1 << MAX_SYMBOLS_PER_STEP, np.float32), np.empty(steps, np.uint8)
    for frame in range(len(values)):
        _branch_costs(labels, firsts, values[frame], by_label, costs)
        for state in range(states):
            metrics[steps, state] = floors[state] = 0
        best, lowest, passes = np.inf, 0, 0
        while floors[lowest] < best:
            free = passes < _FREE_PASSES
            for state in range(states):
                alone = 0 if state == lowest else np.inf
                metrics[0, state] = metrics[steps, state] if free else alone
            _advance(costs, metrics)
            if free:
                for state in range(states):
                    floors[state] = max(floors[state], metrics[steps, state] - metrics[0, state])
                lowest = _lowest(floors)
            closed = _trace_back(costs, metrics, lowest, path) == lowest
            if closed and metrics[steps, lowest] - metrics[0, lowest] < best:
                best = metrics[steps, lowest] - metrics[0, lowest]
                for step in range(steps):
                    registers[frame, step] = path[step]
            if closed or not free:
                floors[lowest] = np.inf
            lowest, passes = _lowest(floors), passes + 1


@kernel()
def _branch_costs(
    labels: NDArray[np.uint32],
    firsts: NDArray[np.intp],
    values: Floats,
    by_label: Floats,
    costs: Floats,
) -> None:
    """The sizes of the values that each branch overrules."""
    for step in range(len(costs)):
        by_label[0], phase = 0, step % len(labels)
        for place in range(firsts[step + 1] - firsts[step]):
            value, bit = values[firsts[step] + place], 1 << place
            for label in range(bit):
                by_label[label | bit] = by_label[label] + max(value, np.float32(0))
                by_label[label] += max(-value, np.float32(0))
        for register in range(costs.shape[1]):
            costs[step, register] = by_label[labels[phase, register]]


@kernel(fastmath={"nnan", "nsz"})
def _advance(costs: Floats, metrics: Floats) -> None:
    half = metrics.shape[1] // 2
    for step in range(len(costs)):
        lower, upper, new = metrics[step, :half], metrics[step, half:], metrics[step + 1]
        from_lower, from_upper = costs[step, : 2 * half], costs[step, 2 * half :]
        for pair in range(half):
            for state in (2 * pair, 2 * pair + 1):
                new[state] = min(lower[pair] + from_lower[state], upper[pair] + from_upper[state])


@kernel()
def _trace_back(costs: Floats, metrics: Floats, state: int, path: Bits) -> int:
    """Fill in the path that ends in ``state``, and give the state that it starts in."""
    states = metrics.shape[1]
    for step in range(len(costs) - 1, -1, -1):
        path[step] = state & 1
        lower = metrics[step, state >> 1] + costs[step, state]
        upper = metrics[step, (state + states) >> 1] + costs[step, state + states]
        state = (state + states if upper < lower else state) >> 1
    return state


@kernel()
def _lowest(floors: Floats) -> int:
    lowest = 0
    for state in range(1, len(floors)):
        if floors[state] < floors[lowest]:
            lowest = state
    return lowest
