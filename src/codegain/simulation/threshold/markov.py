"""The exact bit error rate of a majority decoder on an endless stream, error propagation and all.

The syndrome register, with the errors in the information bits that it has not yet decided, is a
Markov chain of 4^memory states. Its distribution is stepped on until the error rate settles.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.threshold.orthogonal import mask_of
from codegain.decoders.threshold.majority import TappedMajorityDecoder
from codegain.numerics.jit import kernel
from codegain.support.errors import NoAnswerError, TooLargeError

MAX_MEMORY = 11
MAX_STEPS = 2000
TOLERANCE = 1e-12


def stream_bit_error(decoder: TappedMajorityDecoder, p: float) -> float:
    """The long-run share of wrong decisions on a binary symmetric channel."""
    memory = decoder.code.memory
    if decoder.alarm or memory > MAX_MEMORY:
        raise TooLargeError(
            f"the exact chain takes a decoder with no alarm and delays up to {MAX_MEMORY}; "
            "'ber' samples error packets for any other"
        )
    registers = np.arange(2 << memory)
    masks = np.array([[mask_of(j - 1 for j in check)] for check in decoder.sums])
    changes = (np.bitwise_count(registers & masks) & 1).sum(axis=0) > len(masks) // 2
    following = (registers ^ changes * mask_of(j - 1 for j in decoder.complement)) >> 1
    taps = mask_of(memory - delay for delay in decoder.code.delays[1:])
    parities = np.bitwise_count(np.arange(1 << memory) & taps) & 1
    now, then = np.zeros((2, 1 << memory, 1 << memory))
    now[0, 0] = 1
    rates = []
    for step in range(MAX_STEPS):
        rates.append(_step(now, then, parities, changes, following.astype(np.uint16), p))
        now, then = then, now
        if step > 4 * memory and math.isclose(rates[-1], rates[-1 - memory], rel_tol=TOLERANCE):
            return rates[-1]
    raise NoAnswerError(f"the error rate has not settled after {MAX_STEPS} bits: errors propagate")


@kernel()
def _step(
    now: NDArray[Any],
    then: NDArray[Any],
    parities: NDArray[Any],
    changes: NDArray[Any],
    following: NDArray[Any],
    p: float,
) -> float:
    """One bit on, from ``now`` to ``then``; returns the chance that this bit's decision is wrong.

    The first index holds the pending information errors, the oldest lowest; the second, S_1 up.
    """
    size = len(now)
    chance, wrong = (1 - p, p), 0.0
    then[:] = 0
    for pending in range(size):
        right_bit, wrong_bit = then[pending >> 1], then[(pending + size) >> 1]
        for syndrome in range(2):
            parity_error = syndrome ^ parities[pending]
            if_right, if_wrong = (1 - p) * chance[parity_error], p * chance[1 - parity_error]
            misjudged = 0.0
            for register in range(size):
                mass, full = now[pending, register], register + syndrome * size
                right_bit[following[full]] += if_right * mass
                wrong_bit[following[full]] += if_wrong * mass
                if changes[full] != pending & 1:
                    misjudged += mass
            wrong += misjudged * (if_right + if_wrong)
    return wrong
