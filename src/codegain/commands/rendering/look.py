"""What a user may change in a plot: the same on the command line and in Python."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from codegain.support.errors import InputError, quoted, unknown_name
from codegain.support.figure import Figure, showing, within
from codegain.support.parsing import parse_number
from codegain.support.times import parse_time

_SCALES = ("linear", "log")
_FARTHEST = 1e300

Limits = str | Sequence[Any]


@dataclass(frozen=True)
class Look:
    """None leaves a thing as the figure has it. What can be checked without a figure, is."""

    show: str | Sequence[str] | None = None
    xlim: Limits | None = None
    ylim: Limits | None = None
    xscale: str | None = None
    yscale: str | None = None
    xlabel: str | None = None
    ylabel: str | None = None
    title: str | None = None

    @classmethod
    def of(cls, options: dict[str, Any]) -> "Look":
        names = [each.name for each in fields(cls)]
        for name in options.keys() - names:
            raise unknown_name("plot option", name, names)
        return cls(**options)

    def __post_init__(self) -> None:
        for name in ("xscale", "yscale", "xlabel", "ylabel", "title"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"--{name} must be text, got {quoted(value)}")
            if name.endswith("scale") and value is not None and value.lower() not in _SCALES:
                raise unknown_name(f"--{name}", value, _SCALES)
        if self.xlim is not None:
            _ends("--xlim", self.xlim)
        if self.ylim is not None:
            _range("--ylim", self.ylim)

    def applied(self, figure: Figure) -> Figure:
        if self.show is not None:
            figure = _shown(figure, self.show)
        if figure.bars and (self.ylim is not None or self.yscale):
            raise InputError("the bars of this plot lie along x, so give --xlim or --xscale")
        if self.xscale and (figure.dated or figure.x_names):
            raise InputError("--xscale needs numbers, and this plot's x axis has dates or names")
        texts = {"x_label": self.xlabel, "y_label": self.ylabel, "title": self.title}
        changes: dict[str, Any] = {key: text for key, text in texts.items() if text is not None}
        for axis, limits, scale in (("x", self.xlim, self.xscale), ("y", self.ylim, self.yscale)):
            log = getattr(figure, f"log_{axis}") if scale is None else scale.lower() == "log"
            changes[f"log_{axis}"] = log
            if scale and log and not _fits_logarithms(figure, axis):
                raise InputError(f"--{axis}scale log cannot show this plot's values below 0")
            if limits is not None:
                ends = _range(f"--{axis}lim", limits, dated=axis == "x" and figure.dated)
                if log and any(end is not None and end <= 0 for end in ends):
                    raise InputError(
                        f"--{axis}lim must be above 0 on a logarithmic axis, or add "
                        f"--{axis}scale linear; got {quoted(limits)}"
                    )
                changes[f"{axis}_range"] = ends
        if "x_range" in changes:
            figure = _zoomed(figure, *changes["x_range"])
        return replace(figure, **changes)


class PlotFile(NamedTuple):
    """Where --plot draws, and how."""

    path: Path
    look: Look


def _zoomed(figure: Figure, low: float | None, high: float | None) -> Figure:
    """The y axis then fits what is in view."""
    zoomed = within(figure, -math.inf if low is None else low, math.inf if high is None else high)
    if _has_points(figure) and not _has_points(zoomed):
        raise InputError("--xlim leaves nothing of this plot in view")
    return zoomed


def _has_points(figure: Figure) -> bool:
    return any(math.isfinite(y) for each in figure.series for y in each.y)


def _fits_logarithms(figure: Figure, axis: str) -> bool:
    values = [value for each in figure.series for value in getattr(each, axis)]
    values += [x for bar in figure.bars for x in (bar.start, *bar.ends)]
    return not any(value < 0 for value in values)


def _shown(figure: Figure, asked: str | Sequence[str]) -> Figure:
    if not isinstance(asked, str | Sequence) or not asked:
        raise InputError(f"--show must name what to draw, such as wer; got {quoted(asked)}")
    if not figure.views:
        raise InputError(f"this plot has nothing else to --show; got {quoted(asked)}")
    known = {name.lower(): name for name in figure.views}
    if isinstance(asked, str):
        asked = [asked] if asked.lower() in known else asked.split(",")
    names = list(dict.fromkeys(str(name).strip().lower() for name in asked))
    for name in names:
        if name not in known:
            raise InputError(
                f"--show may name {', '.join(figure.views)} for this plot; got {quoted(name)}"
            )
    if len(names) > 1 and any(figure.views[known[name]].bars for name in names):
        raise InputError(f"--show takes one name for a waterfall, got {quoted(','.join(names))}")
    return showing(figure.views, [known[name] for name in names])


def _ends(name: str, limits: Limits) -> list[Any]:
    """Two ends, of which an empty one is None. A time holds colons, so a comma comes first."""
    ends: Any = limits.split("," if "," in limits else ":") if isinstance(limits, str) else limits
    if not hasattr(ends, "__len__") or len(ends) != 2:
        raise InputError(f"{name} must be LOW,HIGH, and either may be empty; got {quoted(limits)}")
    return [end.strip() or None if isinstance(end, str) else end for end in ends]


def _range(name: str, limits: Limits, *, dated: bool = False) -> tuple[float | None, float | None]:
    def place(end: Any) -> float:
        if dated:
            return parse_time(name, end.isoformat() if isinstance(end, date) else end, in_utc=True)
        if abs(number := parse_number(name, end)) > _FARTHEST or 0 < abs(number) < 1 / _FARTHEST:
            raise InputError(
                f"{name} must be 0, or from 1e-300 to 1e300 in size; got {quoted(end)}"
            )
        return float(number)

    low, high = (None if end is None else place(end) for end in _ends(name, limits))
    if low is not None and high is not None and low >= high:
        raise InputError(f"{name} must be LOW,HIGH with the lower first; got {quoted(limits)}")
    return low, high
