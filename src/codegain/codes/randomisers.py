"""Pseudo-random sequences, and fixed patterns of bits."""

from functools import lru_cache

import numpy as np

from codegain.codes.base import Symbols


@lru_cache(maxsize=8)
def sequence(first: str, taps: tuple[int, ...], length: int) -> Symbols:
    """The bits ``first``, continued by the sum of those at ``taps`` among the latest.

    >>> np.packbits(sequence("11111111", (0, 3, 5, 7), 24)).tobytes().hex()
    'ff480e'
    """
    bits = [int(bit) for bit in first]
    for start in range(length - len(first)):
        bits.append(sum(bits[start + tap] for tap in taps) % 2)
    result = np.array(bits[:length], np.uint8)
    result.flags.writeable = False
    return result


def hex_bits(text: str) -> Symbols:
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8))
