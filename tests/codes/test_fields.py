import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain.codes import polynomials
from codegain.codes.fields import Field, default_polynomial, is_primitive

fields = st.integers(2, 12).map(default_polynomial).map(Field)


@pytest.mark.parametrize("m", range(2, 17))
def test_default_polynomials_are_primitive(m):
    assert polynomials.degree(default_polynomial(m)) == m
    assert polynomials.period(default_polynomial(m)) == 2**m - 1


def test_primitive_polynomials_are_as_many_as_eulers_function_says():
    counts = [sum(map(is_primitive, range(1 << m, 2 << m))) for m in range(2, 10)]
    assert counts == [1, 2, 2, 6, 6, 18, 16, 48]


@given(fields, st.integers(0, 4095), st.integers(0, 4095))
def test_tables_multiply_as_polynomials_do(field, a, b):
    a, b = a % field.size, b % field.size
    product = polynomials.remainder(polynomials.multiply(a, b), field.polynomial)
    assert field.multiply(a, b) == field.products(a, b) == product
    assert b == 0 or field.divide(product, b) == a


def test_products_with_zero():
    assert Field(0xB).products(np.array([0, 0, 5]), np.array([0, 7, 0])).tolist() == [0, 0, 0]


@given(fields, st.integers(1, 5000))
def test_a_minimal_polynomial_is_irreducible_and_has_its_root(field, exponent):
    minimal = field.minimal_polynomial(exponent)
    assert polynomials.factors(minimal) == [(minimal, 1)]
    assert field.evaluate(minimal, exponent) == 0


def test_half_the_elements_have_trace_one():
    assert sorted(map(Field(0x43).trace, range(64))) == [0] * 32 + [1] * 32


def test_a_field_needs_a_primitive_polynomial():
    with pytest.raises(ValueError, match="0x11b is not primitive"):
        Field(0x11B).power(1)
