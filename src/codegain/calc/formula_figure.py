"""A formula's values over a grid, as a figure in plain words."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from codegain.model.catalogue import Quantity
from codegain.model.point import AXIS_LABELS
from codegain.support.figure import Figure, Series, showing, spans_decades
from codegain.support.result import Result

_USUAL_NAMES = {key: label for key, label in AXIS_LABELS.items() if key != "p"}
_IN_A_UNIT = re.compile(r"(.*?),? in (dB|dB-Hz|Hz|metres|seconds|degrees|radians|bits)")
_SHORT_UNITS = {"metres": "m", "seconds": "s", "degrees": "deg", "radians": "rad"}


def formula_figure(
    entry: Quantity,
    varying: Sequence[str],
    cases: Sequence[Mapping[str, Any]],
    answers: Sequence[Mapping[str, Result | None]],
) -> Figure:
    """Against the last parameter that varies, with a view for each output that is a number.

    It shows the main value, or else the outputs that are in the same unit as the first.
    """
    *others, axis = varying
    curves: dict[str, dict[str, tuple[list[float], list[float]]]] = {}
    for case, outputs in zip(cases, answers, strict=True):
        setting = _settings(entry, case, others)
        for name, result in outputs.items():
            x, y = curves.setdefault(name, {}).setdefault(setting, ([], []))
            x.append(_double(case[axis]))
            y.append(_double(result))
    fixed = _settings(entry, cases[0], [key for key in cases[0] if key not in varying])
    title = "; ".join(filter(None, (entry.summary if entry.outputs else "", fixed)))
    log_x = spans_decades([_double(case[axis]) for case in cases])
    frame = Figure(_parameter_label(entry, axis), "Value", [], title, log_x)
    views = {}
    for name, own in curves.items():
        heights = [y for _, each in own.values() for y in each if y and math.isfinite(y)]
        lead = _clause(entry.outputs[name]) if name in entry.outputs and name != "value" else ""
        series = [Series("; ".join(filter(None, (lead, x))), *own[x]) for x in own]
        if any(math.isfinite(y) for each in series for y in each.y):
            label = _output_label(entry, name)
            log_y = "(dB" not in label and spans_decades(heights)
            views[name] = replace(frame, y_label=label, series=series, log_y=log_y)
    if len(views) < 2:
        return next(iter(views.values()), frame)
    decibels = [name for name, view in views.items() if view.y_label.endswith("(dB)")]
    alike = decibels if next(iter(views)) in decibels else [x for x in views if x not in decibels]
    return showing(views, ["value"] if "value" in views else alike)


def _clause(meaning: str) -> str:
    """A meaning up to its first semicolon, as a label with its unit in brackets."""
    text = meaning.partition("; ")[0].removeprefix("the ").removeprefix("a ")
    if found := _IN_A_UNIT.fullmatch(text):
        text = f"{found[1]} ({_SHORT_UNITS.get(found[2], found[2])})"
    return text[0].upper() + text[1:] if text[1:2].islower() else text


def _parameter_label(entry: Quantity, name: str) -> str:
    meaning = next(each.meaning for each in entry.parameters if each.name == name)
    return _USUAL_NAMES.get(name) or _clause(meaning)


def _output_label(entry: Quantity, name: str) -> str:
    label = _clause(entry.outputs.get(name, entry.summary))
    unit = entry.unit if name == "value" or entry.unit == "dB" and name != "step" else ""
    if name.endswith("_db") or entry.outputs.get(name, "").startswith("dB "):
        unit = "dB"
    return f"{label} ({unit})" if unit and not label.endswith(f"({unit})") else label


def _settings(entry: Quantity, case: Mapping[str, Any], names: Sequence[str]) -> str:
    """Such as ``Information bits per word = 6``. A name, such as a scheme's, stands alone."""
    return ", ".join(
        f"{_parameter_label(entry, name)} = {_double(case[name]):g}"
        if isinstance(case[name], Fraction | int)
        else str(case[name])
        for name in names
    )


def _double(value: Fraction | Result | None) -> float:
    try:
        return math.nan if value is None else float(value)
    except (ValueError, OverflowError):  # Text, or a count past the range of a double.
        return math.nan
