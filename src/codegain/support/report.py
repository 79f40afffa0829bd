"""What a command answers, before it is given a format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import TYPE_CHECKING, Any

from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import quoted, unknown_name
from codegain.support.figure import Figure
from codegain.support.result import Result

if TYPE_CHECKING:
    from numpy.typing import NDArray

Cell = None | bool | int | float | Fraction | Decimal | str | Result
"""A ``Decimal`` is shown as it stands; a float, ``Fraction`` or ``Result`` is cut to --digits."""

Row = dict[str, Cell]

_NOTEBOOK_ROWS = 100
_NAMED_COLUMNS = 8


@dataclass(frozen=True)
class Equation:
    """One equation, set out for a terminal and for LaTeX."""

    text: str
    latex: str


@dataclass(repr=False)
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
    verdicts: int = 1
    """For a link, how many of the first notes give the outcome."""
    inputs: "Report | None" = None
    """What the answer rests on, for a page that must stand alone."""

    @property
    def columns(self) -> list[str]:
        """Every key of every row, in order of first appearance. With no row, those of ``shown``."""
        if not self.rows:
            return list(self.shown or ())
        return list(dict.fromkeys(key for row in self.rows for key in row))

    __iter__ = None  # Neither rows nor columns are the one thing that a loop would expect.

    def __contains__(self, column: object) -> bool:
        return column in self.columns

    def __getitem__(self, column: str) -> "NDArray[Any]":
        """A column as an array: of floats, with NaN where a value is unknown, unless it is text."""
        from codegain.support.columns import as_array

        if not isinstance(column, str) or column not in self.columns:
            hint = f"the columns are {', '.join(self.columns)}, and the rows are in .rows"
            raise unknown_name("column", str(column), self.columns, hint)
        return as_array([row.get(column) for row in self.rows])

    def to_pandas(self) -> Any:
        """The rows as a ``pandas.DataFrame``, with the title and the notes in its ``attrs``."""
        from codegain.support.columns import as_array

        try:
            pandas = import_module("pandas")
        except ImportError:
            raise ImportError("to_pandas needs pandas: pip install pandas") from None
        cells = {column: [row.get(column) for row in self.rows] for column in self.columns}
        frame = pandas.DataFrame({key: as_array(each, counts=True) for key, each in cells.items()})
        frame.attrs = {"title": self.title, "notes": list(self.notes)}
        return frame

    def __repr__(self) -> str:
        title = f" {quoted(self.title)}" if self.title else ""
        rows = "1 row" if len(self.rows) == 1 else f"{len(self.rows):,} rows"
        names = self.columns
        if len(names) > _NAMED_COLUMNS:
            names[_NAMED_COLUMNS:] = ["..."]
        return f"<Report{title}: {rows} of {', '.join(names)}{'' if self.ok else '; not ok'}>"

    def _repr_html_(self) -> str:
        """What a notebook shows: the tables for people, with every digit that was asked for."""
        parts = [part._shortened() for part in self.display or [self]]
        cells = (cell for part in parts for row in part.rows for cell in row.values())
        values = (cell.value for cell in cells if isinstance(cell, Result))
        carried = (len(each.as_tuple().digits) for each in values if isinstance(each, Decimal))
        digits = max([DEFAULT_DIGITS, *carried])
        # The formats lie in a higher layer, so they are reached as a user reaches them.
        return str(import_module("codegain").render(replace(self, display=parts), "html", digits))

    def _shortened(self) -> "Report":
        if len(self.rows) <= _NOTEBOOK_ROWS:
            return self
        end = _NOTEBOOK_ROWS // 10
        note = f"Only the first {end} and the last {end} of {len(self.rows):,} rows are shown."
        return replace(self, rows=self.rows[:end] + self.rows[-end:], notes=[note, *self.notes])

    def _ipython_key_completions_(self) -> list[str]:
        return self.columns


def with_notes(report: Report, notes: Sequence[str]) -> Report:
    """Add those that are new: to the report, and under the last table that people see."""
    for each in (report, *(report.display or ())[-1:]):
        each.notes = list(dict.fromkeys([*each.notes, *notes]))
    return report
