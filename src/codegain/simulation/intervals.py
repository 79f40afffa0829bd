"""Confidence intervals for error rates.

Errors come in bursts, so the independent trials are frames and not bits.
"""

from dataclasses import dataclass
from typing import NamedTuple

CONFIDENCE = 0.95


class Estimate(NamedTuple):
    """A measured value and its confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Count:
    """Errors counted frame by frame: their sum, their sum of squares, and the frames with any."""

    total: int = 0
    squares: int = 0
    frames_hit: int = 0

    def __add__(self, other: "Count") -> "Count":
        return Count(
            self.total + other.total,
            self.squares + other.squares,
            self.frames_hit + other.frames_hit,
        )


def binomial_interval(errors: float, trials: float, confidence: float = CONFIDENCE) -> Estimate:
    """Clopper and Pearson's interval for independent trials.

    It holds under both stopping rules. For a run that stops at a set number of errors, the
    exact (negative binomial) interval has the same lower end and a slightly lower upper end.

    >>> [round(each, 5) for each in binomial_interval(0, 1000)]
    [0.0, 0.0, 0.00368]
    """
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = betaincinv(errors, trials - errors + 1, tail) if errors > 0 else 0
    high = betaincinv(errors + 1, trials - errors, 1 - tail) if errors < trials else 1
    return Estimate(errors / trials, float(low), float(high))


def burst_interval(
    count: Count, frames: int, per_frame: int, confidence: float = CONFIDENCE
) -> Estimate:
    """The interval for a rate of errors that cluster within frames of ``per_frame`` trials.

    The trials are divided by the design effect, the variance seen between frames over that of
    independent trials, and Clopper and Pearson's interval is taken for what is left. Student's
    t allows for a variance that rests on few bursts. (This is Korn and Graubard's interval for
    cluster samples, as recalled.) The rate cannot exceed that of the frames, which therefore
    gives the upper limit when no error was seen.
    """
    from scipy.special import ndtri, stdtrit

    by_frame = binomial_interval(count.frames_hit, frames, confidence)
    if per_frame == 1 or count.total == 0:
        return by_frame
    trials = frames * per_frame
    rate = count.total / trials
    if rate == 1:
        return by_frame
    spread = (count.squares * frames - count.total**2) / (frames * max(frames - 1, 1))
    effect = max(spread / (per_frame * rate * (1 - rate)), 1) if frames > 1 else per_frame
    quantile = (1 + confidence) / 2
    widening = float(stdtrit(max(count.frames_hit - 1, 1), quantile) / ndtri(quantile)) ** 2
    effective = trials / (effect * widening)
    _, low, high = binomial_interval(rate * effective, effective, confidence)
    return Estimate(rate, max(low, by_frame.low / per_frame), min(high, by_frame.high))
