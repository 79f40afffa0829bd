"""The rows of a long sweep, from the tables at a few points.

A row is given only if it is the one that its own table would give. A point with no answer, or with
a value so near a rounding or a limit that the interpolation's error could decide it, is left out.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product

import numpy as np
from numpy.typing import NDArray

from codegain.link.budget import Budget
from codegain.link.keys import FILES, own_key
from codegain.link.policy import ROUNDING_DB, outcomes
from codegain.link.rows import DECIBEL_PLACES, justified
from codegain.link.sweeps.axes import SweptNumbers
from codegain.link.sweeps.points import SPARE, Sweep
from codegain.link.table import work_out
from codegain.link.topics.data import TARGETS
from codegain.link.units import UNITS, Unit
from codegain.numerics.interpolation import Array, Axis, interpolate
from codegain.support.digits import FLOAT_DIGITS
from codegain.support.errors import CodegainError
from codegain.support.report import Cell, Row
from codegain.support.result import Kind

ERROR_DB = 1e-11
"""The most by which half of the nodes may miss the others: a hundredth of a row's last digit."""
_DOUBT_DB = 5e-13
"""With all the nodes, the error is that of double precision: a few units in the last place."""
_FEWEST_POINTS = 100
_MOST_EFFORT = 0.4
"""The tables that may be worked out for each point, before a rough function is given up."""
_KINDS = list(Kind)
_POWERS = np.array([float(10**power) for power in range(23)])
"""Those that a double holds exactly."""

_ANGLES_AND_PLACE = ("elevation", "range", "altitude", "body_radius", "off_axis", "pointing_error")


def interpolated_rows(sweep: Sweep, blank: Row) -> list[Row | None]:
    """A row for each point, or None where its table must be worked out."""
    rows: list[Row | None] = [None] * sweep.size
    smooth = {
        number: axis
        for number, axis in enumerate(sweep.axes)
        if isinstance(axis, SweptNumbers)
        and not any(_is_rough(axis.key, budget) for budget in sweep.budgets.values())
    }
    if math.prod(len(axis.points) for axis in smooth.values()) < _FEWEST_POINTS:
        return rows
    indices = np.indices(sweep.shape).reshape(len(sweep.axes), -1)
    order = np.arange(sweep.size).reshape(sweep.shape)
    choices: list[Sequence[int | slice]] = [
        [slice(None)] if n in smooth else range(size) for n, size in enumerate(sweep.shape)
    ]
    for choice in product(*choices):
        block = order[choice].ravel()
        found = _columns(sweep, smooth, indices[:, block])
        if found is None:
            continue
        columns, known = found
        for key, labels, along in zip(sweep.keys, sweep.labels, indices[:, block], strict=True):
            columns[key] = [labels[index] for index in along.tolist()]
        table = [columns.get(name) or [cell] * len(block) for name, cell in blank.items()]
        for number, sure, cells in zip(
            block.tolist(), known, zip(*table, strict=True), strict=True
        ):
            if sure:
                rows[number] = dict(zip(blank, cells))  # noqa: B905 (strict would double the time)
    return rows


def _is_rough(key: str, budget: Budget) -> bool:
    """Whether a key goes through a search, a map or a table, whose features may lie between nodes.

    ``policy.sigma`` changes the columns themselves.
    """
    own, words = own_key(key), set(map(own_key, budget.words))
    if own == "frequency":
        return bool(words & {"receiver.station", "policy.pfd"})
    if own.rpartition(".")[2] in _ANGLES_AND_PLACE:
        return bool(words.intersection(FILES) - {"path.tle", "path.ephemeris"})
    return own in (*TARGETS, "policy.sigma") or own.startswith("site.")


