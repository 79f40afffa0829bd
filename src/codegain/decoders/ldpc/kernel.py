"""Layered belief propagation on 32 frames at once, one to each 16-bit lane of a vector.

No operation mixes lanes, and a lane takes the next frame as soon as its own has ended. No sum
can overflow, as each of its terms is limited. So a total is always the exact sum of the channel's
value and the checks' messages, and the limits are too high to make an error floor.
"""

from typing import Any

import numpy as np
from numpy import float32, int32, uint8, uint32, uint64
from numpy.typing import NDArray

from codegain.numerics.jit import inlined, kernel
from codegain.numerics.vectors import (
    LANES,
    SIZE,
    add,
    average,
    both,
    differ,
    excess,
    fill,
    halve,
    high_product,
    least,
    less,
    load,
    magnitude,
    marked,
    negative_lanes,
    prefetch,
    signed_as,
    store,
    subtract,
)

STEPS = 32
"""Integer steps in a log-likelihood ratio of 1."""
AHEAD = 24
"""A long code's vectors are fetched so many edges early. ``neighbours`` is padded for that."""
_HALF_KNEE = 38
"""1.2, in steps."""
STRETCH = 256
"""Columns that stay in the nearest cache while the fresh lanes are filled."""

Vector = Any
Values = NDArray[np.int16]
Words = NDArray[np.uint32]
Places = NDArray[np.integer[Any]]


