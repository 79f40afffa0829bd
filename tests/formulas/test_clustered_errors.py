from itertools import product

import numpy as np
import pytest

from codegain.formulas.clustered_errors import (
    WordErrors,
    bits_lost,
    failure,
    inner_word_moves,
    overlaps,
    starting_bits,
)
from codegain.numerics.arithmetic import FLOATS


@pytest.mark.parametrize(
    ("n", "m", "depth", "bits", "start"),
    [(4, 2, 1, 3, 1), (3, 3, 1, 2, 1), (7, 1, 1, 3, 2), (3, 2, 2, 3, 0), (2, 5, 1, 2, 0)],
)
@pytest.mark.parametrize("radius", [0, 1])
def test_against_every_error_pattern(n, m, depth, bits, start, radius):
    errors = WordErrors(bits, each=0.02, opposite=0.003)
    chances = np.full(1 << bits, errors.each)
    chances[-1] = errors.opposite
    chances[0] = 1 - chances[1:].sum()
    positions = start + np.add.outer(np.arange(n) * depth * m, np.arange(m))
    patterns = np.array(list(product(range(1 << bits), repeat=positions.max() // bits + 1)))
    stream = (patterns[:, :, None] >> np.arange(bits) & 1).reshape(len(patterns), -1)
    wrong = stream[:, positions]
    failing = chances[patterns].prod(axis=1) * (wrong.any(axis=2).sum(axis=1) > radius)

    pieces = [inner_word_moves(FLOATS, each, errors) for each in overlaps(n, m, depth, bits, start)]
    assert failure(FLOATS, pieces, radius) == pytest.approx(failing.sum(), rel=1e-11, abs=0)
    expected_bits = failing @ wrong.sum(axis=(1, 2))
    assert bits_lost(FLOATS, pieces, radius) == pytest.approx(expected_bits, rel=1e-11, abs=0)


def test_where_words_start():
    assert starting_bits(255, 8, 1, 6) == {0: 1}
    assert set(starting_bits(254, 8, 1, 6)) == {0, 2, 4}
    assert sum(starting_bits(7, 3, 4, 5).values()) == 1
