"""The cells of one column as a NumPy array."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.support.as_number import as_double
from codegain.support.result import Result


def as_array(cells: Sequence[object], *, counts: bool = False) -> NDArray[Any]:
    """Numbers as floats with NaN where unknown, truth values as such, and text as objects.

    With ``counts``, a column that holds nothing but integers keeps them exact.
    """
    values: list[Any] = [cell.value if isinstance(cell, Result) else cell for cell in cells]
    if any(isinstance(value, str) for value in values):
        return np.array([_beside_text(value) for value in values], dtype=object)
    if all(isinstance(value, bool | np.bool_) for value in values):
        return np.array(values, dtype=bool)
    if counts and all(isinstance(value, int | np.integer) for value in values):
        return np.array(values, dtype=np.int64 if max(map(abs, values)) < 2**63 else object)
    return np.array([math.nan if value is None else as_double(value) for value in values])


def _beside_text(value: Any) -> object:
    if isinstance(value, str):
        return str(value)  # A Kind becomes its name.
    return value if value is None or isinstance(value, int) else as_double(value)
