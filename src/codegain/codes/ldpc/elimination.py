"""The check bits of any sparse matrix, as a list of sums.

This is the method of Richardson and Urbanke (2001), "Efficient encoding of low-density
parity-check codes". Most check bits are each the one unknown of some check. The few others, the
gap, are first taken as zero. The checks that are left over then have a syndrome, from which a
small dense inverse gives the gap's true bits.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from codegain.codes.binary_map import from_integers
from codegain.codes.ldpc.graph import Indices, TannerGraph
from codegain.support.errors import TooLargeError

MAX_GAP = 6000
"""The most checks that may be left over for the dense inverse."""

Step = tuple[int, list[int]]
"""A cell, and the cells whose sum it takes."""


@dataclass(frozen=True, eq=False)
class Elimination:
    """The cells are the columns of the matrix, and after them the syndrome of the left checks."""

    columns: int
    chain: list[Step]
    """The check bits outside the gap, in the order in which they are found."""
    left: list[list[int]]
    """The checks that the chain does not use."""
    gap: list[int]
    inverse: list[int]
    """For each left check, the gap bits that its syndrome bit inverts; the first is the highest."""

    @property
    def rank(self) -> int:
        return len(self.chain) + len(self.gap)

    @property
    def information(self) -> Indices:
        """The columns that are free, and so hold the message."""
        return np.delete(np.arange(self.columns), [cell for cell, _ in self.chain] + self.gap)

    def sums(self) -> tuple[Indices, Indices, Indices]:
        """The cell that each step writes, where its terms start, and all the terms."""
        steps: list[tuple[int, Sequence[int] | Indices]] = [*self.chain]
        if self.gap:
            steps += enumerate(self.left, self.columns)
            dense = from_integers(self.inverse, len(self.gap)).T.copy()
            terms = ((np.flatnonzero(row) + self.columns).astype(np.int32) for row in dense)
            steps += zip(self.gap, terms, strict=True)
            steps += self.chain
        starts = np.cumsum([0, *(len(terms) for _, terms in steps)])
        joined = np.concatenate([np.asarray(terms, np.int32) for _, terms in steps])
        return np.array([cell for cell, _ in steps]), starts, joined


def eliminate(graph: TannerGraph) -> Elimination:
    """The last columns are the check bits. Where they are dependent, earlier ones join them."""
    found = _eliminate_from(graph, graph.columns - graph.checks)
    if found.rank < graph.checks:
        return _eliminate_from(graph, graph.columns - found.rank)
    return found


def is_triangular(graph: TannerGraph) -> bool:
    """Whether every column, in some order, is the one unknown of a check."""
    return len(_triangulate(graph.lists(), graph.transposed().lists(), 0)[0]) == graph.columns


def _eliminate_from(graph: TannerGraph, first: int) -> Elimination:
    chain, left = _triangulate(graph.lists(), graph.transposed().lists(), first)
    if len(left) > MAX_GAP:
        raise TooLargeError(
            f"the encoder of an LDPC code may leave {MAX_GAP:,} checks to a dense inverse, "
            f"got {len(left):,}"
        )
    effects = [0] * graph.columns  # The left checks that each column inverts.
    for bit, check in enumerate(left):
        for column in check:
            effects[column] ^= 1 << bit
    for cell, terms in reversed(chain):
        for column in terms:
            effects[column] ^= effects[cell]
        effects[cell] = 0
    latest_first = ((column, effects[column]) for column in reversed(range(graph.columns)))
    return Elimination(graph.columns, chain, left, *_invert(latest_first, len(left)))


def _triangulate(
    checks: list[list[int]], checks_of: list[list[int]], first: int
) -> tuple[list[Step], list[list[int]]]:
    """The chain for the columns from ``first`` on, and the checks that it leaves.

    The check with the fewest unknowns gives one of them. Any others are set aside for the gap.
    """
    unknown = [{column for column in check if column >= first} for check in checks]
    waiting = [(len(columns), row) for row, columns in enumerate(unknown)]
    heapq.heapify(waiting)
    chain, left = [], dict(enumerate(checks))
    while waiting:
        _, row = heapq.heappop(waiting)
        if not unknown[row]:
            continue
        columns = sorted(unknown[row])
        chain.append((columns[-1], [column for column in left.pop(row) if column != columns[-1]]))
        for column in columns:
            for other in checks_of[column]:
                unknown[other].remove(column)
                if unknown[other]:
                    heapq.heappush(waiting, (len(unknown[other]), other))
    return chain, list(left.values())


def _invert(effects: Iterable[tuple[int, int]], size: int) -> tuple[list[int], list[int]]:
    """The first columns with independent effects, and those of them that undo each syndrome bit.

    A row of the elimination holds an effect in its high bits, and its columns in the low ones.
    """
    gap: list[int] = []
    rows = [0] * (2 * size + 1)  # By bit length.
    for column, effect in effects:
        if len(gap) == size:
            break
        row = effect << size | 1 << (size - 1 - len(gap))
        while pivot := rows[row.bit_length()]:
            row ^= pivot
        if row >> size:
            rows[row.bit_length()] = row
            gap.append(column)
    inverse: list[int] = []
    for bit, row in enumerate(rows[size + 1 :]):
        columns = row % (1 << size)
        lower = from_integers([row >> size], size)[0, ::-1][:bit]
        for earlier in np.flatnonzero(lower).tolist():
            columns ^= inverse[earlier]
        inverse.append(columns)
    return gap, [columns >> (size - len(gap)) for columns in inverse]
