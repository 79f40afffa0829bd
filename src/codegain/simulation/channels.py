"""Memoryless binary-input channels. Bit 0 is sent as +1, and a positive output speaks for 0."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.quantiser import default_step

Bits = NDArray[np.uint8]

_MOST_CERTAIN = 60.0
"""The log-likelihood ratio that stands for certainty, on a channel that never errs."""
_FINE_LEVELS = 255


class Levels(NamedTuple):
    """A discrete output when bit 0 is sent; bit 1 gives the negatives."""

    values: NDArray[np.int16]
    """Ascending."""
    cumulative: NDArray[np.float64]
    """The probability of each value or a lower one, for all but the last."""


class SimulatedChannel(ABC):
    """A channel at one operating point. It can be pickled, to reach worker processes."""

    held_blocks: int = 0
    """The number of blocks for which its state lasts; 0 if it has no memory."""

    @property
    def crossover(self) -> float:
        """The probability that a hard decision is wrong, on a channel that has ``levels``."""
        raise NotImplementedError

    @property
    def stream(self) -> str:
        """What picks the random stream."""
        return f"{self.crossover:.9e}"

    @property
    def work(self) -> float:
        """Rough nanoseconds per bit, beyond those of BPSK that a decoder's own figure includes."""
        return 0

    def holding(self, blocks: int) -> "SimulatedChannel":
        """The channel for words that span so many blocks."""
        return self

    @abstractmethod
    def hard(self, bits: Bits, rng: np.random.Generator) -> Bits:
        """The receiver's decisions."""

    @abstractmethod
    def soft(self, bits: Bits, rng: np.random.Generator) -> NDArray[np.float32]:
        """Log-likelihood ratios."""

    def levels(self, limit: int) -> Levels | None:
        """The output as integers up to ``limit``, for speed; only where it has no memory."""
        return None


@dataclass(frozen=True)
class Gaussian(SimulatedChannel):
    """BPSK in additive white Gaussian noise, at ``esn0`` (a ratio).

    With ``bits``, the output is cut to 2^bits evenly spaced levels, ``step`` noise sigmas apart
    and with a threshold at zero; a decoder then sees the middle of the cell.
    """

    esn0: float
    bits: int | None = None
    step: float | None = None

    @property
    def sigma(self) -> float:
        return math.sqrt(0.5 / self.esn0)

    @property
    def crossover(self) -> float:
        return math.erfc(math.sqrt(self.esn0)) / 2

    def hard(self, bits: Bits, rng: np.random.Generator) -> Bits:
        flips = rng.standard_normal(bits.shape, dtype=np.float32) < np.float32(-1 / self.sigma)
        return bits ^ flips.view(np.uint8)

    def soft(self, bits: Bits, rng: np.random.Generator) -> NDArray[np.float32]:
        """Log-likelihood ratios, 2y / sigma^2."""
        received = rng.standard_normal(bits.shape, dtype=np.float32)
        received *= np.float32(self.sigma)
        received += _signs(bits)
        if self.bits is not None:
            width, half = np.float32(self._cell_width(self.bits)), 1 << (self.bits - 1)
            received = (np.floor(received / width).clip(-half, half - 1) + 0.5) * width
        received *= np.float32(2 / self.sigma**2)
        return received

    def levels(self, limit: int) -> Levels:
        """The output as integers up to ``limit``.

        Unquantised output is cut to as many as 511 levels, which span the signal and four sigmas.
        """
        if self.bits is None:
            top = min(limit, _FINE_LEVELS)
            values = np.arange(-top, top + 1)
            thresholds = (values[1:] - 0.5) * (1 + 4 * self.sigma) / top
        else:
            top = (1 << self.bits) - 1
            odd = np.arange(-top, top + 1, 2)
            values = np.rint(odd * min(limit / top, 1))
            thresholds = (odd[1:] - 1) / 2 * self._cell_width(self.bits)
        scale = self.sigma * math.sqrt(2)
        below = [math.erfc((1 - threshold) / scale) / 2 for threshold in thresholds]
        return Levels(values.astype(np.int16), np.array(below))

    def level_ratio(self, limit: int) -> float:
        """The log-likelihood ratio that 1 stands for in ``levels``."""
        if self.bits is None:
            size = (1 + 4 * self.sigma) / min(limit, _FINE_LEVELS)
        else:
            size = self._cell_width(self.bits) / 2 / min(limit / ((1 << self.bits) - 1), 1)
        return 2 * size / self.sigma**2

    def _cell_width(self, bits: int) -> float:
        return self.sigma * (default_step(bits) if self.step is None else self.step)


@dataclass(frozen=True)
class BinarySymmetric(SimulatedChannel):
    """Each bit is inverted with probability ``p``."""

    p: float

    @property
    def crossover(self) -> float:
        return self.p

    def hard(self, bits: Bits, rng: np.random.Generator) -> Bits:
        return bits ^ (rng.random(bits.shape) < self.p).view(np.uint8)

    def soft(self, bits: Bits, rng: np.random.Generator) -> NDArray[np.float32]:
        """Log-likelihood ratios. As a hard decoder does, the receiver takes p to be under 1/2."""
        certainty = abs(math.log((1 - self.p) / self.p)) if 0 < self.p < 1 else _MOST_CERTAIN
        size = np.float32(min(max(certainty, 1 / _MOST_CERTAIN), _MOST_CERTAIN))
        return _signs(self.hard(bits, rng)).astype(np.float32) * size

    def levels(self, limit: int) -> Levels:
        return Levels(np.array([-1, 1], dtype=np.int16), np.array([self.p]))


@dataclass(frozen=True)
class BinaryErasure(SimulatedChannel):
    """Each bit is lost with probability ``p``, and its ratio is then zero."""

    p: float

    @property
    def crossover(self) -> float:
        return self.p / 2

    @property
    def work(self) -> float:
        return 40

    def hard(self, bits: Bits, rng: np.random.Generator) -> Bits:
        """A guess stands for each lost bit."""
        return BinarySymmetric(self.crossover).hard(bits, rng)

    def soft(self, bits: Bits, rng: np.random.Generator) -> NDArray[np.float32]:
        kept = rng.random(bits.shape) >= self.p
        return (_signs(bits) * kept).astype(np.float32) * np.float32(_MOST_CERTAIN)


def random_bits(shape: tuple[int, ...], rng: np.random.Generator) -> Bits:
    """Fair bits, 64 to a draw."""
    size = math.prod(shape)
    words = np.asarray(rng.bit_generator.random_raw(-(-size // 64)), dtype="<u8")
    return np.unpackbits(words.view(np.uint8), count=size).reshape(shape)


def _signs(bits: Bits) -> NDArray[np.int8]:
    return np.asarray(1 - 2 * bits.view(np.int8))
