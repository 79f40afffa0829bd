"""Between a frame to each row and a frame to each lane."""

import math

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray

from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.decoders.viterbi.kernel import Metrics, Vector, Words
from codegain.numerics.jit import inlined, kernel
from codegain.numerics.vectors import (
    LANES,
    SIZE,
    aligned_vectors,
    both,
    fill,
    less,
    load,
    load_quarters,
    marked,
    parity,
    pick,
    store,
    subtract,
    zip_high,
    zip_low,
)

Values = NDArray[np.float32] | NDArray[np.int8]

_ROW = 480
"""The symbols that are transposed at a time; not a power of two, which would crowd the cache."""
_HISTORY = 16
"""The inputs that one vector of words holds."""
_SAMPLES = 32


def staging() -> tuple[Metrics, NDArray[np.float32], NDArray[np.int32]]:
    """Room for ``to_lanes``: its ``rows``, ``scales`` and ``tally``."""
    rows = aligned_vectors(_ROW).reshape(LANES, _ROW)
    return rows, np.empty(LANES, np.float32), np.zeros(256, np.int32)


@kernel(allocates=False)
def to_lanes(
    values: Values,
    stride: int,
    frames: int,
    limit: int,
    soft: Metrics,
    rows: Metrics,
    scales: NDArray[np.float32],
    tally: NDArray[np.int32],
) -> None:
    """Fill ``soft`` (groups, symbols, 32) with frames ``stride`` apart, scaled and rounded.

    Spare lanes are left with anything.
    """
    n = soft.shape[1]
    for group in range(len(soft)):
        for first in range(0, n, _ROW):
            width = min(_ROW, n - first)
            for lane in range(min(LANES, frames - group * LANES)):
                start = (group * LANES + lane) * stride
                if first == 0:
                    scales[lane] = _scale(values, start, n, limit, tally)
                _round(values, start + first, width, scales[lane], limit, rows, lane)
            for column in range(0, width - 7, 8):
                _transpose(rows, column, soft, (group * n + first + column) * SIZE)
            for column in range(width - width % 8, width):
                for lane in range(LANES):
                    soft[group, first + column, lane] = rows[lane, column]


