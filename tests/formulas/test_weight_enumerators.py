from collections import Counter
from itertools import product
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain.formulas import weight_enumerators as formulas
from codegain.numerics.arithmetic import FLOATS


def span(rows, q, n):
    return {
        tuple(sum(c * row[i] for c, row in zip(scalars, rows, strict=True)) % q for i in range(n))
        for scalars in product(range(q), repeat=len(rows))
    }


def weights(words):
    return dict(Counter(sum(map(bool, word)) for word in words))


@given(st.sampled_from([2, 3]), st.data())
def test_macwilliams_gives_the_dual_found_by_brute_force(q, data):
    n = data.draw(st.integers(1, 5))
    row = st.lists(st.integers(0, q - 1), min_size=n, max_size=n)
    rows = data.draw(st.lists(row, min_size=1, max_size=3))
    dual = [
        word
        for word in product(range(q), repeat=n)
        if not any(sum(a * b for a, b in zip(word, each, strict=True)) % q for each in rows)
    ]
    assert formulas.macwilliams(weights(span(rows, q, n)), n, q) == weights(dual)


def test_macwilliams_refuses_what_is_no_linear_code():
    with pytest.raises(ArithmeticError):
        formulas.macwilliams({0: 1, 1: 2}, 4)


REED_SOLOMON_5_2 = span([[1] * 5, range(5)], 5, 5)


def test_mds_weights_are_those_of_a_reed_solomon_code():
    assert formulas.mds_weights(5, 2, 5) == weights(REED_SOLOMON_5_2)


@pytest.mark.parametrize("n, k, q", [(15, 9, 16), (6, 4, 64), (8, 7, 2), (9, 1, 8)])
def test_the_dual_of_an_mds_code_is_mds(n, k, q):
    dual = formulas.macwilliams(formulas.mds_weights(n, k, q), n, q)
    assert dual == formulas.mds_weights(n, n - k, q)


@pytest.mark.parametrize("radius", [0, 1])
def test_decodable_words_are_those_found_by_brute_force(radius):
    near = [
        word
        for word in product(range(5), repeat=5)
        if any(
            any(other) and sum(a != b for a, b in zip(word, other, strict=True)) <= radius
            for other in REED_SOLOMON_5_2
        )
    ]
    assert formulas.decodable_counts(weights(REED_SOLOMON_5_2), 5, 5, radius) == weights(near)


@pytest.mark.parametrize("radius", range(5))
def test_the_recurrence_equals_the_direct_sum(radius):
    code = formulas.mds_weights(15, 7, 16)
    counts = formulas.decodable_counts(code, 15, 16, radius)
    direct = [formulas.decodable_words(code, 15, 16, radius, u) for u in range(16)]
    assert [counts.get(u, 0) for u in range(16)] == direct


def test_a_perfect_code_miscorrects_every_pattern_that_it_does_not_correct():
    golay = {0: 1, 7: 253, 8: 506, 11: 1288, 12: 1288, 15: 506, 16: 253, 23: 1}
    assert [formulas.decoder_error(golay, 23, 2, 3, u) for u in range(24)] == [0] * 4 + [1] * 20
    tail = sum(comb(23, u) * 0.01**u * 0.99 ** (23 - u) for u in range(4, 24))
    wrong = formulas.decodable_counts(golay, 23, 2, 3)
    undetected = formulas.word_probability(FLOATS, wrong, 23, 2, 0.01)
    assert undetected == pytest.approx(tail, rel=1e-12, abs=0)
