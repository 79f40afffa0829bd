"""CSV and JSON: every row and every column, for programs."""

import csv
import io
import json
import math
from decimal import Decimal

from codegain.commands.rendering.cells import cell_text, looks_numeric, plain, printable
from codegain.support.digits import format_decimal
from codegain.support.report import Cell, Report


def as_csv(report: Report, digits: int) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    columns = report.columns
    writer.writerow(map(_inert, columns))
    writer.writerows([_csv_cell(row.get(key), digits) for key in columns] for row in report.rows)
    return buffer.getvalue()


def _csv_cell(cell: Cell, digits: int) -> str:
    value = plain(cell, digits)
    if isinstance(value, Decimal):
        return format_decimal(value)
    return _inert(value) if isinstance(value, str) else cell_text(value, digits)


def _inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and not looks_numeric(text)
    return printable(f"'{text}" if risky else text)


def as_json(report: Report, digits: int) -> str:
    """Written by hand, since a number may have more digits or a wider exponent than a double."""
    keys = {column: json.dumps(column) for column in report.columns}
    rows = [
        ", ".join(f"{key}: {_json_cell(row.get(column), digits)}" for column, key in keys.items())
        for row in report.rows
    ]
    body = ",".join(f"\n  {{{row}}}" for row in rows)
    return f'{{"rows": [{body}\n], "notes": {json.dumps(report.notes + _infinities(report))}}}\n'


def _infinities(report: Report) -> list[str]:
    """JSON cannot write them, so a note tells them from unknown values."""
    places = [
        f"{column} of row {number} is {float(value)}"
        for number, row in enumerate(report.rows, 1)
        for column, cell in row.items()
        if isinstance(value := getattr(cell, "value", cell), Decimal | float)
        and (math.isinf(value) if isinstance(value, float) else value.is_infinite())
    ]
    return [f"Written as null: {'; '.join(places)}."] if places else []


def _json_cell(cell: Cell, digits: int) -> str:
    value = plain(cell, digits)
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        number = Decimal(value)
        return format_decimal(number) if number.is_finite() else "null"
    return json.dumps(value)
