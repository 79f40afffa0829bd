import csv
import io
import json

import pytest

from codegain import cli
from codegain.link.examples import example_text
from codegain.link.questions import budget
from codegain.support.errors import InputError, NoAnswerError, TooLargeError

CASES = """
[cases.near]
[cases.far]
path.range = "2 AU"
"data.bit_rate" = "100 bit/s"
[cases."rain & 5% <b>"]
path.rain = "3 dB"
carrier = ""
"""
SETTINGS = {
    "near": {},
    "far": {"path.range": "2 AU", "data.bit_rate": "100 bit/s"},
    "rain & 5% <b>": {"path.rain": "3 dB", "carrier": None},
}


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "cases.toml"
    path.write_text(example_text("mars-express").partition("# What the ICD")[0] + CASES)
    return str(path)


def of_case(report, name):
    return [row | {"case": None} for row in report.rows if row["case"] == name]


@pytest.mark.parametrize(
    "question",
    [
        {},
        {"solve": "transmitter.power"},
        {"sweep": "transmitter.power=5,10 W"},
        {"rank": True, "schemes": ["uncoded"], "settings": {"transmitter.power": "50 W"}},
    ],
)
def test_each_case_is_answered_as_its_settings_would_be(file, question):
    report = budget(file, **question)
    for name, settings in SETTINGS.items():
        alone = question | {"settings": settings | question.get("settings", {})}
        rows = budget("mars-express", **alone).rows
        assert of_case(report, name) == [row | {"case": None} for row in rows]


def test_people_see_a_column_for_each_case_and_every_line_of_any(file):
    report = budget(file)
    first, *_, last = report.display
    assert list(first.headings.values()) == ["Line", "Unit", *SETTINGS]
    rows = {row["label"]: row for part in report.display for row in part.rows}
    assert rows["Rain loss"] == {"label": "Rain loss", "unit": "dB", "case_2": "3.00"}
    assert list(rows).index("Rain loss") < list(rows).index("RECEIVER")
    assert list(last.rows[-1].values()) == ["Closes", "yes", "no", "no"]
    assert not report.ok
    assert report.notes[0] == "The link DOES NOT CLOSE in 2 of 3 cases."
    assert sum(note.startswith("Policy") for note in report.notes) == 1


@pytest.mark.parametrize(
    ("form", "name"), [("table", "rain & 5% <b>"), ("latex", r"rain \& 5\%"), ("markdown", "5%")]
)
def test_the_formats_for_people_put_the_cases_on_one_line(file, capsys, form, name):
    assert cli.run(["budget", file, "--format", form]) == 1
    printed = capsys.readouterr().out.splitlines()
    assert any("near" in line and "far" in line and name in line for line in printed)
    assert any("261.23" in line and "269.16" in line for line in printed)


def test_the_formats_for_programs_name_the_case_in_each_row(file, capsys):
    assert cli.run(["budget", file, "--case", "near", "--format", "json"]) == 0
    assert {row["case"] for row in json.loads(capsys.readouterr().out)["rows"]} == {"near"}
    cli.run(["budget", file, "--format", "csv"])
    rows = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert [row["case"] for row in rows if row["line"] == "data_margin"] == list(SETTINGS)


def test_settings_win_over_every_case_or_change_one(file):
    def ranges(settings):
        rows = budget(file, settings=settings).rows
        return {row["case"]: round(row["design"]) for row in rows if row["line"] == "range"}

    assert set(ranges({"path.range": "5000 km"}).values()) == {5000}
    assert ranges({"cases.far.path.range": "5000 km"})["far"] == 5000
    assert ranges({"cases.new.path.range": "5000 km"})["new"] == 5000
    assert "far" not in ranges({"cases.far": ""})
    assert ranges({"cases": ""}) == {None: 120005000}
    assert "rain_loss" not in [row["line"] for row in budget(file, settings={"path.rain": ""}).rows]


def test_a_case_with_no_solution_keeps_a_row(file):
    report = budget(file, solve="data.bit_rate")
    assert "no data.bit_rate closes the link" in of_case(report, "far")[0]["why"]
    assert len(of_case(report, "near")) > 20
    assert not report.ok
    with pytest.raises(NoAnswerError, match="in the case 'far'"):
        budget(file, solve="data.bit_rate", cases="far")


def test_a_sweep_draws_every_case(file):
    figure = budget(file, sweep="transmitter.power=50,90 W", solve="data.bit_rate").figure
    assert [series.label for series in figure.series] == list(SETTINGS)


def test_check_judges_each_case_and_its_own_expected_lines(file, capsys):
    with open(file, "a") as more:
        more.write('[cases.far.expected]\ncloses = false\npath_loss = "269.16 dB"\n')
    assert cli.run(["check", file, "--format", "json"]) == 1
    verdicts = {row["where"]: row["verdict"] for row in json.loads(capsys.readouterr().out)["rows"]}
    assert verdicts == {
        "near: the link closes": "agrees",
        "far: path_loss, design": "agrees",
        "far: the link does not close": "agrees",
        "rain & 5% <b>: the link closes": "disagrees",
    }


def test_a_case_finds_its_file_beside_the_budget(file, tmp_path):
    (tmp_path / "c.csv").write_text("ebn0_db,wer\n1,1e-4\n2,1e-6\n")
    with open(file, "a") as more:
        more.write('[cases.own]\ndata = { scheme = "curve:c.csv", required_ebn0 = "" }\n')
    rows = {row["line"]: row["design"] for row in budget(file, cases="own").rows}
    assert rows["required_ebn0"] == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ({"a": {"path.rang": "1 AU"}}, "in the case 'a', unknown key 'path.rang'; did you mean"),
        ({"a": {"path": {"range": "1 W"}}}, "in the case 'a', path.range must be a length"),
        ({"a": "far"}, r"cases.a must be a section"),
        ({"a": {"cases": {"b": {}}}}, "not an input of the link"),
        ([{}], "cases must be a section"),
        ({" ": {}}, "a case needs a name"),
    ],
)
def test_a_bad_case_is_named(plain, cases, message):
    with pytest.raises(InputError, match=message):
        budget({**plain, "cases": cases})


def test_unknown_cases_and_too_many_are_refused(plain, file):
    with pytest.raises(InputError, match="unknown case 'fra'; did you mean far"):
        budget(file, cases="fra")
    with pytest.raises(TooLargeError, match="at most 20 cases"):
        budget({**plain, "cases": {str(n): {} for n in range(21)}})


def test_the_lines_of_a_section_stay_together_when_cases_have_different_ones():
    labels = [row["label"] for part in budget("cubesat").display for row in part.rows]
    sections = [label for label in labels if label.startswith("DOWNLINK")]
    assert [x.split()[1] for x in sections] == ["TRANSMITTER", "PATH", "RECEIVER", "DATA", "FLUX"]


def test_the_verdict_gives_the_margin_of_each_case(file):
    report = budget(file)
    assert [note.partition(": ")[0] for note in report.notes[1 : report.verdicts]] == list(SETTINGS)
