from functools import reduce
from operator import xor

import numpy as np
import pytest

from codegain.codes.algebraic.field_matrix import FieldMatrix
from codegain.codes.fields import Field, default_polynomial


@pytest.mark.parametrize(
    ("m", "rows", "columns", "used"),
    [(3, 7, 4, 7), (8, 33, 255, 17), (8, 255, 32, 255), (10, 50, 21, 49), (16, 9, 40, 9)],
)
def test_the_tables_and_the_logarithms_give_the_plain_product(m, rows, columns, used):
    field, rng = Field(default_polynomial(m)), np.random.default_rng(m)
    entries = rng.integers(0, field.size, (rows, columns), np.uint16)
    vectors = rng.integers(0, field.size, (300_000 // (used * columns) + 65, used), np.uint16)
    matrix = FieldMatrix(field, entries)
    by_tables = matrix(vectors)
    assert "_table" in vars(matrix)
    assert np.array_equal(
        by_tables, np.vstack([matrix(part) for part in np.array_split(vectors, 9)])
    )
    last = vectors[-1].tolist()
    plain = [reduce(xor, map(field.multiply, last, column)) for column in entries.T.tolist()]
    assert by_tables[-1].tolist() == plain
