from functools import reduce

from hypothesis import given
from hypothesis import strategies as st

from codegain.codes import polynomials
from codegain.codes.polynomials import degree, divide, multiply, power_mod, remainder

nonzero = st.integers(1, 1 << 70)


@given(st.integers(0, 1 << 90), nonzero)
def test_division_undoes_multiplication(a, b):
    quotient, rest = divide(a, b)
    assert multiply(quotient, b) ^ rest == a
    assert degree(rest) < degree(b)


@given(nonzero)
def test_factors_multiply_back(a):
    found = [factor for factor, times in polynomials.factors(a) for _ in range(times)]
    assert reduce(multiply, found, 1) == a


@given(st.integers(1, 255).map(lambda half: 2 * half + 1))
def test_period_is_the_first_return_of_the_shift_register(a):
    first = next(e for e in range(1, 512) if remainder(1 << e, a) == 1)
    assert polynomials.period(a) == first
    assert power_mod(0b10, first, a) == 1
