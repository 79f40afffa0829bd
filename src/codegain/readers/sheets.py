"""A table in a file of any format, as rows of text cells."""

import io
import json
import os
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from codegain.readers.splitting import is_number
from codegain.readers.stored_arrays import is_matlab, is_npz, is_numpy, read_variables
from codegain.support.errors import CodegainError, InputError, TooLargeError
from codegain.support.files import PathLike, check_format, decode_text, read_bytes

FORMAT = 1
MAX_ROWS = 100_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
MAX_UNPACKED_BYTES = 100_000_000
_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_AROUND_JSON = re.compile(r"(?m)^[ \t]*(?://|```).*")

Line = tuple[int, list[str]]
"""A row's number in the file, and its cells."""


@dataclass(frozen=True)
class Sheet:
    """``rows`` that came as cells, a ``document`` of lists and objects, or ``text`` to be split."""

    name: str
    rows: list[Line] | None = None
    text: str = ""
    document: Any = None


def read_sheets(path: PathLike) -> list[Sheet]:
    """The sheets of a workbook, or the one of any other file. The content tells the format."""
    name, data = os.fspath(path), read_bytes(path)
    if is_workbook(data):
        return _workbook(data, name)
    if is_matlab(data) or is_numpy(data) or is_npz(data):
        return [Sheet(name, document=read_variables(data, name, MAX_ROWS))]
    text = _text(data, name)
    code = _AROUND_JSON.sub("", text)
    start = "".join(code.lstrip()[:200].split())
    bracketed = start.startswith(("{", "[{", "[[")) and not start.startswith("{\\")  # LaTeX.
    if bracketed and (document := _json(code, name)) is not None:
        return [Sheet(name, document=document)]
    check_size(text.count("\n"), 0, name)
    return [Sheet(name, text=text)]


def is_workbook(data: bytes) -> bool:
    return data.startswith(_ZIP_MARK) and not is_npz(data)


def only_sheet(data: bytes, name: str) -> Sheet:
    """The text of a file, or the rows of a workbook in which one sheet is filled."""
    if not is_workbook(data):
        return Sheet(name, text=_text(data, name))
    sheets = [each.rows or [] for each in _workbook(data, name)]
    filled = [rows for rows in sheets if any(any(cells) for _, cells in rows)]
    if len(filled) > 1:
        raise InputError(f"{name} must hold one sheet, got {len(filled)}")
    return Sheet(name, filled[0] if filled else [])


def _text(data: bytes, name: str) -> str:
    if data.startswith(_OLD_EXCEL_MARK):
        raise InputError(f"{name} is an old or locked Excel file; save it as xlsx or CSV")
    return decode_text(data, name)


def check_size(rows: int, columns: int, name: str = "") -> None:
    for what, size, most in (
        ("rows", rows, MAX_ROWS),
        ("columns", columns, MAX_COLUMNS),
        ("cells", rows * columns, MAX_CELLS),
    ):
        if size > most:
            rule = f"a table may hold at most {most:,} {what}"
            raise TooLargeError(f"{name}: {rule}" if name else rule)


def _json(text: str, name: str) -> Any:
    """A document, or a list of them with one on each line. None for an array as NumPy prints it."""
    check_size(text.count("{") - 1, 0, name)  # Before the slow work of parsing.
    if re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):
        text = "[" + re.sub(r"\}[ \t]*\n(?=\s*\{)", "},\n", text) + "]"
    try:
        document = json.loads(text, parse_float=str, parse_int=str)
    except RecursionError:
        raise TooLargeError(f"{name}: JSON is nested too deeply to be a curve") from None
    except ValueError as error:
        if "{" not in text and '"' not in text:
            return None
        raise InputError(f"{name} is not valid JSON: {error}") from None
    if isinstance(document, dict):
        version = str(document.get("format", FORMAT))[:9]
        check_format(int(version) if version.isdecimal() else version, FORMAT, name)
    return document


def _workbook(data: bytes, name: str) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        _check_archive(data, name)
        with warnings.catch_warnings(action="ignore"):  # They are about styles.
            values, formulas = (
                load_workbook(io.BytesIO(data), read_only=True, data_only=only).worksheets
                for only in (True, False)
            )
            names = [f"{name}[{each.title}]" if len(values) > 1 else name for each in values]
            return [
                Sheet(title, list(_worksheet_rows(title, *pair)))
                for title, *pair in zip(names, values, formulas, strict=True)
            ]
    except CodegainError:
        raise
    except Exception as error:  # openpyxl lets zip, XML, key and type errors through.
        raise InputError(f"{name} is not a readable xlsx workbook: {error}") from None


def _check_archive(data: bytes, name: str) -> None:
    """Apply the limits to the raw XML, which is many times quicker than parsing it."""
    from zipfile import ZipFile

    with ZipFile(io.BytesIO(data)) as archive:
        if sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise TooLargeError(f"{name} may unpack to at most {MAX_UNPACKED_BYTES:,} bytes")
        sheets = [each for each in archive.namelist() if "worksheets/" in each]
        check_size(sum(archive.read(each).count(b"<row ") for each in sheets), 0, name)


def _worksheet_rows(name: str, values: Any, formulas: Any) -> Iterator[Line]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # Some programs record too few rows.
    for number, (row, written) in enumerate(zip(values.rows, formulas.values, strict=True), 1):
        check_size(number, len(row), name)
        yield (
            number,
            [_cell_text(cell, formula) for cell, formula in zip(row, written, strict=True)],
        )


def _cell_text(cell: Any, formula: object) -> str:
    """A cell as it is shown, with all its digits.

    A formula that was saved without its value stays as its text, and so is no number. One whose
    value is empty text is a blank. Text in a cell formatted as a percentage has two readings,
    and is no number either.
    """
    if cell.value is None:
        return "" if formula is None or cell.data_type == "str" else str(formula)
    text = str(cell.value).strip()
    if cell.is_date and cell.number_format.rstrip('"').endswith("Z"):  # It is shown as UTC.
        return f"{text}Z"
    if "%" not in cell.number_format or "%" in text or not is_number(text):
        return text
    if cell.data_type != "n":
        return f"{text} as text: a fraction or a percentage?"
    scaled = "%" in re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format)  # Else it is only a label.
    return f"{Decimal(text).scaleb(2 if scaled else 0)}%"
