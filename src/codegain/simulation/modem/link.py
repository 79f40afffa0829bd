"""A modem with its fade or its phase error, as the channel that a decoder meets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from codegain.codes.symbols import from_bits, to_bits
from codegain.numerics.modulation import Modulation
from codegain.numerics.quantiser import Quantiser
from codegain.simulation.channels import Bits, SimulatedChannel, random_bits
from codegain.simulation.modem.signals import Array, Modem, modem_for

_MOST_LIKELIHOODS = 1 << 20
"""How many are held at once."""


@dataclass(frozen=True)
class Link(SimulatedChannel):
    """Scrambler, interleaver, mapper, channel and demapper, at ``esn0`` per modulation symbol.

    An ideal interleaver gives each bit of a word a symbol of its own and a random place in it.
    The symbol's other bits, which would belong to other words, are random.
    """

    modulation: Modulation
    esn0: float
    interleaved: bool = False
    quantiser: Quantiser | None = None
    rice_factor: float | None = None
    """The direct power over the scattered power; None without fading."""
    loop_snr: float | None = None
    """A ratio; None for a perfect carrier."""
    locks: int = 1
    """The number of phases at which the loop can lock."""
    held_blocks: int = 0

    @property
    def stream(self) -> str:
        return f"{self.modulation.name} {self.esn0:.9e}"

    @property
    def work(self) -> float:
        shape, order = self.modulation.shape, self.modulation.order
        compared = 2 * math.isqrt(order) if shape == "qam" else order
        per_symbol = 60 + compared * (40 if shape == "fsk" else 10)
        if self.modulation.differential:
            per_symbol *= 2
        if self.loop_snr is not None:
            per_symbol += 60
        return per_symbol / (1 if self.interleaved else self.modulation.bits)

    def holding(self, blocks: int) -> "Link":
        return replace(self, held_blocks=blocks) if self.held_blocks else self

    def hard(self, bits: Bits, rng: Generator) -> Bits:
        return bits ^ self._disturbance(bits.shape, rng, soft=False)

    def soft(self, bits: Bits, rng: Generator) -> NDArray[np.float32]:
        if self.quantiser and self.quantiser.bits == 1:
            signs = 1 - 2 * self.hard(bits, rng).astype(np.float32)
            return signs * np.float32(self._sigma(math.sqrt(self.esn0)) * self.quantiser.step / 2)
        ratios = self._disturbance(bits.shape, rng, soft=True)
        return np.asarray(ratios * (1 - 2 * bits.view(np.int8)), np.float32)

    def _sigma(self, amplitude: Any) -> Any:
        """That of the ratio between the two nearest signals."""
        return amplitude * (self._modem.least_distance * math.sqrt(2))

    def _quantised(self, ratios: Array, amplitude: Array) -> Array:
        """The step follows a fade that is held, but not one that changes with each symbol."""
        if self.quantiser is None:
            return ratios
        sigma = self._sigma(amplitude if self.held_blocks else math.sqrt(self.esn0))
        width, half = sigma * float(self.quantiser.step), 1 << (self.quantiser.bits - 1)
        return np.asarray((np.floor(ratios / width).clip(-half, half - 1) + 0.5) * width)

    @cached_property
    def _modem(self) -> Modem:
        return modem_for(self.modulation)

    def _disturbance(self, shape: tuple[int, ...], rng: Generator, *, soft: bool) -> Array:
        """For each bit, whether it is wrong, or its ratio in favour of the value that was sent.

        Behind a scrambler the labels are random whatever the data, so they are drawn as such.
        """
        size, (rows, length) = self.modulation.bits, shape
        spread = self.interleaved and size > 1
        symbols = length if spread else -(-length // size)
        result = np.empty((rows, symbols, 1 if spread else size), np.float32 if soft else np.uint8)
        held = self._conditions((-(-rows // (self.held_blocks or rows)), 1), rng)
        for part, columns in self._parts(rows, symbols):
            area = result[part, columns].shape[:2]
            if self.held_blocks:
                words = np.arange(rows)[part] // self.held_blocks
                amplitude, turn = held[0][words], None if held[1] is None else held[1][words]
            else:
                amplitude, turn = self._conditions(area if self._varies else (1, 1), rng)
            sent = random_bits((area[0], area[1] * size), rng)
            received = self._modem.send(from_bits(sent, size), amplitude, turn, rng)
            if soft:
                found = self._modem.ratios(received, amplitude).reshape(sent.shape)
                found = self._quantised(found, amplitude) * (1 - 2 * sent.view(np.int8))
            else:
                found = _label_bits(self._modem.decide(received, amplitude), size) ^ sent
            found = found.reshape(*area, size)
            if spread:
                found = np.take_along_axis(found, rng.integers(size, size=(*area, 1)), axis=2)
            result[part, columns] = found
        return result.reshape(rows, -1)[:, :length]

    @property
    def _varies(self) -> bool:
        return self.rice_factor is not None or self.loop_snr is not None

    def _parts(self, rows: int, symbols: int) -> Iterator[tuple[slice, slice]]:
        most = _MOST_LIKELIHOODS // min(self.modulation.order, 256)
        height = max(most // symbols, 1)
        for row in range(0, rows, height):
            for column in range(0, symbols, most):
                yield slice(row, row + height), slice(column, column + most)

    def _conditions(self, shape: tuple[int, ...], rng: Generator) -> tuple[Array, Array | None]:
        """The amplitude, and the phasor of the phase error."""
        amplitude, turn = np.full(shape, math.sqrt(self.esn0), np.float32), None
        if (k := self.rice_factor) is not None:
            x, y = rng.standard_normal((2, *shape), dtype=np.float32)
            power = ((x + math.sqrt(2 * k)) ** 2 + y * y) / (2 * (1 + k))
            amplitude *= np.sqrt(np.maximum(power, 1e-20))
        if self.loop_snr is not None:
            phases = rng.vonmises(0, self.loop_snr / self.locks**2, shape) / self.locks
            turn = np.exp(1j * phases).astype(np.complex64)
        return amplitude, turn


def _label_bits(labels: Array, size: int) -> Array:
    """A table is quicker than unpacking labels that fill no byte."""
    table = to_bits(np.arange(1 << size, dtype=np.uint16)[:, None], size)
    return np.ascontiguousarray(table).take(labels, axis=0).reshape(len(labels), -1)
