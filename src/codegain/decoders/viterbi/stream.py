"""Viterbi decoding of one endless stream, at the speed of 32 frames and in constant memory.

The stream is cut into windows that overlap at both ends, and each window takes a lane. The
overlap is many times the depth at which survivors merge, so the cuts leave no trace.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.codes.convolutional.encoder import Frame
from codegain.decoders.base import Decoded
from codegain.decoders.viterbi.decoder import ViterbiDecoder
from codegain.numerics.vectors import LANES

Soft = NDArray[np.float32]

_MAX_OVERLAP = 1024
_CLEARLY_BETTER = 0.95
"""An alignment displaces the start of a period if its cost is under this share of that one's."""
_CLEAR_SPREADS = 2
"""Noise alone seldom puts the best alignment so many spreads ahead of a middling one."""


@dataclass(frozen=True)
class Start:
    """Where a stream joins the code."""

    offset: int | None = None
    """The place of its first symbol in the period, the state unknown; None for the zero state."""
    clear: bool = True
    """False if no alignment fitted clearly better than the others."""


@dataclass(frozen=True)
class StreamDecoder:
    """Soft values are positive for 0, at any scale."""

    code: ConvolutionalCode
    traceback: int | None = None

    def decode(self, chunks: Iterable[Soft], start: Start) -> Iterator[Decoded]:
        """Pieces of the message, from the first whole branch to the last."""
        lead = self._lead(start.offset)
        skip = self.code.steps_within(lead - 1) + self.code.inputs if lead else 0
        size, stride = self._window.code.n, self.code.symbols(self._core)
        held, count, done = [np.zeros(lead, np.float32)], lead, 0
        for chunk in chunks:
            held.append(chunk)
            count += len(chunk)
            if windows := max((count - size) // stride + 1, 0) // LANES * LANES:
                values = np.concatenate(held, dtype=np.float32)
                yield self._piece(values[: size + (windows - 1) * stride], done, skip, None)
                held, count = [values[windows * stride :]], count - windows * stride
                done, skip = done + windows, 0
        steps = self.code.steps_within(count)
        windows = max(-(-(steps - self._overlap) // self._core), 1)
        held.append(np.zeros(size + (windows - 1) * stride - count, np.float32))
        yield self._piece(np.concatenate(held, dtype=np.float32), done, skip, steps)

    @property
    def head_symbols(self) -> int:
        """How much of a stream ``find_start`` looks at."""
        return self._window.code.n - self._lead(self.code.symbols_per_period)

    def find_start(self, head: Soft) -> Start:
        """Decode the stream's first values under every alignment, and take the likeliest.

        Costs are in nats, from the channel error rate that the best fit shows. The zero state,
        and after it the start of a period, are favoured unless the evidence is against them.
        """
        head = head[: self.head_symbols]
        if not head.any():
            return Start()
        offsets = [None, *range(self.code.symbols_per_period)]
        rows = np.zeros((len(offsets), self._window.code.n), np.float32)
        for row, offset in zip(rows, offsets, strict=True):
            row[self._lead(offset) :][: len(head)] = head
        decoded = self._window.decode(rows)
        typical = float(np.median(np.abs(head[head != 0])))
        sizes = np.minimum(np.abs(rows, dtype=float) / typical, 4)
        overruled = (rows < 0) != self._window.code.encode(decoded.messages)
        errors = int(decoded.corrections.min())
        nats = math.log((len(head) + 1 - errors) / (errors + 1))
        misfits = sizes * overruled
        zero, *costs = (nats * misfits.sum(axis=1)).tolist()
        clear = not misfits[0].any() or _stands_out(misfits[1:])
        state_nats = (self.code.memory + 1) * math.log(2)
        aligned = min(zero, costs[0] + state_nats)
        best = costs.index(min(costs))
        if best and costs[best] + state_nats + math.log(8 * len(costs)) < aligned * _CLEARLY_BETTER:
            return Start(best, clear)
        return Start(None if zero == aligned else 0, clear)

    def _piece(self, values: Soft, done: int, skip: int, steps: int | None) -> Decoded:
        """The middle of each window, and of the stream's very first its start too.

        ``done`` windows came before these. The piece runs from step ``skip`` to ``steps``.
        """
        stride, middle = self.code.symbols(self._core), self._overlap + self._core
        windows = self._window.decode_windows(values, stride, range(self._overlap, middle))
        first = windows.messages[0]
        bits = np.concatenate(
            [first[: self._overlap], windows.messages[:, self._overlap : middle].reshape(-1)]
        )
        corrections = int(windows.corrections.sum())
        if not done:
            sent = self._window.code.encode(first[None])[0, : self.code.symbols(self._overlap)]
            corrections += int((np.where(sent, 1, -1) * values[: len(sent)] > 0).sum())
        piece = bits[self._overlap if done else skip : steps]
        return Decoded(piece, np.zeros(1, bool), np.array([corrections]))

    def _lead(self, offset: int | None) -> int:
        """The erased symbols put before a stream, in which the encoder can reach any state."""
        return 0 if offset is None else self.code.symbols(self._whole(self.code.memory)) + offset

    def _whole(self, steps: float) -> int:
        return math.ceil(steps / self.code.period) * self.code.period

    @cached_property
    def _overlap(self) -> int:
        """Survivors merge within about 2.5 K / (1 - rate) steps; this is five times as many."""
        slack = max(float(1 - self.code.rate), 1 / _MAX_OVERLAP)
        merged = min(12 * self.code.constraint_length / slack, _MAX_OVERLAP)
        return self._whole(max(merged, self.traceback or 0, self.code.memory + self.code.period))

    @cached_property
    def _core(self) -> int:
        """The steps that each window decides."""
        return self._whole(max(min(4 * self._overlap, 2048), (1 << 18) >> max(self.code.memory, 6)))

    @cached_property
    def _window(self) -> ViterbiDecoder:
        frame = Frame(self.code, self._core + 2 * self._overlap, terminated=False)
        return ViterbiDecoder(frame, self.traceback)


def _stands_out(misfits: NDArray[np.float64]) -> bool:
    """Whether one alignment beats chance, given the sizes of the values that each overrules."""
    if len(misfits) == 1:
        return True
    ranked = misfits[np.argsort(misfits.sum(axis=1))]
    best, middling = ranked[0], ranked[(len(ranked) + 1) // 2]
    spread = math.sqrt((best**2).sum() + (middling**2).sum())
    return bool(middling.sum() - best.sum() > _CLEAR_SPREADS * spread)
