"""Distances found by searching the code tree, which needs no trellis and so suits long codes."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.codes.convolutional.encoder import Frame
from codegain.codes.convolutional.structure import is_catastrophic
from codegain.codes.convolutional.trellis import branch_weights
from codegain.support.errors import NoAnswerError

MAX_PATHS = 1 << 22
"""The most paths that one search may hold at a depth, and a quarter of those it may visit."""
_SHORT_MESSAGE_BITS = 14


@dataclass(frozen=True)
class _Reach:
    """What the paths up to some weight show."""

    columns: list[int]
    """The least weight at each depth in branches, as deep as any of them goes."""
    lightest_event: int | None
    visited: int


def _explore(
    code: ConvolutionalCode, most: int, branches: int | None, budget: int
) -> _Reach | None:
    """Follow every path of weight up to ``most`` that leaves the zero path in its first branch.

    None if that takes more than ``budget`` paths.
    """
    columns: list[int] = []
    events, visited = [], 0
    for first in range(0, code.period, code.inputs):
        states, weights = np.zeros(1, np.uint64), np.zeros(1, np.uint16)
        depth = 0
        while len(states) and depth != branches:
            for step in range(first + depth * code.inputs, first + (depth + 1) * code.inputs):
                states, weights = _extend(code, step, states, weights, most)
                visited += len(states)
                if visited > budget or len(states) > MAX_PATHS:
                    return None
            if depth == 0:
                states, weights = states[1:], weights[1:]  # The zero path stays first.
            states, weights = _merge(code, states, weights, most)
            if len(states):
                least = int(weights.min())
                columns[depth : depth + 1] = [min([least, *columns[depth : depth + 1]])]
            depth += 1
            mask = code.rest_mask((step + 1) % code.period)
            if branches is None and mask is not None:
                ended = states & np.uint64(mask) == 0
                events += np.unique(weights[ended]).tolist()
                states, weights = states[~ended], weights[~ended]
    return _Reach(columns, min(events, default=None), visited)


def _extend(
    code: ConvolutionalCode,
    step: int,
    states: NDArray[np.uint64],
    weights: NDArray[np.uint16],
    most: int,
) -> tuple[NDArray[np.uint64], NDArray[np.uint16]]:
    """Both branches of each path, less those that grow too heavy."""
    shifted = states << np.uint64(1)
    registers = np.concatenate([shifted, shifted | np.uint64(1)])
    weights = np.tile(weights, 2) + branch_weights(code.taps[step % code.period], registers)
    kept = weights <= most
    return registers[kept], weights[kept]


def _merge(
    code: ConvolutionalCode, states: NDArray[np.uint64], weights: NDArray[np.uint16], most: int
) -> tuple[NDArray[np.uint64], NDArray[np.uint16]]:
    """Keep the lightest path into each state, once the paths far outnumber the states."""
    if len(states) < 4 << code.memory:
        return states, weights
    least = np.full(1 << code.memory, most + 1, np.uint16)
    np.minimum.at(least, states & np.uint64(len(least) - 1), weights)
    states = np.flatnonzero(least <= most).astype(np.uint64)
    return states, least[states]


def column_distances(code: ConvolutionalCode, count: int) -> list[int]:
    """d_0, d_1, ...: the least weight of the first j + 1 branches, the first input not zero.

    A periodic code takes the least over its phases. The list is cut short where the search
    would cost too much.

    >>> from codegain.codes.convolutional.code import build_code
    >>> column_distances(build_code([[0o7, 0o5]]), 7)
    [2, 3, 3, 4, 4, 5, 5]
    """
    columns: list[int] = []
    most, budget = 0, 4 * MAX_PATHS
    while len(columns) < count and (reach := _explore(code, most, count, budget)):
        columns, most, budget = reach.columns, most + 1, budget - reach.visited
    return columns


@lru_cache(maxsize=16)
def distance_bounds(code: ConvolutionalCode) -> tuple[int, int]:
    """Proved limits on the free distance, equal where the search settles it.

    The lower comes from all light paths, the upper from the code words of short messages.
    """
    if is_catastrophic(code):
        raise NoAnswerError("the search for a catastrophic encoder's free distance has no end")
    low, high, budget = 0, _lightest_short_word(code), 4 * MAX_PATHS
    while low < high and (reach := _explore(code, low, None, budget)):
        if reach.lightest_event is not None:
            return low, low
        low, budget = low + 1, budget - reach.visited
    return low, high


def _lightest_short_word(code: ConvolutionalCode) -> int:
    numbers = np.arange(1 << _SHORT_MESSAGE_BITS)[:, None]
    frame = Frame(code, _SHORT_MESSAGE_BITS * code.inputs)
    messages = np.zeros((len(numbers), frame.length), np.uint8)
    messages[:, :_SHORT_MESSAGE_BITS] = numbers >> np.arange(_SHORT_MESSAGE_BITS) & 1
    words = frame.encode(messages)
    return int((words[1:] ^ words[0]).sum(axis=1).min())


def decision_depth(code: ConvolutionalCode, distance: int) -> int | None:
    """The branches after which every path that has not come back weighs more than ``distance``.

    At the free distance, a decoder truncated there loses nothing as the noise vanishes. None if
    the search would cost too much.

    >>> from codegain.codes.convolutional.code import build_code
    >>> decision_depth(build_code([[0o7, 0o5]]), 5)
    8
    """
    reach = None if is_catastrophic(code) else _explore(code, distance, None, 4 * MAX_PATHS)
    return None if reach is None else len(reach.columns) + 1
