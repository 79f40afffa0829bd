"""The Viterbi recursion on 32 frames at once, one to each 16-bit lane of a vector.

Soft values and path metrics are vectors. Bits are sliced: a uint32 word holds one bit of each
frame. The vectors are LLVM's generic ones, so any processor runs them, with the same results.
They are defined here because numba renews a cached kernel only when its own file changes.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model
from numpy import uint32, uint64
from numpy.typing import NDArray

from codegain.numerics.jit import kernel

LANES = 32
LEAST_MEMORY = 4
"""One vector holds the decisions of 2^4 states, so a smaller trellis is padded to that."""

Words = NDArray[np.uint32]
Metrics = NDArray[np.int16]
Vector = Any

_SHORTS = ir.VectorType(ir.IntType(16), LANES)
_WORDS = ir.VectorType(ir.IntType(32), LANES // 2)
_WORD = ir.IntType(32)


class LaneVector(types.Type):  # type: ignore[misc]
    """64 bytes in registers: 32 metrics, or for the bitwise operations 16 words."""

    def __init__(self) -> None:
        super().__init__("LaneVector")


_VECTOR = LaneVector()
register_model(LaneVector)(lambda manager, type_: models.PrimitiveModel(manager, type_, _SHORTS))


def _operation(result: Any, emit: Callable[..., Any]) -> Any:
    """An intrinsic, from ``emit(builder, *arguments)``. An array arrives as a pointer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Sequence[Any]) -> Any:
        values = [
            builder.bitcast(
                context.make_array(type_)(context, builder, value).data, _SHORTS.as_pointer()
            )
            if isinstance(type_, types.Array)
            else value
            for type_, value in zip(signature.args, arguments, strict=True)
        ]
        value = emit(builder, *values)
        return context.get_dummy_value() if result is types.none else value

    typers = {
        1: lambda _, a: (result(a), generate),
        2: lambda _, a, b: (result(a, b), generate),
        3: lambda _, a, b, c: (result(a, b, c), generate),
    }
    return intrinsic(typers[emit.__code__.co_argcount - 1])


def _address(builder: Any, array: Any, offset: Any) -> Any:
    pointer = builder.gep(builder.bitcast(array, ir.IntType(8).as_pointer()), [offset])
    return builder.bitcast(pointer, _SHORTS.as_pointer())


def _shuffle(builder: Any, x: Any, y: Any, order: Sequence[int]) -> Any:
    return builder.shuffle_vector(x, y, ir.Constant(ir.VectorType(_WORD, len(order)), list(order)))


def _spread(builder: Any, value: Any, type_: Any) -> Any:
    if value.type.width > type_.element.width:
        value = builder.trunc(value, type_.element)
    first = builder.insert_element(ir.Constant(type_, None), value, _WORD(0))
    return builder.bitcast(_shuffle(builder, first, first, [0] * type_.count), _SHORTS)


def _union(builder: Any, x: Any) -> Any:
    type_ = ir.FunctionType(_WORD, [_WORDS])
    function = cgutils.get_or_insert_function(builder.module, type_, "llvm.vector.reduce.or.v16i32")
    return builder.call(function, [builder.bitcast(x, _WORDS)])


