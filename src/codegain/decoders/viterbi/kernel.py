"""The Viterbi recursion on 32 frames at once, one to each 16-bit lane of a vector.

Soft values and path metrics are vectors. Bits are sliced: a uint32 word holds one bit of each
frame, so that tracing back is bitwise too.
"""

from typing import Any

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray

from codegain.numerics.jit import inlined, kernel
from codegain.numerics.vectors import (
    SIZE,
    add,
    both,
    differ,
    fill,
    fill_words,
    least,
    less,
    load,
    packed,
    parity,
    pick,
    signs,
    store,
    subtract,
)

LEAST_MEMORY = 4
"""One vector holds the decisions of 2^4 states, so a smaller trellis is padded to that."""

Vector = Any
Words = NDArray[np.uint32]
Metrics = NDArray[np.int16]

_STATE_BITS = np.array(
    [[0 if state >> bit & 1 else 0xFFFFFFFF for state in range(16)] for bit in range(4)], np.uint32
)


@kernel(allocates=False)
def decode_groups(
    soft: Metrics,
    counts: NDArray[np.int64],
    labels: Words,
    antipodal: bool,
    limit: int,
    penalty: int,
    traceback: int,
    decisions: Words,
    path: Words,
    metrics: Metrics,
    costs: Metrics,
    decoded: Words,
) -> None:
    """Decode ``soft`` (groups, symbols, 32) into ``decoded`` (groups, length).

    ``counts`` and ``labels`` give each phase's symbols per step, and for each state the byte
    offsets of its two branches' costs. ``antipodal`` says that every symbol taps both ends of the
    register, as in most good codes. Every state but zero starts at ``penalty``.
    Steps past the last symbol cost nothing, so the path into state zero is a terminated frame's,
    or else the best of all. ``traceback`` is the truncation length, or 0 for none.

    The caller gives room for ``decisions`` (length + memory, states), ``path`` (length + 2 memory),
    ``metrics`` (2, states, 32), and the ``costs`` of two steps' labels (2 labels, 32).
    """
    steps, states = decisions.shape
    length = decoded.shape[1]
    memory = steps - length
    old, new, later = metrics[0], metrics[1], len(costs) * SIZE // 2
    for group in range(len(soft)):
        symbols, output = soft[group], decoded[group]
        for state in range(states):
            store(old, state * SIZE, fill(penalty if state else 0))
        step = position = phase = due = 0
        while step < steps:
            # Until the penalties have gone, the metrics have no room to drift.
            if antipodal and not traceback and memory < step < min(due, steps - 1):
                following = phase + 1 if phase + 1 < len(counts) else 0
                _branch_costs(symbols, position, counts[phase], limit, fill(0), costs, 0)
                position += counts[phase]
                _branch_costs(symbols, position, counts[following], limit, fill(0), costs, later)
                _antipodal_steps(old, new, costs, labels, (phase, following), decisions, step)
                step, phase = step + 1, following
            else:
                # This step also takes state zero's metric from all, which keeps them in range.
                base = subtract(fill(0), load(old, 0))
                _branch_costs(symbols, position, counts[phase], limit, base, costs, 0)
                _butterflies(old, new, costs, labels, phase, decisions, step)
                due = step + 2 * memory
            old, new = new, old
            if traceback and step < length:
                _follow_best(old, decisions, path, new, step, memory, traceback)
                if step >= traceback:
                    output[step - traceback] = path[step - traceback + memory]
            step, position = step + 1, position + counts[phase]
            phase = phase + 1 if phase + 1 < len(counts) else 0
        undecided = max(length - traceback, 0) if traceback else 0
        for step in range(steps, steps + memory):
            path[step] = 0
        for step in range(steps - 1, undecided + memory - 1, -1):
            path[step] = _decision(decisions, path, new, step, memory)
        for step in range(undecided, length):
            output[step] = path[step + memory]


@inlined()
def _branch_costs(
    symbols: Metrics,
    position: int,
    count: int,
    limit: int,
    base: Vector,
    costs: Metrics,
    first: int,
) -> None:
    """Each label's cost: ``base``, plus the value of each 1 and less that of each 0."""
    store(costs, first, base)
    for place in range(count):
        value = fill(0)
        if position + place < len(symbols):
            value = least(packed(load(symbols, (position + place) * SIZE)), fill(limit))
            value = pick(less(value, fill(-limit)), value, fill(-limit))
        for at in range(first, first + (SIZE << place), SIZE):
            cost = load(costs, at)
            store(costs, at, subtract(cost, value))
            store(costs, at + (SIZE << place), add(cost, value))


