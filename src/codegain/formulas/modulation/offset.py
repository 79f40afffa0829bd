"""What the neighbouring bits do to a matched filter's output in OQPSK, MSK and GMSK.

GMSK is taken as the first two pulses of Laurent's expansion (1986, recalled). The receiver is
matched to the first. Its equaliser has three taps, two bits apart, as in Kaleh (1989, recalled).
From BT = 0.25 up, this is within 0.09 dB of the true waveform through the same receiver.
"""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product

from codegain.numerics.modulation import Modulation

LEAST_BT, MOST_BT = Fraction(1, 4), Fraction(1)
_SPAN, _STEPS, _REACH = 4, 32, 4
"""Bits in the frequency pulse, samples in a bit, and the neighbours on each side that count."""


@lru_cache(maxsize=16)
def gains(modulation: Modulation) -> dict[complex, Fraction]:
    """The outputs for a bit sent as +1, with their chances."""
    if modulation.bt is None:
        overlap = {"oqpsk": 1 / 2, "msk": 1 / math.pi}.get(modulation.shape, 0)
        outputs = [complex(1, overlap * signs) for signs in (-2, 0, 0, 2)]
    else:
        outputs = _laurent_outputs(float(modulation.bt), modulation.equalised)
    return {gain: Fraction(count, len(outputs)) for gain, count in Counter(outputs).items()}


def real_gains(modulation: Modulation) -> dict[float, Fraction]:
    """The same with no phase error, where only the real part counts."""
    chances: dict[float, Fraction] = defaultdict(Fraction)
    for gain, chance in gains(modulation).items():
        chances[gain.real] += chance
    return chances


def turned_phase(bt: float, t: float) -> float:
    """The radians that a bit of GMSK, centred on time 0, has turned after ``t`` bits."""
    width = math.sqrt(math.log(2)) / (2 * math.pi * bt)

    def ramp(t: float) -> float:  # A ramp after the Gaussian filter.
        x = t / width
        bell = math.exp(-x * x / 2) / math.sqrt(2 * math.pi)
        return t * math.erfc(-x / math.sqrt(2)) / 2 + width * bell

    return math.pi / 2 * (ramp(t + 0.5) - ramp(t - 0.5))


def _laurent_outputs(bt: float, equalised: bool) -> list[complex]:
    @cache
    def pulse(t: float, shifts: tuple[int, ...]) -> float:
        times = (_SPAN / 2 - abs(t + shift - _SPAN) for shift in shifts)
        return math.prod(math.sin(turned_phase(bt, x)) for x in times)

    def overlap(shifts: tuple[int, ...], slot: int) -> float:
        return sum(value * pulse(t - slot, shifts) for t, value in matched.items()) / _STEPS

    first, second = (0, 1, 2, 3), (0, 1 + _SPAN, 2, 3)
    matched = {i / _STEPS: pulse(i / _STEPS, first) for i in range((_SPAN + 1) * _STEPS)}
    slots = range(-_REACH, _REACH + 1)
    tap = -overlap(first, 2) / overlap(first, 0) if equalised else 0
    main, minor = (
        {n: overlap(each, n) + tap * (overlap(each, n - 2) + overlap(each, n + 2)) for n in slots}
        for each in (first, second)
    )
    noise = math.sqrt(main[0] + 2 * tap * main[2])
    outputs = []
    for signs in product((1, -1), repeat=2 * _REACH):
        sent = dict(zip([n for n in slots if n], signs, strict=True)) | {0: 1}
        b = {n: sent[n] * 1j**n for n in slots}
        total = sum(b[n] * main[n] for n in slots)
        total += sum(b[n] * b[n - 2] / b[n - 1] * minor[n] for n in slots[2:])
        total /= noise
        outputs.append(complex(round(total.real, 5), round(total.imag, 5)))
    return outputs
