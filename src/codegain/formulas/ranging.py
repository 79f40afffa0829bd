"""Two-way ranging with a sine-wave range clock: its power, its jitter and its acquisition.

The jitter and the acquisition are those of the DSN handbook 810-005, modules 203 and 214,
second-hand. The turnaround channel is recalled, and held against a simulation.
"""

import math
from fractions import Fraction

from codegain.formulas.radio import SPEED_OF_LIGHT, carrier_loss_db, data_loss_db
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.decibels import from_db, to_db

COMPONENT_LENGTHS = (2, 7, 11, 15, 19, 23)
CORRELATIONS = {
    "sequential": ("1",),
    "t4b": ("0.9387", *["0.0613"] * 5),
    "t2b": ("0.6274", "0.2447", "0.2481", "0.2490", "0.2492", "0.2496"),
    "dsn": ("0.9544", *["0.0456"] * 5),
}
"""Each signal's correlation with its components, of which the range clock is the first."""
LEAST_CLOCK_SNR = 10
"""From this R1^2 T Pr/N0, the formula for the jitter is within 5%."""

_NODES = [step / 4 for step in range(-24, 25)]
"""The trapezoidal rule on these is good to 1e-9 for a smooth function under exp(-x^2)."""


def turnaround_loss_db(
    ar: Arithmetic, part: str, waveform: str, *, index: Number, tone_db: Number, command_db: Number
) -> Number:
    """What a turnaround channel takes from the ``carrier``, or leaves for the ``ranging``.

    The channel holds noise, the ranging signal and perhaps the commands, whose SNRs in it are
    given. Its gain holds their sum at the RMS ``index``, and each modulates the carrier with its
    share. Gaussian noise of RMS index n leaves exp(-n^2) of every line of the spectrum.
    """
    tone, command = from_db(ar, tone_db), from_db(ar, command_db)
    noise = ar.number(index) ** 2 / (1 + tone + command)
    command_peak = ar.sqrt((2 if waveform == "sine" else 1) * noise * command)
    others = to_db(ar, ar.exp(noise)) + carrier_loss_db(ar, waveform, index=command_peak)
    share = carrier_loss_db if part == "carrier" else data_loss_db
    return others + share(ar, "sine", index=ar.sqrt(2 * noise * tone))


def range_jitter(ar: Arithmetic, code: str, *, clock: Number, energy_db: Number) -> Number:
    """The standard deviation in metres of the one-way range: c / (f R1 sqrt(32 pi^2 T Pr/N0)).

    ``clock`` is f in hertz, half the chip rate, and ``energy_db`` is T Pr/N0. A loop of one-sided
    bandwidth BL has T = 1 / (2 BL). The clock's own SNR, R1^2 T Pr/N0, must be ``LEAST_CLOCK_SNR``.

    >>> from codegain.numerics.arithmetic import FLOATS
    >>> float(round(range_jitter(FLOATS, "t4b", clock=1e6, energy_db=30), 3))
    0.568
    """
    rate = ar.number(clock) * ar.number(Fraction(CORRELATIONS[code][0]))
    return SPEED_OF_LIGHT / (rate * ar.pi * ar.sqrt(32 * from_db(ar, energy_db)))


def pn_acquisition(code: str, energy_db: float) -> float:
    """The chance that the right shift of every component correlates best, given T Pr/N0."""
    root = 10 ** (min(energy_db, 200) / 20)
    chance = 1.0
    for length, correlation in zip(COMPONENT_LENGTHS[1:], CORRELATIONS[code][1:], strict=True):
        lead = float(correlation) * root
        terms = (math.exp(-x * x) * (math.erfc(-x - lead) / 2) ** (length - 1) for x in _NODES)
        chance *= math.fsum(terms) / (4 * math.sqrt(math.pi))
    return min(chance, 1)


def sequential_acquisition(components: float, energy_db: float) -> float:
    """The chance that the sign of every component is right, given T Pr/N0 for each."""
    return math.pow(math.erfc(-(10 ** (min(energy_db, 200) / 20))) / 2, components)
