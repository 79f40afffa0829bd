"""A line's value with its tolerances, and how they add.

A spread remembers how far each input moves it. Lines that depend on one input (the weather is
both a loss and noise) therefore add as one term, and only different inputs as independent ones.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

from codegain.link.inputs import Input
from codegain.support.result import Kind, least_sure

_EXACT = Kind.EXACT


class Shift:
    """How far one input moves a line at each of its limits, and the moments of that move.

    A triangle peaks at the design value, and a Gaussian's limits lie at three sigma.
    """

    def __init__(self, deltas: Sequence[float], distribution: str) -> None:
        self.deltas, self.distribution = deltas, distribution
        self.down, self.up = min(0.0, *deltas), max(0.0, *deltas)
        up = self.up
        if distribution == "triangular":
            self.mean = (self.down + up) / 3
            self.variance = (self.down**2 + up**2 - self.down * up) / 18
        else:
            self.mean = (self.down + up) / 2
            self.variance = (up - self.down) ** 2 / (12 if distribution == "uniform" else 36)

    @cached_property
    def negated(self) -> "Shift":
        return Shift([-delta for delta in self.deltas], self.distribution)

    def __add__(self, other: "Shift") -> "Shift":
        pairs = zip(self.deltas, other.deltas, strict=True)
        return Shift([own + others for own, others in pairs], self.distribution)


@dataclass(slots=True)
class Spread:
    """A design value, with the least and the most that the tolerances make of it."""

    design: float
    low: float
    high: float
    shifts: Mapping[str, Shift] = field(default_factory=dict)
    kind: Kind = Kind.EXACT
    sum_of: "tuple[Spread, int, Spread] | None" = field(default=None, repr=False, compare=False)
    """If it is a sum or a difference: its terms, with the sign between them."""

    @classmethod
    def fixed(cls, value: float, kind: Kind = Kind.EXACT) -> "Spread":
        return cls(value, value, value, {}, kind)

    def __add__(self, other: "Spread") -> "Spread":
        shifts = _merged(self.shifts, other.shifts) if other.shifts else self.shifts
        kind = self.kind if other.kind is _EXACT else least_sure((self.kind, other.kind))
        low, high = self.low + other.low, self.high + other.high
        return Spread(self.design + other.design, low, high, shifts, kind, (self, 1, other))

    def __sub__(self, other: "Spread") -> "Spread":
        shifts = self.shifts
        if other.shifts:
            shifts = _merged(shifts, {name: shift.negated for name, shift in other.shifts.items()})
        kind = self.kind if other.kind is _EXACT else least_sure((self.kind, other.kind.negated))
        low, high = self.low - other.high, self.high - other.low
        return Spread(self.design - other.design, low, high, shifts, kind, (self, -1, other))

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


def _merged(first: Mapping[str, Shift], second: Mapping[str, Shift]) -> Mapping[str, Shift]:
    merged = {**first, **second}
    if len(merged) < len(first) + len(second):
        for name in first.keys() & second.keys():
            merged[name] = first[name] + second[name]
    return merged


def derive(function: Callable[..., float], *inputs: Input, kind: Kind = Kind.EXACT) -> Spread:
    """``function`` of the inputs' design values, with what their limits make of it.

    Each input's shift is taken with the others at their design values, and the extremes with
    every input at its worst, or its best, at once.
    """
    designs = [each.design for each in inputs]
    design = function(*designs)
    lowest, highest, shifts = designs.copy(), designs.copy(), {}
    kinds = [kind]
    for place, each in enumerate(inputs):
        if each.kind is not _EXACT:
            kinds.append(each.kind)
        if not each.limits:
            continue
        before, after = designs[:place], designs[place + 1 :]
        moves = [(function(*before, end, *after) - design, end) for end in each.ends]
        shifts[each.name] = Shift([delta for delta, _ in moves], each.distribution)
        moves.append((0.0, each.design))
        lowest[place], highest[place] = min(moves)[1], max(moves)[1]
    if len(kinds) > 1:
        kind = least_sure(kinds)
    if not shifts:
        return Spread.fixed(design, kind)
    return Spread(design, function(*lowest), function(*highest), shifts, kind)


def combine(function: Callable[..., float], *spreads: Spread) -> Spread:
    """``function`` of other lines, in each of which it must only rise or only fall.

    An input that moves several of them moves them together, and counts as one term.
    """
    design = function(*(each.design for each in spreads))
    shifts = {}
    for name, shift in {name: x for each in spreads for name, x in each.shifts.items()}.items():
        moved = (
            [
                each.design + (each.shifts[name].deltas[end] if name in each.shifts else 0)
                for each in spreads
            ]
            for end in range(len(shift.deltas))
        )
        shifts[name] = Shift([function(*values) - design for values in moved], shift.distribution)
    corners = [function(*values) for values in product(*({x.low, x.high} for x in spreads))]
    kind = least_sure([each.kind for each in spreads])
    return Spread(design, min(corners), max(corners), shifts, kind)
