"""Correction traded for detection, around any decoder of hard decisions."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code
from codegain.decoders.base import Decoded, Decoder, Guarantee


@dataclass(frozen=True)
class WithinRadius:
    """Fails every word that ``decoder`` takes to a code word more than ``radius`` away.

    The code must send its message first, and ``decoder`` must correct ``radius`` errors.
    """

    decoder: Decoder
    radius: int
    distance: int
    """The code's minimum distance, or a lower bound on it."""
    input: Literal["hard"] = "hard"

    @property
    def code(self) -> Code:
        return self.decoder.code

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee(self.radius, self.distance - 1 - self.radius)

    @property
    def work(self) -> float | None:
        return self.decoder.work

    def decode(self, received: NDArray[Any]) -> Decoded:
        found = self.decoder.decode(received)
        changed = np.count_nonzero(self.code.encode(found.messages) != received, axis=1)
        failed = found.failed | (changed > self.radius)
        as_received = received[:, : self.code.k].astype(found.messages.dtype)
        messages = np.where(failed[:, None], as_received, found.messages)
        return Decoded(messages, failed, np.where(failed, 0, changed))
