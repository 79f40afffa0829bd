"""The light words of a convolutional frame whose messages pass an outer code's checks.

Every word up to some weight is visited, by a search that follows only the paths that can still
end so lightly. The frame is laid on a circle, with any tail as places that must stay zero. A word
that leaves the zero state is then found once for all its rotations, with that departure first.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.binary_map import BinaryMap, Bits
from codegain.codes.convolutional.block import Block
from codegain.numerics.jit import kernel

WORK = 100_000_000
"""Branches to follow in all: a second or two."""
_FAR = 1 << 20
_ROTATIONS_PER_BRANCH = 32


def passing_words(
    block: Block, checks: Bits, weights: Iterable[int], work: int = WORK
) -> tuple[dict[int, int], int]:
    """The non-zero words that pass, by weight, and the weight up to which they were all counted.

    It goes through ``weights`` in ascending order, as far as ``work`` allows, with up to 64 checks.
    """
    period, sent = block.code.period, block.branch_weights()
    circle = block.length if block.tail_biting else block.length + block.memory
    circle += -circle % period
    columns = np.zeros(circle, np.uint64)
    units = np.eye(block.length, dtype=np.uint8)
    columns[: block.length] = BinaryMap(checks.T).packed(block.messages(units))[:, 0]
    by_phase = np.ascontiguousarray(np.tile(columns, 3).reshape(-1, period).T)
    roots = [(phase, 0) for phase in range(period)]
    if block.tail_biting:
        roots += [(0, state) for state in range(1, 1 << block.memory)]
    rests = [_least_rest(sent, circle, *root) for root in roots]
    counts: dict[int, int] = {}
    last = 0
    for most in weights:
        found, spent = np.zeros((most + 1, circle + 1), np.int64), 0
        for root, rest in zip(roots, rests, strict=True):
            spent += _follow(sent, by_phase, rest, block.length, *root, work - spent, found)
            if spent > work:
                return counts, last
        totals = (found[:, 1:] // np.arange(1, circle + 1)).sum(axis=1).tolist()
        counts, last = {weight: count for weight, count in enumerate(totals) if count}, most
        if (work := work - spent) < 2 * spent:
            break
    return counts, last


@kernel()
def _least_rest(sent: NDArray[np.uint8], circle: int, first: int, start: int) -> NDArray[np.int32]:
    """The least weight that closes the circle, by step and state.

    From any ``start`` but zero, the zero state is barred. From zero, the last column is for a path
    that rests in the zero state, and must leave it again.
    """
    states = sent.shape[1] // 2
    rest = np.full((circle + 1, states + 1), _FAR, np.int32)
    rest[circle, start] = 0
    for step in range(circle - 1, -1, -1):
        weights, after = sent[(first + step) % len(sent)], rest[step + 1]
        for state in range(1 if start else 0, states):
            zero = weights[2 * state] + after[2 * state % states]
            rest[step, state] = min(zero, weights[2 * state + 1] + after[(2 * state + 1) % states])
        rest[step, states] = min(after[states], weights[1] + after[1])
    return rest


@kernel()
def _follow(
    sent: NDArray[np.uint8],
    columns: NDArray[np.uint64],
    rest: NDArray[np.int32],
    length: int,
    first: int,
    start: int,
    work: int,
    found: NDArray[np.int64],
) -> Any:
    """Count the words that pass in ``found``, by weight and by departures; give the work done."""
    period, states, circle, most = len(sent), sent.shape[1] // 2, len(rest) - 1, len(found) - 1
    rotations = 1 if start else circle // period
    syndromes, ones = np.zeros((circle + 1, rotations), np.uint64), np.zeros(circle, np.intp)
    phases = (first + np.arange(circle)) % period
    turns = ((first + np.arange(circle)) // period).astype(np.uint64)
    # Each branch that waits: its step, its register, and the weight, ones and departures before it.
    stack, top, spent = np.zeros((circle + 2, 5), np.intp), 0, 0
    for register in range(2 * start + (start == 0), 2 * start + 2):
        if sent[first, register] + rest[1, register & (states - 1)] <= most:
            stack[top, 1], stack[top, 4] = register, start > 0
            top += 1
    while top and spent <= work:
        top -= 1
        step, register, count = stack[top, 0], stack[top, 1], stack[top, 3]
        weight, state = stack[top, 2] + sent[phases[step], register], register & (states - 1)
        departures = stack[top, 4] + (register == 1)
        spent += 1
        if register & 1:
            phase, turn, ones[count] = phases[step], turns[step], first + step
            for each in range(np.uint64(rotations)):
                syndromes[count + 1, each] = syndromes[count, each] ^ columns[phase, turn + each]
            count += 1
            spent += rotations // _ROTATIONS_PER_BRANCH
        step += 1
        if (step == circle) if start else (register == states):
            passed = 0
            for each in range(np.uint64(rotations)):
                passed += syndromes[count, each] == 0
            for rotation in range(rotations if passed and length < circle else 0):
                if syndromes[count, rotation] == 0:
                    spent += count
                    for index in range(count):
                        if (ones[index] + rotation * period) % circle >= length:
                            passed -= 1
                            break
            found[weight, departures] += passed
        for following in range(2 * state, 2 * state + 2 if step < circle else 0):
            column = following & (states - 1) if following else states
            if weight + sent[phases[step], following] + rest[step + 1, column] <= most:
                stack[top, 0], stack[top, 1], stack[top, 2] = step, following, weight
                stack[top, 3], stack[top, 4] = count, departures
                top += 1
    return spent
