"""The uniform quantiser between a Gaussian channel and a soft decoder."""

from dataclasses import dataclass
from fractions import Fraction

MAX_SOFT_BITS = 8


@dataclass(frozen=True)
class Quantiser:
    """2^bits levels, the odd integers, with thresholds at 0, ±step, ... in noise sigma."""

    bits: int
    step: Fraction


def default_step(bits: int) -> float:
    """The step in noise sigmas, exact in a double: 1/2 at three bits, finer and wider with more.

    >>> default_step(2), default_step(3), default_step(4)
    (0.75, 0.5, 0.3125)
    """
    return (bits + 1) / (1 << bits)
