"""Finding a known pattern among received symbols, at either polarity and at any scale.

A match is measured in nats. Noise of any symmetric distribution reaches E nats at one place with
a probability of at most exp(-E). This is Chernoff's bound for a sum of n values with random signs,
whose correlation with the pattern is r: E = n (ln 2 - H((1 + r) / 2)).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.codes.convolutional.encoder import Frame

Received = NDArray[Any]
"""Bits as uint8, or soft values as float32, positive for 0."""
Places = NDArray[np.int64]
"""Shape (count, 3). Each row has the position of a marker's first known symbol, the puncturing
phase of its first bit, and 1 if its polarity is inverted."""

_SIGNS_AGREE = 3.3
"""Standard deviations by which the signs alone must match, before the sizes are looked at."""
_SEARCHED_AT_ONCE = 1 << 17
_CLIP = 2
"""Sizes are cut at this multiple of their mean, so that one impulse cannot hide a marker."""


def signed(values: Received) -> NDArray[np.float32]:
    return values if values.dtype == np.float32 else 1 - 2 * values.astype(np.float32)


@dataclass(frozen=True)
class PackedBits:
    """Bits that stay eight to a byte, since to unpack them takes as long as to decode them."""

    octets: Symbols

    def __len__(self) -> int:
        return 8 * len(self.octets)

    def __getitem__(self, part: slice) -> Symbols:
        bits = np.unpackbits(self.octets[part.start // 8 : -(-part.stop // 8)])
        return bits[part.start % 8 :][: part.stop - part.start]

    def rows(self, starts: NDArray[np.int64], count: int) -> Symbols:
        """So many bytes from each starting bit."""
        first, shifts = np.divmod(starts, 8)
        rows = windows(self.octets, first, count)
        if not shifts.any():
            return rows
        pairs = rows.astype(np.uint16) << 8
        pairs[:, :-1] |= rows[:, 1:]
        pairs[:, -1] |= self.octets.take(first + count, mode="clip")
        return np.asarray(pairs >> (8 - shifts[:, None]).astype(np.uint16), np.uint8)


Values = Received | PackedBits


def windows(values: Values, starts: NDArray[np.int64], width: int) -> Received:
    """A new array with a row from each start."""
    if isinstance(values, PackedBits):
        return np.unpackbits(values.rows(starts, -(-width // 8)), axis=1, count=width)
    if not len(starts):
        return np.zeros((0, width), values.dtype)
    return np.asarray(sliding_window_view(values, width)[starts])


@dataclass(frozen=True, eq=False)
class Marker:
    """``bits`` on the channel: as they are, or through a convolutional ``code`` that never stops.

    Through a code, its first symbols depend on the data before it, and are not used.
    """

    bits: Symbols
    code: ConvolutionalCode | None = None

    @cached_property
    def patterns(self) -> Sequence[Symbols]:
        """The known symbols, for each phase."""
        if (code := self.code) is None:
            return [self.bits]
        rows = (np.pad(self.bits, (phase, 0))[None] for phase in range(code.period))
        sent = (Frame(code, row.size, terminated=False).encode(row)[0] for row in rows)
        return [symbols[code.symbols(phase + code.memory) :] for phase, symbols in enumerate(sent)]

    @cached_property
    def longest(self) -> int:
        return max(map(len, self.patterns))

    @cached_property
    def _sizes(self) -> NDArray[np.int64]:
        return np.array([len(pattern) for pattern in self.patterns])

    @cached_property
    def _by_size(self) -> dict[int, Symbols]:
        """For each size, a table whose rows are right for the phases of that size."""
        sizes = set(self._sizes.tolist())
        return {n: np.array([np.resize(each, n) for each in self.patterns]) for n in sizes}

    def moved(self, places: Places, bits: int | NDArray[np.int64]) -> Places:
        """Where markers lie that are sent so many bits later."""
        position, phase, inverted = places.T
        if self.code is None:
            return np.stack(np.broadcast_arrays(position + bits, phase, inverted), axis=1)
        first = phase + self.code.memory
        position = position + self._symbols(first + bits) - self._symbols(first)
        columns = position, (phase + bits) % self.code.period, inverted
        return np.stack(np.broadcast_arrays(*columns), axis=1)

    def start(self, places: Places) -> NDArray[np.int64]:
        """The position of the first symbol of each marker, known or not."""
        return self.moved(places, -self.code.memory if self.code else 0)[:, 0]

    def match(self, values: Values, places: Places, share: float = 1) -> NDArray[np.float64]:
        """The nats at each place, from the last ``share`` of the marker; 0 outside the values."""
        nats = np.zeros(len(places))
        for size, table in self._by_size.items():
            inside = (places[:, 0] >= 0) & (places[:, 0] <= len(values) - size)
            chosen = np.flatnonzero(inside & (self._sizes[places[:, 1]] == size))
            if len(chosen):
                (at, phases, inverted), used = places[chosen].T, math.ceil(share * size)
                rows = windows(values, at + size - used, used)
                nats[chosen] = _nats(rows, table[phases, -used:], inverted)
        return nats

    def search(self, values: Values, start: int, stop: int, least: float) -> Places:
        """Every place from ``start`` to before ``stop`` that has the ``least`` nats."""
        found = [np.zeros((0, 3), np.int64)]
        for first in range(max(start, 0), stop, _SEARCHED_AT_ONCE):
            count = min(_SEARCHED_AT_ONCE, stop - first)
            piece = values[first : first + count + self.longest]
            ones = piece if piece.dtype == np.uint8 else (piece < 0).view(np.uint8)
            for phase, pattern in enumerate(self.patterns):
                at, inverted = _similar_signs(ones, pattern, count)
                found.append(np.stack([first + at, np.full_like(at, phase), inverted], axis=1))
        places = np.concatenate(found)
        return places[self.match(values, places) >= least]

    def _symbols(self, steps: NDArray[np.int64]) -> NDArray[np.int64]:
        assert self.code is not None
        periods, phases = np.divmod(steps, self.code.period)
        return np.asarray(periods * self._within[-1] + self._within[phases])

    @cached_property
    def _within(self) -> NDArray[np.int64]:
        assert self.code is not None
        return np.array([self.code.symbols(phase) for phase in range(self.code.period + 1)])


def _similar_signs(ones: Symbols, pattern: Symbols, most: int) -> tuple[Places, Places]:
    """The positions that are worth a closer look, and which of them are inverted."""
    size = len(pattern)
    count = max(min(most, len(ones) - size + 1), 0)
    wrong: Symbols = np.full(count, pattern.sum(), np.uint8 if size < 256 else np.uint16)
    for place, bit in enumerate(pattern.tolist()):
        (np.subtract if bit else np.add)(wrong, ones[place : place + count], out=wrong)
    allowed = int((size - _SIGNS_AGREE * math.sqrt(size)) / 2)
    at = np.flatnonzero((wrong <= allowed) | (wrong >= size - allowed))
    return at, (wrong[at] > allowed).astype(np.int64)


def _nats(rows: Received, patterns: Symbols, inverted: NDArray[np.int64]) -> NDArray[np.float64]:
    size = rows.shape[1]
    if rows.dtype == np.uint8:
        correlation = 1 - 2 / size * np.einsum("ij->i", rows ^ patterns, dtype=np.int32)
    else:
        values = rows.astype(float)
        most = _CLIP * np.abs(values).mean(axis=1, keepdims=True)
        values = np.clip(values, -most, most)
        norms = np.sqrt(size * np.einsum("ij,ij->i", values, values))
        matches = np.einsum("ij,ij->i", values, 1.0 - 2.0 * patterns)
        correlation = matches / np.maximum(norms, 1e-300)
    share = np.clip((1 - correlation * (1 - 2 * inverted)) / 2, 1e-12, 0.5)
    return np.asarray(size * (math.log(2) + share * np.log(share) + (1 - share) * np.log1p(-share)))
