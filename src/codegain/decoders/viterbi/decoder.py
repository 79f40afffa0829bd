"""The Viterbi decoder of frames."""

import math
import threading
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.encoder import Frame
from codegain.codes.convolutional.feedback import message_bits
from codegain.codes.convolutional.spectrum import first_term
from codegain.codes.convolutional.structure import is_catastrophic
from codegain.codes.convolutional.trellis import branch_labels
from codegain.decoders.base import Decoded, Guarantee, LaneDecoder
from codegain.decoders.viterbi import kernel, layout
from codegain.decoders.viterbi.kernel import LEAST_MEMORY, Metrics, Words
from codegain.numerics.vectors import LANES, SIZE, aligned_vectors
from codegain.support.errors import TooLargeError

MAX_CONSTRAINT_LENGTH = 15
MAX_DECISIONS = 5 << 24
"""The most steps times states of a frame; each takes four bytes."""
MAX_SYMBOLS_PER_STEP = 12

_Trellis = tuple[Words, Words, Metrics, Metrics]

_BATCH_SYMBOLS = 1 << 12
_MOST_KEPT_BYTES = 1 << 24
_kept = threading.local()


@dataclass(frozen=True)
class ViterbiDecoder(LaneDecoder):
    """Maximum-likelihood decoding of frames, 32 at a time.

    With ``traceback``, each bit is decided that many bits later, from the best state then.
    Metrics are 16-bit integers: each frame's values are scaled by a power of two and rounded,
    so that a typical one has from ``limit``/8 to ``limit``/4 steps.
    """

    code: Frame
    traceback: int | None = None

    def __post_init__(self) -> None:
        code = self.code.code
        if code.constraint_length > MAX_CONSTRAINT_LENGTH:
            raise TooLargeError(
                f"Viterbi decoding takes constraint lengths up to {MAX_CONSTRAINT_LENGTH}, got "
                f"{code.constraint_length}; a longer code needs decoder=fano or decoder=stack"
            )
        if self._widest > MAX_SYMBOLS_PER_STEP:
            raise TooLargeError(
                f"Viterbi decoding takes up to {MAX_SYMBOLS_PER_STEP} symbols per bit, "
                f"got {self._widest}"
            )
        if self.code.length > (most := (MAX_DECISIONS >> self.memory) - self.memory):
            raise TooLargeError(
                f"Viterbi decoding at this constraint length takes frames of up to {most:,} bits, "
                f"got length={self.code.length}; termination=none decodes a stream of any length"
            )

    @property
    def input(self) -> Literal["soft"]:
        return "soft"

    @property
    def guarantee(self) -> Guarantee:
        whole = self.traceback is None or self.traceback >= self.code.length
        code = self.code.code
        sure = whole and self.code.terminated and not is_catastrophic(code)
        corrects = (first_term(code).distance - 1) // 2 if sure else 0
        return Guarantee(corrects, corrects, maximum_likelihood=whole)

    @property
    def memory(self) -> int:
        """Bits of state in the trellis that is searched."""
        return max(self.code.code.memory, LEAST_MEMORY)

    @property
    def work(self) -> float:
        return 3 + (1 << self.memory) / (10 if self.traceback else 24)

    @cached_property
    def limit(self) -> int:
        """The largest soft value with which no metric can overflow; larger ones are clipped.

        Two states' metrics differ by at most twice this for each symbol of a constraint length.
        As much again is kept for the penalty at the start, and later for drift.
        """
        return np.iinfo(np.int16).max // (4 * self._span + 1)

    def decode(self, received: NDArray[Any]) -> Decoded:
        """Decode a batch of shape (frames, n): soft values at any scale, ±1 if hard."""
        values: NDArray[Any] = np.ascontiguousarray(
            received, np.int8 if received.dtype == np.int8 else np.float32
        )
        if values.shape[1:] != (self.code.n,):
            raise ValueError(f"expected shape (frames, {self.code.n}), got {values.shape}")
        return self.decode_windows(values.reshape(-1), self.code.n, range(self.code.steps))

    def decode_windows(self, values: layout.Values, stride: int, counted: range) -> Decoded:
        """Decode the frames that start every ``stride`` values, and may overlap.

        Only the symbols of the steps ``counted`` count as corrections.
        """
        n, code = self.code.n, self.code.code
        frames = (len(values) - n) // stride + 1
        messages = np.empty((frames, self.code.k), np.uint8)
        corrections = np.zeros(frames, np.int64)
        span = code.symbols(counted.start), code.symbols(counted.stop)
        batch = max(1, _BATCH_SYMBOLS // n) * LANES
        room = _room("soft", (batch // LANES, n, LANES), np.int16)
        staging, tally, trellis = layout.staging(), np.empty(LANES, np.int16), self._trellis()
        history, inputs = layout.empty_history(len(room), self.code.k)
        for first in range(0, frames, batch):
            count, part = min(batch, frames - first), slice(first, first + batch)
            soft = room[: -(-count // LANES)]
            layout.to_lanes(values[first * stride :], stride, count, self.limit, soft, *staging)
            words = inputs[: len(soft)] = self._likeliest_paths(soft, trellis)
            layout.from_lanes(message_bits(code, words), messages[part])
            layout.count_overruled(
                soft, history, self._taps, code.period, *span, tally, corrections[part]
            )
        return Decoded(messages, np.zeros(frames, bool), corrections)

    def decode_lanes(self, soft: Metrics) -> Words:
        """Decode integers of shape (groups, n, 32), positive for 0, to words (groups, k).

        Frame l of a group is bit l of its words.
        """
        return message_bits(self.code.code, self._likeliest_paths(soft, self._trellis()))

    def _likeliest_paths(self, soft: Metrics, trellis: _Trellis) -> Words:
        """The bits that enter the register."""
        if soft.dtype != np.int16 or soft.shape[1:] != (self.code.n, LANES):
            raise ValueError(f"expected int16 (groups, {self.code.n}, {LANES}), got {soft.shape}")
        decoded = np.empty((len(soft), self.code.k), np.uint32)
        counts, labels, antipodal = self._tables
        kernel.decode_groups(
            np.ascontiguousarray(soft),
            counts,
            labels,
            antipodal,
            self.limit,
            2 * self._span * self.limit + 1,
            self.traceback or 0,
            *trellis,
            decoded,
        )
        return decoded

    def _trellis(self) -> _Trellis:
        """The room that ``kernel.decode_groups`` works in."""
        steps, states = self.code.k + self.memory, 1 << self.memory
        return (
            _room("decisions", (steps, states), np.uint32),
            _room("path", (steps + self.memory,), np.uint32),
            _room("metrics", (2, states, LANES), np.int16),
            _room("costs", (2 << self._widest, LANES), np.int16),
        )

    @cached_property
    def _taps(self) -> Words:
        return layout.tap_table(self.code.code)

    @cached_property
    def _widest(self) -> int:
        """The most symbols in one step."""
        return max(map(len, self.code.code.taps))

    @cached_property
    def _span(self) -> int:
        """The most symbols in one constraint length."""
        code = self.code.code
        return max(
            code.symbols(phase + self.memory + 1) - code.symbols(phase)
            for phase in range(code.period)
        )

    @cached_property
    def _tables(self) -> tuple[NDArray[np.int64], Words, bool]:
        """The code as ``kernel.decode_groups`` takes it: counts, labels and antipodal."""
        code = self.code.code
        labels = branch_labels(code, self.memory).reshape(code.period, 2, -1).transpose(0, 2, 1)
        counts = np.array([len(step) for step in code.taps], np.int64)
        ends = 1 << self.memory | 1
        antipodal = all(mask & ends == ends for step in code.taps for mask in step)
        return counts, np.ascontiguousarray(labels * np.uint32(SIZE)), antipodal


def _room(name: str, shape: tuple[int, ...], dtype: type[np.integer[Any]]) -> NDArray[Any]:
    """A scratch array that this thread keeps: fresh pages would cost a quarter of the decoding."""
    size, room = math.prod(shape) * np.dtype(dtype).itemsize, getattr(_kept, name, None)
    if room is None or room.nbytes < size:
        room = aligned_vectors(-(-size // SIZE))
        if size <= _MOST_KEPT_BYTES:
            setattr(_kept, name, room)
    return np.ndarray(shape, dtype, room)
