"""An iterative decoder needs true likelihood ratios, but a file may hold values of any scale."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code
from codegain.decoders.base import Decoded, Decoder, Guarantee

_SURE = 60
_FAINTEST = 1 / 16
"""A smaller ratio could lose its sign in a decoder's integers."""
_SURPLUS = 0.4
"""In its waterfall, a code of rate R gets about R + 0.4 R (1 - R) bits from each value."""
_QUANTILES = 64
_MIDDLE_SIZE, _OCTAVES = 32, (4, 2, 1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64)
"""A bisection for the size of a frame's strongest ratios: its start, and its steps."""


def as_ratios(frames: NDArray[Any], information: float) -> NDArray[np.float32]:
    """Each frame, scaled so that as log-likelihood ratios it has a mean ``information`` in bits.

    A true ratio L leaves the doubt h(1 / (1 + e^|L|)) about its bit, where h is the binary
    entropy. That holds on any channel, so hard bits, fades and large constellations are all served.

    >>> as_ratios(np.array([[7, -7, 7]]), 0.5).astype(float).round(1)  # 11% of bits are wrong.
    array([[ 2.1, -2.1,  2.1]])
    """
    places = (2 * np.arange(_QUANTILES) + 1) * frames.shape[1] // (2 * _QUANTILES)
    sizes = np.sort(np.abs(frames), axis=1)[:, places].astype(np.float32)
    factors = _MIDDLE_SIZE / np.where(sizes[:, -1:] > 0, sizes[:, -1:], 1)
    for octaves in _OCTAVES:
        ratios = np.minimum(factors * sizes, _SURE)
        odds = np.exp(-ratios)
        doubt = (np.log1p(odds) + ratios * odds / (1 + odds)).mean(axis=1) / math.log(2)
        factors *= np.where(1 - doubt < information, 2**octaves, 2**-octaves)[:, None]
    return np.asarray(np.sign(frames) * np.maximum(np.abs(frames) * factors, _FAINTEST), np.float32)


@dataclass(frozen=True)
class AnyScale:
    """Scales each frame as if its noise were near the most that the code can bear.

    A frame that then fails is tried as it was given, since it may hold true ratios. If all its
    values have one size but for erasures, or none was overruled, that try takes them as sure.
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
        rate = self.code.k / self.code.n
        decoded = self.decoder.decode(as_ratios(received, rate + _SURPLUS * rate * (1 - rate)))
        if not len(failed := np.flatnonzero(decoded.failed)):
            return decoded
        values = received[failed]
        sizes = np.abs(values)
        one_size = ((sizes == sizes.max(axis=1, keepdims=True)) | (sizes == 0)).all(axis=1)
        sure = (one_size & (sizes == 0).any(axis=1)) | (decoded.corrections[failed] == 0)
        values[sure] = _SURE * np.sign(values[sure])
        again = self.decoder.decode(values)
        mended = ~again.failed
        decoded.failed[failed[mended]] = False
        decoded.messages[failed[mended]] = again.messages[mended]
        decoded.corrections[failed[mended]] = again.corrections[mended]
        for name, extra in decoded.extras.items():
            extra[failed[mended]] = again.extras[name][mended]
        return decoded
