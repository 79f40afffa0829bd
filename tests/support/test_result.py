"""A result where a number is expected."""

import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain import Kind, Result

NEEDS = Result(Decimal("3.05691"), method="an integral")
TINY = Result(Decimal("3.20298e-4346"))
COMPARISONS = (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)
OPERATIONS = (
    *(operator.add, operator.sub, operator.mul, operator.truediv),
    *(operator.floordiv, operator.mod, operator.pow),
)


@given(st.floats(allow_nan=False), st.floats() | st.integers(-9, 9))
def test_it_compares_and_hashes_as_the_float_that_it_prints(x, y):
    result = Result(Decimal(repr(x)))
    assert result == x and hash(result) == hash(x)
    for holds in COMPARISONS:
        assert holds(result, y) == holds(x, y) and holds(y, result) == holds(y, x)


@pytest.mark.parametrize("value", [759, 10**400 + 1, Fraction(1, 3), True, "0110", TINY.value])
def test_an_exact_value_is_found_under_its_own_key(value):
    assert {value: "found"}[Result(value)] == "found" and value in {Result(value)}


def test_a_comparison_keeps_what_a_double_loses():
    assert 0 < TINY < Decimal("3.3e-4346") and TINY != 0.0 and float(TINY) == 0
    assert Result(2**53 + 1) > float(2**53) and Decimal("3.056910") == NEEDS
    assert sorted([NEEDS, Result(Fraction(1, 3)), TINY]) == [TINY, Fraction(1, 3), NEEDS]
    assert NEEDS != "3.05691" and NEEDS not in (None, "")
    with pytest.raises(TypeError):
        NEEDS < "4"  # noqa: B015


def test_two_results_are_equal_only_in_every_field_and_zero_is_true():
    bound = Result(NEEDS.value, Kind.UPPER_BOUND, NEEDS.method)
    assert bound != NEEDS and bound <= NEEDS <= bound and len({bound, NEEDS}) == 2
    assert pickle.loads(pickle.dumps(NEEDS)) == NEEDS
    assert Result(0)


@pytest.mark.parametrize("other", [2, 0.5, Fraction(3, 2), Decimal("1.5"), Result(2), np.int8(2)])
def test_arithmetic_gives_floats(other):
    for apply in OPERATIONS:
        found = apply(NEEDS, other), apply(other, NEEDS)
        assert found == (apply(3.05691, float(other)), apply(float(other), 3.05691))
        assert all(isinstance(each, float) for each in found)


def test_rounding_and_signs():
    below = Result(Decimal("-2.75"))
    assert (-below, +below, abs(below), round(NEEDS, 2)) == (2.75, -2.75, 2.75, 3.06)
    assert (int(below), round(below), math.floor(below), math.ceil(below)) == (-2, -3, -3, -2)
    assert int(Result(10**30 + 1)) == 10**30 + 1
    assert pytest.approx(3.057, abs=1e-3) == NEEDS and pytest.approx(3.06, abs=1e-3) != NEEDS


def test_a_bit_string_is_no_number():
    for use in (lambda x: x + 1, lambda x: NEEDS * x, abs, int, round):
        with pytest.raises(TypeError, match="text"):
            use(Result("0110"))


@pytest.mark.parametrize(
    ("value", "spec", "text"),
    [
        (Decimal("1.20e-5"), "", "1.20e-5"),
        (Decimal("1.20e-5"), ".2e", "1.20e-05"),
        (Decimal("3.05691"), ">+8.2f", "   +3.06"),
        (Decimal("0"), ".1e", "0.0e+00"),
        (Decimal("0.1"), ".20f", "0.10000000000000000000"),
        (TINY.value, ".3g", "3.20e-4346"),
        (Fraction(1, 3), ".1%", "33.3%"),
        (Fraction(1, 3), ".20f", "0.33333333333333333333"),
        (2576, ",d", "2,576"),
        (10**400, ".1e", "1.0e+400"),
        ("0110", ">5", " 0110"),
    ],
)
def test_formats(value, spec, text):
    assert format(Result(value), spec) == text


def test_numpy_and_mpmath_take_it():
    assert np.array([NEEDS, Result(Fraction(1, 2))]).tolist() == [3.05691, 0.5]
    assert (NEEDS * np.arange(2)).dtype == (np.arange(2) * NEEDS).dtype == float
    assert np.log10(Result(1000)) == 3 and (np.arange(3, 5) < NEEDS).tolist() == [True, False]
    assert mpmath.nstr(TINY * mpmath.mpf(2), 3) == "6.41e-4346"
