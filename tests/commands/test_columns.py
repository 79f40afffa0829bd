"""``--columns``, and the warning for a file whose name promises another format."""

import json

import pytest

import codegain as api
from codegain.cli import COMMANDS
from codegain.support.report import Report

LINE = "ber uncoded hamming:7,4 --ebn0 1,2"
ONE_OF_EACH = [
    LINE,
    "required uncoded --ber 1e-5",
    "budget oresat1",
    "passes cubesat --start 2026-03-01 --days 0.5 --case uhf",
    "check mars-express",
    "table garner-2020/example-scores",
    "code hamming:7,4",
    "encode hamming:7,4 --bits 0011",
    "decode hamming:7,4 --bits 0011011",
    "verify hamming:7,4",
    "simulate uncoded --ebn0 1 --workers 1",
    "eval biorthogonal.word_error bits=6 ebn0_db=3",
    "explain awgn",
    "list channels",
]


def test_the_lines_cover_every_command():
    assert [line.split()[0] for line in ONE_OF_EACH] == list(COMMANDS)


@pytest.mark.parametrize("line", ONE_OF_EACH)
def test_every_command_picks_and_orders(codegain, line):
    rows = json.loads(codegain(f"{line} --format json").out)["rows"]
    keys = list(rows[0])[1::-1]
    picked = json.loads(codegain(f"{line} --format json --columns {','.join(keys)}").out)["rows"]
    assert [list(row.items()) for row in picked] == [[(k, row[k]) for k in keys] for row in rows]


def test_people_can_see_a_column_that_is_usually_hidden(codegain):
    out = codegain(f"{LINE} --columns WER_KIND,scheme").out
    assert ["exact", "hamming:7,4"] in [line.split() for line in out.splitlines()]


def test_a_budget_keeps_its_layout_if_that_has_the_columns(codegain):
    laid_out = codegain("budget mars-express --columns label,design").out
    assert "TRANSMITTER" in laid_out and "Margins (dB)" in laid_out and "Adverse" not in laid_out
    plain = codegain("budget mars-express --columns line,design").out
    assert "pt_n0" in plain and "TRANSMITTER" not in plain
    assert "The link closes" in laid_out and "The link closes" in plain


def test_no_table_is_left_with_only_the_names_of_its_rows():
    rates, details = Report([{"x": 1, "ber": 2}]), Report([{"x": 1, "failed": 3}], ["A note."])
    report = Report([{"x": 1, "ber": 2, "failed": 3}], display=[rates, details])
    assert " ".join(api.render(report, columns="x,ber").split()) == "x ber - --- 1 2 A note."


def test_render_takes_a_list_or_text_and_leaves_the_report_alone():
    report = api.ber("uncoded", ebn0_db=0)
    before = report.columns
    for columns in ("ber, why", ["ber", "why"]):
        assert api.render(report, "csv", 3, columns=columns) == "ber,why\n0.0786,\n"
    assert report.columns == before
    for wrong in (3, [], [3]):
        with pytest.raises(api.InputError, match="columns"):
            api.render(report, columns=wrong)


@pytest.mark.parametrize(
    "columns, words", [("bre", "'bre'; it has scheme, "), ("ber,BER", "once"), ("ber,,", "commas")]
)
def test_wrong_columns_are_refused(codegain, columns, words):
    assert words in codegain.refusal(f"{LINE} --columns {columns}")


def test_check_tells_columns_from_column(codegain):
    assert "use --column;" in codegain.refusal("check --columns ebn0=SNR")


def test_a_mistyped_column_does_not_lose_a_simulation(codegain):
    line = "simulate uncoded --ebn0 1 --workers 1 --format csv"
    outcome = codegain(f"{line} --columns bre")
    assert outcome.status == 2 and "'bre'" in outcome.err
    assert outcome.out.rpartition(",")[0] == codegain(line).out.rpartition(",")[0]  # Less the time.


@pytest.mark.parametrize(
    "suffix, form", [("csv", "csv"), ("JSON", "json"), ("md", "markdown"), ("tex", "latex")]
)
def test_a_name_that_promises_a_format_gets_the_table_and_a_warning(
    codegain, tmp_path, suffix, form
):
    path = tmp_path / f"rates.{suffix}"
    outcome = codegain(f"{LINE} --output {path}")
    assert outcome.status == 0 and f"--format {form}" in outcome.err
    assert path.read_text() == codegain(LINE).out
    for asked in (form, "table"):
        assert codegain(f"{LINE} --output {path} --format {asked}").err == ""
