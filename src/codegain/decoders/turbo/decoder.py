"""The fast turbo decoder: 32 frames at a time, each lane refilled as soon as its frame ends."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from codegain.codes.turbo.code import TurboCode
from codegain.codes.turbo.component import MEMORY, STATES
from codegain.decoders.base import RefillingDecoder
from codegain.decoders.turbo import kernel
from codegain.decoders.turbo.base import IterativeTurboDecoder, Outcome
from codegain.decoders.turbo.steps import CENTRE
from codegain.numerics.vectors import LANES, aligned_vectors

_PARITIES = 3


@dataclass(frozen=True)
class TurboDecoder(IterativeTurboDecoder, RefillingDecoder):
    """A frame's result depends neither on its lane, nor on its neighbours, nor on the processor."""

    @property
    def work(self) -> float:
        return 6 * min(self.iterations, 7) + 5 * self.code.n / self.code.k

    def iterate(self, received: NDArray[np.float32]) -> Outcome:
        outcome = Outcome.blank(len(received), self.code.k)
        lanes = _Lanes(self.code, self.log_map)
        frames, ages = np.zeros((2, LANES), np.intp)
        busy, taken = np.zeros(LANES, bool), 0
        while True:
            fresh = np.flatnonzero(~busy)[: len(received) - taken]
            frames[fresh], ages[fresh], busy[fresh] = np.arange(taken, taken + len(fresh)), 0, True
            taken += len(fresh)
            if not busy.any():
                return outcome
            lanes.load(received, frames, fresh)
            margins = lanes.iterate()
            ages += 1
            ended = np.flatnonzero(busy & ((margins >= self.settled) | (ages >= self.iterations)))
            if len(ended):
                kernel.read_frames(lanes.posteriors, frames, ended, outcome.messages)
                outcome.margins[frames[ended]] = margins[ended]
                outcome.iterations[frames[ended]] = ages[ended]
                busy[ended] = False


class _Lanes:
    """The kernels' memory: a plane of posterior ratios, and one for each parity output.

    The first plane has a row for each message bit, then for the tails of a and of b.
    """

    def __init__(self, code: TurboCode, log_map: bool) -> None:
        self._rows, self._orders, sent = _layout(code)
        self._decoders = [kernel.component_decoder(outputs, log_map) for outputs in sent]
        planes = _vectors(1 + 2 * _PARITIES, code.steps + MEMORY)
        self._values, self.posteriors = planes.reshape(-1, LANES), planes[0]
        self._parities = planes[1:].reshape(2, _PARITIES, -1, LANES)
        self._extrinsics, self._alphas = _vectors(2, code.steps), _vectors(kernel.WINDOW, STATES)
        self._kept, self._margins = _vectors(2)
        self._starts = _vectors(-(-code.steps // kernel.WINDOW), STATES)
        self._starts[0, 0], self._starts[0, 1:] = CENTRE, kernel.IMPOSSIBLE

    def load(
        self, received: NDArray[np.float32], frames: NDArray[np.intp], fresh: NDArray[np.intp]
    ) -> None:
        """Start new frames in the ``fresh`` lanes."""
        self._kept[:] = -1
        if len(fresh):
            kernel.load_frames(received, frames, fresh, self._rows, self._values)
            self._kept[fresh] = self.posteriors[-MEMORY:, fresh] = 0

    def iterate(self) -> NDArray[np.float64]:
        """Run both decoders once, and give the size of each lane's weakest posterior ratio."""
        for this, run in enumerate(self._decoders):
            own = self._orders[this], self._extrinsics[this], self._parities[this]
            run(self.posteriors, *own, self._alphas, self._starts, self._kept, self._margins)
        return np.asarray(self._margins / kernel.UNIT)


@lru_cache(maxsize=4)
def _layout(code: TurboCode) -> tuple[NDArray[np.uint32], NDArray[np.intp], list[int]]:
    """The row of each received bit, each decoder's row at each step, and its outputs as a mask."""
    encoder, step, output = code.sources
    planes = np.where(output == 0, 0, encoder * _PARITIES + output)
    rows = (planes * (code.steps + MEMORY) + step).astype(np.uint32)
    tails = code.k + np.arange(2 * MEMORY).reshape(2, MEMORY)
    sent = [int(np.bitwise_or.reduce(1 << output[encoder == this])) | 1 for this in range(2)]
    return rows, np.hstack([code.orders, tails]).astype(np.intp), sent


def _vectors(*shape: int) -> NDArray[np.int16]:
    return aligned_vectors(math.prod(shape)).reshape(*shape, LANES)
