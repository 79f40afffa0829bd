"""Quantised channel outputs, drawn straight from their discrete distribution.

A receiver that quantises sees one of a few levels, so no Gaussian sample is needed. Sixteen
random bits index a table of the inverse distribution function. Where that cell of the table
holds a boundary between levels, 48 more bits settle it, so the tails are right down to 2^-64.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.binary_map import pack
from codegain.numerics.jit import inlined, kernel
from codegain.simulation.channels import Bits, Gaussian, Levels

_LANES = 32
_CELL_BITS = 16
_REST_BITS = 64 - _CELL_BITS
_MIXED = -32768
"""The table's mark for a cell that holds more than one level."""
_ANY_LEVEL = 32767
_PIECE = 1 << 16
"""Values that stay in the cache."""

Words = NDArray[np.uint64]


@dataclass(frozen=True)
class LevelSampler:
    """The levels that a receiver sees when bit 0 is sent; bit 1 gives their negatives."""

    levels: NDArray[np.int16]
    bounds: Words
    """A 64-bit draw under ``bounds[i]`` gives ``levels[i]`` or an earlier one."""
    first: NDArray[np.uint16]
    """The index of the first level in each cell."""
    table: NDArray[np.int16]

    @classmethod
    def build(cls, output: Levels) -> "LevelSampler":
        levels, below = output
        certain = int(np.searchsorted(below, 1.0))
        bounds = np.ldexp(below[:certain], 64).astype(np.uint64)
        starts = np.arange(1 << _CELL_BITS, dtype=np.uint64) << np.uint64(_REST_BITS)
        first = np.searchsorted(bounds, starts, side="right")
        last = np.searchsorted(bounds, starts + np.uint64((1 << _REST_BITS) - 1), side="right")
        table = np.where(first == last, levels[first], np.int16(_MIXED))
        return cls(levels, bounds, first.astype(np.uint16), table)

    def draw(self, sent: NDArray[np.uint32], rng: np.random.Generator) -> NDArray[np.int16]:
        """What is received for each bit of ``sent``, lowest first, along a new last axis."""
        state = np.asarray(rng.bit_generator.random_raw(4), dtype=np.uint64)
        received = np.empty(sent.size * _LANES, np.int16)
        _draw(sent.ravel(), received, state, self.table, self.first, self.bounds, self.levels)
        return received.reshape(*sent.shape, _LANES)


class FineGaussian(Gaussian):
    """Its soft values come from ``levels``, many times as fast as from Gaussian samples.

    With no quantiser they have 511 levels, which cost less than 0.001 dB of capacity.
    """

    def soft(self, bits: Bits, rng: np.random.Generator) -> NDArray[np.float32]:
        ratios, flat = np.empty(bits.size, np.float32), bits.ravel()
        unit = np.float32(self.level_ratio(_ANY_LEVEL))
        for start in range(0, bits.size, _PIECE):
            part = ratios[start : start + _PIECE]
            sent = pack(flat[np.newaxis, start : start + _PIECE]).view("<u4")
            part[:] = self._sampler.draw(sent, rng).ravel()[: len(part)]
            part *= unit
        return ratios.reshape(bits.shape)

    @cached_property
    def _sampler(self) -> LevelSampler:
        return LevelSampler.build(self.levels(_ANY_LEVEL))


@inlined()
def _sfc64(a: Any, b: Any, c: Any, count: Any) -> tuple[Any, Any, Any, Any, Any]:
    """One step of Doty-Humphrey's SFC64 generator: its output, then its next state."""
    output = a + b + count
    turned = (c << np.uint64(24)) | (c >> np.uint64(40))
    mixed = b ^ (b >> np.uint64(11))
    return output, mixed, c + (c << np.uint64(3)), turned + output, count + np.uint64(1)


@kernel(allocates=False)
def _draw(
    sent: NDArray[np.uint32],
    received: NDArray[np.int16],
    state: Words,
    table: NDArray[np.int16],
    first: NDArray[np.uint16],
    bounds: Words,
    levels: NDArray[np.int16],
) -> None:
    a, b, c, count = state[0], state[1], state[2], state[3]
    for group in range(received.size // 4):
        word, a, b, c, count = _sfc64(a, b, c, count)
        for quarter in range(4):
            cell = (word >> np.uint64(_CELL_BITS * quarter)) & np.uint64(0xFFFF)
            level = table[cell]
            if level == _MIXED:
                rest, a, b, c, count = _sfc64(a, b, c, count)
                draw = (cell << np.uint64(_REST_BITS)) | (rest >> np.uint64(_CELL_BITS))
                index = np.int64(first[cell])
                while index < bounds.size and bounds[index] <= draw:
                    index += 1
                level = levels[index]
            received[np.uint64(4 * group + quarter)] = level
    for row in range(sent.size):
        lanes = np.uint32(sent[row])
        for lane in range(_LANES):
            position = np.uint64(_LANES * row + lane)
            value = received[position]
            received[position] = -value if lanes & np.uint32(1 << lane) else value
