"""A checked curve as a figure: its points, the theory, and the limit where a point passes it."""

import math
from collections.abc import Iterator, Sequence

from codegain.model.point import EVENT_LABELS
from codegain.model.rate_figure import rate_figure
from codegain.support.figure import Figure, Series
from codegain.tables.curves.points import JudgedPoint
from codegain.tables.curves.theory import Theory


def curve_figure(title: str, outcomes: Sequence[JudgedPoint], theory: Theory) -> Figure:
    ordered = sorted(outcomes, key=lambda each: each.observed.reading.x)
    curves = {
        event: list(
            _series(name, [x for x in ordered if x.observed.reading.event == event], theory)
        )
        for event, name in EVENT_LABELS.items()
    }
    return rate_figure(theory.axis, curves, list(curves), title)


def _series(name: str, outcomes: Sequence[JudgedPoint], theory: Theory) -> Iterator[Series]:
    if not outcomes:
        return
    readings, places = [each.observed.reading for each in outcomes], _places(outcomes)
    yield Series(f"{name} in the file", places, _rates(outcomes), "points", group=name)
    rates = [theory.at(each.event, each.x) for each in readings]
    if kinds := dict.fromkeys(rate.kind.replace("-", " ") for rate in rates if rate):
        heights = [float(rate) if rate else math.nan for rate in rates]
        yield Series(f"{name}, theory ({', '.join(kinds)})", places, heights, group=name)
    if not kinds or any(each.impossible for each in outcomes):
        limits = [float(theory.lowest(each.event, each.x) or 0) for each in readings]
        yield Series(f"{name}, limit for any code", places, limits, "dashed", group=name)


def _places(outcomes: Sequence[JudgedPoint]) -> list[float]:
    return [float(each.observed.reading.x) for each in outcomes]


def _rates(outcomes: Sequence[JudgedPoint]) -> list[float]:
    return [float(each.observed.reading.rate) for each in outcomes]
