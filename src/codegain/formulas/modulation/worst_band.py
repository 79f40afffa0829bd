"""The largest share of a signal's power that one band of a given width holds.

Frequencies are in symbol rates from the carrier, and the data are random. A subcarrier is taken
as independent of the symbols' clock, so that the powers of its harmonics add.
"""

import math
from functools import lru_cache

from flint import arb, ctx

from codegain.formulas.modulation.spectrum import power_between, spectral_lines
from codegain.numerics.modulation import Modulation

_PLACES, _OUTER_LINES = 16, 4
_HARMONICS = 7


@lru_cache(maxsize=256)
def suppressed_share(modulation: Modulation, roll_off: float | None, width: float) -> float:
    """With no carrier. Every spectrum but that of FSK is strongest at its centre.

    >>> round(suppressed_share(Modulation(), 0.35, 0.001), 9)
    0.001
    """
    starts = [-width / 2]
    if modulation.shape == "fsk":  # Its spectrum nearly repeats, and is symmetric.
        starts += [step / _PLACES - width / 2 for step in range(1, _PLACES + 1)]
        lines = spectral_lines(modulation)
        starts += lines[:_OUTER_LINES] + sorted(lines, key=lambda tone: abs(tone + width / 2))[:2]
    return max(power_between(modulation, roll_off, start, start + width) for start in starts)


@lru_cache(maxsize=256)
def residual_share(
    modulation: Modulation,
    roll_off: float | None,
    width: float,
    waveform: str,
    index: float,
    subcarrier: float | None,
) -> float:
    """Beside a residual carrier, at a peak ``index``.

    If the ``subcarrier``'s frequency is not known, the data are taken to lie on the carrier, and
    the answer is an upper bound.
    """
    carrier, *sidebands = _harmonics(waveform, index)
    if subcarrier is None:
        lines = carrier + 2 * sum(sidebands[1::2])
        return lines + (1 - lines) * suppressed_share(modulation, roll_off, width)

    def held(start: float) -> float:
        total = carrier if start <= 0 <= start + width else 0.0
        for k, power in enumerate(sidebands, 1):
            for low in (start - k * subcarrier, start + k * subcarrier):
                if k % 2:
                    total += power * power_between(modulation, roll_off, low, low + width)
                elif low <= 0 <= low + width:  # The data's sign drops out of an even harmonic.
                    total += power
        return total

    higher = _higher_harmonics(index, width / 2 / subcarrier) if waveform == "square" else 0.0
    starts = (0, (subcarrier - width) / 2, subcarrier - width / 2, 2 * subcarrier - width)
    return max(held(-width / 2) + higher, *map(held, starts))


@lru_cache(maxsize=16)
def _harmonics(waveform: str, index: float) -> list[float]:
    """The power of the carrier, and of each harmonic of the subcarrier on one side of it."""
    if waveform == "square":
        first = (2 * math.sin(index) / math.pi) ** 2
        return [math.cos(index) ** 2, *(k % 2 * first / k**2 for k in range(1, _HARMONICS + 1))]
    with ctx.workprec(64):
        return [float(arb(index).bessel_j(k)) ** 2 for k in range(_HARMONICS + 1)]


def _higher_harmonics(index: float, reach: float) -> float:
    """A square wave's power past ``_HARMONICS`` and up to ``reach``, by the midpoint rule."""
    tail = max(0, 1 / (_HARMONICS + 1) - 1 / reach) / 2
    return 8 * (math.sin(index) / math.pi) ** 2 * tail
