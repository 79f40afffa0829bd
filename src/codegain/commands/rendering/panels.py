"""One panel of a figure, drawn on matplotlib axes."""

import math
import textwrap
from collections.abc import Sequence
from datetime import UTC
from typing import Any

from matplotlib import colormaps, dates, ticker

from codegain.commands.rendering.cells import printable
from codegain.support.errors import InputError
from codegain.support.figure import Figure, Series
from codegain.support.times import DAY

_MARKERS = "osD^Ph*X<>"
_LINES = {"line": "-", "dashed": "--", "dash-dot": "-.", "dotted": ":", "line-points": "-"}
_FILLS = {"dashed": "none", "dash-dot": "left", "dotted": "none"}
"""Of the marker that stands for a curve where it has a point with no neighbour."""
_GAIN, _LOSS, _LEVEL = "#2b6cb0", "#d9730d", "#1d2530"
_LOWEST_RATE = 1e-12
_WIDEST, _TITLE_LETTERS_PER_INCH = 80, 13.8
_DATE_FORMATS = (
    ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%H:%M:%S"],
    ["", "%Y", "%Y", "%d %b %Y", "%d %b %Y", "%d %b %Y"],
    ["", "%Y", "%d %b", "%d %b", "%H:%M", "%H:%M:%S"],
)
"""For ticks of years, months and so on to seconds: each tick, the corner, and a round tick."""
_PREFIXED = ("(bit)", "(bit/s)", "(Hz)")
"""Units whose ticks read best as 20 k and 5 M."""


