"""A table that a program holds, as the sheet that its file would give."""

from collections.abc import Iterable, Mapping, Sized
from numbers import Integral
from typing import Any

from codegain.readers.sheets import Sheet, check_size
from codegain.support.errors import InputError, quoted
from codegain.support.report import Report


def as_sheet(table: Any, name: str) -> Sheet:
    """From a data frame, a dict of columns, a list of rows, a NumPy array or a ``Report``.

    The first row of data is line 1.
    """
    if isinstance(table, Report):
        table = table.rows
    if hasattr(table, "iloc") and any(table.index.names):  # pandas, whose index may be the Eb/N0.
        table = table.reset_index(allow_duplicates=True)
    if hasattr(table, "columns") and all(isinstance(each, Integral) for each in table.columns):
        table = table.to_numpy()  # It has no headings.
    if hasattr(table, "iloc") and hasattr(table, "columns"):
        columns = [(heading, column.to_numpy()) for heading, column in table.items()]
    elif headings := getattr(getattr(table, "dtype", None), "names", None):
        columns = [(heading, table[heading]) for heading in headings]
    elif hasattr(table, "columns"):
        columns = [(heading, table[heading]) for heading in table.columns]
    elif isinstance(table, Mapping):
        columns = list(table.items())
    elif _is_series(table) and all(isinstance(row, Mapping) for row in table):
        keys = dict.fromkeys(key for row in table for key in row)
        columns = [(key, [row.get(key) for row in table]) for key in keys]
    elif _is_series(table) and all(map(_is_series, table)):
        check_size(len(table), max(map(len, table)), name)
        return Sheet(name, [(line, [*map(_text, row)]) for line, row in enumerate(table, 1)])
    else:
        raise InputError(
            "a target must be a name, a path, a data frame, a table of rows, or a dict of columns "
            f"such as {{'ebn0_db': x, 'ber': y}}; got {quoted(table)} ({type(table).__name__})"
        )
    return _from_columns(columns, name)


def _from_columns(columns: list[tuple[Any, Any]], name: str) -> Sheet:
    """A single value, such as the number of words, holds for every row."""
    lengths = {str(heading): len(column) for heading, column in columns if _is_series(column)}
    if len(set(lengths.values())) > 1:
        got = ", ".join(f"{size} in {heading}" for heading, size in lengths.items())
        raise InputError(f"{name}: the columns must have one length, got {got[:200]}")
    size = max(lengths.values(), default=1)
    check_size(size, len(columns), name)
    cells = [
        [_text(heading), *map(_text, column if _is_series(column) else [column] * size)]
        for heading, column in columns
    ]
    return Sheet(name, list(enumerate(map(list, zip(*cells, strict=True)))))


def _is_series(value: object) -> bool:
    single = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and isinstance(value, Sized) and not single


def _text(cell: object) -> str:
    """pandas prints an unknown value as <NA>."""
    text = "" if cell is None else str(cell).strip()
    return "" if text == "<NA>" else text
