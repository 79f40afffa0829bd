"""Ordered-statistics decoding as Fossorier and Lin (1995) state it, to read and to test against."""

from itertools import combinations

import numpy as np


def systematic_on_strongest(generator, values):
    """The generator matrix with the identity in the most reliable independent positions."""
    rows, basis = generator.copy(), []
    for position in np.argsort(-np.abs(values), kind="stable"):
        rank = len(basis)
        candidates = rank + np.flatnonzero(rows[rank:, position])
        if len(candidates):
            rows[[rank, candidates[0]]] = rows[[candidates[0], rank]]
            others = np.flatnonzero(rows[:, position])
            rows[others[others != rank]] ^= rows[rank]
            basis.append(position)
    return rows, basis


def decode(generator, values, level):
    """The code word that correlates best with the values, of all that the order allows."""
    rows, basis = systematic_on_strongest(generator, values)
    first = (values[basis] < 0) @ rows % 2
    words = [
        (first + rows[list(flips)].sum(axis=0, dtype=int)) % 2
        for count in range(level + 1)
        for flips in combinations(range(len(rows)), count)
    ]
    return min(words, key=lambda word: word @ values.astype(float))
