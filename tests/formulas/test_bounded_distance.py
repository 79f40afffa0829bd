from fractions import Fraction
from math import comb

import pytest

from codegain.formulas.bounded_distance import low_weights
from codegain.formulas.long_codes import undetected_by_dual
from codegain.formulas.reed_muller import lightest_reed_muller_weights, reed_muller_weights
from codegain.formulas.weight_enumerators import macwilliams
from codegain.numerics.arithmetic import BALLS, FLOATS
from codegain.numerics.binomial import binomial_tail
from codegain.numerics.proof import prove

CHANCES = [Fraction(text) for text in ("0", "1e-30", "0.004", "0.3", "0.5", "0.97", "1")]


def assert_digits(value, exact, digits):
    assert abs(Fraction(value) - exact) <= exact / 10 ** (digits - 1)


@pytest.mark.parametrize("p", CHANCES)
@pytest.mark.parametrize(("n", "t"), [(1, 0), (7, -1), (7, 1), (7, 6), (7, 7), (120, 5), (120, 70)])
def test_truncated_tail_is_the_whole_sum(n, t, p):
    exact = sum(comb(n, u) * p**u * (1 - p) ** (n - u) for u in range(t + 1, n + 1))
    assert_digits(prove(lambda: binomial_tail(BALLS, n, t + 1, p), 30), exact, 30)
    assert binomial_tail(FLOATS, n, t + 1, p) == pytest.approx(float(exact), 1e-11, 0)


@pytest.mark.parametrize("p", [*CHANCES, Fraction("1e-200")])
def test_undetected_from_the_dual_is_the_sum_over_the_code(p):
    dual = reed_muller_weights(1, 5)
    exact = sum(a * p**w * (1 - p) ** (32 - w) for w, a in macwilliams(dual, 32).items() if w)
    assert_digits(prove(lambda: undetected_by_dual(BALLS, dual, n=32, p=p), 25), exact, 25)
    assert undetected_by_dual(FLOATS, dual, n=32, p=float(p)) == pytest.approx(exact, 1e-12, 1e-320)


def test_krawtchouk_recurrence_is_macwilliams_identity():
    dual = reed_muller_weights(2, 7)
    assert {w: a for w, a in enumerate(low_weights(dual, 128)) if a} == macwilliams(dual, 128)


@pytest.mark.parametrize("m", range(4, 9))
def test_lightest_reed_muller_words(m):
    second = reed_muller_weights(2, m)
    for order, weights in ((2, second), (m - 3, macwilliams(second, 1 << m))):
        lightest = lightest_reed_muller_weights(order, m)
        assert lightest == {w: weights.get(w, 0) for w in lightest}


def test_lightest_words_of_the_third_order_code():
    assert lightest_reed_muller_weights(3, 7)[16] == 94488  # OEIS A110845.