@kernel(allocates=False)
def decode_frames(
    received: NDArray[np.float32],
    sent: int,
    starts: Places,
    neighbours: Places,
    information: Places,
    most_iterations: int,
    limit: int,
    scale: int,
    totals: Values,
    replies: Values,
    spare: Values,
    decisions: Words,
    levels: Values,
    lanes: NDArray[np.int64],
    messages: NDArray[np.uint8],
    outcomes: Places,
) -> None:
    """Decode each row of ``received``, whose first ``sent`` values are the first columns.

    ``totals`` has a vector for each column, ``replies`` for each edge, and ``spare`` two for each
    edge of a check. ``decisions`` has a word for each column, ``levels`` a ``STRETCH`` of values,
    and ``lanes`` two rows of 32 zeros.

    Replies are limited to ``limit``, and the channel's values to half of that.
    ``scale`` is 0 for sum-product, or the factor of min-sum in units of 2^-14. A row of
    ``outcomes`` takes whether the frame failed, its corrections and its iterations.
    """
    frames, iterations = lanes[0], lanes[1]
    following = busy = 0
    while True:
        fresh = 0
        for lane in range(LANES):
            if not busy >> lane & 1 and following < len(received):
                frames[lane], iterations[lane] = following, 0
                following += 1
                fresh |= 1 << lane
        busy |= fresh
        if not busy:
            return
        _refill(received, sent, frames, fresh, limit // 2, levels, totals)
        kept = marked(uint32(~fresh))
        if scale:
            _iterate(starts, neighbours, totals, replies, spare, kept, limit, scale, False)
        else:
            _iterate(starts, neighbours, totals, replies, spare, kept, limit, scale, True)
        unsettled = _decide(starts, neighbours, totals, decisions)
        for lane in range(LANES):
            iterations[lane] += 1
            frame, failed = frames[lane], unsettled >> lane & 1
            if busy >> lane & 1 and (not failed or iterations[lane] == most_iterations):
                _read_out(decisions, lane, information, messages[frame])
                outcomes[frame, 0], outcomes[frame, 2] = failed, iterations[lane]
                outcomes[frame, 1] = _overruled(decisions, lane, received[frame, :sent])
                busy ^= 1 << lane


@inlined()
def _refill(
    received: NDArray[np.float32],
    sent: int,
    frames: NDArray[np.int64],
    fresh: int,
    limit: int,
    levels: Values,
    totals: Values,
) -> None:
    """Start the lanes that ``fresh`` marks. A punctured column starts at zero."""
    if not fresh:
        return
    top = float32(limit)
    for first in range(0, sent, STRETCH):
        stretch = totals[first:]
        for lane in range(LANES):
            if fresh >> lane & 1:
                values = received[frames[lane], first : min(first + STRETCH, sent)]
                for i in range(len(values)):
                    levels[i] = int32(np.rint(min(max(values[i] * float32(STEPS), -top), top)))
                for i in range(len(values)):
                    stretch[i, lane] = levels[i]
    kept = marked(uint32(~fresh))
    for at in range(SIZE * sent, SIZE * len(totals), SIZE):
        store(totals, at, both(load(totals, at), kept))


@inlined()
def _combine(a: Vector, b: Vector, corrected: bool) -> Vector:
    """The size of the ratio for a sum of two bits, from the sizes of theirs.

    Sum-product has m - ln(1 + e^-|a - b|) + ln(1 + e^-(a + b)), where m = min(a, b). With
    max(0, 2.4 - x) / 4 for ln(1 + e^-x), that is the mean of m and of (a + b - 2.4) / 2, once the
    latter is clipped to the range from 0 to m.
    """
    low = least(a, b)
    if not corrected:
        return low
    return average(low, least(low, excess(halve(add(a, b)), fill(_HALF_KNEE))))


@inlined()
def _iterate(
    starts: Places,
    neighbours: Places,
    totals: Values,
    replies: Values,
    spare: Values,
    kept: Vector,
    limit: int,
    scale: int,
    corrected: bool,
) -> None:
    """Visit each check, forward and then backward. Old replies count only in the ``kept`` lanes."""
    top = fill(limit)
    for check in range(len(starts) - 1):
        first, last = starts[check], starts[check + 1] - 1
        if last < first:
            continue
        signs, before = fill(0), top
        for edge in range(first, last + 1):
            total = load(totals, SIZE * neighbours[uint64(edge)])
            told = subtract(total, both(load(replies, SIZE * edge), kept))
            prefetch(totals, SIZE * neighbours[uint64(edge + AHEAD)])
            prefetch(replies, SIZE * (edge + AHEAD))
            signs = differ(signs, told)
            store(spare, 2 * SIZE * (edge - first), told)
            store(spare, 2 * SIZE * (edge - first) + SIZE, before)
            if edge == last:
                break
            size = magnitude(told)
            before = least(size, top) if edge == first else _combine(before, size, corrected)

        after = least(magnitude(told), top)
        _reply(neighbours, totals, replies, last, told, before, signs, scale, corrected)
        for edge in range(last - 1, first, -1):
            told = load(spare, 2 * SIZE * (edge - first))
            size = _combine(load(spare, 2 * SIZE * (edge - first) + SIZE), after, corrected)
            after = _combine(after, magnitude(told), corrected)
            _reply(neighbours, totals, replies, edge, told, size, signs, scale, corrected)
        if first < last:
            told = load(spare, 0)
            _reply(neighbours, totals, replies, first, told, after, signs, scale, corrected)


@inlined()
def _reply(
    neighbours: Places,
    totals: Values,
    replies: Values,
    edge: int,
    told: Vector,
    size: Vector,
    signs: Vector,
    scale: int,
    corrected: bool,
) -> None:
    scaled = size if corrected else high_product(add(add(size, size), add(size, size)), fill(scale))
    reply = signed_as(scaled, differ(signs, told))
    store(replies, SIZE * edge, reply)
    store(totals, SIZE * neighbours[uint64(edge)], add(told, reply))


@inlined()
def _decide(starts: Places, neighbours: Places, totals: Values, decisions: Words) -> int:
    """Take the signs. Returns the lanes that fail a check, or have a bit that is still unknown."""
    weakest = fill(1)
    for column in range(len(totals)):
        total = load(totals, SIZE * column)
        decisions[column] = negative_lanes(total)
        weakest = least(weakest, magnitude(total))
    unsettled = negative_lanes(less(weakest, fill(1)))
    for check in range(len(starts) - 1):
        parity = uint32(0)
        edge = starts[check]
        while edge < starts[check + 1]:
            parity ^= decisions[uint32(neighbours[uint32(edge)])]
            edge += 1
        unsettled |= parity
        if unsettled == 0xFFFFFFFF:
            break
    return int(unsettled)


@inlined()
def _read_out(decisions: Words, lane: int, information: Places, message: NDArray[np.uint8]) -> None:
    mask = uint32(1 << lane)
    if information[-1] == len(message) - 1 and information[0] == 0:
        for i in range(len(message)):
            message[i] = uint8(uint32(decisions[i] & mask) != 0)
    else:
        for i in range(len(message)):
            message[i] = uint8(uint32(decisions[information[i]] & mask) != 0)


@inlined()
def _overruled(decisions: Words, lane: int, values: NDArray[np.float32]) -> int:
    mask, count = uint32(1 << lane), int32(0)
    for i in range(len(values)):
        one = uint32(decisions[i] & mask) != 0
        count = int32(count + ((one & (values[i] > 0)) | (~one & (values[i] < 0))))
    return int(count)
