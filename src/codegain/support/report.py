"""What a command answers, before it is given a format."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from codegain.support.result import Result

Cell = None | bool | int | float | Fraction | Decimal | str | Result
"""A ``Decimal`` is shown as it stands; a float, ``Fraction`` or ``Result`` is cut to --digits."""

Row = dict[str, Cell]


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


@dataclass(frozen=True)
class Equation:
    """One equation, set out for a terminal and for LaTeX."""

    text: str
    latex: str


@dataclass
class Report:
    """Rows and notes.

    CSV and JSON always hold ``rows`` in full. The formats for people (table, Markdown, LaTeX)
    use ``headings`` and ``shown``, or the reports in ``display`` instead where it is given.
    """

    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    title: str = ""
    headings: Mapping[str, str] = field(default_factory=dict)
    """A heading with its unit, by column; the column's key where none is given."""
    shown: Sequence[str] | None = None
    """The columns that people see; all by default."""
    display: Sequence["Report"] | None = None
    upright: bool = False
    """Show people each row as a list of name and value: for one row with many columns."""
    equations: Sequence[Equation] = ()
    """Shown to people under the title."""
    figure: Figure | None = None
    ok: bool = True
    """False when a check disagrees, a word fails or a link does not close: exit status 1."""

    @property
    def columns(self) -> list[str]:
        """Every key of every row, in order of first appearance."""
        return list(dict.fromkeys(key for row in self.rows for key in row))
