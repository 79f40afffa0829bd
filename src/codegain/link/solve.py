"""The value of one input at which a link just closes, and the best modulation index."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from itertools import pairwise

from codegain.link.budget import Budget
from codegain.link.directions import link_of
from codegain.link.keys import numeric_key, own_key, plain_key
from codegain.link.policy import ROUNDING_DB, outcomes, tightest
from codegain.link.table import work_out
from codegain.link.topics.carrier import INDICES
from codegain.link.units import Unit, show_value
from codegain.numerics.search import edge, peak
from codegain.support.digits import context
from codegain.support.errors import InputError, NoAnswerError, quoted

_SCAN_STEPS = 16
_CLOSE_DB = 1e-4
"""An edge with more slack than this is the end of an input's range, and not a solution."""


class NoSolutionError(NoAnswerError):
    """No value of the unknown makes the link just close."""

    closes = False

    def __str__(self) -> str:
        return f"no solution: {self.args[0]}"


class AlwaysClosesError(NoSolutionError):
    """The link has margin to spare at every value of the unknown."""

    closes = True


@dataclass(frozen=True)
class Unknowns:
    """One input to solve for, an index to choose, or both."""

    key: str | None
    index: str | None

    @classmethod
    def parse(cls, keys: str | Sequence[str]) -> "Unknowns":
        texts = [keys] if isinstance(keys, str) else keys
        names = list(dict.fromkeys(plain_key(each) for text in texts for each in text.split(",")))
        for name in names:
            if not numeric_key(name).solvable:
                raise InputError(
                    f"--solve takes an input of the link, but {name} is a requirement; "
                    "use --sweep on it, or solve for data.required_ebn0"
                )
        indices = [name for name in names if own_key(name) in INDICES]
        others = [name for name in names if name not in indices]
        if len(others) > 1 or len(indices) > 1:
            raise InputError(
                "--solve takes one input, and the modulation index with it if you like; "
                f"got {quoted(', '.join(names))}"
            )
        if indices and others and link_of(others[0]) not in (None, link_of(indices[0])):
            raise InputError(
                f"--solve takes an index and an input of one link, got {indices[0]} and {others[0]}"
            )
        return cls(next(iter(others), None), next(iter(indices), None))

    @property
    def keys(self) -> list[str]:
        return [key for key in (self.key, self.index) if key is not None]


class _Axis:
    """One input's legal range as a coordinate: the logarithm, where it is always positive."""

    def __init__(self, budget: Budget, name: str) -> None:
        self.budget, self.given = budget, budget.inputs[name]
        low, high = self.given.key.legal
        self.logarithmic = low > 0
        low, high, start = (self._place(each) for each in (low, high, self.given.design))
        steps = (low + (high - low) * step / _SCAN_STEPS for step in range(_SCAN_STEPS))
        self.start = start
        self.scan = sorted({start, high, *steps})

    def _place(self, value: float) -> float:
        return math.log(value) if self.logarithmic else value

    def value(self, place: float) -> float:
        low, high = self.given.key.legal
        return min(max(math.exp(place) if self.logarithmic else place, low), high)

    def at(self, place: float) -> Budget:
        return self.budget.with_value(self.given.name, self.value(place), self.given.unit)

    def score(self, of: Callable[[Budget], float]) -> Callable[[float], float]:
        """``of`` the budget at a place; minus infinity where the budget is not legal."""

        def function(place: float) -> float:
            try:
                return of(self.at(place))
            except InputError:
                return -math.inf

        return function

    def show(self, place: float) -> str:
        return show_value(self.value(place), self.given.unit)


