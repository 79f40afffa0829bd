"""The points of a sweep: the budget at each, and the cells of its row."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

from codegain.link.budget import Budget
from codegain.link.keys import UPLINK, own_key
from codegain.link.policy import policy_sigmas, tightest
from codegain.link.rows import justified, sigma_column
from codegain.link.solve import Unknowns
from codegain.link.sweeps.axes import Swept, SweptNumbers, SweptWords
from codegain.link.table import Table, margin_names, margins
from codegain.link.units import UNITS, Unit, show_value
from codegain.support.digits import exact_cell
from codegain.support.errors import NoAnswerError
from codegain.support.report import Cell, Row

Place = tuple[int, ...]
"""An index along each axis."""

SPARE = "spare_db"
"""The column of the decibels to spare on the tightest requirement."""
UNIT_COLUMNS = ("unit", "second_unit")

_LEVELS = (f"{UPLINK}pt_n0", "pt_n0")
_NEEDS = (
    *(f"{UPLINK}radio_loss", f"{UPLINK}required_ebn0"),
    *("radio_loss", "required_ebn0", "range_jitter"),
)
"""The lines that a row holds before its margins, and after them."""


@dataclass(frozen=True)
class Sweep:
    """Every pair of the axes' points. The last axis runs fastest."""

    axes: Sequence[Swept]
    budgets: Mapping[tuple[str, ...], Budget]
    """One for each choice of the swept words."""
    unknowns: Unknowns
    unplaced: Mapping[tuple[str, ...], str] = field(default_factory=dict)
    """Why a choice has no range and elevation at the time asked for."""

    @property
    def first(self) -> Budget:
        return next(iter(self.budgets.values()))

    @cached_property
    def keys(self) -> list[str]:
        return [axis.key for axis in self.axes]

    @property
    def shape(self) -> list[int]:
        return [len(axis.points) for axis in self.axes]

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_one_grid(self) -> bool:
        return len(self.axes) == 1 and isinstance(self.axes[0], SweptNumbers)

    @cached_property
    def labels(self) -> list[Sequence[Cell]]:
        """Each axis's points as cells."""
        return [
            axis.points if isinstance(axis, SweptWords) else list(map(exact_cell, axis.points))
            for axis in self.axes
        ]

    def places(self) -> Iterator[Place]:
        return product(*map(range, self.shape))

    def at(self, place: Place) -> Budget:
        budget = self.on_words(place)
        for axis, index in zip(self.axes, place, strict=True):
            if isinstance(axis, SweptNumbers):
                budget = axis.at(budget, axis.numbers[index])
        return budget

    def on_words(self, place: Place) -> Budget:
        pairs = zip(self.axes, place, strict=True)
        words = tuple(x.points[i] for x, i in pairs if isinstance(x, SweptWords))
        if words in self.unplaced:
            raise NoAnswerError(self.unplaced[words])
        return self.budgets[words]

    def unit_name(self, axis: Swept) -> str | None:
        return axis.unit_in(self.first).name if isinstance(axis, SweptNumbers) else None

    def shown(self, axis: Swept, index: int) -> str:
        """One point as a user would type it."""
        if isinstance(axis, SweptWords):
            return axis.points[index]
        unit = axis.unit_in(self.first)
        return show_value(unit.to_base(axis.numbers[index]), unit)

    def described(self, place: Place) -> str:
        pairs = zip(self.axes, place, strict=True)
        return " and ".join(f"{axis.key} = {self.shown(axis, index)}" for axis, index in pairs)

    def margin_names(self) -> list[str]:
        """Those of any of its budgets."""
        each = sorted(map(margin_names, self.budgets.values()), key=len, reverse=True)
        return list(dict.fromkeys(name for names in each for name in names))

    def blank_row(self) -> Row:
        """Every column in its place, so that they are the same whichever points have an answer."""
        row: Row = {}
        for axis, column in zip(self.axes, UNIT_COLUMNS, strict=False):
            row |= {axis.key: None, column: self.unit_name(axis)}
        solved = self.unknowns.keys
        row |= dict.fromkeys(solved)
        if solved:
            row["solved_unit"] = self.first.inputs[solved[0]].key.unit.name
        sigmas = policy_sigmas(self.first)
        cells = [column for name in self.margin_names() for column in margin_columns(name, sigmas)]
        levels, needs = (
            [name for name in each if any(_has_line(x, name) for x in self.budgets.values())]
            for each in (_LEVELS, _NEEDS)
        )
        spare = [] if self.is_one_grid else [SPARE]
        row |= dict.fromkeys([*levels, *cells, *needs, "kind", *spare, "closes"])
        return row | ({"note": None} if solved else {}) | {"why": None}

    def numbers(self, budget: Budget, table: Table) -> dict[str, tuple[float, Unit]]:
        """The cells that a table's lines give, before they are rounded."""
        found = {
            name: (table[name].spread.design, table[name].unit)
            for name in (*_LEVELS, *_NEEDS)
            if name in table
        }
        sigmas = policy_sigmas(budget)
        for margin in margins(table):
            spread = margin.spread
            values = (spread.design, spread.low, spread.mean_less(sigmas), spread.rss)
            for column, value in zip(margin_columns(margin.key, sigmas), values, strict=True):
                found[column] = value, margin.unit
        return found

    def cells(self, budget: Budget, table: Table) -> Row:
        """What a point's table puts in its row."""
        row: Row = {name: justified(*each) for name, each in self.numbers(budget, table).items()}
        for name in self.unknowns.keys:
            unit = budget.inputs[name].key.unit
            row[name] = justified(unit.from_base(budget.inputs[name].design), unit)
        worst = tightest(budget, table)
        if not self.is_one_grid:
            row[SPARE] = justified(worst.slack, UNITS["dB"])
        return row | {"kind": str(table["data_margin"].spread.kind), "closes": worst.met}


def margin_columns(margin: str, sigmas: float) -> tuple[str, str, str, str]:
    return margin, f"{margin}_adverse", f"{margin}_{sigma_column(sigmas)}", f"{margin}_rss"


def _has_line(budget: Budget, name: str) -> bool:
    link, own = budget.uplink if name.startswith(UPLINK) else budget, own_key(name)
    if link is None or own == "pt_n0":
        return link is not None
    has = {"radio_loss": "carrier.radio_loss" in link.words, "range_jitter": link.has_ranging}
    return has.get(own, link.has_data)
