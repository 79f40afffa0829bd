"""A plot as data."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Series:
    """One curve. Series with the same ``group`` share a colour; NaN leaves a gap."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "dotted", "points", "line-points", "upper-limits"] = "line"
    low: Sequence[float] | None = None
    high: Sequence[float] | None = None
    group: str = ""


@dataclass(frozen=True)
class Figure:
    """A plot as data. Only ``commands.rendering.plots`` knows how to draw it."""

    x_label: str
    y_label: str
    series: Sequence[Series]
    title: str = ""
    log_x: bool = False
    log_y: bool = True
    y_range: tuple[float, float] | None = None
    dated: bool = False
    """Whether x is in seconds since 1970, to be shown as dates and times in UTC."""
    below: Sequence["Figure"] = ()
    """Smaller panels under this one, on the same x axis."""
    x_names: Sequence[str] = ()
    """Words to stand at x = 0, 1, 2 and so on, in place of numbers."""
    legend_title: str = ""


def spans_decades(values: Sequence[float]) -> bool:
    """Whether these values read better on a logarithmic axis."""
    finite = [value for value in values if math.isfinite(value)]
    return bool(finite) and 0 < 50 * min(finite) < max(finite)
