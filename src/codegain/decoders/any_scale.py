"""An iterative decoder needs true likelihood ratios, but a file may hold values of any scale."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code
from codegain.decoders.base import Decoded, Decoder, Guarantee
from codegain.decoders.sequential.metric import assumed_llrs

_SURE = 60
_PAST_CUTOFF = np.float32(0.8)
"""Iterative codes work in more noise than that of the cutoff rate, with ratios of this share."""


@dataclass(frozen=True)
class AnyScale:
    """Scales each frame as if its noise were near the most that the code can bear.

    A frame that then fails is tried as it was given, since it may hold true ratios. If all its
    values have one size but for erasures, they are taken as sure in that second try.
    """

    decoder: Decoder
    input: Literal["soft"] = "soft"

    work = None

    @property
    def code(self) -> Code:
        return self.decoder.code

    @property
    def guarantee(self) -> Guarantee:
        return self.decoder.guarantee

    def decode(self, received: NDArray[Any]) -> Decoded:
        assumed = _PAST_CUTOFF * assumed_llrs(received, self.code.k / self.code.n)
        decoded = self.decoder.decode(assumed)
        if not len(failed := np.flatnonzero(decoded.failed)):
            return decoded
        values = received[failed]
        sizes = np.abs(values)
        one_size = ((sizes == sizes.max(axis=1, keepdims=True)) | (sizes == 0)).all(axis=1)
        erased = one_size & (sizes == 0).any(axis=1)
        values[erased] = _SURE * np.sign(values[erased])
        again = self.decoder.decode(values)
        mended = ~again.failed
        decoded.failed[failed[mended]] = False
        decoded.messages[failed[mended]] = again.messages[mended]
        decoded.corrections[failed[mended]] = again.corrections[mended]
        for name, extra in decoded.extras.items():
            extra[failed[mended]] = again.extras[name][mended]
        return decoded
