"""A binary matrix that is given from Python: an array, lists, or a SciPy sparse matrix."""

from hashlib import sha256
from typing import Any, Literal

import numpy as np

from codegain.codes.arrays import as_numbers, as_symbols
from codegain.model.spec import Matrix
from codegain.support.errors import InputError


def matrix_of(holds: Literal["generator", "check"], given: Any) -> Matrix:
    """The places of its ones, so that a later change to ``given`` changes nothing."""
    sparse = hasattr(given, "tocoo")
    array: Any = given.tocoo(copy=True) if sparse else as_numbers(holds, given)
    if len(array.shape) != 2 or 0 in array.shape:
        raise InputError(f"{holds} must be a matrix with rows and columns, got shape {array.shape}")
    if sparse:
        array.sum_duplicates()
        as_symbols(f"the entries of {holds}", as_numbers(holds, array.data), 1)
    else:
        as_symbols(holds, array, 1)
    rows, columns = (each.astype(np.int64) for each in array.nonzero())
    shape = int(array.shape[0]), int(array.shape[1])
    places = np.sort(rows * shape[1] + columns)
    digest = sha256(f"{holds} {shape}".encode() + places.astype("<i8").tobytes()).hexdigest()
    return Matrix(holds, shape, rows, columns, digest)
