"""Chien's search: an error locator's value at every place of a word."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.field_matrix import FieldMatrix, powers
from codegain.codes.fields import Field


@dataclass(frozen=True)
class Located:
    """The errors of a batch. ``words`` and ``places`` hold one entry an error."""

    counts: NDArray[Any]
    """Errors in each word; 0 in a failed one."""
    failed: NDArray[np.bool_]
    words: NDArray[Any]
    places: NDArray[Any]


class RootSearch:
    """Only the places that are sent are searched, so a root in a shortened code's padding fails."""

    def __init__(self, field: Field, place_logs: NDArray[Any], most_errors: int) -> None:
        """Place i has the locator α^place_logs[i]."""
        self._values = FieldMatrix(field, powers(field, -np.arange(most_errors + 1), place_logs))

    def __call__(
        self, locators: NDArray[np.uint16], lengths: NDArray[Any], plausible: NDArray[np.bool_]
    ) -> Located:
        """The errors, word by word. One fails unless ``plausible``, with ``lengths`` roots."""
        from codegain.decoders.algebraic.key_equation import list_roots

        values = self._values(locators[:, : lengths.max(where=plausible, initial=0) + 1])
        good = plausible.copy()
        words, places = np.empty((2, lengths.sum() + values.shape[1]), np.int64)
        total = list_roots(np.ascontiguousarray(values), lengths, good, words, places)
        return Located(lengths * good, ~good, words[:total], places[:total])
