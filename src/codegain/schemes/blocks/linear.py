"""Any binary linear code, from its generator or parity-check matrix."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from codegain.model.spec import Matrix, Spec
from codegain.schemes.blocks.facts import BlockFacts
from codegain.support.errors import InputError, TooLargeError, located

if TYPE_CHECKING:
    from codegain.codes.binary_map import Bits
    from codegain.codes.linear import LinearCode
    from codegain.readers.matrix_file import MatrixFile


class LinearFacts(BlockFacts):
    def __init__(
        self, name: str, code: LinearCode, construction: str, remarks: Sequence[str] = ()
    ) -> None:
        even = not (code.generator_matrix.sum(axis=1) % 2).any()
        super().__init__(name, code.n, code.k, construction, even=even, systematic=code.systematic)
        self._code, self._remarks = code, remarks

    @property
    def notes(self) -> Sequence[str]:
        return self._remarks

    def binary_code(self) -> LinearCode:
        return self._code

    def distance_bound(self) -> int:
        """One error is missed if a column of the checks is zero, and two if two are equal."""
        columns = [column.tobytes() for column in self._code.check_matrix.T]
        if bytes(self.n - self.k) in columns:
            return 1
        return 2 if len(set(columns)) < self.n else 3 + self.even


def _holds_checks(file: MatrixFile, path: str) -> bool:
    """What a matrix is where the user does not say: an alist file holds parity checks."""
    if file.named_h:
        raise InputError(
            f"{path} calls its matrix H, so it may hold parity checks or a generator; "
            "add matrix=check or matrix=generator"
        )
    if file.alist and len(file.rows) > len(file.rows[0]):
        raise InputError(
            f"{path} has more checks than bits, so it may list its rows first; swap its rows and "
            "columns, or add matrix=check to take it as it is"
        )
    return file.alist


def build_linear(spec: Spec) -> BlockFacts:
    from codegain.codes.binary_map import from_integers
    from codegain.readers.matrix_file import read_binary_matrix

    if given := spec.given_matrix():
        return _facts(spec, str(given), _dense(given), given.holds == "check", [])
    path = spec.file()
    stated = spec.get("matrix") and spec.choice("matrix", ("generator", "check"))
    file = read_binary_matrix(path, spec.get("variable"))
    by_checks = stated == "check" if stated else _holds_checks(file, path)
    matrix = from_integers([int(row, 2) for row in file.rows], len(file.rows[0]))
    return _facts(spec, path, matrix, by_checks, file.notes)


def _dense(given: Matrix) -> Bits:
    import numpy as np

    from codegain.readers.bit_rows import MAX_SIDE

    if max(given.shape) > MAX_SIDE:
        raise TooLargeError(
            f"{given.holds} may have {MAX_SIDE:,} rows and columns, got the shape {given.shape}; "
            "for an LDPC code, give scheme('ldpc', check=H)"
        )
    matrix = np.zeros(given.shape, np.uint8)
    matrix[given.rows, given.columns] = 1
    return matrix


def _facts(spec: Spec, path: str, matrix: Bits, by_checks: bool, notes: list[str]) -> BlockFacts:
    from codegain.codes.linear import LinearCode

    rows, n = matrix.shape
    if rows >= n and not by_checks:
        raise InputError(
            f"{path}: a generator matrix must have fewer rows than columns, got {rows} by {n}"
        )
    with located(path):
        code = (LinearCode.from_checks if by_checks else LinearCode.from_generator)(matrix)
    if not 0 < code.k < n:
        raise InputError(f"{path}: the checks must have a rank from 1 to {n - 1}, got {n - code.k}")
    construction = (
        f"The ({n},{code.k}) code with the parity checks of {path}, its check bits last where "
        "they can be."
        if by_checks
        else f"The ({n},{code.k}) code that sends the message times the matrix of {path}."
    )
    remarks = [f"{path}: {note}." for note in notes]
    return LinearFacts(spec.text, code, construction, remarks)