def solve(budget: Budget, unknowns: Unknowns, digits: int) -> Budget:
    """The budget at its solution, rounded to ``digits`` on the side on which it closes.

    An input of one link is solved for that link's margins, whether or not the other closes.
    """
    key, index = unknowns.key, unknowns.index
    if index is not None:
        if key is not None:
            budget = _just_closing(budget, key, lambda trial: _best_index(trial, index), digits)
        best = _best_index(budget, index).inputs[index]
        # Rounded down, since an index just above the best may leave no carrier.
        value = rounded(best.design, best.key.unit, digits, -1)
        budget = budget.with_value(index, value, best.unit)
    if key is not None:
        return _just_closing(budget, key, lambda trial: trial, digits)
    worst = tightest(budget, work_out(budget), link_of(index or ""))
    if not worst.met:
        raise NoSolutionError(
            f"no {index} closes the link; at the best, "
            f"{show_value(best.design, best.unit)}, {worst}"
        )
    return budget


def _best_index(budget: Budget, name: str) -> Budget:
    """The index that leaves the most to spare on the tightest of its link's margins."""

    def spare(trial: Budget) -> float:
        found = outcomes(trial, work_out(trial), link_of(name))
        return min(each.slack for each in found if each.is_margin)

    axis = _Axis(budget, name)
    function = axis.score(spare)
    values = [function(place) for place in axis.scan]
    if max(values) == -math.inf:
        work_out(budget)  # No index helps, so this names the fault.
    return axis.at(peak(function, axis.scan, values))


def _just_closing(
    budget: Budget, name: str, tuned: Callable[[Budget], Budget], digits: int
) -> Budget:
    def slack(trial: Budget) -> float:
        trial = tuned(trial)
        return tightest(trial, work_out(trial), link_of(name)).slack + ROUNDING_DB / 2

    axis = _Axis(budget, name)
    function = axis.score(slack)
    scanned = {place: function(place) for place in axis.scan}
    if max(scanned.values()) == -math.inf:
        slack(budget)  # No value helps, so this names the fault.
    if max(scanned.values()) < 0:
        best = peak(function, axis.scan, list(scanned.values()))
        scanned[best] = function(best)
        if scanned[best] < 0:
            raise _never_closes(axis, best, scanned, tuned)
    inside, outside = _closing_edge(axis, function, scanned)
    value = rounded(axis.value(inside), axis.given.key.unit, digits, 1 if inside > outside else -1)
    return budget.with_value(name, value, axis.given.unit)


def _never_closes(
    axis: _Axis, best: float, scanned: dict[float, float], tuned: Callable[[Budget], Budget]
) -> NoSolutionError:
    trial = tuned(axis.at(best))
    level = sum(abs(value - scanned[best]) < _CLOSE_DB for value in scanned.values()) > 2
    where = "whatever its value" if level else f"even at {axis.show(best)}"
    worst = tightest(trial, work_out(trial), link_of(axis.given.name))
    return NoSolutionError(f"no {axis.given.name} closes the link; {where}, {worst}")


def _closing_edge(
    axis: _Axis, function: Callable[[float], float], scanned: dict[float, float]
) -> tuple[float, float]:
    """A place that just closes, and one beside it that does not.

    Of two edges, as a dish has when a pointing error outgrows its beam, the cheaper one wins.
    """
    brackets = [
        (left, right) if scanned[left] >= 0 else (right, left)
        for left, right in pairwise(sorted(scanned))
        if (scanned[left] >= 0) != (scanned[right] >= 0)
    ]
    better = axis.given.key.better
    brackets.sort(key=lambda pair: better * pair[0] if better else abs(pair[0] - axis.start))
    closing = [place for place, value in scanned.items() if value >= 0]
    for bracket in brackets:
        inside, outside = edge(function, *bracket)
        if function(inside) < _CLOSE_DB:
            return inside, outside
        closing.append(inside)
    raise AlwaysClosesError(
        f"{axis.given.name} does not limit the link, which closes with margin to "
        f"spare at every value that it may take, from {axis.show(min(closing))} to "
        f"{axis.show(max(closing))}"
    )


def rounded(value: float, unit: Unit, digits: int, side: int) -> float:
    """A value in base units that has ``digits`` digits in ``unit``: rounded up, down or neither."""
    rounding = {1: ROUND_CEILING, -1: ROUND_FLOOR, 0: ROUND_HALF_EVEN}[side]
    number = Decimal(f"{unit.from_base(value):.13g}")
    return unit.to_base(float(context(digits, rounding).plus(number)))
