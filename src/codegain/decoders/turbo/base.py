"""What the turbo decoders share: when to stop, and when to call a frame failed."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.decoders.base import Decoded, Guarantee

if TYPE_CHECKING:
    from codegain.codes.turbo.code import TurboCode

SETTLED = 20
"""A frame ends early once every bit's posterior ratio is at least this large."""
DOUBTFUL = 1
"""A frame has failed if some bit's ratio is still smaller than this after the last iteration."""
MAX_LOG_SCALE = 0.75
"""Max-log overstates its extrinsic ratios, so they are scaled (Vogt and Finger 2000)."""


class Outcome(NamedTuple):
    """For each frame: its decisions, the size of its weakest ratio, and its iterations."""

    messages: Symbols
    margins: NDArray[np.float64]
    iterations: NDArray[np.int64]

    @classmethod
    def blank(cls, frames: int, k: int) -> "Outcome":
        return cls(np.empty((frames, k), np.uint8), np.zeros(frames), np.zeros(frames, np.int64))


@dataclass(frozen=True)
class IterativeTurboDecoder(ABC):
    """It takes true log-likelihood ratios. A failed frame gives its last decisions.

    The rule for stopping is the least reliability of Matache, Dolinar and Pollara (2000).
    """

    code: "TurboCode"
    iterations: int = 10
    log_map: bool = True
    """If not, max-log."""
    settled: float = SETTLED
    """Infinity runs every iteration."""
    doubtful: float = DOUBTFUL

    input: ClassVar[Literal["soft"]] = "soft"
    guarantee: ClassVar[Guarantee] = Guarantee(0, 0)

    @abstractmethod
    def iterate(self, received: NDArray[np.float32]) -> Outcome:
        """Run each frame until it is settled, or has had all its iterations."""

    def decode(self, received: NDArray[Any]) -> Decoded:
        """Decode a batch of shape (blocks, n)."""
        if received.shape[1:] != (self.code.n,):
            raise ValueError(f"words must have shape (blocks, {self.code.n}), got {received.shape}")
        received = np.ascontiguousarray(received, np.float32)
        messages, margins, iterations = self.iterate(received)
        corrections = self.code.disagreements(messages, received)
        return Decoded(messages, margins < self.doubtful, corrections, {"iterations": iterations})
