"""The inner loops of APP decoding, in log-likelihood ratios.

With q_i/p_i the odds that the other bits of check i hold an even number of errors, the report's
weight is w_i = 2 log(q_i/p_i), and its x = sum(w_i A_i) - T is

    x = -log(q_0/p_0) + sum((2 A_i - 1) log(q_i/p_i)),

the log-odds that the bit is wrong (Neuman and Lumb 1968, equations 2 to 12 and C1d). Each bit
keeps its reliability |LLR| and its error probability, since neither will do for all sizes.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel

Array = NDArray[Any]

FULL, HARD, SOFT, NONE = range(4)
_TINY = 1e-100


@kernel(inline="always")
def _doubt(reliability: float) -> float:
    """The probability that a bit of this reliability is wrong."""
    odds = math.exp(-reliability) if reliability < 600 else 0.0
    return odds / (1 + odds)


@kernel()
def _strong_weight(reliability: Array, terms: Array, base: int) -> float:
    """log(q/p) of a check whose bits are all so reliable that p is the sum of their doubts."""
    least = math.inf
    for term in terms:
        least = min(least, reliability[base + term])
    total = 0.0
    for term in terms:
        total += math.exp(least - reliability[base + term])
    return least - math.log(total)


@kernel(inline="always")
def _log_odds(
    reliability: Array, doubt: Array, terms: Array, ends: Array, failing: Array, base: int
) -> float:
    """x for the bit at ``base``; check i holds the bits at ``terms[ends[i]:ends[i + 1]]`` past it."""
    x, odds = -reliability[base], 1.0
    for i in range(len(failing)):
        p = 0.0
        for index in range(ends[i], ends[i + 1]):
            other = doubt[np.uint64(base + terms[np.uint64(index)])]
            p += other * (1 - 2 * p)
        if p > _TINY:
            odds *= (1 - p) / p if failing[i] else p / (1 - p)
            if not _TINY < odds < 1 / _TINY:
                x, odds = x + math.log(odds), 1.0
        else:
            weight = _strong_weight(reliability, terms[ends[i] : ends[i + 1]], base)
            x += weight if failing[i] else -weight
    return float(x + math.log(odds))


@kernel()
def decode_cyclic(
    bits: Array,
    reliabilities: Array,
    certain: Array,
    terms: Array,
    ends: Array,
    first: int,
    feedback: int,
) -> None:
    """Turn ``bits`` into decisions, and ``reliabilities`` into |x|, for each word in place."""
    n = bits.shape[1]
    word, failing = np.empty(2 * n, np.uint8), np.empty(len(ends) - 1, np.uint8)
    reliability, doubt = np.empty(2 * n), np.empty(2 * n)  # Twice over, so that no index wraps.
    for block in range(len(bits)):
        for j in range(n):
            word[j] = word[j + n] = bits[block, j]
            reliability[j] = reliability[j + n] = reliabilities[block, j]
            doubt[j] = doubt[j + n] = _doubt(reliability[j])
        for step in range(n):
            j = (first + step) % n
            for i in range(len(failing)):
                total = word[j]
                for index in range(ends[i], ends[i + 1]):
                    total ^= word[np.uint64(j + terms[np.uint64(index)])]
                failing[i] = total
            x = _log_odds(reliability, doubt, terms, ends, failing, j)
            bits[block, j] ^= x > 0
            reliabilities[block, j] = abs(x)
            if feedback != NONE:
                word[j] = word[j + n] = bits[block, j]
            if feedback in (FULL, HARD):
                reliability[j] = reliability[j + n] = abs(x) if feedback == FULL else certain[block]
                doubt[j] = doubt[j + n] = _doubt(reliability[j])


@kernel(inline="always")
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
    """Mark in ``changes`` the information bits to change. Bit j - 1 of the register is S_j."""
    memory = syndromes.shape[1] - changes.shape[1]
    one, start = np.uint64(1), 2 * memory  # The known zeros before a frame take up to ``start``.
    failing = np.empty(len(masks), np.uint8)
    reliability = np.empty(start + reliabilities.shape[1])
    doubt = np.empty(len(reliability))
    for frame in range(len(changes)):
        for j in range(len(doubt)):
            reliability[j] = reliabilities[frame, j - start] if j >= start else certain[frame]
            doubt[j] = _doubt(reliability[j])
        register = history = np.uint64(0)
        for time in range(-memory, changes.shape[1]):
            register = register >> one | np.uint64(syndromes[frame, time + memory]) << np.uint64(
                memory
            )
            if time < 0:
                continue
            j, x = start + 2 * time, -1.0
            if register or feedback == FULL:
                for i in range(len(masks)):
                    failing[i] = _ones(register & masks[i]) & 1
                x = _log_odds(reliability, doubt, terms, ends, failing, j)
            if feedback in (FULL, HARD):
                reliability[j] = abs(x) if feedback == FULL else certain[frame]
                doubt[j] = _doubt(reliability[j])
            history = (history << one | np.uint64(x > 0)) & alarm_mask
            if x > 0:
                changes[frame, time] = 1
                register ^= complement
                if _ones(history) > alarm_count:
                    register = history = np.uint64(0)
