from itertools import count

import numpy as np
import pytest

from codegain.codes.ldpc import elimination
from codegain.codes.ldpc.code import LdpcCode
from codegain.codes.ldpc.cycles import girth
from codegain.codes.ldpc.graph import TannerGraph
from codegain.codes.ldpc.standards import telecommand
from codegain.codes.linear import LinearCode
from codegain.support.errors import TooLargeError


def random_matrices(number):
    """With empty, repeated and dependent rows and columns among them."""
    rng = np.random.default_rng(1)
    for _ in range(number):
        matrix = rng.random(rng.integers(1, [30, 40])) < rng.uniform(0.02, 0.25)
        if matrix.any():
            yield matrix.astype(np.uint8), TannerGraph.from_ones(matrix.shape, *matrix.nonzero())


def test_the_encoder_spans_the_code_of_any_matrix():
    rng, firsts = np.random.default_rng(2), 0
    for matrix, graph in random_matrices(300):
        code, dense = LdpcCode(graph, np.arange(graph.columns)), LinearCode.from_checks(matrix)
        assert code.k == dense.k
        messages = rng.integers(0, 2, (11, code.k), np.uint8)
        words = code.encode(messages)
        assert not (words @ matrix.T % 2).any()
        assert np.array_equal(words[:, code.information], messages)
        if code.k and np.array_equal(dense.generator_matrix[:, : code.k], np.eye(code.k)):
            assert np.array_equal(words, dense.encode(messages))
            firsts += 1
    assert 10 < firsts < 250


def test_a_batch_of_many_vectors_is_encoded_as_the_dense_code_does():
    code = telecommand(128)
    messages = np.random.default_rng(3).integers(0, 2, (1029, 64), np.uint8)
    assert np.array_equal(code.encode(messages), code.linear.encode(messages))


def test_a_large_gap_is_refused(monkeypatch):
    monkeypatch.setattr(elimination, "MAX_GAP", 2)
    with pytest.raises(TooLargeError, match="may leave 2 checks"):
        elimination.eliminate(telecommand(128).graph)


def shortest_cycle(matrix):
    """Cut each edge, and count the steps of the shortest other way between its ends."""
    lengths = []
    for row, column in zip(*matrix.nonzero(), strict=True):
        cut = matrix.astype(bool)
        cut[row, column] = False
        reached = cut[row]
        for length in count(2, 2):
            if reached[column]:
                lengths.append(length)
            further = cut[cut[:, reached].any(axis=1)].any(axis=0)
            if reached[column] or np.array_equal(further, reached):
                break
            reached = further
    return min(lengths, default=None)


def test_the_girth_is_that_of_a_search_from_every_edge():
    found = [(girth(graph), shortest_cycle(matrix)) for matrix, graph in random_matrices(150)]
    assert all(ours == plain for ours, plain in found)
    assert {None, 4, 6, 8} <= {ours for ours, _ in found}
    assert girth(TannerGraph.lifted([[[0, 1]]], 50_000)) == 100_000
