"""A published or measured curve: interpolated between its points, never extrapolated."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from codegain.model.channel import AWGN, Channel
from codegain.model.facts import CodeFacts
from codegain.model.method import Declined, Method
from codegain.model.point import Event, Measure, Point
from codegain.support.digits import format_decimal, round_to
from codegain.support.errors import NoAnswerError
from codegain.support.parsing import show_number
from codegain.support.result import Kind, Result

RATE_DIGITS = 3
EBN0_STEP = Decimal("0.01")
_SAME_DB = 1e-9


class Knot(NamedTuple):
    """One point of a curve. Its error rate is above zero."""

    ebn0_db: float
    rate: Decimal

    def __str__(self) -> str:
        return f"{format_decimal(round_to(self.rate, RATE_DIGITS))} at {self.ebn0_db:.4g} dB"


class OutsideDataError(NoAnswerError):
    """A target that a curve's points do not reach. ``nearest`` is its closest point."""

    def __init__(self, message: str, nearest: tuple[Event, Knot]) -> None:
        super().__init__(message)
        self.nearest = nearest


@dataclass(frozen=True)
class Tabulated(Method):
    """Curves by event, each in rising order of Eb/N0, with straight lines in log(rate) between."""

    code: CodeFacts
    curves: Mapping[Event, Sequence[Knot]]
    summary: str
    rate_known: bool = True
    others: Sequence[Method] = ()
    """The scheme's other curves. Past all of them, the deepest is the one that refuses."""
    name = "tabulated"

    def written_for(self, channel: Channel) -> bool:
        return channel == AWGN

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if point.axis == "esn0_db" and not self.rate_known:
            why = "cannot be read against Es/N0 without its code rate; add rate=1/2, say"
            return Declined.by(NoAnswerError(f"{self.code.name} {why}"))
        ebn0_db = ebn0_db_of(point, self.code)
        if not any(_spans(knots, ebn0_db) for knots in self.curves.values()):
            knots = [knot for curve in self.curves.values() for knot in curve]
            outside = NoAnswerError(
                f"{self.code.name} has data for Eb/N0 from {min(knots).ebn0_db:.4g} to "
                f"{max(knots).ebn0_db:.4g} dB only, and is not extrapolated; got {ebn0_db:.6g} dB"
            )
            return Declined.by(outside)
        if not _spans(self.knots(measure), ebn0_db):
            return Declined("it has no data on this rate here")
        return self._rate_at(measure.event, ebn0_db, digits)

    def _rate_at(self, event: Event, ebn0_db: float, digits: int) -> Result:
        rate = interpolate(self.curves[event], ebn0_db)
        return Result(round_to(rate, min(digits, RATE_DIGITS)), Kind.TABULATED, self.summary)

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        knots = self.knots(measure)
        wanted = round_to(target, 30)
        if not knots and measure.word_bits and self.others:
            return Declined("its curves are for the code's own words")
        if not knots:
            return self._refusal(measure, self._lacks(measure, wanted))
        if (ebn0_db := crossing(knots, wanted)) is None:
            last = self._last_measured(measure.event)
            end = "extrapolated" if last == knots[-1] else f"extrapolated past {knots[-1]}"
            outside = OutsideDataError(
                f"the {measure} of {self.code.name} has data from {knots[0]} to {last} only, and "
                f"is not {end}; got {show_number(target)}",
                (measure.event, last if last.rate > wanted else knots[0]),
            )
            return self._refusal(measure, outside)
        return self._threshold(measure.event, wanted, ebn0_db, digits)

    def _last_measured(self, event: Event) -> Knot:
        return self.curves[event][-1]

    def _threshold(self, event: Event, wanted: Decimal, ebn0_db: float, digits: int) -> Result:
        value = round_to(Decimal(ebn0_db).quantize(EBN0_STEP), digits)
        return Result(value, Kind.TABULATED, self.summary)

    def knots(self, measure: Measure) -> Sequence[Knot]:
        return self.curves.get(measure.event, ()) if measure.counts_words_of(self.code) else ()

    def _refusal(self, measure: Measure, error: OutsideDataError) -> Declined:
        if self.others and deepest([self, *self.others], measure) is not self.knots(measure):
            return Declined(str(error))
        return Declined.by(error)

    def _lacks(self, measure: Measure, wanted: Decimal) -> OutsideDataError:
        words = f" for {measure.word_bits}-bit words" if measure.word_bits else ""
        held = "; ".join(
            f"{event} from {knots[0]} to {knots[-1]}" for event, knots in self.curves.items()
        )
        event, knots = next(iter(self.curves.items()))
        nearest = min(knots, key=lambda knot: abs(knot.rate.ln() - wanted.ln()))
        return OutsideDataError(
            f"{self.code.name} has no data on {measure.event}{words}; it has {held}",
            (event, nearest),
        )


def ebn0_db_of(point: Point, code: CodeFacts) -> float:
    if point.axis == "esn0_db":
        return float(point.value) - 10 * math.log10(code.rate * point.split)
    return float(point.value)


def deepest(methods: Iterable[Method], measure: Measure) -> Sequence[Knot]:
    """Of the curves that some methods hold, the one that goes to the lowest rate."""
    curves = [each.knots(measure) for each in methods if isinstance(each, Tabulated)]
    return min(filter(None, curves), key=lambda knots: knots[-1].rate, default=())


def joined(methods: Iterable[Method], measure: Measure) -> list[Knot]:
    """One curve from those that some methods hold. Each only extends the ones before it."""
    knots: list[Knot] = []
    for curve in (each.knots(measure) for each in methods if isinstance(each, Tabulated)):
        if not knots:
            knots = list(curve)
            continue
        first, last = knots[0], knots[-1]
        before = [x for x in curve if x.ebn0_db < first.ebn0_db and x.rate > first.rate]
        after = [x for x in curve if x.ebn0_db > last.ebn0_db and x.rate < last.rate]
        knots = before + knots + after
    return knots


def interpolate(knots: Sequence[Knot], ebn0_db: float) -> Decimal:
    """The rate at a level that the knots span."""
    above = bisect_left(knots, ebn0_db - _SAME_DB, key=lambda knot: knot.ebn0_db)
    if knots[above].ebn0_db - ebn0_db <= _SAME_DB:
        return knots[above].rate
    left, right = knots[above - 1 : above + 1]
    share = Decimal((ebn0_db - left.ebn0_db) / (right.ebn0_db - left.ebn0_db))
    return (left.rate.ln() + share * (right.rate.ln() - left.rate.ln())).exp()


def crossing(knots: Sequence[Knot], wanted: Decimal) -> float | None:
    """The last one, since a measured curve may dip under a rate and come back."""
    last = max((i for i, knot in enumerate(knots) if knot.rate > wanted), default=-1)
    if last == len(knots) - 1 or (last < 0 and knots[0].rate != wanted):
        return None
    right = knots[last + 1]
    if last < 0:
        return right.ebn0_db
    left = knots[last]
    share = float((wanted.ln() - right.rate.ln()) / (left.rate.ln() - right.rate.ln()))
    return right.ebn0_db + share * (left.ebn0_db - right.ebn0_db)


def _spans(knots: Sequence[Knot], ebn0_db: float) -> bool:
    return bool(knots) and knots[0].ebn0_db - _SAME_DB <= ebn0_db <= knots[-1].ebn0_db + _SAME_DB
