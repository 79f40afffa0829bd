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
        values = self._values(locators[:, : lengths.max(where=plausible, initial=0) + 1])
        roots = np.flatnonzero(values == 0)
        words = roots // values.shape[1]
        places = roots - words * values.shape[1]
        good = plausible & (np.bincount(words, minlength=len(lengths)) == lengths)
        if not good.all():
            kept = good[words]
            words, places = words[kept], places[kept]
        return Located(lengths * good, ~good, words, places)
