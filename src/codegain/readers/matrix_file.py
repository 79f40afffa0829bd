"""Reading a binary matrix from a file of any format. The content tells which."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from codegain.readers.alist import is_alist, parse_alist
from codegain.readers.bit_rows import MAX_SIDE, check_size, rows_in_cells, rows_in_text
from codegain.readers.sheets import only_sheet
from codegain.readers.stored_arrays import is_matlab, is_npz, is_stored_array, read_stored_matrix
from codegain.support.errors import CodegainError, InputError
from codegain.support.files import read_bytes

MAX_MATRIX_BYTES = 40_000_000

_NAME = re.compile(r'(?m)^[ \t{"]*(?:# name: (\w+)$|(\w+)"?[ \t]*(?::?=|:)\s*(?:[\[({\w]|$))')
_TITLE = re.compile(
    r"(?mi)^[ \t#%/]*+(?:the )?(?:(?P<h>(?-i:H)|(?:parity[- ])?check matrix)|(?-i:G)|generator)\b"
)
_ROW = re.compile(r"(?m)^[ \t\[]*+[01]")
_SEARCHED = 1_000_000


@dataclass(frozen=True)
class MatrixFile:
    rows: list[str]
    """Each of equal length, and of the characters 0 and 1."""
    notes: list[str] = field(default_factory=list)
    """What was passed over, such as a title."""
    named_h: bool = False
    """Whether the file calls it H, as a parity-check matrix is called."""
    alist: bool = False


def read_binary_matrix(path: str, variable: str | None = None) -> MatrixFile:
    """``variable`` picks one matrix of a .mat or .npz file."""
    data = read_bytes(path, MAX_MATRIX_BYTES)
    check_variable(data, path, variable)
    return binary_matrix_in(data, path, variable)


def check_variable(data: bytes, path: str, variable: str | None) -> None:
    if variable is not None and not (is_matlab(data) or is_npz(data)):
        raise InputError(f"variable= picks a matrix of a .mat or .npz file, but {path} is not one")


def binary_matrix_in(data: bytes, path: str, variable: str | None) -> MatrixFile:
    if is_stored_array(data):
        return _stored(data, path, variable)
    sheet = only_sheet(data, path)
    cells, text = sheet.rows, sheet.text
    if is_alist(text) or path.lower().endswith(".alist"):
        return _sparse(text, path)
    try:
        rows, notes = rows_in_text(text) if cells is None else rows_in_cells(cells)
    except CodegainError as error:
        joint = ", " if str(error).startswith("line ") else ": "
        raise type(error)(f"{path}{joint}{error}") from None
    if not rows:
        raise InputError(f"{path} must hold a matrix of 0s and 1s, a row per line, but has none")
    names = {each[1] or each[2] for each in _NAME.finditer(text[:10_000])} | _titles(text, path)
    return MatrixFile(rows, notes, named_h="H" in names and "G" not in names)


def _titles(text: str, path: str) -> set[str]:
    """G or H, as titles and comments call the matrix. A file with rows under each is refused."""
    titles = list(_TITLE.finditer(text[:_SEARCHED]))
    names = ["H" if each["h"] else "G" for each in titles]
    starts = [each.start() for each in titles] + [len(text)]
    filled = {
        name
        for name, (start, end) in zip(names, pairwise(starts), strict=True)
        if _ROW.search(text, start, end)
    }
    if len(filled) > 1:
        raise InputError(f"{path} holds a generator and a parity-check matrix; save one alone")
    return set(names)


def _stored(data: bytes, path: str, variable: str | None) -> MatrixFile:
    name, matrix = read_stored_matrix(data, path, MAX_SIDE**2, variable)
    check_size(matrix.shape[0], matrix.shape[1], path)
    wrong = (matrix != 0) & (matrix != 1)
    if wrong.any():
        row, column = divmod(int(wrong.argmax()), matrix.shape[1])
        raise InputError(
            f"{path}, row {row + 1}, column {column + 1}: each entry must be 0 or 1, "
            f"got {matrix[row, column]}"
        )
    rows = [row.tobytes().decode() for row in matrix.astype("uint8") + ord("0")]
    return MatrixFile(rows, named_h=name == "H")


def _sparse(text: str, path: str) -> MatrixFile:
    matrix = parse_alist(text, path, lambda rows, columns, _: check_size(rows, columns, path))
    values = [sum(1 << column for column in row) for row in matrix.rows]
    return MatrixFile([f"{value:0{matrix.columns}b}"[::-1] for value in values], alist=True)
