from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest

from codegain.numerics.arithmetic import BALLS, FLOATS, SYMBOLS
from codegain.numerics.binomial import at_least_one, binomial_tail
from codegain.numerics.proof import prove
from codegain.numerics.roots import ball_root
from codegain.support.errors import NoAnswerError


def test_a_thousand_digits_are_right():
    with mpmath.workdps(1020):
        value = mpmath.mpf(str(prove(lambda: BALLS.q(Fraction(48, 5)), 1000)))
        assert abs(value / mpmath.ncdf(-mpmath.mpf("9.6")) - 1) < mpmath.mpf("1e-999")


def test_precision_rises_to_meet_cancellation():
    assert prove(lambda: BALLS.exp(Fraction(1, 10**200)) - 1, 5) == Decimal("1.0000e-200")


def test_an_inexact_zero_is_refused_and_an_exact_one_is_not():
    assert prove(lambda: BALLS.number(3) - 3, 6) == 0
    with pytest.raises(NoAnswerError, match="cannot prove 6 digits"):
        prove(lambda: BALLS.sqrt(2) ** 2 - 2, 6)


def test_a_rounding_tie_is_not_waited_for():
    assert prove(lambda: BALLS.sqrt(Fraction(225, 10000)), 1) in (Decimal("0.1"), Decimal("0.2"))


def test_a_root_is_proved_through_heavy_cancellation():
    big = 10**40
    root = prove(lambda: ball_root(lambda x: (BALLS.exp(x) + big) - big - 2, 0, 1), 10)
    assert root == Decimal("0.6931471806")


def test_no_root_is_claimed_without_a_change_of_sign():
    with pytest.raises(NoAnswerError):
        prove(lambda: ball_root(lambda x: x * x + 1, -1, 1), 6)


def test_one_formula_serves_all_three_arithmetics():
    p = SYMBOLS.symbol("p")
    assert (binomial_tail(SYMBOLS, 3, 2, p) - (3 * p**2 - 2 * p**3)).expand() == 0
    assert binomial_tail(FLOATS, 3, 2, 1e-100) == pytest.approx(3e-200, rel=1e-12, abs=0)
    assert prove(lambda: binomial_tail(BALLS, 3, 2, Fraction(1, 10**400)), 3) == Decimal("3e-800")


def test_small_probabilities_do_not_vanish():
    assert at_least_one(FLOATS, 6, 1e-30) == pytest.approx(6e-30, rel=1e-14, abs=0)
