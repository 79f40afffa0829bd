from itertools import combinations

import numpy as np
import pytest

from codegain.model.registry import parse_scheme
from codegain.simulation import exhaustive
from codegain.simulation.exhaustive import PatternTotals, count_patterns, decodings, error_supports
from codegain.support.errors import TooLargeError


@pytest.mark.parametrize(("n", "weight"), [(1, 1), (6, 0), (9, 1), (9, 4), (9, 9), (200, 199)])
def test_each_set_of_positions_comes_once(n, weight):
    batches = list(error_supports(n, weight, 17))
    assert max(map(len, batches)) <= 17
    found = sorted(map(tuple, np.concatenate(batches).tolist()))
    assert found == list(combinations(range(n), weight))


def test_hamming_code_turns_two_errors_into_three():
    # Each of the 7 words of weight 3 takes 3 double errors, and they hold 12 information ones.
    assert count_patterns(parse_scheme("hamming:7,4").decoder(), 2) == PatternTotals(
        21, 0, 0, 21, 36
    )


@pytest.mark.parametrize("weight", [1, 2, 3])
def test_symmetry_and_small_batches_change_no_count(monkeypatch, weight):
    decoder = parse_scheme("rs:7,5").decoder()
    every, words = count_patterns(decoder, weight), decodings(decoder.code, weight)
    monkeypatch.setattr(exhaustive, "ALL_VALUES", 0)
    monkeypatch.setattr(exhaustive, "BATCH_SYMBOLS", 7 * 20)
    batches = []
    assert count_patterns(decoder, weight, batches.append) == every
    assert sum(batches) == decodings(decoder.code, weight) == words // 7


def test_a_hopeless_count_is_refused():
    with pytest.raises(TooLargeError, match="weight 20 are too many"):
        count_patterns(parse_scheme("rm:64,22").decoder(), 20)
