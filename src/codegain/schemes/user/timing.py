"""The cost of a user's decoder, which sets how many words it is given."""

import math
import time

import numpy as np

from codegain.decoders.base import work_of
from codegain.decoders.user import UserDecoder
from codegain.simulation.chain import Chain
from codegain.simulation.channels import BinarySymmetric, Gaussian, SimulatedChannel
from codegain.support.errors import InputError

_EBN0 = 2
"""A ratio. An iterative decoder is slower in noise than on code words."""
_LONG_ENOUGH = 0.02
"""Seconds."""
_MOST_BITS = 1 << 16
_STEP = 4


def measured_work(decoder: UserDecoder) -> float:
    """Nanoseconds per information bit: that of a built-in decoder, times a power of four.

    The steps are coarse, so that the same question seldom gets another budget.
    """
    code = decoder.code
    try:
        seconds = _seconds_per_block(decoder, Gaussian(_EBN0 * code.k / code.n))
    except InputError:  # It may raise only on a word that it cannot correct.
        seconds = _seconds_per_block(decoder, BinarySymmetric(0))
    least = work_of(decoder)
    ratio = seconds * 1e9 / (code.k * code.symbol_bits) / least
    return float(least * _STEP ** round(math.log(max(ratio, 1), _STEP)))


def _seconds_per_block(decoder: UserDecoder, channel: SimulatedChannel) -> float:
    """Batches grow until their time grows with them: a first call, or any call, may cost extra."""
    chain, rng = Chain(decoder, channel), np.random.default_rng(0)
    most = max(_MOST_BITS // (decoder.code.n * decoder.code.symbol_bits), _STEP)
    blocks, before, best = 1, math.inf, math.inf
    while True:
        start = time.perf_counter()
        chain.run(blocks, rng)
        seconds = time.perf_counter() - start
        best = min(best, seconds / blocks)
        if blocks >= most or seconds > max(_LONG_ENOUGH, 2 * before):
            return best
        blocks, before = _STEP * blocks, seconds
