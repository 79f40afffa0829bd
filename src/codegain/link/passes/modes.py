"""The schemes and bit rates among which a radio may switch, and their margins across the sky."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from codegain.link.budget import Budget
from codegain.link.modulation import modulation_of
from codegain.link.orbits.choice import placed
from codegain.link.policy import ROUNDING_DB, outcomes
from codegain.link.table import Table, margins, work_out
from codegain.link.units import UNITS, show_rate
from codegain.model.scheme import Scheme
from codegain.numerics.interpolation import Array, Axis, interpolate
from codegain.support.errors import TooLargeError

RATE = "data.bit_rate"
ERROR_DB = 0.002
"""The most by which an interpolated margin may differ from that of a single budget."""
MAX_MODES = 300

_SETTLED_DB = 1
"""Where only the sign counts, a margin that stays this far from its limit needs no more work."""
_SMOOTH_SKY = (Axis(2), Axis(8))
_PATTERNED_SKY = (Axis(8), Axis(16, widest=0.15))
"""An antenna's pattern may have a null only a degree or two wide."""


@dataclass(frozen=True)
class Mode:
    """A budget on one scheme at one bit rate."""

    budget: Budget

    @property
    def bit_rate(self) -> float:
        return self.budget.inputs[RATE].design

    @property
    def scheme(self) -> str | None:
        return self.budget.scheme.name if self.budget.scheme else None

    def __str__(self) -> str:
        rate = show_rate(self.bit_rate)
        return f"{rate} with {self.scheme}" if self.scheme else rate

    def at_rate(self, bit_rate: float) -> "Mode":
        return Mode(self.budget.with_value(RATE, bit_rate, UNITS["bit/s"]))

    def spare(self, places: Array, *, sign_only: bool = False) -> Array:
        """The dB to spare on each requirement (a row) at each place (a column)."""
        tolerance = _near_the_limit if sign_only else ERROR_DB
        return self._across(places, _spare, tolerance)

    def design_margins(self, places: Array) -> Array:
        """A row for each of ``table.margin_names``."""
        return self._across(places, lambda _, table: [x.spread.design for x in margins(table)])

    def _across(
        self,
        places: Array,
        read: Callable[[Budget, Table], Sequence[float]],
        tolerance: float | Callable[[Array], Array] = ERROR_DB,
    ) -> Array:
        def exact(log_range: float, root_elevation: float) -> Sequence[float]:
            budget = placed(self.budget, math.exp(log_range), root_elevation**2)
            return read(budget, work_out(budget))

        axes = _PATTERNED_SKY if has_pattern(self.budget) else _SMOOTH_SKY
        return interpolate(exact, places, axes, tolerance)


def has_pattern(budget: Budget) -> bool:
    return any(key.endswith(".pattern") for key in budget.words)


def places_of(distance: Array, elevation: Array) -> Array:
    """Ranges and elevations, in coordinates in which a margin is nearly a low polynomial."""
    return np.array([np.log(distance), np.sqrt(elevation)])


def _spare(budget: Budget, table: Table) -> list[float]:
    return [outcome.slack + ROUNDING_DB for outcome in outcomes(budget, table)]


def _near_the_limit(spare: Array) -> Array:
    failing = (spare.max(axis=0) < -_SETTLED_DB).any()
    return np.where(failing | (spare.min(axis=0) > _SETTLED_DB), np.inf, ERROR_DB)


def on_scheme(budget: Budget, scheme: Scheme) -> Budget:
    budget.check_scheme(scheme)
    return budget.with_scheme(scheme)


def bit_rates(budget: Budget) -> list[float]:
    """Those that the radio has on the budget's own scheme."""
    if "data.symbol_rates" not in budget.lists:
        return [each.design for each in budget.lists.get("data.bit_rates", [budget.inputs[RATE]])]
    assert budget.scheme is not None
    bits = modulation_of(budget.scheme, budget.stage).bits / budget.scheme.code.symbols_per_bit
    return [each.design * float(bits) for each in budget.lists["data.symbol_rates"]]


def modes_of(budgets: Sequence[Budget]) -> list[Mode]:
    """Each budget at each of its bit rates, the fastest first."""
    modes = [Mode(each).at_rate(rate) for each in budgets for rate in set(bit_rates(each))]
    if len(modes) > MAX_MODES:
        raise TooLargeError(
            f"data.schemes and their rates may make at most {MAX_MODES} modes, got {len(modes):,}"
        )
    return sorted(modes, key=lambda mode: -mode.bit_rate)