_ZIP = [index // 2 + index % 2 * LANES for index in range(2 * LANES)]
_PACKED = [*range(8), *range(16, 24), *range(8, 16), *range(24, 32)]
"""The order in which AVX2 packs two registers. Metrics are kept so, which saves a permutation."""

SIZE = 2 * LANES
"""Bytes in a vector: ``load`` and ``store`` take offsets in bytes."""

load = _operation(_VECTOR, lambda b, array, at: b.load(_address(b, array, at), align=2))
store = _operation(types.none, lambda b, array, at, x: b.store(x, _address(b, array, at), align=2))
fill = _operation(_VECTOR, lambda b, value: _spread(b, value, _SHORTS))
fill_words = _operation(_VECTOR, lambda b, word: _spread(b, word, _WORDS))
add = _operation(_VECTOR, lambda b, x, y: b.add(x, y))
negate = _operation(_VECTOR, lambda b, x: b.neg(x))
least = _operation(_VECTOR, lambda b, x, y: b.select(b.icmp_signed("<", x, y), x, y))
less = _operation(_VECTOR, lambda b, x, y: b.sext(b.icmp_signed("<", x, y), _SHORTS))
both = _operation(_VECTOR, lambda b, x, y: b.and_(x, y))
differ = _operation(_VECTOR, lambda b, x, y: b.xor(x, y))
pick = _operation(_VECTOR, lambda b, mask, x, y: b.xor(x, b.and_(mask, b.xor(x, y))))
"""The bits of y where ``mask`` has ones, else those of x."""
zip_low = _operation(_VECTOR, lambda b, x, y: _shuffle(b, x, y, _ZIP[:LANES]))
zip_high = _operation(_VECTOR, lambda b, x, y: _shuffle(b, x, y, _ZIP[LANES:]))
packed = _operation(_VECTOR, lambda b, x: _shuffle(b, x, x, _PACKED))
union = _operation(types.uint32, _union)
signs = _operation(
    types.uint32,
    lambda b, x: b.bitcast(b.icmp_signed("<", _shuffle(b, x, x, _PACKED), _SHORTS(None)), _WORD),
)
"""The word that marks the negative lanes of a ``packed`` vector."""
marked = _operation(
    _VECTOR, lambda b, word: b.sext(b.bitcast(word, ir.VectorType(ir.IntType(1), LANES)), _SHORTS)
)
"""All ones in the lanes that a word marks."""

_STATE_BITS = np.array(
    [[0 if state >> bit & 1 else 0xFFFFFFFF for state in range(16)] for bit in range(4)], np.uint32
)


@kernel()
def decode_groups(
    soft: Metrics,
    counts: NDArray[np.int64],
    labels: Words,
    limit: int,
    penalty: int,
    traceback: int,
    decisions: Words,
    decoded: Words,
) -> None:
    """Decode ``soft`` (groups, symbols, 32) into ``decoded`` (groups, length).

    ``counts`` and ``labels`` give each phase's symbols a step, and for each butterfly the byte
    offsets of its four branches' costs. Every state but zero starts at ``penalty``.
    ``decisions`` is room for (length + memory, states) words. Steps past the last symbol cost
    nothing, so the path into state zero is a terminated frame's, or else the best of all.
    ``traceback`` is the truncation length, or 0 for none.
    """
    steps, states = decisions.shape
    length = decoded.shape[1]
    memory = steps - length
    old, new = np.empty((states, LANES), np.int16), np.empty((states, LANES), np.int16)
    costs = np.empty((1 << counts.max(), LANES), np.int16)
    path, scratch = np.zeros(steps + memory, np.uint32), np.empty(states, np.uint32)
    for group in range(len(soft)):
        symbols, output = soft[group], decoded[group]
        for state in range(states):
            store(old, state * SIZE, fill(penalty if state else 0))
        position = phase = 0
        for step in range(steps):
            _branch_costs(symbols, position, counts[phase], limit, old, costs)
            _butterflies(old, new, costs, labels, phase, decisions, step)
            old, new = new, old
            position += counts[phase]
            phase = phase + 1 if phase + 1 < len(counts) else 0
            if traceback and step < length:
                _follow_best(old, decisions, path, scratch, step, memory, traceback)
                if step >= traceback:
                    output[step - traceback] = path[step - traceback + memory]
        undecided = max(length - traceback, 0) if traceback else 0
        for step in range(steps, steps + memory):
            path[step] = 0
        for step in range(steps - 1, undecided + memory - 1, -1):
            path[step] = _decision(decisions, path, scratch, step, memory)
        for step in range(undecided, length):
            output[step] = path[step + memory]


@kernel(inline="always")
def _branch_costs(
    symbols: Metrics, position: int, count: int, limit: int, metrics: Metrics, costs: Metrics
) -> None:
    """The cost of each label, less state zero's metric, which keeps all metrics near zero."""
    store(costs, 0, negate(load(metrics, 0)))
    for place in range(count):
        value = fill(0)
        if position + place < len(symbols):
            value = least(packed(load(symbols, (position + place) * SIZE)), fill(limit))
            value = pick(less(value, fill(-limit)), value, fill(-limit))
        for at in range(0, SIZE << place, SIZE):
            store(costs, at + (SIZE << place), add(load(costs, at), value))


@kernel(inline="always")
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


@kernel(inline="always")
def _decision(decisions: Words, path: Words, scratch: Words, step: int, memory: int) -> np.uint32:
    """Each lane's decision at its own state, whose bit j is ``path[step + memory - j]``.

    The state's high bits halve the candidates in turn; its low four pick one of the last 16.
    """
    size = 4 * len(scratch)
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
    return uint32(union(both(vector, chosen)))


@kernel()
def _follow_best(
    metrics: Metrics,
    decisions: Words,
    path: Words,
    scratch: Words,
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


@kernel(fastmath={"nnan", "nsz"})
def to_lanes(
    values: NDArray[np.float32],
    starts: NDArray[np.int64],
    scales: NDArray[np.float32],
    limit: int,
    soft: Metrics,
) -> None:
    """Fill ``soft`` (groups, symbols, 32) with the frames at ``starts``, scaled and rounded."""
    rows = np.zeros((LANES, 16 * LANES), np.int16)
    tile, other = np.empty((LANES, LANES), np.int16), np.empty((LANES, LANES), np.int16)
    top, n = np.float32(limit), soft.shape[1]
    for group in range(len(soft)):
        for first in range(0, n, 16 * LANES):
            width = min(16 * LANES, n - first)
            for frame in range(group * LANES, min((group + 1) * LANES, len(starts))):
                at, lane, scale = (
                    uint64(starts[frame] + first),
                    uint64(frame % LANES),
                    scales[frame],
                )
                for index in range(uint64(width)):
                    value = max(min(values[at + index] * scale, top), -top)
                    rows[lane, index] = np.int32(np.rint(value))
            for column in range(0, width, LANES):
                for row in range(LANES):
                    store(tile, row * SIZE, load(rows, row * 16 * SIZE + 2 * column))
                for _ in range(5):  # Five perfect shuffles transpose 32 rows of 32.
                    for row in range(LANES // 2):
                        x, y = load(tile, row * SIZE), load(tile, (row + LANES // 2) * SIZE)
                        store(other, 2 * row * SIZE, zip_low(x, y))
                        store(other, (2 * row + 1) * SIZE, zip_high(x, y))
                    tile, other = other, tile
                for row in range(min(LANES, width - column)):
                    store(soft, (group * n + first + column + row) * SIZE, load(tile, row * SIZE))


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
            store(tally, 0, negate(total))
            for frame in range(group * LANES, min((group + 1) * LANES, len(counts))):
                counts[frame] += tally[frame % LANES]
