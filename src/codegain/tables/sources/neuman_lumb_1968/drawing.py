"""From named curves to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from codegain.support.digits import exact_cell
from codegain.support.figure import Figure, Series
from codegain.support.report import Report, Row
from codegain.support.result import Kind, Result

Axis = tuple[str, str]
"""A column's key, and its heading."""


@dataclass(frozen=True)
class Curve:
    label: str
    points: Mapping[Any, Result]
    """By abscissa."""
    dashed: bool = False
    group: str = ""
    notes: Sequence[str] = field(default_factory=tuple)


def draw(
    curves: Sequence[Curve], x: Axis, y: Axis, notes: Sequence[str] = (), **look: Any
) -> Report:
    """A row for each point, and the figure; ``look`` holds further fields of ``Figure``."""
    rows = [
        _row(curve, x[0], at, y[0], value) for curve in curves for at, value in curve.points.items()
    ]
    methods = [value.method for curve in curves for value in curve.points.values() if value.high]
    return Report(
        rows,
        [
            *notes,
            *(note for curve in curves for note in curve.notes),
            *(f"Intervals: {m}." for m in methods[:1]),
        ],
        headings={
            "curve": "Curve",
            x[0]: x[1],
            y[0]: y[1],
            "kind": "Kind",
            "low": "95% from",
            "high": "to",
        },
        figure=Figure(x[1], y[1], [_series(curve) for curve in curves], **look),
    )


def _row(curve: Curve, x: str, at: Any, y: str, value: Result) -> Row:
    row: Row = {"curve": curve.label, x: exact_cell(at) if isinstance(at, Fraction) else at}
    row |= {y: value, "kind": value.kind}
    if value.low is not None and value.high is not None:
        row |= {"low": float(f"{value.low:.3g}"), "high": float(f"{value.high:.3g}")}
    return row


def _series(curve: Curve) -> Series:
    seen = {at: value for at, value in curve.points.items() if value.kind is not Kind.UPPER_BOUND}
    return Series(
        curve.label,
        [float(at) for at in seen],
        [float(value) for value in seen.values()],
        "dashed" if curve.dashed else "line",
        group=curve.group,
    )
