"""The ordered lines of a design control table, as its sections write them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from codegain.link.budget import Budget
from codegain.link.inputs import Input
from codegain.link.keys import UPLINK
from codegain.link.spread import Spread, derive
from codegain.link.topics.base import Direction
from codegain.link.units import UNITS, Unit


@dataclass(slots=True)
class Line:
    """One row. Its spread is in its own unit, and a loss is positive."""

    name: str
    label: str
    unit: Unit
    better: int
    spread: Spread
    section: str
    source: str = ""
    assumed: bool = False
    supplied: str = ""
    """The key that it stands in for, if codegain supplied it."""
    link: Direction = "down"
    summed: Spread | None = None
    """The very spread that other lines are sums of, where ``spread`` is a renamed copy."""

    @property
    def key(self) -> str:
        """Its name in a table of both links."""
        return UPLINK + self.name if self.link == "up" else self.name

    @property
    def title(self) -> str:
        """Its label where its link is not shown beside it."""
        if self.link == "down" or self.name == "data_margin":
            return self.label
        return f"Uplink {self.label[0].lower()}{self.label[1:]}"

    @property
    def adverse(self) -> float:
        return self.spread.low if self.better > 0 else self.spread.high

    @property
    def favourable(self) -> float:
        return self.spread.high if self.better > 0 else self.spread.low


class Sheet:
    """A budget and the lines worked out from it so far."""

    def __init__(self, budget: Budget, uplink: Mapping[str, Line] | None = None) -> None:
        self.budget = budget
        self.uplink = uplink or {}
        """On the downlink, the lines of the uplink."""
        self.inputs = budget.inputs
        self._losses = [each for each in budget.inputs.items() if ".losses." in each[0]]
        self.lines: dict[str, Line] = {}
        self.section = ""

    def write(
        self, name: str, label: str, unit: str, better: int, spread: Spread, source: str = ""
    ) -> Spread:
        """Add a line that was worked out; ``source`` says how."""
        self.lines[name] = Line(name, label, UNITS[unit], better, spread, self.section, source)
        return spread

    def show(self, given: Input) -> Spread:
        """Add an input's own line."""
        key, spread = given.key, _own_spread(given)
        line = Line(key.line, key.label, key.unit, key.better, spread, self.section, given.source)
        line.assumed, line.supplied = given.assumed, given.name if given.supplied else ""
        self.lines[key.line] = line
        return spread

    def use(self, name: str) -> Input:
        """An input that a formula takes, shown on a line of its own."""
        return self.given_or(self.inputs[name])

    def given_or(self, default: Input) -> Input:
        """The same for an input that the budget may leave out."""
        given = self.inputs.get(default.name, default)
        if given.key.line not in self.lines:
            self.show(given)
        return given

    def less_losses(self, level: Spread, section: str) -> Spread:
        """``level`` less each of a section's named losses."""
        prefix = f"{section}.losses."
        for name, given in self._losses:
            if name.startswith(prefix):
                level -= self.show(given)
        return level


@lru_cache(maxsize=512)  # A sweep changes one input and shows all the others again.
def _own_spread(given: Input) -> Spread:
    return derive(given.key.unit.from_base, given)
