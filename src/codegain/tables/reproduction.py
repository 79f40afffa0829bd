"""Published tables and figures, recomputed."""

from dataclasses import replace

from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import unknown_name
from codegain.support.parsing import check_digits
from codegain.support.report import Report
from codegain.tables.registry import SOURCES, PublishedTable


def all_tables() -> dict[str, PublishedTable]:
    return {table.id: table for source in SOURCES.all().values() for table in source.tables}


def reproduce(table_id: str, *, digits: int = DEFAULT_DIGITS) -> Report:
    """A published table or figure, with the printed values beside it where they survive."""
    check_digits(digits)
    tables = all_tables()
    if table_id not in tables:
        raise unknown_name("table", table_id, tables, "see 'codegain list tables'")
    report = tables[table_id].build(digits)
    report.title = report.title or f"{table_id}: {tables[table_id].summary}"
    if report.figure and not report.figure.title:
        source, _, name = table_id.partition("/")
        place = f"{source.replace('-', ' ').title()}, {name.replace('-', ' ', 1)}"
        report.figure = replace(report.figure, title=f"{tables[table_id].summary} ({place})")
    return report
