import csv
import io
import shutil
import tomllib
from pathlib import Path

import pytest

from codegain.tables.checking import assert_agrees

SAMPLE = Path(__file__).parents[1] / "fixtures" / "claims-format-1.toml"
CLAIM = """format = 1
[[claim]]
where = "row 1"
quantity = "biorthogonal.word_error"
args = { bits = 6, ebn0_db = 3 }
"""


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "sample.toml")
    Path("wrong.toml").write_text(CLAIM + 'printed = "1.18e-2"')
    Path("curve.csv").write_text("Eb/N0,BER\n0,0.0786\n4,0.0125\n")


def test_a_file_shows_its_findings_and_verbose_shows_every_claim(codegain):
    brief, verbose = codegain("check sample.toml"), codegain("check sample.toml --verbose")
    assert (brief.status, verbose.status) == (0, 0)
    assert "Table 3 is one decibel out" in brief.out
    assert "Cause reproduced: ebn0_db=5 gives 3.52115e-4." in " ".join(brief.out.split())
    assert "8 claims: 3 agrees, 1 close, 2 erratum, 1 uncheckable, 1 skipped." in brief.out
    assert ("Table 2, row 1" in brief.out, "Table 2, row 1" in verbose.out) == (False, True)


def test_a_disagreement_exits_1_with_both_values(codegain):
    assert codegain.rows("check wrong.toml", status=1) == [
        {
            "source": "wrong.toml",
            "where": "row 1",
            "printed": "1.18e-2",
            "computed": 0.0107736,
            "verdict": "disagrees",
            "note": "",
            "kind": "exact",
        }
    ]


def test_a_budget_is_checked_against_its_expected_lines(codegain):
    text = codegain("budget --example oresat1").out
    Path("link.toml").write_text(text)
    assert codegain("check link.toml").status == 0
    Path("link.toml").write_text(text.replace("4.77283 dB", "4.87 dB"))
    rows = codegain.rows("check link.toml", status=1)
    assert [row["printed"] for row in rows if row["verdict"] == "disagrees"] == ["4.87 dB"]


def test_a_folder_gives_its_claims_and_names_what_it_passes_over(codegain):
    Path("deeper/.hidden").mkdir(parents=True)
    Path("wrong.toml").rename("deeper/wrong.toml")
    Path("deeper/.hidden/broken.toml").write_text("[")
    Path("pyproject.toml").write_text('[project]\nname = "modem"')
    outcome = codegain("check . --format csv")
    sources = {row["source"] for row in csv.DictReader(io.StringIO(outcome.out))}
    assert (outcome.status, sources) == (1, {"./sample.toml", "./deeper/wrong.toml"})
    assert "passed over './curve.csv', './pyproject.toml'" in outcome.err
    assert codegain.rows("check . --scheme uncoded", status=1)[0]["source"] == "./curve.csv"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("empty", "nothing to check in 'empty'"),
        ("none.toml", "holds no [[claim]]"),
        ("slow.toml", "nothing was checked: needs a long run: use check --full"),
        ("garner-2002", "did you mean garner-2020"),
        ("missing.csv", "cannot read 'missing.csv'"),
        ("curve.csv", "needs --scheme"),
        ("curve.csv --scheme uncodde", "did you mean uncoded"),
        ("curve.csv --scheme uncoded --tolerance-db -1", "--tolerance-db must be"),
        ("curve.csv --scheme uncoded --column SNR", "--column must be ROLE=HEADING"),
        ("sample.toml --scheme uncoded", "go with a curve file"),
        ("sample.toml --plot figure.png", "--plot needs a curve"),
        ("sample.toml --junit sample.toml", "needs a file of its own"),
        ("sample.toml --html nowhere/page.html", "its folder is missing"),
        ("--record sample.toml", "not a snapshot"),
        ("sample.toml --record snapshot.csv", "must name the .toml file"),
    ],
)
def test_bad_input_gets_one_line_and_loses_nothing(codegain, arguments, message):
    Path("empty").mkdir()
    Path("none.toml").write_text("format = 1")
    Path("slow.toml").write_text(CLAIM + 'printed = "1"\nslow = true')
    assert message in codegain.refusal(f"check {arguments}")
    assert Path("sample.toml").read_bytes() == SAMPLE.read_bytes()


def test_record_fills_in_values_and_the_snapshot_then_catches_a_change(codegain):
    Path("blank.toml").write_text(CLAIM)
    assert "printed is missing" in codegain.refusal("check blank.toml")
    assert codegain("check blank.toml --record today.toml --digits 9").status == 0
    snapshot = tomllib.loads(Path("today.toml").read_text())
    assert (snapshot["snapshot"], snapshot["claim"][0]["printed"]) == (True, "0.0107736392")
    outcome = codegain("check today.toml")
    assert (outcome.status, "A snapshot: agreement shows" in outcome.out) == (0, True)

    Path("today.toml").write_text(Path("today.toml").read_text().replace("bits = 6", "bits = 7"))
    assert codegain("check today.toml --record today.toml").status == 1
    assert codegain("check today.toml").status == 0


def test_record_takes_computed_values_and_not_printed_ones(codegain):
    assert codegain("check sample.toml curve.csv --scheme uncoded --record now.toml").status == 0
    rows = codegain.rows("check now.toml")
    assert {row["verdict"] for row in rows} == {"agrees"}
    printed = {row["where"]: row["printed"] for row in rows}
    assert printed["sample.toml, Table 3"] == "0.00242995"
    assert printed["curve.csv, BER at 4 dB (line 3)"] == "0.0125008"


def test_a_label_stays_text_in_csv_and_in_the_terminal(codegain):
    Path("odd.toml").write_text(CLAIM.replace("row 1", r"=1+1\u001b[2J") + 'printed = "@SUM(1)"')
    (row,) = csv.DictReader(io.StringIO(codegain("check odd.toml --format csv").out))
    assert (row["where"], row["printed"]) == (r"'=1+1\x1b[2J", "'@SUM(1)")
    assert "\x1b" not in codegain("check odd.toml").out


def test_a_curve_can_be_plotted(codegain):
    assert codegain("check curve.csv --scheme repetition:3 --plot curve.svg").status == 1
    assert "BER in the file" in Path("curve.svg").read_text()


def test_assert_agrees_serves_a_test_suite():
    assert_agrees("sample.toml", Path("curve.csv"), scheme="uncoded")
    with pytest.raises(AssertionError, match="row 1: printed 1.18e-2; computed 0.0107736"):
        assert_agrees("sample.toml", "wrong.toml")
