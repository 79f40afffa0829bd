"""A bound that gives way to simulation at high error rates, where it is loose."""

from dataclasses import replace
from fractions import Fraction

from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import Channel
from codegain.model.method import Declined, ErrorFormula, Method
from codegain.model.point import Measure, Point
from codegain.support.result import Result

LOOSE_FROM = 1e-3


def where_tight(bounds: list[Method], simulation: MonteCarlo) -> list[Method]:
    """Each bound, to answer only at low rates, or where ``simulation`` does not reach."""
    return [_WhereTight(bound, simulation) for bound in bounds]


class _WhereTight(Method):
    def __init__(self, bound: Method, rival: MonteCarlo) -> None:
        self._bound, self._rival = bound, rival
        self.name, self.summary = bound.name, f"{bound.summary}; for rates under {LOOSE_FROM:g}"

    def written_for(self, channel: Channel) -> bool:
        return self._bound.written_for(channel)

    def formula(self, measure: Measure, channel: Channel) -> ErrorFormula | Declined:
        return self._bound.formula(measure, channel)

    def curve(self, measure: Measure, points: Point) -> list[float] | Declined:
        """Infinite where the bound gives way."""
        rates = self._bound.curve(measure, points)
        if isinstance(rates, Declined):
            return rates
        return [rate if rate < LOOSE_FROM else float("inf") for rate in rates]

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        found = self._bound.rate(measure, point, digits)
        if isinstance(found, Declined):
            return found
        return self._if_best(found, measure, point.channel, float(found))

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        found = self._bound.required(measure, channel, target, digits)
        if isinstance(found, Declined):
            return found
        return self._if_best(found, measure, channel, float(target))

    def _if_best(
        self, answer: Result, measure: Measure, channel: Channel, rate: float
    ) -> Result | Declined:
        if rate < LOOSE_FROM or not self._rival.reaches(measure, rate, channel):
            return answer
        loose = replace(answer, method=f"{answer.method}; it may be loose here")
        return Declined("a bound may be loose here", rough=loose)
