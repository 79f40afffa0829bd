"""Radio loss as a function of the loop SNR, quick enough to be asked at every step of a search."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise

from codegain.methods.averaged import Averaged
from codegain.methods.averages import Average
from codegain.model.channel import BPSK, Channel, Modulation
from codegain.model.media import NoisyCarrier
from codegain.model.method import Declined, insist
from codegain.model.point import Measure
from codegain.model.scheme import Scheme
from codegain.support.errors import NoAnswerError

MOST_DB = 30
"""A target that needs more than this beyond the ideal is taken as out of reach."""
TOLERANCE_DB = 0.002
_WEAKEST_DB, _STRONGEST_DB, _PERFECT_DB = 0, 64, 100
_WIDEST_DB, _NARROWEST_DB = 8, 1 / 256
_RUNGS_DB = (-0.01, 0.25, 1, 2, 4, 8, 16, MOST_DB)


class RadioLoss:
    """Straight lines between losses that are worked out when they are first needed.

    A line is halved until its middle is within ``TOLERANCE_DB``. The nodes do not depend on what
    was asked before, so the function is continuous and always gives the same answer.
    """

    def __init__(self, exact: Callable[[float], float], method: str) -> None:
        self._exact = cache(exact)
        self.method = method

    def at(self, loop_snr_db: float, ceiling: float) -> float:
        """The loss in dB, which is ``ceiling`` where the target is out of reach."""
        if loop_snr_db < _WEAKEST_DB:
            return ceiling
        if loop_snr_db >= _STRONGEST_DB:
            return self._exact(_STRONGEST_DB) * 10 ** ((_STRONGEST_DB - loop_snr_db) / 10)
        left, width = loop_snr_db // _WIDEST_DB * _WIDEST_DB, float(_WIDEST_DB)
        straight = False
        while not straight and width > _NARROWEST_DB:
            if self._exact(left + width) == math.inf:
                return ceiling
            width /= 2
            first, middle, last = (self._exact(left + step * width) for step in range(3))
            straight = abs((first + last) / 2 - middle) <= TOLERANCE_DB
            if loop_snr_db >= left + width:
                left += width
        first, last = (min(self._exact(end), ceiling) for end in (left, left + width))
        return first + (last - first) * (loop_snr_db - left) / width


def low_rate_loss(loop: str, modulation: Modulation) -> RadioLoss:
    """The signal is weakened by the mean of cos phi, whatever the code."""

    def exact(loop_snr_db: float) -> float:
        tracking = NoisyCarrier("symbol", Fraction(loop_snr_db), loop).tracking(modulation)
        return -20 * math.log10(tracking.mean_amplitude())

    return RadioLoss(exact, "the mean amplitude under a Tikhonov phase error")


def high_rate_loss(
    loop: str, scheme: Scheme, targets: Sequence[tuple[Measure, Fraction]]
) -> RadioLoss:
    """The most Eb/N0 that any target needs beyond the ideal, on the same curve."""
    averaged = Averaged(scheme, any_crosstalk=True)

    def channel(loop_snr_db: float) -> Channel:
        return scheme.seen(Channel(BPSK, NoisyCarrier("word", Fraction(loop_snr_db), loop)))

    def average(measure: Measure, rate: Fraction, loop_snr_db: float) -> Average:
        found = averaged.average(measure, channel(loop_snr_db), float(rate) / 3)
        if isinstance(found, Declined):
            raise NoAnswerError(found.reason)
        return found

    ideals = {}
    for measure, rate in targets:
        rounded = float(insist(averaged.required(measure, channel(_PERFECT_DB), rate, 6)))
        perfect = average(measure, rate, _PERFECT_DB)
        ideals[measure, rate] = _crossing(perfect, rate, (rounded - 0.1, rounded + 0.1))

    def exact(loop_snr_db: float) -> float:
        losses = (
            _crossing(average(*target, loop_snr_db), target[1], [ideal + x for x in _RUNGS_DB])
            - ideal
            for target, ideal in ideals.items()
        )
        return max(0.0, *losses)

    return RadioLoss(exact, perfect.method)


def _crossing(average: Average, rate: Fraction, rungs: Sequence[float]) -> float:
    """The Eb/N0 between the first two rungs that lie on either side of ``rate``."""
    from scipy.optimize import brentq

    mean = cache(average.at)

    def excess(ebn0_db: float) -> float:
        return math.log(max(mean(ebn0_db).value, 1e-300) / float(rate))

    for pair in pairwise(rungs):
        if excess(pair[0]) * excess(pair[1]) <= 0:
            level = float(brentq(excess, *pair, xtol=1e-6))
            return math.inf if mean(level).out_of_range else level
    return math.inf
