"""A plot as data. Only ``commands.rendering`` knows how to draw it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

Style = Literal[
    "line", "dashed", "dash-dot", "dotted", "points", "line-points", "upper-limits", "stems"
]
_MOST_ON_AN_AXIS = 10**250


@dataclass(frozen=True)
class Series:
    """One curve. Series with the same ``group`` share a colour; NaN leaves a gap."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Style = "line"
    low: Sequence[float] | None = None
    high: Sequence[float] | None = None
    group: str = ""


@dataclass(frozen=True)
class Bar:
    """One row of a bar chart: a bar from ``start`` to each of ``ends``, or with none, a level."""

    label: str
    text: str
    start: float
    ends: Sequence[float] = ()


@dataclass(frozen=True)
class Figure:
    """Curves, or else bars that lie along the x axis."""

    x_label: str
    y_label: str
    series: Sequence[Series]
    title: str = ""
    log_x: bool = False
    log_y: bool = True
    y_range: tuple[float | None, float | None] | None = None
    x_range: tuple[float | None, float | None] | None = None
    dated: bool = False
    """Whether x is in seconds since 1970, to be shown as dates and times in UTC."""
    below: Sequence["Figure"] = ()
    """Smaller panels under this one. Those of curves share its x axis."""
    x_names: Sequence[str] = ()
    """Words to stand at x = 0, 1, 2 and so on, in place of numbers."""
    legend_title: str = ""
    of_rates: bool = False
    """Whether y is an error rate, so that a steep curve may run out of the frame."""
    bars: Sequence[Bar] = ()
    views: Mapping[str, "Figure"] = field(default_factory=dict)
    """What ``--show`` can draw in its place, by name."""


def spans_decades(values: Sequence[float]) -> bool:
    """Whether these values read better on a logarithmic axis."""
    finite = [value for value in values if math.isfinite(value)]
    return bool(finite) and 0 < 50 * min(finite) < max(finite)


def showing(views: Mapping[str, Figure], names: Sequence[str]) -> Figure:
    """The named views on one pair of axes. A colour that comes again gets another kind of line."""
    first, *others = (views[name] for name in names)
    if not others:
        return replace(first, views=views)
    series: list[Series] = []
    broken: tuple[Style, ...] = ("dashed", "dash-dot")
    for place, view in enumerate(others):
        taken = {each.group for each in (*first.series, *series) if each.group}
        for each in view.series:
            again = each.group in taken and each.style in ("line", "line-points")
            series.append(replace(each, style=broken[place]) if again else each)
    decibels = all(view.y_label.endswith("(dB)") for view in (first, *others))
    return replace(
        first,
        y_label="Error rate" if first.of_rates else "Value (dB)" if decibels else "Value",
        series=[*first.series, *series],
        log_y=any(view.log_y for view in (first, *others)) and not decibels,
        views=views,
    )


def within(figure: Figure, low: float, high: float) -> Figure:
    """Only the points from ``low`` to ``high`` on the x axis, and the lines that cross its ends."""

    def cut(series: Series) -> Series:
        reach = 0 if series.style in ("points", "upper-limits", "stems") else 1
        spans = (series.x[max(i - reach, 0) : i + reach + 1] for i in range(len(series.x)))
        seen = (min(span) <= high and max(span) >= low for span in spans)
        return replace(
            series, y=[y if s else math.nan for y, s in zip(series.y, seen, strict=True)]
        )

    below = [within(panel, low, high) for panel in figure.below]
    return replace(figure, series=[cut(each) for each in figure.series], below=below)


def counts_figure(label: str, counts: Mapping[str, Mapping[int, int]], title: str) -> Figure:
    """Whole numbers as points. Where they are too large for an axis, their logarithms."""
    huge = any(count > _MOST_ON_AN_AXIS for own in counts.values() for count in own.values())
    series = []
    for name, own in counts.items():
        y = [(math.log10(x) if x else math.nan) if huge else x for x in own.values()]
        series.append(Series(name if len(counts) > 1 else "", list(own), y, "points"))
    y_label = "Count" if len(counts) > 1 else next(iter(counts))
    if huge:
        return Figure(label, f"{y_label}, as a power of 10", series, title, log_y=False)
    wide = spans_decades([y for each in series for y in each.y if y])
    return Figure(label, y_label, series, title, log_y=wide)


def ranked_bars(label: str, values: Mapping[str, tuple[float, str]], title: str) -> Figure:
    """A bar from zero for each name, with its text."""
    bars = [Bar(name, text, 0, [value]) for name, (value, text) in values.items()]
    wide = spans_decades([value for value, _ in values.values() if value])
    return Figure(label, "", [], title, log_x=wide, log_y=False, bars=bars)
