"""Answers from points that were simulated once: between them, and a little way past the last."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise

from codegain.formulas.waterfall import Continuation, Counted, between
from codegain.methods.sampling import upper_limit
from codegain.methods.tabulated import (
    EBN0_STEP,
    Knot,
    Tabulated,
    crossing,
    ebn0_db_of,
    interpolate,
)
from codegain.model.channel import AWGN, Channel
from codegain.model.facts import CodeFacts
from codegain.model.method import Declined, Method
from codegain.model.point import Event, Measure, Point
from codegain.support.digits import round_to
from codegain.support.result import Kind, Result

ESTIMATED_DECADES = 2
_STEP_DB = 0.01
_FURTHEST_DB = 6
_MOST_STEP_DB = 0.1
"""An estimate that lies further under the end of a published curve does not go on from it."""
_COUNTED_SPREAD = 8
"""A point counts if the ends of its interval are within this factor, as from five errors on."""

Floor = Callable[[Event, float], float]
"""The error rate that a code's lightest words cause, by Eb/N0 in dB."""
Points = Mapping[Event, Sequence[Counted]]


@dataclass(frozen=True)
class Banded(Tabulated):
    """Curves with an interval. Those of its two ends run on past the curves themselves."""

    lows: Mapping[Event, Sequence[Knot]] = field(default_factory=dict)
    highs: Mapping[Event, Sequence[Knot]] = field(default_factory=dict)
    name = "stored-curve"
    kind = Kind.SIMULATED

    def _rate_at(self, event: Event, ebn0_db: float, digits: int) -> Result:
        bands = (self.curves, self.lows, self.highs)
        value, low, high = (float(interpolate(each[event], ebn0_db)) for each in bands)
        return Result.estimate(value, low, high, self.summary, self.kind).rounded(digits)

    def _threshold(self, event: Event, wanted: Decimal, ebn0_db: float, digits: int) -> Result:
        low, high = (crossing(each[event], wanted) for each in (self.lows, self.highs))
        value = round_to(Decimal(ebn0_db).quantize(EBN0_STEP), digits)
        low = self.lows[event][0].ebn0_db if low is None else low
        return Result(value, self.kind, self.summary, low, math.inf if high is None else high)


@dataclass(frozen=True)
class Estimated(Banded):
    """Curves that run on past those that were ``measured``."""

    measured: Mapping[Event, Sequence[Knot]] = field(default_factory=dict)
    name = "scaling-law"
    kind = Kind.APPROXIMATION

    def _last_measured(self, event: Event) -> Knot:
        return self.measured[event][-1]


@dataclass(frozen=True)
class Ceiling(Method):
    """Where too few errors were seen for a curve, the limit that the nearest points set."""

    code: CodeFacts
    points: Points
    published: Tabulated | None
    """Its word error rate limits the other rates too, and those at any stronger signal."""
    name = "stored-limit"
    summary = "the upper limit, at 95% confidence, that the nearest stored simulation sets"

    def written_for(self, channel: Channel) -> bool:
        return channel == AWGN

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        ebn0_db, points = ebn0_db_of(point, self.code), self.points[measure.event]
        below = [each for each in points if each.ebn0_db <= ebn0_db]
        if not (below and measure.counts_words_of(self.code)):
            return Declined("it has no data on this rate here")
        high = max(each.high for each in points[len(below) - 1 :][:2])
        words = self.published.curves["wer"] if self.published else ()
        if self.published and ebn0_db >= words[0].ebn0_db:
            rate = float(interpolate(words, min(ebn0_db, words[-1].ebn0_db)))
            if rate < high:
                method = f"no higher than the word error rate {self.published.summary}"
                return upper_limit(rate, method)
        return upper_limit(high, self.summary)

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        return Declined("a limit on a rate gives no threshold")


def counted_methods(
    code: CodeFacts, points: Points, origin: str, floor: Floor | None, published: Tabulated | None
) -> list[Method]:
    """The stored curves, the estimate below them, and the limit that holds elsewhere."""
    seen: dict[Event, list[Knot]] = {}
    estimated: dict[Event, list[Knot]] = {}
    lows: dict[Event, list[Knot]] = {}
    highs: dict[Event, list[Knot]] = {}
    for event, every in points.items():
        if len(counted := _counted(every)) < 2:
            continue
        inside = [between(a, b, x) for a, b in pairwise(counted) for x in _steps(a.ebn0_db, b)]
        inside.append(counted[-1])
        # Undetected errors are a growing share of the others as a floor nears, by no known law.
        lawless = floor is not None and event == "undetected"
        past = [] if lawless else list(_continued(counted, floor and partial(floor, event)))
        lowest = counted[-1].value / 10**ESTIMATED_DECADES
        seen[event] = [Knot(x, Decimal(value)) for x, value, _, _ in inside]
        further = [Knot(x, Decimal(value)) for x, value, _, _ in past if value >= lowest]
        if published and event in published.curves:
            end = published.curves[event][-1]
            if (
                own := crossing(further, end.rate)
            ) is not None and end.ebn0_db - own > _MOST_STEP_DB:
                further = [knot for knot in further if knot.rate > end.rate]
        estimated[event] = seen[event] + further
        lows[event] = [Knot(x, Decimal(low)) for x, _, low, _ in inside + past if low > 0]
        highs[event] = [Knot(x, Decimal(high)) for x, _, _, high in inside + past]
    law = "the waterfall's scaling law" + (" and the floor of the lightest words" if floor else "")
    below = f"estimated by {law}, below {origin}"
    return [
        Banded(code, seen, f"interpolated in {origin}", lows=lows, highs=highs),
        Estimated(code, estimated, below, lows=lows, highs=highs, measured=seen),
        Ceiling(code, points, published),
    ]


def _continued(
    points: Sequence[Counted], floor: Callable[[float], float] | None = None
) -> Iterator[Counted]:
    """Past the last point, until even the interval's high end is below what may be estimated."""
    last = points[-1]
    curve = Continuation(points, floor)
    if not curve.falls:
        return
    for step in range(1, round(_FURTHEST_DB / _STEP_DB)):
        yield (point := curve.at(last.ebn0_db + step * _STEP_DB))
        if point.high < last.value / 10**ESTIMATED_DECADES:
            return


def _counted(points: Sequence[Counted]) -> list[Counted]:
    """The longest unbroken run. To skip the points with few errors would keep the unlucky ones."""
    runs = groupby(points, lambda each: each.high < min(_COUNTED_SPREAD * each.low, 1))
    return max((list(run) for counts, run in runs if counts), key=len, default=[])


def _steps(start_db: float, end: Counted) -> list[float]:
    count = round((end.ebn0_db - start_db) / _STEP_DB)
    return [start_db + step * _STEP_DB for step in range(count)]
