"""A sparse parity-check matrix, as the Tanner graph of its checks and its bits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices = NDArray[np.integer[Any]]
Blocks = Sequence[Sequence[Sequence[int]]]
"""A matrix of square blocks. Each is a sum of permutations, which are listed by number."""


@dataclass(frozen=True, eq=False)
class TannerGraph:
    """Check i joins the columns ``neighbours[starts[i] : starts[i + 1]]``, which rise."""

    columns: int
    starts: Indices
    neighbours: Indices
    blocks: tuple[Indices, Indices] | None = None
    """If it is lifted from a protograph, the node there of each check, and of each column."""

    @classmethod
    def from_ones(cls, shape: tuple[int, int], rows: ArrayLike, columns: ArrayLike) -> TannerGraph:
        """The matrix with a one at each (row, column). A place that is named twice holds zero."""
        named = np.ravel(rows).astype(np.int64) * shape[1] + np.ravel(columns).astype(np.int64)
        places, times = np.unique(named, return_counts=True)
        row, column = np.divmod(places[times % 2 == 1], shape[1])
        starts = np.searchsorted(row, np.arange(shape[0] + 1))
        return cls(shape[1], starts.astype(np.int32), column.astype(np.int32))

    @classmethod
    def from_lists(cls, columns: int, checks: Sequence[Sequence[int]]) -> TannerGraph:
        rows = np.repeat(np.arange(len(checks)), [len(check) for check in checks])
        joined = [column for check in checks for column in check]
        return cls.from_ones((len(checks), columns), rows, joined)

    @classmethod
    def lifted(cls, blocks: Blocks, size: int, permutations: Indices | None = None) -> TannerGraph:
        """Row i of permutation p has its one in column ``permutations[p, i]``.

        Without that table they are circulants, and the column is i + p modulo ``size``.

        >>> TannerGraph.lifted([[[0], [1]]], 3).lists()
        [[0, 4], [1, 5], [2, 3]]
        """
        terms = [
            (i, j, number)
            for i, row in enumerate(blocks)
            for j, block in enumerate(row)
            for number in block
        ]
        row, column, number = np.array(terms, np.int64).reshape(-1, 3).T[:, :, np.newaxis]
        within = np.arange(size)
        moved = (within + number) % size if permutations is None else permutations[number, within]
        shape = len(blocks) * size, len(blocks[0]) * size
        graph = cls.from_ones(shape, row * size + within, column * size + moved)
        return replace(graph, blocks=(np.arange(shape[0]) // size, np.arange(shape[1]) // size))

    @property
    def checks(self) -> int:
        return len(self.starts) - 1

    @property
    def rows(self) -> Indices:
        """The check of each edge, as ``neighbours`` is its column."""
        return np.repeat(np.arange(self.checks), self.check_degrees)

    @property
    def check_degrees(self) -> Indices:
        return np.diff(self.starts)

    @property
    def column_degrees(self) -> Indices:
        return np.bincount(self.neighbours, minlength=self.columns)

    def lists(self) -> list[list[int]]:
        """The columns of each check."""
        joined = self.neighbours.tolist()
        return [joined[start:end] for start, end in pairwise(self.starts.tolist())]

    def transposed(self) -> TannerGraph:
        return TannerGraph.from_ones((self.columns, self.checks), self.neighbours, self.rows)

    def with_columns(self, kept: Indices) -> TannerGraph:
        """The matrix of those columns, in that order."""
        places = np.full(self.columns, -1)
        places[kept] = np.arange(len(kept))
        moved = places[self.neighbours]
        shape = self.checks, len(kept)
        graph = TannerGraph.from_ones(shape, self.rows[moved >= 0], moved[moved >= 0])
        return replace(graph, blocks=self.blocks and (self.blocks[0], self.blocks[1][kept]))
