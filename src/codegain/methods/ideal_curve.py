"""A scheme's error rate in Gaussian noise at every Eb/N0, for those who average over it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.tabulated import joined
from codegain.methods.whole_frames import WholeFrames
from codegain.model.channel import AWGN, Channel
from codegain.model.method import Declined, insist
from codegain.model.point import Measure, Point
from codegain.model.scheme import Scheme
from codegain.numerics.decibels import MAX_DB
from codegain.support.result import Kind

_FIRST_DB, _LAST_DB = -12, 40
_WIDEST_STEP_DB, _NARROWEST_STEP_DB = Fraction(2), Fraction(1, 16)
_MOST_FALL, _SLOW_FALL = 12, 2.5
"""Between two nodes the rate may fall by the first factor; after the second, the step is halved."""
_DEEPEST = 1e-18
_CHEAP = 300
"""A bound gives way to simulation where it is this many times within reach."""
_MOST_BUDGETS, _FEWEST_POINTS = 16, 24
"""A curve may cost as much as so many full simulations, which must pay for so many points."""


@dataclass(frozen=True)
class IdealCurve:
    """``rates`` takes an array of Eb/N0 in dB."""

    rates: Callable[[Any], Any]
    kind: Kind
    method: str
    least: float = 0
    """The last rate of an interpolated curve. An average under it could rest on an unseen floor."""
    most: float = math.inf
    """Its highest rate. An average over it would be mere extrapolation."""
    span_db: tuple[float, float] = (-math.inf, math.inf)

    @property
    def interpolated(self) -> bool:
        return self.least > 0


def worst_rate(measure: Measure) -> float:
    """The rate with no signal."""
    return 0.5 if measure.event == "ber" else 1.0


def ideal_curve(
    scheme: Scheme, measure: Measure, quiet: Channel, enough: float
) -> IdealCurve | Declined:
    """From a formula if it is no mere bound; else from the scheme's data or its best answers.

    Simulation stops at a rate that is low ``enough``.
    """
    import numpy as np

    formula = scheme.formula(measure, quiet)
    if formula and not formula.is_bound:

        def rates(levels: Any) -> Any:
            points = Point(quiet, "ebn0_db", np.maximum(levels, -2 * MAX_DB))
            return np.array(scheme.curve(measure, points))

        return IdealCurve(rates, formula.kind, formula.method)
    if measure.event == "undetected":
        return Declined("it needs a formula for the undetected error rate in Gaussian noise")
    nodes, origin = _published(scheme, measure, quiet), "its tabulated curve"
    if not nodes:
        if point_cost(scheme, measure, quiet) > _MOST_BUDGETS / _FEWEST_POINTS:
            return Declined("its decoder is too slow to simulate a whole curve in Gaussian noise")
        nodes = _measured(scheme, measure, quiet, enough)
        origin = "its curve from simulation and bounds"
    if len(nodes) < 2:
        return Declined("it has no curve of this rate in Gaussian noise")
    levels, logs = list(nodes), np.log(list(nodes.values()))
    first, last = np.minimum(np.diff(logs) / np.diff(levels), 0)[[0, -1]]

    def interpolated(x: Any) -> Any:
        beyond = first * np.minimum(x - levels[0], 0) + last * np.maximum(x - levels[-1], 0)
        return np.exp(
            np.minimum(np.interp(x, levels, logs) + beyond, math.log(worst_rate(measure)))
        )

    method = f"{origin} from {levels[0]:g} to {levels[-1]:g} dB, continued at the slope of each end"
    least, most, span = nodes[levels[-1]], max(nodes.values()), (levels[0], levels[-1])
    return IdealCurve(interpolated, Kind.APPROXIMATION, method, least, most, span)


def point_cost(scheme: Scheme, measure: Measure, quiet: Channel) -> float:
    """The least share of a full simulation that a point of the curve takes, if it needs one."""
    formula = scheme.formula(measure, quiet)
    if (formula and not formula.is_bound) or _published(scheme, measure, quiet):
        return 0
    first = next((each for each in scheme.methods if each.samples), None)
    return first.cost(measure, 1, scheme.seen(quiet)) if isinstance(first, MonteCarlo) else 0


def _published(scheme: Scheme, measure: Measure, quiet: Channel) -> dict[float, float]:
    if scheme.seen(quiet) != AWGN:
        return {}
    frames = (each.knots(measure) for each in scheme.methods if isinstance(each, WholeFrames))
    knots = joined(scheme.methods, measure) or next(frames, [])
    return {knot.ebn0_db: float(knot.rate) for knot in knots}


def _measured(
    scheme: Scheme, measure: Measure, quiet: Channel, enough: float
) -> dict[float, float]:
    """From the noisy end, where simulation costs little, until the rate is low ``enough``."""
    nodes: dict[float, float] = {}
    simulation, seen, spent = MonteCarlo(scheme.coded), scheme.seen(quiet), 0.0
    charged = point_cost(scheme, measure, quiet) > 0
    level, step, before = Fraction(_FIRST_DB) - _WIDEST_STEP_DB, _WIDEST_STEP_DB, None
    while level < _LAST_DB and spent < _MOST_BUDGETS:
        point = Point(quiet, "ebn0_db", level + step)
        found = scheme.ask_rate(measure, point, 6)
        if isinstance(found, Declined):
            break
        loose = found.kind is Kind.UPPER_BOUND and found.high is None
        if loose and simulation.reaches(measure, float(found) / _CHEAP, seen):
            found = insist(scheme.ask_rate(measure, point, 6, MonteCarlo.name))
        rate = min(float(found), worst_rate(measure))
        if charged and found.high is not None:
            spent += simulation.cost(measure, rate, seen)
        fall = before / max(rate, 1e-300) if before else 1
        unseen = found.kind is Kind.UPPER_BOUND and found.high is not None
        if fall > _MOST_FALL and step > _NARROWEST_STEP_DB:
            step /= 2
            continue
        level, before = level + step, rate
        nodes[float(level)] = max(rate, 1e-300)
        if unseen or rate < (min(enough, _DEEPEST) if found.high is None else enough):
            break
        if rate < worst_rate(measure) * 0.9:
            step = min(step, Fraction(1, 2) if fall < _SLOW_FALL else Fraction(1, 4))
    return nodes
