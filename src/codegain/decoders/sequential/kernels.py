"""The three tree searches, each for one frame. They share a file because numba caches by file.

``tree`` is (first, masks, gains, length): step s sends the symbols ``first[s]`` up to
``first[s + 1]``; symbol i is the parity of ``masks[i]`` with the register, and adds
``gains[i, parity]`` to the path value; from step ``length`` on, the input is 0.

``effort`` is (limit, speed, reserve): at most ``limit`` computations in all, and no more than
are in hand, where each new branch brings ``speed`` more and at most ``reserve`` can be saved up.

Each search writes its best path to ``bits``, adds to ``search[s]`` the computations made while s
was the greatest depth reached, and returns that depth and how it ended.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel

DECODED, OUT_OF_TIME, BUFFER_OVERFLOW, STACK_OVERFLOW = range(4)

Array = NDArray[Any]
Tree = tuple[Array, Array, Array, int]
Effort = tuple[int, int, int]

_ONE = np.uint64(1)
_NIBBLES = np.uint64(0x1111111111111111)
_BARRED = -(1 << 29)


@kernel(inline="always")
def _branches(tree: Tree, step: int, register: np.uint64) -> tuple[int, int]:
    """What input 0 and input 1 add to the path value."""
    first, masks, gains, length = tree
    zero = one = 0
    for symbol in range(first[step], first[step + 1]):
        x = (register << _ONE) & masks[symbol]
        x ^= x >> _ONE
        x ^= x >> np.uint64(2)
        parity = (x & _NIBBLES) * _NIBBLES >> np.uint64(60) & _ONE
        zero += gains[symbol, parity]
        one += gains[symbol, parity ^ (masks[symbol] & _ONE)]
    return zero, one if step < length else _BARRED


@kernel()
def fano(tree: Tree, effort: Effort, delta: int, bits: Array, search: Array) -> tuple[int, int]:
    """Fano's algorithm, with threshold step ``delta``. A computation is one look forward."""
    limit, speed, reserve = effort
    steps = len(search)
    registers = np.zeros(steps + 1, np.uint64)
    values = np.zeros(steps + 1, np.int64)
    gains = np.empty((steps, 2), np.int64)  # The better branch first.
    better = np.empty(steps, np.uint8)
    choice = np.empty(steps, np.uint8)  # 0 while the better branch is being tried.
    depth = deepest = threshold = 0
    in_hand, arrived = reserve, True
    while depth < steps and limit > 0 and in_hand > 0:
        if arrived:
            zero, one = _branches(tree, depth, registers[depth])
            gains[depth, 0], gains[depth, 1] = max(zero, one), min(zero, one)
            better[depth], choice[depth] = one > zero, 0
        limit, in_hand = limit - 1, in_hand - 1
        search[deepest] += 1
        value = values[depth] + gains[depth, choice[depth]]
        arrived = value >= threshold
        if arrived:
            if values[depth] < threshold + delta:  # A first visit tightens the threshold.
                while value >= threshold + delta:
                    threshold += delta
            bits[depth] = better[depth] ^ choice[depth]
            registers[depth + 1] = registers[depth] << _ONE | np.uint64(bits[depth])
            depth += 1
            values[depth] = value
            if depth > deepest:
                deepest, in_hand = depth, min(in_hand + speed, reserve)
            continue
        while True:  # Back up to a node with a branch untried, or loosen the threshold.
            if depth == 0 or values[depth - 1] < threshold:
                threshold -= delta
                choice[depth] = 0
                break
            depth -= 1
            if choice[depth] == 0 and depth < tree[3]:
                choice[depth] = 1
                break
    bits[depth:] = 0
    return deepest, DECODED if depth == steps else BUFFER_OVERFLOW if limit else OUT_OF_TIME


@kernel()
def stack(
    tree: Tree, effort: Effort, size: int, work: tuple[Array, Array], bits: Array, search: Array
) -> tuple[int, int]:
    """Jelinek's stack of ``size`` paths, in a list for each path value, the newest on top.

    A computation extends one path. ``work`` holds a register for each node, and a row of its
    depth, its parent and the next node in its list.
    """
    limit, speed, reserve = effort
    registers, nodes = work
    steps = len(search)
    start = span = 0
    for symbol in range(len(tree[2])):
        zero, one = tree[2][symbol, 0], tree[2][symbol, 1]
        start -= min(zero, one, 0)
        span += max(zero, one, 0)
    heads = np.full(start + span + 1, -1, np.int32)
    node = made = deepest = held = 0
    registers[0], nodes[0, 0] = 0, 0
    top = bottom = start
    dropped, in_hand = -1, reserve  # The best value that has fallen off the bottom.
    while nodes[node, 0] < steps and limit > 0 and in_hand > 0 and dropped <= top:
        depth, value = nodes[node, 0], top
        limit, in_hand = limit - 1, in_hand - 1
        search[deepest] += 1
        branches = _branches(tree, depth, registers[node])
        for bit in range(2 if depth < tree[3] else 1):
            made += 1
            child = value + branches[bit]
            registers[made] = registers[node] << _ONE | np.uint64(bit)
            nodes[made, 0], nodes[made, 1], nodes[made, 2] = depth + 1, node, heads[child]
            heads[child] = made
            top, bottom, held = max(top, child), min(bottom, child), held + 1
        if held > size:
            while heads[bottom] < 0:
                bottom += 1
            heads[bottom] = nodes[heads[bottom], 2]
            dropped, held = max(dropped, bottom), held - 1
        while heads[top] < 0:
            top -= 1
        node = heads[top]
        heads[top] = nodes[node, 2]
        held -= 1
        if nodes[node, 0] > deepest:
            deepest, in_hand = nodes[node, 0], min(in_hand + speed, reserve)
    if dropped > top:
        ending = STACK_OVERFLOW
    else:
        ending = DECODED if nodes[node, 0] == steps else BUFFER_OVERFLOW if limit else OUT_OF_TIME
    while node:
        bits[nodes[node, 0] - 1] = registers[node] & _ONE
        node = nodes[node, 1]
    return deepest, ending


@kernel()
def ng(tree: Tree, window: int, bits: Array, search: Array) -> tuple[int, int]:
    """Ng's rule: fix the first bit of the best of the paths that run ``window`` steps on.

    No gain may be positive, so a path that has fallen behind the best is dropped unfinished.
    A computation extends one path.
    """
    steps = len(search)
    registers = np.zeros(window + 2, np.uint64)
    paths = np.zeros((window + 2, 3), np.int64)  # Depth, value and first bit, for a deep search.
    decided = np.uint64(0)
    for step in range(steps):
        end, best, held = min(step + window, steps), _BARRED // 2, 1
        registers[0], paths[0, 0], paths[0, 1] = decided, step, 0
        while held:
            held -= 1
            register, depth = registers[held], paths[held, 0]
            value, first = paths[held, 1], paths[held, 2]
            if value <= best:
                continue
            if depth == end:
                best, bits[step] = value, first
                continue
            search[step] += 1
            branches = _branches(tree, depth, register)
            worse = int(branches[1] <= branches[0])
            for bit in (worse, 1 - worse):
                registers[held] = register << _ONE | np.uint64(bit)
                paths[held, 0], paths[held, 1] = depth + 1, value + branches[bit]
                paths[held, 2] = bit if depth == step else first
                held += 1
        decided = decided << _ONE | np.uint64(bits[step])
    return steps, DECODED
