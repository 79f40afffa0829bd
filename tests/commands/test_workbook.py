"""What a workbook holds, and how a spreadsheet will show it."""

import sys
from datetime import datetime
from decimal import Decimal
from io import BytesIO

import pytest
from openpyxl import load_workbook

import codegain as api
from codegain import cli
from codegain.support.report import Report


def book(*cells, **options):
    report = Report([{"a": cell} for cell in cells], **options)
    return load_workbook(BytesIO(api.render(report, "xlsx")))


@pytest.mark.parametrize(
    "number, shown",
    [
        (Decimal("0.0250"), "0.0000"),
        (Decimal("1.20e-9"), "0.00E+00"),
        (Decimal("1e-5"), "0E+00"),
        (Decimal("0e-9"), "0"),
        (123456789012345, "0"),
        (10**20, "0.00000000000000E+00"),
        (Decimal("0.5" + "0" * 40), "0.000000000000000"),
    ],
)
def test_a_number_is_a_number_and_shows_the_digits_that_it_carries(number, shown):
    cell = book(number)["Results"]["A2"]
    assert (cell.data_type, cell.value, cell.number_format) == ("n", float(number), shown)


def test_a_number_beyond_a_double_is_text_and_a_note_names_its_column():
    written = book(2**53 + 1, Decimal("3.2e-4346"), Decimal("-inf"))
    assert list(written["Results"].values)[1:] == [("9007199254740993",), ("3.2e-4346",), ("-inf",)]
    assert written["Notes"]["A2"].value.endswith("in: a.")


def test_a_time_is_a_time():
    cells = book("2026-03-01T00:55:49.5Z", "2026-13-01T00:55:49Z")["Results"]["A"][1:]
    assert [x.value for x in cells] == [
        datetime(2026, 3, 1, 0, 55, 49, 500_000),
        "2026-13-01T00:55:49Z",
    ]


def test_a_date_is_a_date():
    cell = book("2026-03-01")["Results"]["A2"]
    assert (cell.value, cell.number_format) == (datetime(2026, 3, 1), "yyyy-mm-dd")


@pytest.mark.slow
def test_a_time_series_is_read_back_as_an_ephemeris(codegain, tmp_path):
    series = "passes cubesat --case uhf --start 2026-03-01T00:50:00Z --days 0.01 --every 10s"
    again = "passes cubesat --case uhf --set path.altitude= --set path.inclination="
    rows = []
    for form in ("xlsx", "csv"):
        assert codegain(f"{series} --format {form} --output {tmp_path}/e.{form}").status == 0
        rows.append(codegain.rows(f"{again} --set path.ephemeris={tmp_path}/e.{form}"))
    assert rows[0] == rows[1] != []


def test_a_column_is_as_wide_as_its_last_row_needs_and_its_unit_is_noted():
    written = book(*[1] * 200, 10**14, headings={"a": "Gain (dB)"})
    assert written["Results"].column_dimensions["A"].width > 15
    assert written["Notes"]["A2"].value == "Column a: Gain (dB)"


def test_an_answer_with_no_rows_keeps_its_notes():
    assert book(notes=["No pass."])["Notes"]["A2"].value == "No pass."


def test_bits_keep_their_leading_zeros(codegain, tmp_path):
    assert codegain(f"encode hamming:7,4 --bits 0011 --output {tmp_path}/w.xlsx").status == 0
    assert load_workbook(tmp_path / "w.xlsx")["Results"]["A2"].value == "0011101"


def test_the_summary_of_a_file_goes_to_standard_output(tmp_path, capsysbinary, monkeypatch):
    (tmp_path / "in").write_bytes(b"ab")
    line = ["encode", "ebch:8,4", f"{tmp_path}/in", "--output", f"{tmp_path}/out", "--format=xlsx"]
    assert cli.run(line) == 0
    assert load_workbook(BytesIO(capsysbinary.readouterr().out))["Results"].max_row == 2
    assert len((tmp_path / "out").read_bytes()) == 4
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert cli.run(line) == 2