@inlined()
def _scale(values: Values, start: int, n: int, limit: int, tally: NDArray[np.int32]) -> float:
    """The power of two that takes a frame's upper quartile to between limit/8 and limit/4.

    A power of two keeps hard decisions and quantiser levels exact. A quartile, which is sampled
    and leaves erasures out, is not moved by a few huge values. ``tally`` counts the samples by
    their binary exponent, and is left as it was found, all zero.
    """
    seen = highest = 0
    for gap in (n // _SAMPLES | 1, 1):  # All the values, if the sample holds only erasures.
        for index in range(start, start + n, gap):
            if values[index] != 0:
                size = np.float32(abs(np.float32(values[index])) * np.float32(4 / limit))
                exponent = int(size.view(np.int32)) >> 23 & 255
                tally[exponent] += 1
                seen, highest = seen + 1, max(highest, exponent)
        if seen:
            break
    exponent, above, quartile = highest, 0, highest
    while above < seen:
        if above <= seen // 4:
            quartile = exponent
        above += tally[exponent]
        tally[exponent], exponent = 0, exponent - 1
    return math.ldexp(1.0, 126 - quartile)


@inlined(fastmath={"nnan", "nsz"})
def _round(
    values: Values,
    start: int,
    width: int,
    scale: np.float32,
    limit: int,
    rows: Metrics,
    lane: int,
) -> None:
    top = np.float32(limit)
    for index in range(uint64(width)):
        value = max(min(np.float32(values[uint64(start) + index]) * scale, top), -top)
        rows[uint64(lane), index] = np.int32(np.rint(value))


@inlined()
def _transpose(rows: Metrics, column: int, soft: Metrics, to: int) -> None:
    """Eight columns become eight vectors: three perfect shuffles transpose each 8 by 8 block."""
    at, row, block = 2 * column, 2 * _ROW, 16 * _ROW
    a, b = _zip(load_quarters(rows, at, block), load_quarters(rows, at + 4 * row, block))
    c, d = _zip(load_quarters(rows, at + row, block), load_quarters(rows, at + 5 * row, block))
    e, f = _zip(load_quarters(rows, at + 2 * row, block), load_quarters(rows, at + 6 * row, block))
    g, h = _zip(load_quarters(rows, at + 3 * row, block), load_quarters(rows, at + 7 * row, block))
    for _ in range(2):
        a, b, c, d, e, f, g, h = _zip(a, e) + _zip(b, f) + _zip(c, g) + _zip(d, h)
    for index, vector in enumerate((a, b, c, d, e, f, g, h)):
        store(soft, to + index * SIZE, vector)


@inlined()
def _zip(x: Vector, y: Vector) -> tuple[Vector, Vector]:
    return zip_low(x, y), zip_high(x, y)


@kernel(allocates=False)
def from_lanes(words: Words, bits: NDArray[np.uint8]) -> None:
    """Unpack ``words`` (groups, length) into ``bits`` (frames, length)."""
    for frame in range(uint64(len(bits))):
        group, lane = frame // uint64(LANES), uint32(frame % uint64(LANES))
        for index in range(uint64(bits.shape[1])):
            bits[frame, index] = uint32(words[group, index] >> lane) & uint32(1)


def tap_table(code: ConvolutionalCode) -> Words:
    """A row for each symbol of the period, from which ``count_overruled`` encodes again.

    It holds a mask for each of the last 16 inputs, oldest first; a mask that inverts; and the
    symbol's phase.
    """
    rows = []
    for phase, (masks, flags) in enumerate(zip(code.taps, code.inverted, strict=True)):
        for mask, flag in zip(masks, flags, strict=True):
            bits = [*(mask >> age & 1 for age in reversed(range(_HISTORY))), flag]
            rows.append([*(0xFFFFFFFF * bit for bit in bits), phase])
    return np.array(rows, np.uint32)


def empty_history(groups: int, length: int) -> tuple[Words, Words]:
    """Room for ``count_overruled``'s ``history``, and the part of it that takes the inputs."""
    history = np.zeros((groups, length + 3 * _HISTORY), np.uint32)
    return history, history[:, _HISTORY : _HISTORY + length]


@kernel(allocates=False)
def count_overruled(
    soft: Metrics,
    history: Words,
    taps: Words,
    period: int,
    start: int,
    stop: int,
    tally: Metrics,
    counts: NDArray[np.int64],
) -> None:
    """For each frame, the symbols from ``start`` to ``stop`` whose sign the message overrules.

    They are added to ``counts``. ``history`` holds each group's inputs, between zeros. ``taps`` is
    the code as ``tap_table`` gives it, and ``tally`` is room for a vector.
    """
    n = soft.shape[1]
    for group in range(len(soft)):
        base, row = group * history.shape[1], 0
        for first in range(0, stop, 1 << 14):  # Before a 16-bit total could overflow.
            total = fill(0)
            for index in range(first, min(first + (1 << 14), stop)):
                oldest = base + taps[uint64(row), _HISTORY + 1] + 1
                tapped = both(load(history, 4 * oldest), load(taps, 4 * row * taps.shape[1]))
                ones = marked(uint32(parity(tapped) ^ taps[uint64(row), _HISTORY]))
                value = load(soft, (group * n + index) * SIZE) if index >= start else fill(0)
                total = subtract(total, pick(ones, less(value, fill(0)), less(fill(0), value)))
                row += 1
                if row == len(taps):
                    base, row = base + period, 0
            store(tally, 0, total)
            for frame in range(group * LANES, min((group + 1) * LANES, len(counts))):
                counts[frame] += tally[frame % LANES]