@inlined()
def _butterflies(
    old: Metrics, new: Metrics, costs: Metrics, labels: Words, phase: int, out: Words, step: int
) -> None:
    """Add, compare, select. A decision is the oldest bit of the better predecessor."""
    half, row, now, size = uint64(len(old) // 2), uint64(phase), uint64(step), uint64(SIZE)
    for pair in range(half):
        low, high = load(old, pair * size), load(old, (pair + half) * size)
        for bit in range(uint64(2)):
            state = pair + pair + bit
            from_low = add(low, load(costs, uint64(labels[row, state, 0])))
            from_high = add(high, load(costs, uint64(labels[row, state, 1])))
            store(new, state * size, least(from_low, from_high))
            out[now, state] = signs(less(from_high, from_low))


@inlined()
def _antipodal_steps(
    old: Metrics,
    new: Metrics,
    costs: Metrics,
    labels: Words,
    phases: tuple[int, int],
    out: Words,
    step: int,
) -> None:
    """Two steps on four states at a time, which stay in registers in between."""
    quarter, size, now = uint64(len(old) // 4), uint64(SIZE), uint64(step)
    first, second, later = uint64(phases[0]), uint64(phases[1]), uint64(costs.nbytes // 2)
    one, two, three, four = uint64(1), uint64(2), uint64(3), uint64(4)
    for index in range(quarter):
        a, c = load(old, index * size), load(old, (index + two * quarter) * size)
        state = two * index
        a, c = _antipodal(a, c, load(costs, uint64(labels[first, state, 0])), out, now, state)
        b, d = load(old, (index + quarter) * size), load(old, (index + three * quarter) * size)
        state += two * quarter
        b, d = _antipodal(b, d, load(costs, uint64(labels[first, state, 0])), out, now, state)
        state = four * index
        a, b = _antipodal(
            a, b, load(costs, later + labels[second, state, 0]), out, now + one, state
        )
        store(new, state * size, a)
        store(new, (state + one) * size, b)
        state += two
        c, d = _antipodal(
            c, d, load(costs, later + labels[second, state, 0]), out, now + one, state
        )
        store(new, state * size, c)
        store(new, (state + one) * size, d)


@inlined()
def _antipodal(
    low: Vector, high: Vector, cost: Vector, out: Words, step: np.uint64, state: np.uint64
) -> tuple[Vector, Vector]:
    """A butterfly whose branches cost c, -c, -c and c: the metrics of ``state`` and the next."""
    even_low, even_high = add(low, cost), subtract(high, cost)
    odd_low, odd_high = subtract(low, cost), add(high, cost)
    out[step, state] = signs(less(even_high, even_low))
    out[step, state + uint64(1)] = signs(less(odd_high, odd_low))
    return least(even_low, even_high), least(odd_low, odd_high)


@inlined()
def _decision(decisions: Words, path: Words, scratch: Metrics, step: int, memory: int) -> np.uint32:
    """Each lane's decision at its own state, whose bit j is ``path[step + memory - j]``.

    The state's high bits halve the candidates in turn; its low four pick one of the last 16.
    """
    size = 4 * decisions.shape[1]
    vector = load(decisions, step * size)
    if memory > 4:
        mask = fill_words(path[step + memory - 4])
        for at in range(0, size // 2, SIZE):
            first = step * size + 2 * at
            vector = pick(mask, load(decisions, first), load(decisions, first + SIZE))
            store(scratch, at, vector)
    for bit in range(5, memory):
        mask = fill_words(path[step + memory - bit])
        for at in range(0, size >> (bit - 3), SIZE):
            vector = pick(mask, load(scratch, 2 * at), load(scratch, 2 * at + SIZE))
            store(scratch, at, vector)
    chosen = fill(-1)
    for bit in range(4):
        mask = fill_words(path[step + memory - bit])
        chosen = both(chosen, differ(mask, load(_STATE_BITS, bit * SIZE)))
    return uint32(parity(both(vector, chosen)))


@inlined()
def _follow_best(
    metrics: Metrics,
    decisions: Words,
    path: Words,
    scratch: Metrics,
    step: int,
    memory: int,
    depth: int,
) -> None:
    """Make ``path`` the best state's survivor, as far as ``depth`` or until it joins the last."""
    best, index = load(metrics, 0), fill(0)
    for state in range(1, len(metrics)):
        metric = load(metrics, state * SIZE)
        index = pick(less(metric, best), index, fill(state))
        best = least(best, metric)
    age = unchanged = 0
    while age <= min(depth, step) and unchanged < memory:
        at = step + memory - age
        if age < memory:
            word = signs(less(fill(0), both(index, fill(1 << age))))
        else:
            word = _decision(decisions, path, scratch, at, memory)
        unchanged = unchanged + 1 if age and word == path[at] else 0
        path[at] = word
        age += 1
