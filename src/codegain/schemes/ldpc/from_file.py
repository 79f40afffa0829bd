"""Any LDPC code, from a file that holds its parity checks or their base matrix."""

from functools import partial

import numpy as np

from codegain.codes.binary_map import from_integers
from codegain.codes.ldpc.code import LdpcCode
from codegain.codes.ldpc.elimination import is_triangular
from codegain.codes.ldpc.graph import Indices, TannerGraph
from codegain.model.spec import Matrix, Spec
from codegain.readers.alist import is_alist, parse_alist
from codegain.readers.base_matrix import read_base_matrix
from codegain.readers.matrix_file import MAX_MATRIX_BYTES, binary_matrix_in, check_variable
from codegain.readers.sheets import is_workbook
from codegain.readers.stored_arrays import is_stored_array
from codegain.schemes.ldpc.facts import LdpcFacts
from codegain.support.errors import InputError, TooLargeError, quoted
from codegain.support.files import decode_text, read_bytes
from codegain.support.parsing import parse_integer

MAX_SIDE = 100_000
MAX_ONES = 600_000
MAX_COLUMN_WEIGHT = 64
"""Beyond this, the sums of 16-bit messages would leave each of them too small a range."""


def build_from_file(spec: Spec) -> LdpcFacts:
    """Reads the keys lift, punctured and variable."""
    notes: list[str]
    if given := spec.given_matrix():
        path, lift, graph, notes = str(given), None, _given(given), []
    else:
        path, lift = spec.file(), spec.integer("lift", None, 1, MAX_SIDE)
        graph, notes = _read(path, lift, spec.get("variable"))
    if not 0 < (heaviest := graph.column_degrees.max()) <= MAX_COLUMN_WEIGHT:
        raise InputError(
            f"{path}: the heaviest column of an LDPC matrix must have from 1 to "
            f"{MAX_COLUMN_WEIGHT} ones, got {heaviest}"
        )
    punctured = _punctured(spec.get("punctured"), graph, lift or 1)
    code = LdpcCode(graph, np.delete(np.arange(graph.columns), punctured))
    if code.k == 0:
        raise InputError(
            f"{path}: the checks must have a rank under {graph.columns}, the number of columns, "
            "but leave no message bit; the rows and columns may be swapped"
        )
    if code.n <= code.k or not is_triangular(graph.with_columns(punctured)):
        raise InputError(
            "ldpc: punctured must leave a rate under 1, and bits that belief propagation can find "
            f"from the others; got {quoted(spec.get('punctured') or '')}"
        )
    if redundant := graph.checks - (graph.columns - code.k):
        notes.append(f"the rank of its {graph.checks} checks is {graph.checks - redundant}")
    construction = f"The ({code.n},{code.k}) LDPC code of {path}"
    if len(punctured):
        construction += f", with {len(punctured)} of its {graph.columns} columns punctured"
    if code.information[-1] == code.k - 1:
        construction += f". The message is in the first {code.k} columns."
    else:
        construction += "."
        notes.append("its last columns are dependent, so the message is not simply the first bits")
    return LdpcFacts(
        spec.text,
        code.n,
        code.k,
        construction,
        lambda: code,
        systematic=not np.isin(code.information, punctured).any(),
        remarks=[f"{path}: {note}." for note in notes],
    )


def _given(matrix: Matrix) -> TannerGraph:
    if matrix.holds != "check":
        raise InputError("ldpc is decoded on its parity checks, so give check=; got generator=")
    _check_size(str(matrix), *matrix.shape, len(matrix.rows))
    return TannerGraph.from_ones(matrix.shape, matrix.rows, matrix.columns)


def _read(path: str, lift: int | None, variable: str | None) -> tuple[TannerGraph, list[str]]:
    data = read_bytes(path, MAX_MATRIX_BYTES)
    check_variable(data, path, variable)
    text = "" if is_stored_array(data) or is_workbook(data) else decode_text(data, path)
    named_alist = path.lower().endswith(".alist")
    if lift is not None and not named_alist:
        return _lifted(data, path, lift, variable)
    if lift is not None:
        raise InputError(f"ldpc: lift is for a base matrix, but {path} is an alist file")
    if named_alist or is_alist(text):
        sparse = parse_alist(text, path, partial(_check_size, path))
        return TannerGraph.from_lists(sparse.columns, sparse.rows), []
    try:
        file = binary_matrix_in(data, path, variable)
    except InputError as error:
        raise type(error)(f"{error} (a base matrix of shifts needs lift=Z)") from None
    matrix = from_integers([int(row, 2) for row in file.rows], len(file.rows[0]))
    _check_size(path, len(matrix), matrix.shape[1], int(matrix.sum()))
    return TannerGraph.from_ones(matrix.shape, *np.nonzero(matrix)), file.notes


def _lifted(
    data: bytes, path: str, lift: int, variable: str | None
) -> tuple[TannerGraph, list[str]]:
    base = read_base_matrix(data, path, lift, variable)
    blocks = [block for row in base.blocks for block in row]
    ones = lift * sum(map(len, blocks))
    _check_size(path, lift * len(base.blocks), lift * len(base.blocks[0]), ones)
    notes = list(base.notes)
    if all(blocks):
        notes.append("it has no -1, and each 0 was taken as an identity, not as a zero block")
    return TannerGraph.lifted(base.blocks, lift), notes


def _check_size(path: str, rows: int, columns: int, ones: int) -> None:
    sizes = ("rows", rows, MAX_SIDE), ("columns", columns, MAX_SIDE), ("ones", ones, MAX_ONES)
    for what, size, most in sizes:
        if size > most:
            raise TooLargeError(f"{path}: an LDPC matrix may have {most:,} {what}, got {size:,}")


def _punctured(text: str | None, graph: TannerGraph, lift: int) -> Indices:
    """The columns of H, from those of the file: 5, or 1-2/7."""
    marked = np.zeros(graph.columns // lift, bool)
    for item in text.split("/") if text else ():
        name = "ldpc: a punctured column (as in 1-2/7)"
        first, dash, last = item.partition("-")
        start = parse_integer(name, first, 1, len(marked))
        end = parse_integer(name, last, start, len(marked)) if dash else start
        marked[start - 1 : end] = True
    return np.flatnonzero(np.repeat(marked, lift))
