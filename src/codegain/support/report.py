"""What a command answers, before it is given a format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from codegain.support.figure import Figure
from codegain.support.result import Result

Cell = None | bool | int | float | Fraction | Decimal | str | Result
"""A ``Decimal`` is shown as it stands; a float, ``Fraction`` or ``Result`` is cut to --digits."""

Row = dict[str, Cell]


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
