"""Figures, drawn with matplotlib and no display."""

import io
import logging
import math
import os
import sys
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC
from functools import partial
from pathlib import Path
from typing import Any

from codegain.commands.rendering.cells import printable
from codegain.support.errors import InputError
from codegain.support.figure import Figure, Series
from codegain.support.progress import notice
from codegain.support.times import DAY

_FORMATS = ("png", "svg", "pdf")
_MARKERS = "osD^Ph*X<>"
_MANY_SERIES = 6


def plot_format(path: Path) -> str:
    suffix = path.suffix.lower().lstrip(".")
    if suffix not in _FORMATS:
        raise InputError(f"--plot must end in .png, .svg or .pdf, got {str(path)!r}")
    return suffix


def _load_matplotlib() -> Any:
    """No backend is used here, so one that is named but not installed must not stop a plot."""
    backend = os.environ.pop("MPLBACKEND", None)
    log = logging.getLogger("matplotlib")
    level, loaded = log.level, "matplotlib" in sys.modules
    log.setLevel(logging.ERROR)  # It would complain of settings that are not used either.
    try:
        import matplotlib
        import matplotlib.figure
    except UnicodeError:
        raise InputError("--plot: matplotlib cannot read its matplotlibrc, as UTF-8") from None
    finally:
        log.setLevel(level)
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend and not loaded:
        with suppress(ValueError):  # The caller's own plots still get it, if it exists.
            matplotlib.rcParams["backend"] = backend
    return matplotlib


@contextmanager
def _own_style(matplotlib: Any) -> Iterator[None]:
    """The same picture whatever a matplotlibrc says, and one line for the letters it lacks."""
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with (
        matplotlib.rc_context(defaults | {"svg.hashsalt": "codegain"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", UserWarning)
        yield
    if any("Glyph" in str(each.message) for each in caught):
        notice("the plot's font lacks some letters of its labels, and shows boxes for them")


def draw(figure: Figure, form: str) -> bytes:
    """The image file's content."""
    return _image(drawn(figure), form)


def _image(canvas: Any, form: str) -> bytes:
    image = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(form)
    with _own_style(_load_matplotlib()):
        canvas.savefig(image, format=form, dpi=130, metadata=undated)
    return image.getvalue()


def drawn(figure: Figure, axes: Any = None) -> Any:
    """The matplotlib figure: a new one, or that of the given axes."""
    matplotlib = _load_matplotlib()
    beside = sum(bool(series.label) for series in figure.series) > _MANY_SERIES
    if axes is not None:
        _draw_panels(matplotlib, [axes], figure, beside)
        return axes.figure
    size = (9.5 if beside else 7.5, 5 + len(figure.below))
    heights = [2] + [1] * len(figure.below)
    with _own_style(matplotlib):
        canvas = matplotlib.figure.Figure(figsize=size, layout="constrained")
        stack = canvas.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
        _draw_panels(matplotlib, list(stack[:, 0]), figure, beside)
    canvas._repr_png_ = partial(_image, canvas, "png")  # A notebook shows it without pyplot.
    return canvas


def _draw_panels(matplotlib: Any, stack: list[Any], figure: Figure, beside: bool) -> None:
    panels = [figure, *figure.below]
    groups = list(dict.fromkeys(x.group or x.label for each in panels for x in each.series))
    for axes, panel in zip(stack, panels, strict=False):
        _draw_panel(matplotlib, axes, panel, groups, beside)
    stack[0].set_title(_literal(figure.title), fontsize="medium")
    stack[-1].set_xlabel(_literal(figure.x_label))
    if figure.dated:
        _show_dates(stack[-1].xaxis)
    if figure.x_names:
        names = [_literal(name, 45) for name in figure.x_names]
        stack[-1].set_xticks(range(len(names)), names, rotation=40, ha="right", size="small")


def _draw_panel(matplotlib: Any, axes: Any, panel: Figure, groups: list[str], beside: bool) -> None:
    palette = matplotlib.colormaps["tab20"].colors
    colours = [*palette[::2], *palette[1::2]]
    handles = []
    for series in panel.series:
        index = groups.index(series.group or series.label)
        style = {"color": colours[index % 20], "marker": _MARKERS[index % len(_MARKERS)]}
        if panel.dated:
            series = replace(series, x=[seconds / DAY for seconds in series.x])
        handle = _draw_series(axes, series, panel.log_y, style)
        if series.label:
            handles.append((handle, _literal(series.label, 45)))
    axes.set_ylabel(_literal(panel.y_label, 60))
    if panel.log_x:
        axes.set_xscale("log")
    if panel.log_y and any(0 < y < math.inf for each in panel.series for y in each.y):
        axes.set_yscale("log")
    if panel.y_range:
        axes.set_ylim(*panel.y_range)
    axes.grid(alpha=0.35)
    if handles:
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
        place = (place if beside else {}) | {"title": _literal(panel.legend_title) or None}
        axes.legend(*zip(*handles, strict=True), fontsize="small", **place)


def _show_dates(axis: Any) -> None:
    """matplotlib counts days from 1970."""
    from matplotlib import dates as untyped

    dates: Any = untyped
    axis.set_major_locator(locator := dates.AutoDateLocator(tz=UTC))
    axis.set_major_formatter(dates.ConciseDateFormatter(locator, tz=UTC))


def _literal(text: str, width: int = 80) -> str:
    """A label, wrapped, that matplotlib will not read as mathematics."""
    return textwrap.fill(printable(text), width).replace("$", r"\$")


def _draw_series(axes: Any, series: Series, log_y: bool, style: dict[str, Any]) -> Any:
    y = [each if math.isfinite(each) and (each > 0 or not log_y) else math.nan for each in series.y]
    line = {"line": "-", "dashed": "--", "dotted": ":", "line-points": "-"}.get(
        series.style, "none"
    )
    if series.style == "upper-limits":
        style = style | {"marker": "v", "markerfacecolor": "none"}
    elif series.style in ("line", "dashed", "dotted") and sum(map(math.isfinite, y)) > 1:
        style = style | {"marker": ""}
    if series.low is not None and series.high is not None:
        below = [max(each - low, 0) for each, low in zip(y, series.low, strict=True)]
        above = [max(high - each, 0) for each, high in zip(y, series.high, strict=True)]
        return axes.errorbar(
            series.x, y, [below, above], linestyle=line, markersize=4, capsize=2, **style
        )
    return axes.plot(series.x, y, linestyle=line, markersize=4, **style)[0]
