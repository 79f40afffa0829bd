"""A report cut down to the columns that were asked for, in their order."""

from collections.abc import Sequence
from dataclasses import replace

from codegain.support.errors import InputError, quoted
from codegain.support.report import Report

Columns = str | Sequence[str] | None
_SOMETIMES = "why"
"""It is there only if a row has no answer, which a script cannot know beforehand."""


def column_names(columns: Columns) -> list[str]:
    """The names in a list, or in text with commas.

    >>> column_names("scheme, ber")
    ['scheme', 'ber']
    """
    names = columns.split(",") if isinstance(columns, str) else columns
    if not isinstance(names, Sequence) or not names:
        names = [""]
    if not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError(
            f"--columns must be names with commas between, such as scheme,ber; got {columns!r:.80}"
        )
    return [name.strip() for name in names]


def with_columns(report: Report, columns: Columns) -> Report:
    """People keep their usual layout if its first table has all these columns."""
    if columns is None:
        return report
    keys = _keys(column_names(columns), report.columns)
    parts = report.display or [report]
    first = next((part for part in parts if part.rows), parts[0])
    laid_out = report.display and set(keys) <= set(first.columns)
    return replace(
        report,
        rows=[{key: row.get(key) for key in keys} for row in report.rows],
        shown=keys,
        display=[_narrowed(part, keys) for part in parts] if laid_out else None,
    )


def _keys(names: list[str], known: list[str]) -> list[str]:
    """An answer with no rows has no columns to hold the names against."""
    spellings = {key.lower(): key for key in (_SOMETIMES, *known)}
    keys: list[str] = []
    for name in names:
        key = name if name in known or not known else spellings.get(name.lower())
        if key is None:
            raise InputError(
                f"--columns: this answer has no column {quoted(name)}; it has {', '.join(known)}"
            )
        if key in keys:
            raise InputError(f"--columns may name a column once; got {quoted(name)} again")
        keys.append(key)
    return keys


def _narrowed(part: Report, keys: list[str]) -> Report:
    """A table goes if all that is left of it is the column that names its rows."""
    own = set(part.columns)
    shown = [key for key in keys if key in own]
    if len(keys) > 1 and shown == list(part.shown or part.columns)[:1]:
        shown = []
    rows = [row for row in part.rows if not row.keys().isdisjoint(shown)]
    return replace(part, rows=rows, shown=shown)
