"""Figures, drawn with matplotlib and no display."""

import io
import logging
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from codegain.support.errors import InputError, quoted
from codegain.support.figure import Figure
from codegain.support.progress import notice

_FORMATS = ("png", "svg", "pdf")
_BAR_INCHES = 0.23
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
    """The matplotlib figure: a new one, or that of the given axes, one for each panel."""
    matplotlib = _load_matplotlib()
    panels = [figure, *figure.below]
    if axes is not None:
        stack = _given(matplotlib, axes, len(panels))
        _draw_panels(stack, panels[: len(stack)], beside=False)
        return stack[0].figure
    beside = sum(bool(series.label) for series in figure.series) > _MANY_SERIES
    heights = [4.0, *(1.5 for _ in figure.below)]
    if figure.bars:
        heights = [_BAR_INCHES * len(panel.bars) for panel in panels]
    margins = len(panels) if figure.bars else 1
    size = (9.5 if beside else 8.5 if figure.bars else 7.5, sum(heights) + margins)
    with _own_style(matplotlib):
        canvas = matplotlib.figure.Figure(figsize=size, layout="constrained")
        grid = canvas.subplots(
            len(panels), sharex=not figure.bars, squeeze=False, height_ratios=heights
        )
        _draw_panels(list(grid.flat), panels, beside)
    canvas._repr_png_ = partial(_image, canvas, "png")  # A notebook shows it without pyplot.
    return canvas


def _given(matplotlib: Any, axes: Any, most: int) -> list[Any]:
    stack = list(getattr(axes, "flat", axes if isinstance(axes, list | tuple) else [axes]))
    if not stack or not all(isinstance(each, matplotlib.axes.Axes) for each in stack):
        raise InputError(f"axes must be matplotlib axes, or a list of them; got {quoted(axes)}")
    if len(stack) > most:
        raise InputError(f"axes may be at most {most}, one for each panel; got {len(stack)}")
    return stack


def _draw_panels(stack: list[Any], panels: list[Figure], beside: bool) -> None:
    from codegain.commands.rendering.panels import draw_panel, draw_x_axis

    groups = list(dict.fromkeys(x.group or x.label for each in panels for x in each.series))
    for axes, panel in zip(stack, panels, strict=True):
        own = panel is panels[0] or panel.bars
        draw_panel(axes, panel if own else replace(panel, title=""), groups, beside)
        draw_x_axis(axes, panel if own else panels[0])
        if (
            not panel.bars
            and axes is not stack[-1]
            and axes.get_shared_x_axes().joined(axes, stack[-1])
        ):
            axes.set_xlabel("")
