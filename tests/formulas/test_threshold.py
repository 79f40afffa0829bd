from fractions import Fraction
from itertools import product

import pytest

from codegain.formulas import error_packets, threshold
from codegain.numerics.arithmetic import FLOATS


@pytest.mark.parametrize(("sizes", "n"), [([1, 2, 3], 8), ([1, 1, 2, 3], 9), ([2, 2], 5)])
def test_wrong_votes_match_a_count_of_all_patterns(sizes, n):
    counts = dict.fromkeys(range(n + 1), 0)
    for errors in product((0, 1), repeat=n):
        rest = iter(errors[1:])
        failing = sum((errors[0] + sum(next(rest) for _ in range(size))) % 2 for size in sizes)
        counts[sum(errors)] += (failing > len(sizes) / 2) != errors[0]
    assert threshold.wrong_votes(sizes, n) == counts


@pytest.mark.parametrize("p", [1e-200, 1e-9, 0.1, 0.49])
def test_a_lone_bit_weighs_twice_its_log_odds(p):
    weight = threshold.weight(FLOATS, c=threshold.unreliability(FLOATS, p=p))
    assert weight == pytest.approx(2 * FLOATS.log((1 - p) / p), rel=1e-12, abs=0)


def test_e3_equals_e4():
    assert error_packets.dwell_identity_holds()
    assert error_packets.dwell_by_counting(44, 5) == Fraction(44, 5)


def test_e9_by_hand():
    p4, p5 = 10626 * 0.01**4 * 0.99**20, 42504 * 0.01**5 * 0.99**19
    rate = error_packets.stream_bit_error(FLOATS, length=24, rate=0.5, mean_errors={4: 3}, p=0.01)
    assert rate == pytest.approx(2 * 3 * (p4 - 2 * p5) / 6, rel=1e-12, abs=0)
