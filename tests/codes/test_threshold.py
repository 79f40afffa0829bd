import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain.codes.cyclic import CyclicCode
from codegain.codes.threshold import recurrent, tapped
from codegain.codes.threshold.orthogonal import faults
from codegain.codes.threshold.tapped import TappedCode

SHORT = (0, 6, 7, 9, 10, 11)
LONG = (0, 11, 13, 16, 17, 19, 20, 21)


def test_the_register_of_equation_b1_is_the_bch_encoder():
    messages = np.eye(7, dtype=np.uint8)
    by_register = recurrent.RecurrentCode(15, (1, 3, 7)).encode(messages)
    assert np.array_equal(by_register, CyclicCode(15, 0x1D1).encode(messages))


def test_the_search_finds_equation_b4():
    found = recurrent.find_checks(CyclicCode(15, 0x1D1))
    assert set(found) == {(0, 4, 6, 7), (0, 2, 3, 11), (0, 1, 9, 13), (0, 8, 12, 14)}


def test_the_search_finds_all_nine_lines_of_the_73_45_code():
    line = (0, 2, 10, 24, 25, 29, 36, 42, 45)
    code = CyclicCode(73, recurrent.generator_from_check(line, 73))
    assert set(recurrent.find_checks(code)) == set(recurrent.shifts_onto_zero(line, 73))


@pytest.mark.parametrize(("order", "k"), [(2, 3), (4, 11), (8, 45), (16, 191), (32, 813)])
def test_a_difference_set_gives_orthogonal_checks_on_a_code_of_the_known_size(order, k):
    n, line = order**2 + order + 1, recurrent.difference_set(order)
    code = CyclicCode(n, recurrent.generator_from_check(line, n))
    checks = recurrent.shifts_onto_zero(line, n)
    assert (code.k, len(checks)) == (k, order + 1)
    assert faults(checks, str) == recurrent.false_checks(code, checks) == []


def test_a_check_that_code_words_fail_is_named():
    found = recurrent.false_checks(CyclicCode(15, 0x1D1), [(0, 4, 6, 7), (0, 5, 12, 14)])
    assert found == ["A2 is not a parity check of the code"]


@pytest.mark.parametrize("delays", [SHORT, LONG, (0, 1, 4, 6), (0, 3, 4, 5)])
def test_taps_alone_give_a_complete_orthogonal_set(delays):
    sums = tapped.find_sums(delays)[0]
    assert len(sums) == len(delays)
    assert faults(TappedCode(delays, 1).checks(sums), str) == []


def test_the_second_set_differs_and_is_orthogonal():
    first = tapped.find_sums(LONG)[0]
    second = tapped.other_sums(LONG, first)
    assert set(second) != set(first)
    assert faults(TappedCode(LONG, 1).checks(second), str) == []
    assert tapped.other_sums((0, 1, 4, 6), ((1,), (2,), (5,), (7,))) is None


@given(st.sets(st.integers(1, 9), min_size=1), st.integers(0, 2**32))
def test_a_syndrome_is_the_sum_of_its_terms(taps, seed):
    code, rng = TappedCode((0, *sorted(taps)), 30), np.random.default_rng(seed)
    errors = rng.integers(2, size=(4, code.n), dtype=np.uint8)
    sent = code.encode(rng.integers(2, size=(4, code.k), dtype=np.uint8))
    time, j = 12, int(rng.integers(1, code.memory + 2))
    terms = [2 * time + term for term in code.terms([j], past=True)]
    assert np.array_equal(
        code.syndromes(sent ^ errors)[:, time + j - 1], errors[:, terms].sum(axis=1) % 2
    )
    assert faults(code.checks(tapped.find_sums(code.delays)[0]), str) == []
