"""Figures, drawn with matplotlib and no display."""

import io
import math
import textwrap
from pathlib import Path
from typing import Any

from codegain.support.errors import InputError
from codegain.support.report import Figure, Series

_FORMATS = ("png", "svg", "pdf")
_MARKERS = "osD^Ph*X<>"
_MANY_SERIES = 6


def plot_format(path: Path) -> str:
    suffix = path.suffix.lower().lstrip(".")
    if suffix not in _FORMATS:
        raise InputError(f"--plot must end in .png, .svg or .pdf, got {str(path)!r}")
    return suffix


def draw(figure: Figure, form: str) -> bytes:
    """The image file's content."""
    import matplotlib
    import matplotlib.figure

    palette = matplotlib.colormaps["tab20"].colors  # type: ignore[attr-defined]
    colours = [*palette[::2], *palette[1::2]]
    groups = list(dict.fromkeys(series.group or series.label for series in figure.series))
    beside = sum(bool(series.label) for series in figure.series) > _MANY_SERIES
    with matplotlib.rc_context({"text.parse_math": True, "svg.hashsalt": "codegain"}):
        canvas = matplotlib.figure.Figure(figsize=(9.5 if beside else 7.5, 5), layout="constrained")
        axes = canvas.subplots()
        handles = []
        for series in figure.series:
            index = groups.index(series.group or series.label)
            style = {"color": colours[index % 20], "marker": _MARKERS[index % len(_MARKERS)]}
            handle = _draw_series(axes, series, figure.log_y, style)
            if series.label:
                handles.append((handle, _literal(series.label, 45)))
        axes.set(xlabel=_literal(figure.x_label), ylabel=_literal(figure.y_label, 60))
        axes.set_title(_literal(figure.title), fontsize="medium")
        if figure.log_x:
            axes.set_xscale("log")
        if figure.log_y and any(0 < y < math.inf for each in figure.series for y in each.y):
            axes.set_yscale("log")
        if figure.y_range:
            axes.set_ylim(*figure.y_range)
        axes.grid(alpha=0.35)
        if handles:
            place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
            axes.legend(*zip(*handles, strict=True), fontsize="small", **(place if beside else {}))
        image = io.BytesIO()
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(form)
        canvas.savefig(image, format=form, dpi=130, metadata=undated)
    return image.getvalue()


def _literal(text: str, width: int = 80) -> str:
    """A label, wrapped, that matplotlib will not read as mathematics."""
    return textwrap.fill(text, width).replace("$", r"\$")


def _draw_series(axes: Any, series: Series, log_y: bool, style: dict[str, Any]) -> Any:
    y = [each if math.isfinite(each) and (each > 0 or not log_y) else math.nan for each in series.y]
    line = {"line": "-", "dashed": "--", "line-points": "-"}.get(series.style, "none")
    if series.style == "upper-limits":
        style = style | {"marker": "v", "markerfacecolor": "none"}
    elif series.style in ("line", "dashed") and sum(map(math.isfinite, y)) > 1:
        style = style | {"marker": ""}
    if series.low is not None and series.high is not None:
        below = [max(each - low, 0) for each, low in zip(y, series.low, strict=True)]
        above = [max(high - each, 0) for each, high in zip(y, series.high, strict=True)]
        return axes.errorbar(
            series.x, y, [below, above], linestyle=line, markersize=4, capsize=2, **style
        )
    return axes.plot(series.x, y, linestyle=line, markersize=4, **style)[0]