def _columns(
    sweep: Sweep, smooth: dict[int, SweptNumbers], places: NDArray[np.int_]
) -> tuple[dict[str, Sequence[Cell]], list[bool]] | None:
    """The cells of points that differ only along the smooth axes, and which points are sure."""
    sample = _first_answer(sweep, places)
    if sample is None:
        return None
    base, units = sample
    scales = [_scale(axis, base) for axis in smooth.values()]
    outputs = len(_outputs(sweep, base))
    effort = _MOST_EFFORT * places.shape[1]

    def exact(*point: float) -> Sequence[float]:
        nonlocal effort
        effort -= 1
        if effort > 0:
            with suppress(CodegainError):
                budget = base
                for axis, (_, number_at), where in zip(smooth.values(), scales, point, strict=True):
                    budget = axis.at(budget, number_at(where))
                if len(found := _outputs(sweep, budget)) == outputs:
                    return found
        return [math.nan] * outputs

    points = np.array([scale[places[n]] for n, (scale, _) in zip(smooth, scales, strict=True)])
    with np.errstate(all="ignore"):
        found = interpolate(exact, points, [Axis(4)] * len(smooth), ERROR_DB)
        known = np.isfinite(found).all(axis=0)
        found[:, ~known] = 0
    kinds, spare = found[0], found[1 + len(units) :].min(axis=0)
    known &= abs(spare + ROUNDING_DB) > ERROR_DB
    columns: dict[str, Sequence[Cell]] = {"closes": (spare >= -ROUNDING_DB).tolist()}
    names = list(map(str, _KINDS))
    columns["kind"] = [names[kind] for kind in np.rint(kinds).astype(int).tolist()]
    numbers = dict(zip(units, found[1:], strict=False))
    if not sweep.is_one_grid:
        numbers[SPARE] = spare
    for name, decibels in numbers.items():
        values = _justified(decibels, units.get(name, UNITS["dB"]))
        known &= np.isfinite(values)
        columns[name] = values.tolist()
    return columns, known.tolist()


def _first_answer(sweep: Sweep, places: NDArray[np.int_]) -> tuple[Budget, dict[str, Unit]] | None:
    """One of some points that has an answer, and the unit of each of its numbers."""
    for column in np.linspace(0, places.shape[1] - 1, 8).astype(int):
        with suppress(CodegainError):
            budget = sweep.at(tuple(places[:, column].tolist()))
            numbers = sweep.numbers(budget, work_out(budget))
            return budget, {name: unit for name, (_, unit) in numbers.items()}
    return None


def _outputs(sweep: Sweep, budget: Budget) -> list[float]:
    """The kind, each number in decibels, and the slack of each requirement."""
    table = work_out(budget)
    return [
        _KINDS.index(table["data_margin"].spread.kind),
        *(
            value if unit.in_decibels else UNITS["dBW"].from_base(value)
            for value, unit in sweep.numbers(budget, table).values()
        ),
        *(outcome.slack for outcome in outcomes(budget, table)),
    ]


def _scale(axis: SweptNumbers, budget: Budget) -> tuple[Array, Callable[[float], float]]:
    """Each point's coordinate, in which decibels are nearly straight, and the way back."""
    numbers = np.array(axis.numbers)
    if numbers.min() <= 0 or axis.unit_in(budget).in_decibels:
        return numbers, float
    logarithms = np.log(numbers)
    own = dict(zip(logarithms.tolist(), axis.numbers, strict=True))  # A limit may lie at a point.
    return logarithms, lambda where: own.get(where) or math.exp(where)


def _justified(decibels: Array, unit: Unit) -> Array:
    """``justified`` of each value; NaN where the error of the interpolation could change that."""
    values, doubt = decibels, np.full_like(decibels, _DOUBT_DB)
    if not unit.in_decibels:
        values = 10 ** (decibels / 10)
        doubt *= values * math.log(10) / 10
    places = FLOAT_DIGITS - 1 - np.floor(np.log10(np.maximum(abs(values), 1e-300))).astype(int)
    twice = unit.in_decibels & (places < DECIBEL_PLACES)
    if unit.in_decibels:
        places = np.minimum(places, DECIBEL_PLACES)
    scale = _POWERS.take(places, mode="clip")
    whole = np.rint(values * scale)
    result: Array = whole / scale + 0.0
    # Decibels are first cut to their places, which can make a tie of what was none.
    near_a_tie = abs(values * scale - whole) > np.where(twice, 0.449, 0.498)
    hard = near_a_tie | (places < 0) | (places >= len(_POWERS))
    result[hard] = [justified(value, unit) for value in values[hard].tolist()]
    first = _POWERS[DECIBEL_PLACES] if unit.in_decibels else 10.0**places
    result[hard & (abs(values * first % 1 - 0.5) < doubt * first)] = np.nan
    return result
