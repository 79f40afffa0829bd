"""An Excel workbook: every row and column on one sheet, and the title and notes on another."""

import io
import re
import sys
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from codegain.commands.rendering.cells import plain, printable
from codegain.support.digits import format_decimal, last_place
from codegain.support.errors import TooLargeError
from codegain.support.report import Cell, Report

MAX_ROWS = (1 << 20) - 1
MAX_CHARACTERS = 32_767
_WIDEST, _WIDEST_NOTE = 70, 90
_LINE_POINTS, _TALLEST_POINTS = 15, 409
_PADDING = 4
"""In characters: room for a bold heading and its filter button."""
_INSTANT = re.compile(r"(?:19[1-9]|[2-9]\d\d)\d-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d{1,3})?Z)?", re.ASCII)
_TEXT_NOTE = (
    f"A spreadsheet's numbers have {sys.float_info.dig} digits, and sizes from 1e-307 to 1e307. "
    "Those that do not fit are written in full as text, which its formulas and charts pass over, "
    "in: {}."
)


class _Entry(NamedTuple):
    """What a cell holds, how it is shown, and how many characters that takes."""

    value: None | bool | int | float | str | datetime
    number_format: str
    width: int
    spelt_number: bool = False


def as_workbook(report: Report, digits: int) -> bytes:
    if len(report.rows) > MAX_ROWS:
        raise _too_large(f"a sheet holds {MAX_ROWS:,} rows", len(report.rows))
    columns = report.columns
    rows = [[_entry(row.get(key), digits) for key in columns] for row in report.rows]
    notes = [report.title, *(each.text for each in report.equations), *report.notes]
    notes += [
        f"Column {key}: {heading}"  # It gives the unit.
        for key, heading in report.headings.items()
        if key in columns and heading.endswith(")")
    ]
    if spelt := [key for i, key in enumerate(columns) if any(row[i].spelt_number for row in rows)]:
        notes.append(_TEXT_NOTE.format(", ".join(spelt)))
    lines = [[_text(note)] for note in notes if note]

    book = Workbook(write_only=True)
    book.properties.creator = "codegain"
    headings = [_text(column) for column in columns]
    results = book.create_sheet("Results")
    if rows and columns:
        results.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(rows) + 1}"
    _fill(results, headings, rows, _WIDEST)
    if lines:
        _fill(book.create_sheet("Notes"), [_text("notes")], lines, _WIDEST_NOTE)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _entry(cell: Cell, digits: int) -> _Entry:
    value = plain(cell, digits)
    if value is None or isinstance(value, bool):
        return _Entry(value, "General", len("FALSE"))
    if isinstance(value, str):
        return _instant(value) or _text(value)
    number = Decimal(value)
    text = format_decimal(number)
    if not _fits(number):
        return _text(text)._replace(spelt_number=True)
    held = value if isinstance(value, int) else float(value)
    return _Entry(held, _number_format(number, text), len(text) + 2 * ("e" in text))


def _fits(number: Decimal) -> bool:
    """Whether a spreadsheet would keep every digit."""
    if not number.is_finite() or abs(number.adjusted()) > -sys.float_info.min_10_exp:
        return number.is_zero()
    return Decimal(f"{float(number):.{sys.float_info.dig}g}") == number


def _number_format(number: Decimal, text: str) -> str:
    """It shows the digits that the number carries; a spreadsheet's own would show 1e-9 as 0."""
    if number.is_zero():
        return "0"
    most = sys.float_info.dig - 1
    if "e" in text or number.adjusted() > most:
        places, power = min(len(number.as_tuple().digits) - 1, most), "E+00"
    else:
        places, power = min(-last_place(number), most - number.adjusted()), ""
    return f"0.{'0' * places}".removesuffix(".") + power


def _instant(text: str) -> _Entry | None:
    """A date or a time in UTC as the spreadsheet's own: it looks the same, and can be charted."""
    if found := _INSTANT.fullmatch(text):
        fraction = re.sub(r"\d", "0", found[2] or "")
        clock = rf"\Thh:mm:ss{fraction}\Z" if found[1] else ""
        with suppress(ValueError):
            time = datetime.fromisoformat(text.removesuffix("Z"))
            return _Entry(time, f"yyyy-mm-dd{clock}", len(text))
    return None


def _text(text: str) -> _Entry:
    text = printable(text)
    if len(text) > MAX_CHARACTERS:
        raise _too_large(f"a cell holds {MAX_CHARACTERS:,} characters", len(text))
    return _Entry(text or None, "General", max(map(len, text.split("\n"))))


def _too_large(rule: str, size: int) -> TooLargeError:
    return TooLargeError(f"--format xlsx: {rule}, but this answer needs {size:,}; use --format csv")


def _fill(sheet: Any, headings: list[_Entry], rows: list[list[_Entry]], widest: int) -> None:
    top = [_cell(sheet, heading, widest) for heading in headings]
    for index, (cell, column) in enumerate(
        zip(top, zip(headings, *rows, strict=True), strict=True)
    ):
        width = min(max(each.width for each in column), widest) + _PADDING
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
        cell.font = Font(name="Calibri", size=11, bold=True)
        cell.alignment = Alignment(horizontal="center")
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.append(top)
    for number, row in enumerate(rows, 2):
        if (lines := max(_lines(entry, widest) for entry in row)) > 1:
            sheet.row_dimensions[number].height = min(_LINE_POINTS * lines, _TALLEST_POINTS)
        sheet.append([None if x.value is None else _cell(sheet, x, widest) for x in row])


def _lines(entry: _Entry, widest: int) -> int:
    """Not every spreadsheet makes a row as tall as its text. Digits are wider than most letters."""
    if not isinstance(entry.value, str) or (entry.width <= widest and "\n" not in entry.value):
        return 1
    return sum(1 + len(line) // (widest - _PADDING) for line in entry.value.split("\n"))


def _cell(sheet: Any, entry: _Entry, widest: int) -> Any:
    """Text stays text, even when it is edited: it is never a formula, an error or a number."""
    cell = WriteOnlyCell(sheet, entry.value)
    cell.number_format = entry.number_format
    if isinstance(entry.value, str):
        cell.data_type, cell.quotePrefix = "s", True
        cell.alignment = _alignment(entry.spelt_number, _lines(entry, widest) > 1)
        if "\n" in entry.value:  # It is set out in columns, as an equation is.
            cell.font = Font(name="Courier New", size=9)
    return cell


@cache
def _alignment(right: bool, wraps: bool) -> Alignment:
    return Alignment(
        horizontal="right" if right else "left", indent=int(not right), wrap_text=wraps
    )
