from decimal import Decimal
from fractions import Fraction

import pytest

from codegain.support.errors import InputError
from codegain.support.result import Kind, Result
from codegain.tables.printed import Match, compare, read_printed


def exact(text):
    return Result(Decimal(text))


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("1.60e-9", "1.6e-9", "1e-11"),
        ("1.2×10^-5", "1.2e-5", "1e-6"),
        ("1.2 x 10⁻⁵", "1.2e-5", "1e-6"),
        (r"$1.2\times10^{-5}$", "1.2e-5", "1e-6"),
        ("10⁵", "1e5", "1e5"),
        ("39.1%", "0.391", "0.001"),
        ("−2.76 dB", "-2.76", "0.01"),
        ("16,510", "16510", "1"),
        ("0,108", "0.108", "0.001"),
        ("1/8", "0.125", "0"),
        ("1e-400", "1e-400", "1e-400"),
    ],
)
def test_a_printed_number_keeps_the_worth_of_its_last_digit(text, value, unit):
    printed = read_printed(text)
    assert (printed.value, printed.unit) == (Decimal(value), Decimal(unit))


@pytest.mark.parametrize("text", ["", "nan", "1/0", "1.2.3", "3 4", "about 3", "9" * 3000])
def test_other_text_is_no_number(text):
    assert read_printed(text) is None


@pytest.mark.parametrize(
    ("computed", "printed", "match"),
    [
        ("0.010774", "1.08e-2", Match.DIGITS),
        ("0.010774", "1.07e-2", Match.DIGITS),
        ("0.010774", "1.09e-2", Match.NO),
        ("0.010774", "1.06e-2", Match.NO),
        ("0.010724", "1.08e-2", Match.NO),
        ("0.010774", "1.080e-2", Match.NO),
        ("-1.5917", "-1.5", Match.DIGITS),
        ("-1.5917", "-1.6", Match.DIGITS),
        ("-1.5417", "-1.6", Match.NO),
        ("1.5917", "-1.6", Match.NO),
        ("5.19e-131", "5.2e-132", Match.NO),
        ("0.0634921", "4/63", Match.DIGITS),
        ("0.0634931", "4/63", Match.NO),
        ("inf", "inf", Match.DIGITS),
        ("inf", "1e99", Match.NO),
    ],
)
def test_a_value_must_round_or_truncate_to_the_printed_digits(computed, printed, match):
    assert compare(exact(computed), printed) is match


def test_integers_fractions_truths_and_text_are_compared_exactly():
    assert compare(Result(2**100), str(2**100))
    assert not compare(Result(2**100), str(2**100 + 1))
    assert compare(Result(Fraction(4, 63)), "4/63")
    assert not compare(Result(Fraction(4, 63) + Fraction(1, 10**40)), "4/63")
    assert compare(Result(True), "TRUE")
    assert not compare(Result(True), "1")
    assert compare(Result("00110011"), "0011 0011")
    assert not compare(Result("00110011"), "110011")


@pytest.mark.parametrize(
    ("computed", "printed", "tolerance", "match"),
    [
        ("1.55e-9", "1.60e-9", "4%", Match.CLOSE),
        ("1.53e-9", "1.60e-9", "4%", Match.NO),
        ("0.3925", "39.1%", "0.2", Match.CLOSE),
        ("0.3935", "39.1%", "0.2", Match.NO),
        ("3.05", "3", "0.1", Match.DIGITS),
        ("3.9", "3", "0.1", Match.NO),
    ],
)
def test_a_tolerance_is_relative_or_in_the_printed_unit(computed, printed, tolerance, match):
    assert compare(exact(computed), printed, tolerance) is match


@pytest.mark.parametrize("tolerance", ["-1", "a little"])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(InputError, match="tolerance must be"):
        compare(exact("1"), "1", tolerance)


def test_relations_hold_strictly_or_within_the_tolerance():
    assert compare(exact("2"), "2", relation="<=") is Match.DIGITS
    assert compare(exact("2"), "2", relation="<") is Match.NO
    assert compare(exact("1.95"), "2", relation=">") is Match.NO
    assert compare(exact("1.95"), "2", "0.1", ">") is Match.CLOSE
    assert compare(exact("inf"), "2", relation=">") is Match.DIGITS


def test_a_simulated_value_is_close_as_far_as_its_interval_reaches():
    measured = Result(Decimal(94), Kind.SIMULATED, low=85.0, high=103.0)
    assert [compare(measured, text) for text in ("94", "86", "83")] == [
        Match.DIGITS,
        Match.CLOSE,
        Match.NO,
    ]
