"""Between a frame to each row and a frame to each lane."""

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray

from codegain.decoders.viterbi.kernel import Metrics, Vector, Words
from codegain.decoders.viterbi.vectors import (
    LANES,
    SIZE,
    add,
    fill,
    less,
    load,
    load_quarters,
    marked,
    pick,
    store,
    subtract,
    zip_high,
    zip_low,
)
from codegain.numerics.jit import kernel

_WIDTH = 480
"""The symbols that are transposed at a time; not a power of two, which would crowd the cache."""


@kernel(fastmath={"nnan", "nsz"})
def to_lanes(
    values: NDArray[np.float32],
    starts: NDArray[np.int64],
    scales: NDArray[np.float32],
    limit: int,
    soft: Metrics,
) -> None:
    """Fill ``soft`` (groups, symbols, 32) with the frames at ``starts``, scaled and rounded."""
    rows = np.zeros((LANES, _WIDTH), np.int16)
    top, n = np.float32(limit), soft.shape[1]
    for group in range(len(soft)):
        for first in range(0, n, _WIDTH):
            width = min(_WIDTH, n - first)
            for frame in range(group * LANES, min((group + 1) * LANES, len(starts))):
                at, scale = uint64(starts[frame] + first), scales[frame]
                lane = uint64(frame % LANES)
                for index in range(uint64(width)):
                    value = max(min(values[at + index] * scale, top), -top)
                    rows[lane, index] = np.int32(np.rint(value))
            for column in range(0, width - 7, 8):
                _transpose(rows, column, soft, (group * n + first + column) * SIZE)
            for column in range(width - width % 8, width):
                for row in range(LANES):
                    soft[group, first + column, row] = rows[row, column]


@kernel(forceinline=True)
def _transpose(rows: Metrics, column: int, soft: Metrics, to: int) -> None:
    """Eight columns become eight vectors: three perfect shuffles transpose each 8 by 8 block."""
    at, row, block = 2 * column, 2 * _WIDTH, 16 * _WIDTH
    a, b = _zip(load_quarters(rows, at, block), load_quarters(rows, at + 4 * row, block))
    c, d = _zip(load_quarters(rows, at + row, block), load_quarters(rows, at + 5 * row, block))
    e, f = _zip(load_quarters(rows, at + 2 * row, block), load_quarters(rows, at + 6 * row, block))
    g, h = _zip(load_quarters(rows, at + 3 * row, block), load_quarters(rows, at + 7 * row, block))
    for _ in range(2):
        a, b, c, d, e, f, g, h = _zip(a, e) + _zip(b, f) + _zip(c, g) + _zip(d, h)
    for index, vector in enumerate((a, b, c, d, e, f, g, h)):
        store(soft, to + index * SIZE, vector)


@kernel(forceinline=True)
def _zip(x: Vector, y: Vector) -> tuple[Vector, Vector]:
    return zip_low(x, y), zip_high(x, y)


@kernel()
def from_lanes(words: Words, bits: NDArray[np.uint8]) -> None:
    """Unpack ``words`` (groups, length) into ``bits`` (frames, length)."""
    for frame in range(uint64(len(bits))):
        group, lane = frame // uint64(LANES), uint32(frame % uint64(LANES))
        for index in range(uint64(bits.shape[1])):
            bits[frame, index] = uint32(words[group, index] >> lane) & uint32(1)


@kernel()
def count_overruled(
    soft: Metrics, sent: Words, start: int, stop: int, counts: NDArray[np.int64]
) -> None:
    """For each frame, the soft values from ``start`` to ``stop`` whose sign is not as ``sent``."""
    n = sent.shape[1]
    tally = np.empty(LANES, np.int16)
    for frame in range(len(counts)):
        counts[frame] = 0
    for group in range(len(sent)):
        for first in range(start, stop, 1 << 14):
            total = fill(0)
            for index in range(first, min(first + (1 << 14), stop)):
                value = load(soft, (group * n + index) * SIZE)
                ones = marked(sent[group, index])
                total = add(total, pick(ones, less(value, fill(0)), less(fill(0), value)))
            store(tally, 0, subtract(fill(0), total))
            for frame in range(group * LANES, min((group + 1) * LANES, len(counts))):
                counts[frame] += tally[frame % LANES]