def literal(text: str, width: int = _WIDEST) -> str:
    """A label, wrapped, that matplotlib will not read as mathematics."""
    text = printable(text)
    lines = textwrap.wrap(text, width)
    for less in range(width // 2, width if len(lines) > 1 else 0):  # No word is left on its own.
        if len(even := textwrap.wrap(text, less, break_long_words=False)) == len(lines):
            lines = even if max(map(len, even)) <= width else lines
            break
    return "\n".join(lines).replace("$", r"\$")


def draw_panel(axes: Any, panel: Figure, groups: Sequence[str], beside: bool) -> None:
    """``groups`` give the colours, and ``beside`` puts the legend outside the frame."""
    if panel.bars:
        _draw_bars(axes, panel)
    elif panel.series:
        _draw_curves(axes, panel, groups, beside)
    else:
        axes.text(0.5, 0.5, "Nothing to draw", ha="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
    axes.set_title(literal(panel.title, _title_width(axes)), fontsize="medium")
    axes.set_ylabel(literal(panel.y_label, 50))
    _mark(axes.yaxis, panel.y_label, [y for each in panel.series for y in each.y])


def _title_width(axes: Any) -> int:
    """In letters. A caller's axes may be narrower than those that are made here."""
    inches = axes.bbox.width / axes.figure.dpi
    return max(min(int(_TITLE_LETTERS_PER_INCH * inches), _WIDEST), 20)


def draw_x_axis(axes: Any, panel: Figure) -> None:
    axes.set_xlabel(literal(panel.x_label))
    if panel.log_x:
        axes.set_xscale("log")
    _mark(axes.xaxis, panel.x_label, [x for each in panel.series for x in each.x])
    if panel.dated:
        untyped: Any = dates
        ticks = (3, None) if _title_width(axes) == _WIDEST else (2, 6)  # The fewest, and the most.
        axes.xaxis.set_major_locator(locator := untyped.AutoDateLocator(UTC, *ticks))
        axes.xaxis.set_major_formatter(untyped.ConciseDateFormatter(locator, UTC, *_DATE_FORMATS))
    if panel.x_names:
        names = [literal(name, 45) for name in panel.x_names]
        slant = {"rotation": 40, "ha": "right"} if sum(map(len, names)) > 60 else {}
        axes.set_xticks(range(len(names)), names, size="small", **slant)
        axes.set_xlim(-0.5, len(names) - 0.5)
    if panel.x_range:
        ends = [x and x / DAY for x in panel.x_range] if panel.dated else panel.x_range
        _limit("--xlim", axes.set_xlim, ends)


def _limit(name: str, setter: Any, ends: Sequence[float | None]) -> None:
    low, high = setter(*ends)
    if low > high:  # The end that was left empty follows the data.
        raise InputError(f"{name} leaves nothing of this plot in view")


def _mark(axis: Any, label: str, values: Sequence[float]) -> None:
    """Ticks with no offset to add, and at whole numbers only if the values are all whole."""
    if axis.get_scale() == "linear" and isinstance(axis.get_major_locator(), ticker.AutoLocator):
        axis.get_major_formatter().set_useOffset(False)
        axis.get_major_formatter().set_useMathText(True)
        if values and all(isinstance(value, int) or math.isnan(value) for value in values):
            axis.get_major_locator().set_params(integer=True)
    if label.endswith(_PREFIXED):
        axis.set_major_formatter(ticker.EngFormatter())


def _draw_curves(axes: Any, panel: Figure, groups: Sequence[str], beside: bool) -> None:
    paired: Any = colormaps["tab20"]
    colours = [*paired.colors[::2], *paired.colors[1::2]]
    handles = []
    for series in panel.series:
        index = groups.index(series.group or series.label)
        style = {"color": colours[index % 20], "marker": _MARKERS[index % len(_MARKERS)]}
        handle = _draw_series(axes, series, panel, style)
        if series.label:
            handles.append((handle, literal(series.label, 45)))
    if panel.log_y and any(0 < y < math.inf for each in panel.series for y in each.y):
        axes.set_yscale("log")
        if panel.of_rates and (frame := _rate_frame(panel.series)):
            axes.set_ylim(*frame)
    elif any(each.style == "stems" for each in panel.series):
        axes.set_ylim(bottom=0)
    if panel.y_range:
        _limit("--ylim", axes.set_ylim, panel.y_range)
    axes.grid(alpha=0.35)
    if handles:
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
        place = (place if beside else {}) | {"title": literal(panel.legend_title, 45) or None}
        axes.legend(*zip(*handles, strict=True), fontsize="small", **place)


def _rate_frame(series: Sequence[Series]) -> tuple[float, float] | None:
    """Around the measured points. With none, one steep curve may not flatten the others."""
    measured = (each for each in series if each.style in ("points", "upper-limits"))
    if points := [y for each in measured for y in each.y if y > 0]:
        return min(points) / 30 or min(points), max(min(max(points) * 30, 1.5), max(points) * 1.5)
    smooth = (each for each in series if each.style != "line-points")
    curves = [curve for each in smooth if (curve := [y for y in each.y if y > 0])]
    steep = any(min(curve) < _LOWEST_RATE / 100 for curve in curves)
    in_view = all(max(curve) > _LOWEST_RATE * 1000 for curve in curves)
    return (_LOWEST_RATE, 1.5) if steep and in_view else None


def _on_axis(value: float, log: bool) -> bool:
    return math.isfinite(value) and (value > 0 or not log)


def _draw_series(axes: Any, series: Series, panel: Figure, style: dict[str, Any]) -> Any:
    x = [seconds / DAY for seconds in series.x] if panel.dated else series.x  # Days from 1970.
    y = [
        y if _on_axis(at, panel.log_x) and _on_axis(y, panel.log_y) else math.nan
        for at, y in zip(x, map(float, series.y), strict=True)
    ]
    style = style | {"linestyle": _LINES.get(series.style, "none"), "markersize": 4}
    if series.style == "upper-limits":
        style |= {"marker": "v", "markerfacecolor": "none"}
    elif series.style == "stems":
        axes.vlines(x, 0, y, color=style["color"], linewidth=1)
    elif "points" not in series.style:
        there = [False, *map(math.isfinite, y), False]
        alone = [i for i in range(len(y)) if there[i : i + 3] == [False, True, False]]
        style |= {"markevery": alone, "fillstyle": _FILLS.get(series.style, "full")}
        style |= {"markersize": 6} if alone else {"marker": ""}
    if series.low is None or series.high is None:
        return axes.plot(x, y, **style)[0]
    below = [max(each - low, 0) for each, low in zip(y, series.low, strict=True)]
    above = [max(high - each, 0) for each, high in zip(y, series.high, strict=True)]
    return axes.errorbar(x, y, [below, above], capsize=2, **style)


def _draw_bars(axes: Any, panel: Figure) -> None:
    """Names on the left and values on the right. A bar is coloured by the way that it points."""
    axes.use_sticky_edges = all(min([bar.start, *bar.ends]) == 0 for bar in panel.bars)
    for row, bar in enumerate(panel.bars):
        for end in bar.ends:
            colour = _GAIN if end >= bar.start else _LOSS
            axes.barh(row, end - bar.start, 0.62, bar.start, color=colour, edgecolor=colour)
        if not bar.ends:
            axes.axhspan(row - 0.5, row + 0.5, color="#eceef1", linewidth=0, zorder=0)
            axes.plot(bar.start, row, "D", color=_LEVEL, markersize=5)
        if row and not panel.log_x:
            axes.plot([bar.start] * 2, [row - 1, row], color=_LEVEL, linewidth=0.6, zorder=0.9)
    rows = range(len(panel.bars))
    values = axes.secondary_yaxis("right")
    values.set_yticks(rows, [literal(bar.text) for bar in panel.bars], size="small")
    axes.set_yticks(rows, [literal(bar.label, 55) for bar in panel.bars], size="small")
    for side in (axes, values):
        side.tick_params(axis="y", length=0)
        for text, bar in zip(side.get_yticklabels(), panel.bars, strict=True):
            text.set_fontweight("normal" if bar.ends else "bold")
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.grid(axis="x", alpha=0.35)
    axes.set_axisbelow(True)
