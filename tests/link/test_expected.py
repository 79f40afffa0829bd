import pytest

from codegain.link.examples import example_names, example_summaries, example_text
from codegain.link.expected import budget_claims, checked_examples
from codegain.link.questions import budget
from codegain.support.errors import InputError


def expectations(source):
    return budget_claims(source)[""].lines


@pytest.mark.parametrize(
    ("name", "count", "decibels"),
    [("mars-express", 35, 0.02), ("oresat1", 8, 0.02), ("voyager2", 17, 0.2)],
)
def test_published_tables_are_reproduced(name, count, decibels):
    found = expectations(name)
    assert name in checked_examples()
    assert len(found) == count
    for each in found:
        allowed = 0.02 if each.unit == "dB²" else decibels
        assert float(each.computed) == pytest.approx(float(each.printed), abs=allowed), each.where


@pytest.mark.parametrize("name", example_names())
def test_every_example_closes_without_a_warning(name):
    report = budget(name)
    assert report.ok
    assert report.title == example_summaries()[name]
    assert not any("Warning" in note for note in report.notes)


def test_a_line_is_converted_to_the_printed_unit(plain):
    expected = {
        "range": {"design": "1.5 AU", "tolerance": "149.5978707 km"},
        "eirp": {"design": "200 kW", "tolerance": "0.1 dB"},
    }
    distance, eirp = expectations(plain | {"expected": expected})
    assert (float(distance.computed), distance.unit, distance.tolerance) == (1.5, "AU", "1e-06")
    assert (float(eirp.computed), eirp.tolerance) == (pytest.approx(200), "2.276%")


@pytest.mark.parametrize(
    ("expected", "message"),
    [
        ({"closes": "no"}, "must be true or false"),
        ({"data_margin": "3"}, "has no unit"),
        ({"data_margin": "3 dBm"}, "is a power"),
        ({"carrier_margin": "3 dB"}, "did you mean data_margin"),
        ({"eirp": {"rss": "3 dBW"}}, "it has design, adverse"),
        ({"eirp": {"tolerance": "1 dB"}}, "holds no value"),
        ({"eirp": "3 dBW", "tolerance": "-1 dB"}, "without a sign"),
    ],
)
def test_a_faulty_expectation_is_refused(plain, expected, message):
    with pytest.raises(InputError, match=message):
        expectations(plain | {"expected": expected})


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("", "", 0),
        ('"3 dB"', '"3.05 dB"', 1),
        ('design = "2.76 dB"', 'design = "2 dB"', 1),
    ],
)
def test_check_holds_a_budget_to_its_tolerance(codegain, tmp_path, old, new, status):
    path = tmp_path / "link.toml"
    path.write_text(example_text("mars-express").replace(old, new), encoding="utf-8")
    assert codegain(f"check {path}").status == status


MISSES = """format = 1
frequency = "8.4 GHz"
transmitter = { eirp = "50 dBW" }
path = { range = "1.5 AU" }
receiver = { g_over_t = "50 dB/K" }
data = { bit_rate = "1 Mbit/s", required_ebn0 = "5.5 dB" }
"""
EIRP = '[expected]\neirp = "50 dBW"\n'


@pytest.mark.parametrize(
    ("text", "verdicts"),
    [
        (MISSES, {"the link closes": "disagrees"}),
        (MISSES.replace("1 Mbit", "1 kbit"), {"the link closes": "agrees"}),
        (MISSES + EIRP, {"eirp, design": "agrees"}),
        (MISSES + "[Policy]\n" + EIRP, {"eirp, design": "agrees", "the link closes": "disagrees"}),
        (
            MISSES + EIRP + "closes = true",
            {"eirp, design": "agrees", "the link closes": "disagrees"},
        ),
        (MISSES + "[expected]\ncloses = false", {"the link does not close": "agrees"}),
        (
            MISSES.replace("1 Mbit", "1 kbit") + "[Expected]\nCloses = false",
            {"the link does not close": "disagrees"},
        ),
    ],
)
def test_check_on_a_folder_asks_whether_each_link_closes(codegain, tmp_path, text, verdicts):
    (tmp_path / "link.toml").write_text(text)
    (tmp_path / "other.toml").write_text('[data]\nfolder = "x"\n[path]\nroot = "y"')
    rows = codegain.rows(f"check {tmp_path}", status=int("disagrees" in verdicts.values()))
    assert {row["where"]: row["verdict"] for row in rows} == verdicts
