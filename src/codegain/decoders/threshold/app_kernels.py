"""The inner loops of APP decoding, in log-likelihood ratios.

With q_i/p_i the odds that the other bits of check i hold an even number of errors, the report's
weight is w_i = 2 log(q_i/p_i), and its x = sum(w_i A_i) - T is

    x = -log(q_0/p_0) + sum((2 A_i - 1) log(q_i/p_i)),

the log-odds that the bit is wrong (Neuman and Lumb 1968, equations 2 to 12 and C1d). Each bit
keeps its reliability |LLR| and its error probability, since neither will do for all sizes.
Blocks are decoded ``LANES`` at a time, side by side on the last axis, for vector instructions.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel

Array = NDArray[Any]

FULL, HARD, SOFT, NONE = range(4)
LANES = 64
_TINY = 1e-140
"""A product of two numbers of this size is still a normal double."""


@kernel()
def _doubt(reliability: float) -> float:
    """The probability that a bit of this reliability is wrong."""
    odds = math.exp(-reliability) if reliability < 400 else 0.0
    return odds / (1 + odds)


@kernel()
def _strong_weight(reliability: Array, terms: Array, base: int, lane: int) -> float:
    """log(q/p) of a check whose bits are all so reliable that p is the sum of their doubts."""
    least = math.inf
    for term in terms:
        least = min(least, reliability[base + term, lane])
    total = 0.0
    for term in terms:
        excess = reliability[base + term, lane] - least
        if excess < 40:
            total += math.exp(-excess)
    return least - math.log(total)


@kernel(error_model="numpy")
def _log_odds(
    reliability: Array,
    doubt: Array,
    terms: Array,
    ends: Array,
    failing: Array,
    base: int,
    room: Array,
) -> None:
    """Put x for the bit at ``base`` in ``room[0]``; its other rows are for working.

    Check i holds the bits that lie ``terms[ends[i]:ends[i + 1]]`` after ``base``.
    """
    lanes = room.shape[1]
    x, odds, p = room[0], room[1], room[2]
    for lane in range(lanes):
        x[lane], odds[lane] = -reliability[base, lane], 1.0
    for i in range(len(failing)):
        p[:] = 0.0
        for index in range(ends[i], ends[i + 1]):
            row = np.uint64(base + terms[index])
            for lane in range(lanes):
                p[lane] += doubt[row, lane] * (1 - 2 * p[lane])
        extreme = False
        for lane in range(lanes):
            odd, even, fails = p[lane], 1 - p[lane], failing[i, lane]
            ratio = (even if fails else odd) / (odd if fails else even)
            odds[lane] *= ratio if odd > _TINY else 1.0
            extreme |= (odd <= _TINY) | (odds[lane] < _TINY) | (odds[lane] > 1 / _TINY)
        for lane in range(lanes if extreme else 0):
            if p[lane] <= _TINY:
                weight = _strong_weight(reliability, terms[ends[i] : ends[i + 1]], base, lane)
                x[lane] += weight if failing[i, lane] else -weight
            elif not _TINY <= odds[lane] <= 1 / _TINY:
                x[lane], odds[lane] = x[lane] + math.log(odds[lane]), 1.0
    for lane in range(lanes):
        x[lane] += math.log(odds[lane])


@kernel()
def decode_cyclic(
    bits: Array,
    reliabilities: Array,
    trusted: Array,
    terms: Array,
    ends: Array,
    first: int,
    feedback: int,
) -> None:
    """Turn ``bits`` into decisions, and ``reliabilities`` into |x|, for each word in place."""
    n = bits.shape[1]
    for start in range(0, len(bits), LANES):
        lanes = min(LANES, len(bits) - start)
        word = np.empty((2 * n, lanes), np.uint64)  # Twice over, so that no index wraps.
        reliability, doubt = np.empty(word.shape), np.empty(word.shape)
        failing, room = np.empty((len(ends) - 1, lanes), np.uint64), np.empty((3, lanes))
        for lane in range(lanes):
            for j in range(n):
                word[j, lane] = word[j + n, lane] = bits[start + lane, j]
                reliability[j, lane] = reliability[j + n, lane] = reliabilities[start + lane, j]
                doubt[j, lane] = doubt[j + n, lane] = _doubt(reliability[j, lane])
        for step in range(n):
            j = (first + step) % n
            _add_checks(word, terms, ends, j, failing)
            _log_odds(reliability, doubt, terms, ends, failing, j, room)
            for lane in range(lanes):
                block, x = start + lane, room[0, lane]
                bits[block, j] ^= x > 0
                reliabilities[block, j] = abs(x)
                if feedback != NONE:
                    word[j, lane] = word[j + n, lane] = bits[block, j]
                if feedback in (FULL, HARD):
                    known = abs(x) if feedback == FULL else trusted[block]
                    reliability[j, lane] = reliability[j + n, lane] = known
                    doubt[j, lane] = doubt[j + n, lane] = _doubt(known)


@kernel()
def _add_checks(word: Array, terms: Array, ends: Array, base: int, failing: Array) -> None:
    for i in range(len(failing)):
        for lane in range(word.shape[1]):
            failing[i, lane] = word[base, lane]
        for index in range(ends[i], ends[i + 1]):
            row = np.uint64(base + terms[index])
            for lane in range(word.shape[1]):
                failing[i, lane] ^= word[row, lane]


@kernel()
def _ones(mask: Any) -> int:
    count = 0
    while mask:
        mask &= mask - np.uint64(1)
        count += 1
    return count


@kernel()
def decode_tapped(
    syndromes: Array,
    reliabilities: Array,
    certain: Array,
    terms: Array,
    ends: Array,
    masks: Array,
    complement: Any,
    feedback: int,
    alarm_mask: Any,
    alarm_count: int,
    changes: Array,
) -> None:
    """Mark in ``changes`` the information bits to change. Bit j - 1 of a register is S_j."""
    memory, one = syndromes.shape[1] - changes.shape[1], np.uint64(1)
    lead = 2 * memory  # Rows for the known zeros before a frame.
    for start in range(0, len(changes), LANES):
        lanes = min(LANES, len(changes) - start)
        reliability = np.empty((lead + reliabilities.shape[1], lanes))
        doubt, room = np.zeros(reliability.shape), np.empty((3, lanes))
        failing = np.empty((len(masks), lanes), np.uint64)
        register, history = np.zeros(lanes, np.uint64), np.zeros(lanes, np.uint64)
        for j in range(len(doubt)):
            for lane in range(lanes):
                frame = start + lane
                reliability[j, lane] = (
                    reliabilities[frame, j - lead] if j >= lead else certain[frame]
                )
                doubt[j, lane] = _doubt(reliability[j, lane])
        for time in range(-memory, changes.shape[1]):
            for lane in range(lanes):
                newest = np.uint64(syndromes[start + lane, time + memory]) << np.uint64(memory)
                register[lane] = register[lane] >> one | newest
            if time < 0:
                continue
            for i in range(len(masks)):
                for lane in range(lanes):
                    failing[i, lane] = _ones(register[lane] & masks[i]) & 1
            j = lead + 2 * time
            _log_odds(reliability, doubt, terms, ends, failing, j, room)
            for lane in range(lanes):
                x = room[0, lane]
                if feedback == FULL:
                    reliability[j, lane], doubt[j, lane] = abs(x), _doubt(abs(x))
                history[lane] = (history[lane] << one | np.uint64(x > 0)) & alarm_mask
                if x > 0:
                    changes[start + lane, time] = 1
                    register[lane] ^= complement
                    if _ones(history[lane]) > alarm_count:
                        register[lane] = history[lane] = 0
