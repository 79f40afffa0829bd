"""The mean of a curve in Gaussian noise, over a fade or a phase error."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from codegain.formulas.modulation import carrier
from codegain.methods.ideal_curve import IdealCurve, worst_rate
from codegain.model.media import Rayleigh
from codegain.model.point import Measure
from codegain.numerics.arithmetic import FLOATS
from codegain.numerics.quadrature import integrate
from codegain.support.digits import round_to
from codegain.support.result import Kind, Result

TOLERANCE, INTERPOLATED_TOLERANCE = 1e-11, 1e-5
_MOST_CROSSTALK_DB = 6
PHASE_MODEL = "Tikhonov phase error (a recalled model)"


class Mean(NamedTuple):
    value: float
    error: float
    least: float = 0
    most: float = math.inf
    """The lowest and the highest value that the curve's data support."""
    continued: float = 0
    """The part of the value that comes from outside those data."""
    out_of_range: str = ""


@dataclass(frozen=True)
class Average:
    """``at`` takes Eb/N0 in dB."""

    at: Callable[[float], Mean]
    kind: Kind
    method: str
    interpolated: bool = False

    def result(self, value: float, digits: int, mean: Mean) -> Result:
        method = self.method
        if self.interpolated:
            share = mean.continued / mean.value
            method += f"; {share:.0%} of the error rate comes from the continued parts"
        return Result(round_to(value, digits), self.kind, method)


def _mean(
    curve: IdealCurve,
    levels: Callable[[Any], Any],
    density: Callable[[Any], Any],
    edges: list[float],
) -> Mean:
    """The mean of the curve, where ``levels`` gives Eb/N0 in dB in each state."""

    def weighted(x: Any) -> Any:
        return curve.rates(levels(x)) * density(x)

    if not curve.interpolated:
        return Mean(*integrate(weighted, edges, TOLERANCE))

    def outside(x: Any) -> Any:
        return weighted(x) * ((levels(x) < curve.span_db[0]) | (levels(x) > curve.span_db[1]))

    value, error = integrate(weighted, edges, INTERPOLATED_TOLERANCE)
    continued, _ = integrate(outside, edges, INTERPOLATED_TOLERANCE)
    return Mean(value, error, curve.least, curve.most, continued)


def over_fades(curve: IdealCurve, medium: Rayleigh) -> Average:
    fade, per_neper = medium.fade, 10 / math.log(10)

    def at(ebn0_db: float) -> Mean:
        edges = fade.log_gain_edges(ebn0_db / per_neper)
        return _mean(curve, lambda u: ebn0_db + per_neper * u, fade.log_gain_density, edges)

    method = f"{curve.method}; averaged over a fade that lasts for a word"
    return Average(at, curve.kind, method, curve.interpolated)


def over_phase_errors(
    curve: IdealCurve, loop: carrier.Loop, measure: Measure, crosstalk: float
) -> Average:
    """The curve at Eb/N0 cos^2 phi. Past a right angle the word is inverted, and taken as lost.

    The other rail adds a power of ``crosstalk`` Eb sin^2 phi, which is taken as Gaussian noise.
    """
    right = math.pi / max(loop.locks, 2)
    lost = 0.0
    if loop.locks == 1:
        past = [right, *(edge for edge in loop.edges if edge > right)]
        lost = worst_rate(measure) * integrate(loop.density, past, TOLERANCE)[0]

    def at(ebn0_db: float) -> Mean:
        def levels(phases: Any) -> Any:
            noise = 1 + 2 * crosstalk * 10 ** (ebn0_db / 10) * FLOATS.sin(phases) ** 2
            return ebn0_db + 10 * FLOATS.log(FLOATS.cos(phases) ** 2 / noise) / math.log(10)

        near = (
            math.acos(x) for step in range(-40, 41, 5) if (x := 10 ** ((step - ebn0_db) / 20)) < 1
        )
        edges = sorted({*(edge for edge in (*loop.edges, *near) if edge < right), right})
        mean = _mean(curve, levels, loop.density, edges)
        if crosstalk and ebn0_db > _MOST_CROSSTALK_DB:
            why = f"the other rail is taken as noise only up to {_MOST_CROSSTALK_DB} dB of Eb/N0"
            return mean._replace(value=mean.value + lost, out_of_range=why)
        return mean._replace(value=mean.value + lost)

    method = f"{curve.method}; averaged over {PHASE_MODEL} that lasts for a word"
    if crosstalk:
        method += ", with the other rail taken as noise"
    average = Average(at, curve.kind, method, curve.interpolated)
    if loop.locks > 1:
        return average
    method += f", with a rate of {worst_rate(measure):g} past 90 degrees"
    return replace(average, kind=Kind.APPROXIMATION, method=method)
