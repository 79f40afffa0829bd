"""What a simulation has counted. Tallies hold integers, so they add the same in any grouping."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from codegain.simulation.intervals import CONFIDENCE, Count, Estimate, burst_interval

TalliedEvent = Literal["ber", "wer", "undetected", "failed", "undetected_bits"]
TALLIED_EVENTS: tuple[TalliedEvent, ...] = get_args(TalliedEvent)

_FIXED_POINT = 1 << 32
_LEAST_EXPONENT = -1100
"""Below the exponent of any double: the bin of values that are not positive."""


@dataclass(frozen=True)
class Distribution:
    """Values that a decoder reported, in bins that start at 1, 1.5, 2, 3, 4, 6 and so on."""

    bins: Mapping[int, int] = field(default_factory=dict)
    scaled_total: int = 0
    largest: float = -np.inf

    @classmethod
    def of(cls, values: NDArray[Any]) -> "Distribution":
        finite = np.asarray(values, dtype=float).ravel()
        finite = finite[np.isfinite(finite)]
        mantissas, exponents = np.frexp(finite)
        indices = np.where(finite > 0, 2 * exponents + (mantissas >= 0.75), 2 * _LEAST_EXPONENT)
        bins, counts = np.unique(indices, return_counts=True)
        return cls(
            dict(zip(bins.tolist(), counts.tolist(), strict=True)),
            round(float(finite.sum()) * _FIXED_POINT),
            float(finite.max(initial=-np.inf)),
        )

    def __add__(self, other: "Distribution") -> "Distribution":
        return Distribution(
            dict(Counter(self.bins) + Counter(other.bins)),
            self.scaled_total + other.scaled_total,
            max(self.largest, other.largest),
        )

    @property
    def size(self) -> int:
        return sum(self.bins.values())

    @property
    def mean(self) -> float:
        return self.scaled_total / (_FIXED_POINT * self.size)

    def at_least(self) -> dict[float, int]:
        """How many values reach the start of each occupied bin; 0 stands for all of them.

        >>> Distribution.of(np.array([0, 1, 1.2, 3, 7])).at_least()
        {0.0: 5, 1.0: 4, 3.0: 2, 6.0: 1}
        """
        reaching, left = {}, self.size
        for index in sorted(self.bins):
            exponent, upper_half = divmod(index, 2)
            reaching[(0.5 + upper_half / 4) * 2.0**exponent] = left
            left -= self.bins[index]
        return reaching


@dataclass(frozen=True)
class Tally:
    """Counts over whole frames, which are independent of each other.

    A word is in error (``wer``) if it is wrong or if the decoder gave it up. ``failed`` counts
    the words given up, ``undetected`` the rest, and ``undetected_bits`` the wrong bits in those.
    """

    frames: int = 0
    words: int = 0
    bits: int = 0
    counts: Mapping[TalliedEvent, Count] = field(
        default_factory=lambda: dict.fromkeys(TALLIED_EVENTS, Count())
    )
    extras: Mapping[str, Distribution] = field(default_factory=dict)

    def __add__(self, other: "Tally") -> "Tally":
        extras = dict(self.extras)
        for name, distribution in other.extras.items():
            extras[name] = extras[name] + distribution if name in extras else distribution
        return Tally(
            self.frames + other.frames,
            self.words + other.words,
            self.bits + other.bits,
            {event: self.counts[event] + other.counts[event] for event in TALLIED_EVENTS},
            extras,
        )

    @property
    def bit_errors(self) -> Count:
        return self.counts["ber"]

    @property
    def word_errors(self) -> Count:
        return self.counts["wer"]

    @property
    def failed(self) -> Count:
        return self.counts["failed"]

    @property
    def undetected(self) -> Count:
        return self.counts["undetected"]

    def trials(self, event: TalliedEvent) -> int:
        return self.bits if event in ("ber", "undetected_bits") else self.words

    def rate(self, event: TalliedEvent, confidence: float = CONFIDENCE) -> Estimate:
        """Errors a bit or a word, with an interval whose upper end is never 0."""
        per_frame = self.trials(event) // self.frames
        return burst_interval(self.counts[event], self.frames, per_frame, confidence)
