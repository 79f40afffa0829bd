"""A checked curve as a figure: its points, the theory, and the limit where a point passes it."""

import math
from collections.abc import Iterator, Sequence

from codegain.model.point import AXIS_LABELS, EVENT_LABELS
from codegain.support.figure import Figure, Series
from codegain.tables.curves.points import JudgedPoint
from codegain.tables.curves.theory import Theory

_DECADES_BELOW_THE_POINTS = 1.5


def curve_figure(title: str, outcomes: Sequence[JudgedPoint], theory: Theory) -> Figure:
    ordered = sorted(outcomes, key=lambda each: each.observed.reading.x)
    series = [
        each
        for event, name in EVENT_LABELS.items()
        for each in _series(
            name, [each for each in ordered if each.observed.reading.event == event], theory
        )
    ]
    rates = [rate for rate in _rates(outcomes) if rate > 0] or [1.0]
    y_range = (min(rates) / 10**_DECADES_BELOW_THE_POINTS or min(rates), 1.5 * max(*rates, 1))
    return Figure(AXIS_LABELS[theory.axis], "Error rate", series, title, y_range=y_range)


def _series(name: str, outcomes: Sequence[JudgedPoint], theory: Theory) -> Iterator[Series]:
    if not outcomes:
        return
    readings, places = [each.observed.reading for each in outcomes], _places(outcomes)
    yield Series(f"{name} in the file", places, _rates(outcomes), "points", group=name)
    rates = [theory.at(each.event, each.x) for each in readings]
    if kinds := dict.fromkeys(str(rate.kind) for rate in rates if rate):
        heights = [float(rate) if rate else math.nan for rate in rates]
        yield Series(f"{name}, theory ({', '.join(kinds)})", places, heights, group=name)
    if not kinds or any(each.impossible for each in outcomes):
        limits = [float(theory.lowest(each.event, each.x) or 0) for each in readings]
        yield Series(f"{name}, limit for any code", places, limits, "dashed", group=name)


def _places(outcomes: Sequence[JudgedPoint]) -> list[float]:
    return [float(each.observed.reading.x) for each in outcomes]


def _rates(outcomes: Sequence[JudgedPoint]) -> list[float]:
    return [float(each.observed.reading.rate) for each in outcomes]
