"""The speed of a user's decoder, which sets how many words it is given.

It is stated or assumed, so that counts are the same on every machine. The clock only refuses.
"""

import math
import time

import numpy as np

from codegain.decoders.base import work_of
from codegain.decoders.user import UserDecoder
from codegain.simulation.chain import Chain
from codegain.simulation.channels import BinarySymmetric, Gaussian, SimulatedChannel
from codegain.support.errors import InputError

USUAL_SPEED = 4e6
"""Information bits per second. It lets ``required`` reach a bit error rate of 1e-5."""
_LEAST_SPEED = 1e5
"""Below this, the bits that the usual speed gives to one point would take over five minutes."""
_EBN0 = 2
"""A ratio. An iterative decoder is slower in noise than on code words."""
_LONG_ENOUGH = 0.25
"""Seconds."""
_MOST_BITS = 1 << 16
_STEP = 4


def work_at_speed(decoder: UserDecoder) -> float:
    """Nanoseconds per information bit, and no fewer than making the noise takes."""
    if decoder.function.speed is None:
        _refuse_if_slow(decoder)
    return max(1e9 / (decoder.function.speed or USUAL_SPEED), work_of(decoder))


def _refuse_if_slow(decoder: UserDecoder) -> None:
    code = decoder.code
    try:
        speed = _speed_at_least(decoder, Gaussian(_EBN0 * code.k / code.n))
    except InputError:  # It may raise only on a word that it cannot correct.
        speed = _speed_at_least(decoder, BinarySymmetric(0))
    if speed < _LEAST_SPEED:
        rough = f"{float(f'{speed:.1g}'):g}"
        raise InputError(
            f"the decoder {decoder.function.name} decodes about {rough} bits per second, and the "
            f"usual number of words needs {_LEAST_SPEED:g}; give with_decoder speed={rough}, so "
            "that it gets fewer"
        )


def _speed_at_least(decoder: UserDecoder, channel: SimulatedChannel) -> float:
    """Batches grow until one is fast enough, or their time grows with them.

    A first call, or any call, may cost extra.
    """
    chain, rng = Chain(decoder, channel), np.random.default_rng(0)
    most = max(_MOST_BITS // (decoder.code.n * decoder.code.symbol_bits), _STEP)
    blocks, before, best = 1, math.inf, 0.0
    while True:
        start = time.perf_counter()
        chain.run(blocks, rng)
        seconds = max(time.perf_counter() - start, 1e-9)
        best = max(best, blocks * chain.block_bits / seconds)
        if best >= _LEAST_SPEED or blocks >= most or seconds > max(_LONG_ENOUGH, 2 * before):
            return best
        blocks, before = _STEP * blocks, seconds
