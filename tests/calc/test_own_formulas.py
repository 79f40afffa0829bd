"""A user's formula: its digits against mpmath, its slips, and claims that name it."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import codegain
from codegain import InputError, NoAnswerError, prove


def bit_error(ar, ebn0_db, copies: int = 1):
    """BPSK, sent several times."""
    return ar.q(ar.sqrt(2 * copies * 10 ** (ebn0_db / 10)))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (lambda ar: ar.q(ar.sqrt(ar.number("19.2"))), "ncdf(-sqrt(mpf('19.2')))"),
        (lambda ar: 0.1 * ar.pi - ar.sqrt(0.2), "pi / 10 - sqrt(mpf('0.2'))"),
        (lambda ar: Fraction(1, 3) / ar.pi + np.float32(0.1), "1 / (3 * pi) + mpf('0.1')"),
        (lambda ar: np.int64(2) ** ar.bessel_j(1, 2), "2 ** besselj(1, 2)"),
        (lambda ar: 1 - ar.cos(ar.number("1e-100")), "2 * sin(mpf('5e-101')) ** 2"),
        (lambda ar: abs(-ar.pi) + (ar.sin(ar.pi)) ** 2, "+pi"),
        (lambda ar: ar.pi if ar.exp("1e-200") > 1 else ar.number(0), "+pi"),
        (lambda ar: ar.number(0) if ar.exp("1e-200") == 1 else ar.pi, "+pi"),
    ],
)
def test_every_digit_is_right(formula, expected):
    found = prove(formula, digits=50)
    with mpmath.workdps(80):
        assert abs(mpmath.mpf(found) / eval(expected, vars(mpmath)) - 1) < 1e-49
    assert found.kind == "exact" and len(found.value.as_tuple().digits) == 50


def test_arguments_and_exact_values():
    built_in = codegain.ber("uncoded", ebn0_db=9.6, digits=40).rows[0]["ber"]
    assert prove(bit_error, 40, ebn0_db=9.6).value == built_in.value
    assert prove(lambda ar: Fraction(math.comb(24, 4), 5)) == Fraction(10626, 5)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (lambda ar: ar.pi * (1 / 3), "rounded float 0.333"),
        (lambda ar: ar.q(math.sqrt(2)), "rounded float 1.414"),
        (lambda ar: ar.pi * math.sqrt(ar.number(4)), "must not turn a number into a float"),
        (lambda ar: ar.pi * prove(lambda ar: ar.pi), "rounded result 3.14159"),
        (lambda ar: 0.5, r"must return a number .* \(float\)"),
        (lambda ar: ar.number("1 +/- 1"), "must be a finite number"),
        (lambda ar: {"a": ar.pi}, "one value"),
        (lambda: 1, "must take ar first"),
        (lambda ar, *more: 1, "name of its own"),
        (lambda ar, x: x, "needs x="),
    ],
)
def test_a_slip_that_would_spoil_the_proof_is_refused(formula, message):
    with pytest.raises(InputError, match=message):
        prove(formula)


@pytest.mark.parametrize(
    "formula",
    [lambda ar: ar.sqrt(-1), lambda ar: ar.sin(ar.pi), lambda ar: int(ar.sqrt(2) ** 2 < 2)],
)
def test_what_cannot_be_proved_has_no_answer(formula):
    with pytest.raises(NoAnswerError):
        prove(formula)


def test_a_claims_file_names_a_registered_formula(tmp_path):
    assert codegain.formula("spec.ber", source="Our ICD")(bit_error) is bit_error
    claim = 'format = 1\n[[claim]]\nwhere = "3.1"\nquantity = "spec.ber"\n'
    path = tmp_path / "spec.toml"
    path.write_text(claim + 'args = { ebn0_db = 9.6 }\nprinted = "9.74e-6"')
    codegain.assert_agrees(path)
    path.write_text(claim + 'args = { ebn0_db = 9.6, copies = 2 }\nprinted = "9.74e-6"')
    with pytest.raises(AssertionError, match="3.1"):
        codegain.assert_agrees(path)
    assert codegain.evaluate("spec.ber", ebn0_db="0:2:1").notes == ["Source: Our ICD"]
    assert "erfc" in codegain.render(codegain.explain("spec.ber"))


def test_no_answer_outlives_the_formula_or_a_variable_that_it_reads():
    gain = [1]
    codegain.formula("spec.gain", kind="upper-bound")(lambda ar: {"a": gain[0], "b": ar.pi})
    assert codegain.evaluate("spec.gain")["a"] == 1
    gain[0] = 2
    row = codegain.evaluate("spec.gain").rows[0]
    assert (row["a"], row["kind"]) == (2, "upper-bound")
    codegain.formula("spec.gain")(lambda ar: 3)
    assert codegain.evaluate("spec.gain")["value"] == 3


@pytest.mark.parametrize("name", ["uncoded.bit_error", "two words", ""])
def test_a_name_must_be_a_free_word(name):
    with pytest.raises(InputError, match="name must"):
        codegain.formula(name)


def test_a_whole_argument_of_a_lambda_serves_as_a_count():
    def harmonic(ar, n):
        return ar.total(1 / ar.number(k) for k in range(1, n))

    assert str(codegain.prove(harmonic, n=5)) == "2.08333"
    with pytest.raises(InputError, match=r"exact whole number here, got 2\.5"):
        codegain.prove(harmonic, n=2.5)


def test_decibels_can_be_written_directly():
    assert str(codegain.prove(lambda ar: 10 * ar.log10(2), digits=20)) == "3.0102999566398119521"


def test_a_rounded_single_precision_float_is_refused():
    with pytest.raises(InputError, match="rounded float"):
        codegain.prove(lambda ar: ar.number(np.float32(1 / 3)))
