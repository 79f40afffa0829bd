"""A line's value with its tolerances, and how they add.

A spread remembers how far each input moves it. Lines that depend on one input (the weather is
both a loss and noise) therefore add as one term, and only different inputs as independent ones.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from codegain.link.inputs import Input
from codegain.support.result import Kind

_NEGATED = {Kind.UPPER_BOUND: Kind.LOWER_BOUND, Kind.LOWER_BOUND: Kind.UPPER_BOUND}


class Shift(NamedTuple):
    """How far one input moves a line at each of its limits."""

    deltas: tuple[float, ...]
    distribution: str

    @property
    def down(self) -> float:
        return min(0.0, *self.deltas)

    @property
    def up(self) -> float:
        return max(0.0, *self.deltas)

    @property
    def mean(self) -> float:
        return (self.down + self.up) / (3 if self.distribution == "triangular" else 2)

    @property
    def variance(self) -> float:
        """A triangle peaks at the design value; a Gaussian's limits lie at three sigma."""
        a, b = self.down, self.up
        if self.distribution == "triangular":
            return (a * a + b * b - a * b) / 18
        return (b - a) ** 2 / (12 if self.distribution == "uniform" else 36)


@dataclass(slots=True)
class Spread:
    """A design value, with the least and the most that the tolerances make of it."""

    design: float
    low: float
    high: float
    shifts: Mapping[str, Shift] = field(default_factory=dict)
    kind: Kind = Kind.EXACT

    @classmethod
    def fixed(cls, value: float, kind: Kind = Kind.EXACT) -> "Spread":
        return cls(value, value, value, {}, kind)

    def __add__(self, other: "Spread") -> "Spread":
        return self._plus(other.design, other.low, other.high, other.shifts, other.kind)

    def __sub__(self, other: "Spread") -> "Spread":
        negated = {
            name: Shift(tuple([-delta for delta in deltas]), distribution)
            for name, (deltas, distribution) in other.shifts.items()
        }
        kind = _NEGATED.get(other.kind, other.kind)
        return self._plus(-other.design, -other.high, -other.low, negated, kind)

    def _plus(
        self, design: float, low: float, high: float, shifts: Mapping[str, Shift], kind: Kind
    ) -> "Spread":
        merged = {**self.shifts, **shifts}
        for name in shifts.keys() & self.shifts.keys():
            pairs = zip(self.shifts[name].deltas, shifts[name].deltas, strict=True)
            merged[name] = Shift(tuple(a + b for a, b in pairs), shifts[name].distribution)
        kind = kind if kind is self.kind else _joint_kind((self.kind, kind))
        return Spread(self.design + design, self.low + low, self.high + high, merged, kind)

    @property
    def mean(self) -> float:
        return self.design + sum(shift.mean for shift in self.shifts.values())

    @property
    def variance(self) -> float:
        return math.fsum(shift.variance for shift in self.shifts.values())

    def mean_less(self, sigmas: float) -> float:
        return self.mean - sigmas * math.sqrt(self.variance)

    @property
    def rss(self) -> float:
        """The design value less the root sum of squares of the downward tolerances."""
        return self.design - math.hypot(*(shift.down for shift in self.shifts.values()))


def _joint_kind(kinds: Iterable[Kind]) -> Kind:
    inexact = set(kinds) - {Kind.EXACT}
    if len(inexact) > 1:
        return Kind.APPROXIMATION
    return inexact.pop() if inexact else Kind.EXACT


def derive(function: Callable[..., float], *inputs: Input, kind: Kind = Kind.EXACT) -> Spread:
    """``function`` of the inputs' design values, with what their limits make of it.

    Each input's shift is taken with the others at their design values, and the extremes with
    every input at its worst, or its best, at once.
    """
    designs = [each.design for each in inputs]
    design = function(*designs)
    kind = _joint_kind([kind, *(each.kind for each in inputs)])
    lowest, highest, shifts = designs.copy(), designs.copy(), {}
    for place, each in enumerate(inputs):
        if not each.limits:
            continue
        before, after = designs[:place], designs[place + 1 :]
        moves = [(function(*before, end, *after) - design, end) for end in each.ends]
        shifts[each.name] = Shift(tuple([delta for delta, _ in moves]), each.distribution)
        moves.append((0.0, each.design))
        lowest[place], highest[place] = min(moves)[1], max(moves)[1]
    if not shifts:
        return Spread.fixed(design, kind)
    return Spread(design, function(*lowest), function(*highest), shifts, kind)
