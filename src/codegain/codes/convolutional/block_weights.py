"""The exact weights of a frame of a convolutional code, from the paths through its trellis.

Each state holds its paths' counts by weight. A tail-biting frame takes one pass for each starting
state. The counts are only added, so they are worked modulo a few numbers of 62 bits, and put
together by the Chinese remainder theorem.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.block import Block
from codegain.numerics.jit import kernel
from codegain.support.interrupts import run_in_pieces

_MODULUS_BITS = 62


def counting_work(block: Block, *, ones: bool = False) -> int:
    """Rough nanoseconds for ``count_paths``."""
    states = 1 << block.memory
    passes = (states if block.tail_biting else 1) * len(_moduli(block))
    return passes * states * block.steps * (block.n + 100) * (1 + ones) // 4


def count_paths(block: Block, *, ones: bool = False) -> dict[int, int]:
    """The words of each weight; or with ``ones``, the ones in all their messages."""
    starts, moduli = 1 << block.memory if block.tail_biting else 1, _moduli(block)
    tables = block.branch_weights(), block.branch_inputs(), block.length, block.steps
    product, totals = math.prod(moduli), [0] * (block.n + 1)

    def count(part: slice) -> None:
        paths = np.zeros((2, 1 + ones, 1 << block.memory, block.n + 1), np.uint64)
        for modulus in moduli:
            ends = np.zeros(block.n + 1, np.uint64)
            for start in range(starts)[part]:
                _count(*tables, start, block.tail_biting, np.uint64(modulus), paths, ends)
            unit = product // modulus * pow(product // modulus, -1, modulus)
            for weight, residue in enumerate(ends.tolist()):
                totals[weight] += unit * residue

    run_in_pieces(count, starts, counting_work(block, ones=ones) / starts)
    return {w: total % product for w, total in enumerate(totals) if total % product}


def _moduli(block: Block) -> list[int]:
    """Numbers with no common factor, whose product is above any count."""
    moduli, product, candidate = [], 1, 1 << _MODULUS_BITS
    while product <= block.length << block.length:
        if math.gcd(candidate := candidate - 1, product) == 1:
            moduli.append(candidate)
            product *= candidate
    return moduli


@kernel()
def _count(
    weights: NDArray[np.uint8],
    inputs: NDArray[np.uint8],
    length: int,
    steps: int,
    start: int,
    closed: bool,
    modulus: Any,
    paths: NDArray[np.uint64],
    ends: NDArray[np.uint64],
) -> None:
    """Add the last plane's counts of the paths from ``start`` to ``ends``.

    ``paths`` is room for two steps. Plane 0 counts paths, and plane 1, if there is one, their ones.
    """
    _, planes, states, _ = paths.shape
    reached = np.zeros((2, states), np.intp)  # How many of a state's weights are in use.
    paths[0, :, start, 0] = 0
    paths[0, 0, start, 0] = reached[0, start] = 1
    for step in range(steps):
        old, new, phase = step & 1, 1 - (step & 1), step % len(weights)
        for state in range(states):
            top = 0
            for register in (state, state + states):
                if reached[old, register >> 1] and (step < length or not state & 1):
                    top = max(top, reached[old, register >> 1] + weights[phase, register])
            reached[new, state] = top
            for plane in range(planes if top else 0):
                for weight in range(np.uint64(top)):
                    paths[new, plane, state, weight] = 0
                for register in (state, state + states):
                    source, gain = register >> 1, np.uint64(weights[phase, register])
                    first = 0 if step < length and inputs[phase, register] else plane
                    for added in range(first, plane + 1):
                        for weight in range(np.uint64(reached[old, source])):
                            total = paths[new, plane, state, weight + gain]
                            total += paths[old, added, source, weight]
                            paths[new, plane, state, weight + gain] = min(total, total - modulus)
    for state in range(states):
        for weight in range(reached[steps & 1, state] if state == start or not closed else 0):
            ends[weight] = (ends[weight] + paths[steps & 1, planes - 1, state, weight]) % modulus
