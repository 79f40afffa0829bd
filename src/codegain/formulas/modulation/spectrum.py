"""The power spectra of the modulations, for random data, and the bands that hold them.

Frequencies are in symbol rates from the centre, and each spectrum holds a power of one. A linear
modulation has rectangular pulses, or root-raised-cosine ones through a linear amplifier. FSK has a
continuous phase and the closest orthogonal tones. Its spectrum and GMSK's autocorrelation are
recalled from Proakis and Salehi (2008), section 3.4. All is in double precision.
"""

import cmath
import math
from collections.abc import Callable
from functools import cache, lru_cache, partial
from itertools import accumulate

from flint import arb, ctx

from codegain.formulas.modulation.offset import turned_phase
from codegain.numerics import search
from codegain.numerics.modulation import Modulation

SHARE = 0.99
_PANEL, _NODES = 0.25, 8
_REACH, _STEPS = 5, 32
"""The bits on each side that GMSK's filter reaches, and the samples in a bit."""
_TAIL = 8
"""The symbol rates past the main lobe at which FSK, MSK and GMSK leave under 1e-4 of the power."""

Curve = Callable[[float], float]


def is_linear(modulation: Modulation) -> bool:
    """Whether it is a train of pulses, which a filter may shape."""
    return modulation.shape not in ("fsk", "msk")


def tone_spacing(modulation: Modulation) -> float:
    """The least at which the tones of FSK or MSK are orthogonal for its receiver."""
    return 0.5 if modulation.coherent else 1.0


def main_lobe(modulation: Modulation) -> float | None:
    """The unfiltered width from null to null; for FSK, over every tone's lobe. GMSK has none."""
    if modulation.shape == "fsk":
        return 2 + (modulation.order - 1) * tone_spacing(modulation)
    if modulation.shape == "msk":
        return None if modulation.bt else 1.5
    return 2.0


@lru_cache(maxsize=64)
def occupied_width(modulation: Modulation, roll_off: float | None = None) -> float:
    """The two-sided band that holds 99% of the power. Only a linear modulation has a roll-off."""
    if roll_off is not None:
        return 2 * _reaches(partial(_raised_cosine_power, roll_off), 0, 1)
    density = _density(modulation)
    edge = inside = 0.0

    def power(end: float) -> float:
        return inside + 2 * _area(density, edge, end) + _in_tones(modulation, end)

    while power(edge + _PANEL) < SHARE:
        inside += 2 * _area(density, edge, edge + _PANEL)
        edge += _PANEL
    return 2 * _reaches(power, edge, edge + _PANEL)


def power_between(modulation: Modulation, roll_off: float | None, low: float, high: float) -> float:
    """The share of the power from ``low`` to ``high``, with any spectral line at either edge.

    >>> round(power_between(Modulation(), None, -1, 1), 4)
    0.9028
    """
    below, above = (
        math.copysign(_smooth_power(modulation, roll_off, abs(f)), f) for f in (low, high)
    )
    tones = sum(low - 1e-9 <= tone <= high + 1e-9 for tone in spectral_lines(modulation))
    return (above - below) / 2 + tones / modulation.order**2


def spectral_lines(modulation: Modulation) -> list[float]:
    """Tones a whole symbol rate apart each leave a line, with 1 / order^2 of the power."""
    return _tones(modulation) if modulation.shape == "fsk" and not modulation.coherent else []


def _smooth_power(modulation: Modulation, roll_off: float | None, f: float) -> float:
    """The power within ``f`` of the centre, without the lines."""
    if roll_off is not None:
        return _raised_cosine_power(roll_off, f)
    if is_linear(modulation):
        with ctx.workprec(64):
            return 2 * (float(arb(2 * math.pi * f).si()) / math.pi - f * _sinc(f) ** 2)
    density, totals = _panels(modulation)
    whole = int(f / _PANEL)
    if whole >= len(totals):
        return totals[-1]
    return totals[whole] + 2 * _area(density, whole * _PANEL, f)


@lru_cache(maxsize=8)
def _panels(modulation: Modulation) -> tuple[Curve, list[float]]:
    density = _density(modulation)
    count = math.ceil(((main_lobe(modulation) or 0) / 2 + _TAIL) / _PANEL)
    areas = (2 * _area(density, i * _PANEL, (i + 1) * _PANEL) for i in range(count))
    return density, list(accumulate(areas, initial=0.0))


def _reaches(power: Curve, low: float, high: float) -> float:
    """By bisection, since a spectral line makes the power jump."""
    return search.edge(lambda f: -math.inf if power(f) < SHARE else 1, high, low)[0]


@cache
def _gauss_rule() -> list[tuple[float, float]]:
    with ctx.workprec(64):
        roots = [arb.legendre_p_root(_NODES, k, weight=True) for k in range(_NODES)]
    return [((1 + float(x)) / 2, float(weight) / 2) for x, weight in roots]


def _area(density: Curve, low: float, high: float) -> float:
    width = high - low
    return width * sum(weight * density(low + x * width) for x, weight in _gauss_rule())


def _raised_cosine_power(roll_off: float, f: float) -> float:
    if f <= (1 - roll_off) / 2:
        return 2 * f
    if (left := (1 + roll_off) / 2 - f) <= 0:
        return 1.0
    return 1 - left + roll_off / math.pi * math.sin(math.pi * left / roll_off)


def _density(modulation: Modulation) -> Curve:
    if is_linear(modulation):
        return lambda f: _sinc(f) ** 2
    if modulation.bt is None:
        return partial(_fsk_density, _tones(modulation), modulation.coherent)
    first, *lags = _gmsk_autocorrelation(float(modulation.bt))

    def transform(f: float) -> float:
        turn = 2 * math.pi * f / _STEPS
        return (first + 2 * sum(r * math.cos(turn * i) for i, r in enumerate(lags, 1))) / _STEPS

    return transform


def _sinc(x: float) -> float:
    return math.sin(math.pi * x) / (math.pi * x) if x else 1.0


def _tones(modulation: Modulation) -> list[float]:
    middle = (modulation.order - 1) / 2
    return [(i - middle) * tone_spacing(modulation) for i in range(modulation.order)]


def _fsk_density(tones: list[float], half_spaced: bool, f: float) -> float:
    """Without the lines, which tones a whole symbol rate apart also have."""
    lobes = [_sinc(f - tone) for tone in tones]
    own = sum(lobe * lobe for lobe in lobes) / len(tones)
    phases = (cmath.exp(1j * math.pi * (f - tone)) for tone in tones)
    mean = sum(lobe * phase for lobe, phase in zip(lobes, phases, strict=True)) / len(tones)
    return own + 2 * (mean * mean).real if half_spaced else own - abs(mean) ** 2


def _in_tones(modulation: Modulation, f: float) -> float:
    """The power of the spectral lines within ``f`` of the centre."""
    return sum(abs(tone) <= f for tone in spectral_lines(modulation)) / modulation.order**2


def _gmsk_autocorrelation(bt: float) -> list[float]:
    """At each sample of lag. Every bit adds a factor: the cosine of the phase that it turns."""
    reach = _REACH * _STEPS
    times = (i / _STEPS for i in range(-3 * reach, 3 * reach))
    phase = [turned_phase(bt, t) for t in times]

    def at(lag: int) -> float:
        factors = [math.cos(phase[i + lag] - phase[i]) for i in range(4 * reach)]
        return sum(math.prod(factors[start::_STEPS]) for start in range(_STEPS)) / _STEPS

    return [at(lag) for lag in range(2 * reach)]
