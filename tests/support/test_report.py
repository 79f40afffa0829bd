"""A report in a notebook."""

import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import codegain
from codegain import Kind, Report, Result

REPORT = Report(
    [
        {"name": "<a>", "ber": Result(Decimal("1e-3")), "kind": Kind.EXACT, "n": 7, "met": True},
        {"name": None, "ber": None, "kind": Kind.SIMULATED, "n": 2**60 + 1, "met": False, "x": 2},
    ],
    ["A note."],
    "Rates",
)


def test_columns_are_arrays():
    np.testing.assert_array_equal(REPORT["ber"], [1e-3, np.nan], strict=True)
    np.testing.assert_array_equal(REPORT["x"], [np.nan, 2], strict=True)
    assert REPORT["n"].dtype == float and REPORT["name"].tolist() == ["<a>", None]
    assert REPORT["ber"][REPORT["met"]] == REPORT["ber"][REPORT["kind"] == "exact"] == 1e-3
    assert "ber" in REPORT and "wer" not in REPORT
    extremes = Report([{"x": each} for each in (10**400, Fraction(1, 4), Decimal("1e-400"))])
    assert extremes["x"].tolist() == [np.inf, 0.25, 0]


@pytest.mark.parametrize(("key", "advice"), [("BER", "did you mean ber"), (0, r"in \.rows")])
def test_an_unknown_column_is_refused(key, advice):
    with pytest.raises(codegain.InputError, match=advice):
        REPORT[key]


def test_a_data_frame_has_plain_types():
    frame = REPORT.to_pandas()
    assert list(frame) == REPORT.columns and frame.attrs["notes"] == ["A note."]
    assert frame["n"].tolist() == [7, 2**60 + 1] and frame["ber"].dtype == float
    assert frame["ber"].isna().tolist() == [False, True] and type(frame["kind"][0]) is str


def test_a_missing_pandas_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        REPORT.to_pandas()


def test_a_long_report_is_shown_in_brief():
    assert repr(REPORT) == "<Report 'Rates': 2 rows of name, ber, kind, n, met, x>"
    long = Report([{f"c{j}": i for j in range(30)} for i in range(1001)], ok=False)
    assert repr(long) == "<Report: 1,001 rows of c0, c1, c2, c3, c4, c5, c6, c7, ...; not ok>"
    page = long._repr_html_()
    assert ">1000<" in page and ">500<" not in page and "of 1,001 rows" in page


def test_the_notebook_shows_the_digits_asked_for_and_text_as_text():
    assert "&lt;a&gt;" in REPORT._repr_html_()
    report = codegain.evaluate("uncoded.bit_error", ebn0_db=3, digits=30)
    assert f">{report.rows[0]['value']}<" in report._repr_html_()
