"""Published tables and figures, recomputed."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from codegain.support.digits import DEFAULT_DIGITS, check_digits
from codegain.support.discovery import modules_of
from codegain.support.errors import unknown_name
from codegain.support.report import Report

ORIGINAL_NOT_SEEN = (
    "Redrawn from the report's text; the original figure was not available for comparison."
)


@dataclass(frozen=True)
class PublishedTable:
    """A table or a figure, with an id such as ``dorsch-miller-1970/table-1``."""

    id: str
    summary: str
    build: Callable[[int], Report]
    """From the digits asked for to the rows, with a ``figure`` where there is a curve."""
    slow: bool = False
    """True if it takes more than a few seconds, as a simulation does."""


def all_tables() -> dict[str, PublishedTable]:
    modules = modules_of("codegain.tables.published")
    return {table.id: table for module in modules for table in module.TABLES}


def reproduce(table_id: str, *, digits: int = DEFAULT_DIGITS) -> Report:
    """A published table or figure, with the printed values beside it where they survive."""
    check_digits(digits)
    tables = all_tables()
    if table_id not in tables:
        raise unknown_name("table", table_id, tables, "see 'codegain list tables'")
    report = tables[table_id].build(digits)
    report.title = report.title or f"{table_id}: {tables[table_id].summary}"
    if report.figure and not report.figure.title:
        report.figure = replace(report.figure, title=report.title)
    return report
