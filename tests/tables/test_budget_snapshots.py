"""``check --record`` of a budget, and the check that follows it."""

import shutil
from pathlib import Path

import pytest

from codegain import check
from codegain.link.examples import example_text
from codegain.support.errors import InputError


@pytest.fixture
def recorded(tmp_path, monkeypatch):
    """A budget with an uplink, ranging and cases, and its snapshot in another folder."""
    monkeypatch.chdir(tmp_path)
    for folder in ("design", "ci"):
        Path("mission", folder).mkdir(parents=True)
    file, snapshot = Path("mission/design/orbiter.toml"), Path("mission/ci/snapshot.toml")
    file.write_text(example_text("mars-orbiter"), encoding="utf-8")
    check(file, record=snapshot)
    return file, snapshot


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")


def changed(snapshot):
    rows = check(snapshot).rows
    return {x["where"].partition(".toml, ")[2] for x in rows if x["verdict"] != "agrees"}


def test_a_snapshot_holds_and_moves_with_its_budget(recorded):
    shutil.move("mission", "elsewhere")
    report = check("elsewhere/ci/snapshot.toml")
    assert report.ok
    assert len(report.rows) > 300


@pytest.mark.parametrize(
    ("old", "new", "moved", "still"),
    [
        ('"18 kW"', '"18.001 kW"', "x-band: uplink.data_margin", "x-band: pt_n0"),
        ('"35 W"', '"35.01 W"', "ka-band: data_margin", "x-band: data_margin"),
        ('"60 s"', '"61 s"', "x-band: range_jitter", "x-band: data_margin"),
        ('"1.5 dB"\n', '"1.501 dB"\n', "x-band: transmitter_circuit_loss", "x-band: path_loss"),
        ('losses.circuit = "1.5 dB"\n', "", "x-band: transmitter_circuit_loss", "x-band: range"),
    ],
)
def test_a_change_is_found_on_the_lines_that_it_moves(recorded, old, new, moved, still):
    file, snapshot = recorded
    edit(file, old, new)
    found = changed(snapshot)
    assert f"{moved}, design" in found
    assert f"{still}, design" not in found


def test_a_new_tolerance_or_policy_is_found(recorded):
    file, snapshot = recorded
    edit(file, '"65 W"', '{ design = "65 W", adverse = "60 W" }')
    assert "x-band: data_margin, adverse" in changed(snapshot)
    check(snapshot, record=snapshot)
    assert not changed(snapshot)
    edit(file, 'margin = "3 dB"', 'margin = "30 dB"')
    assert changed(snapshot) == {"x-band: the link closes", "ka-band: the link closes"}


def test_a_lost_case_disagrees_and_a_new_one_is_named(recorded):
    file, snapshot = recorded
    edit(file, "cases.ka-band", "cases.ka")
    assert changed(snapshot) == {"ka-band: lines"}
    assert any("the case 'ka'" in note for note in check(snapshot).notes)


def test_a_folder_records_each_budget_once(recorded):
    _, snapshot = recorded
    before = snapshot.read_text(encoding="utf-8")
    check("mission", record=snapshot)
    assert snapshot.read_text(encoding="utf-8").split("\n")[2:] == before.split("\n")[2:]


@pytest.mark.parametrize("digits", [1, 6, 30])
def test_examples_and_claims_share_a_snapshot(tmp_path, digits):
    claims, snapshot = tmp_path / "claims.toml", tmp_path / "snapshot.toml"
    claims.write_text(
        'format = 1\n[[claim]]\nwhere = "a"\nquantity = "biorthogonal.word_error"\n'
        "args = { bits = 6, ebn0_db = 3 }"
    )
    check("voyager2", "oresat1-uplink", claims, record=snapshot, digits=digits)
    report = check(snapshot)
    assert report.ok
    assert {"a", "voyager2: data_margin, rss"} <= {row["where"] for row in report.rows}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("orbiter.toml", "gone.toml", "cannot read"),
        ("closes = true", 'closes = "yes"', r"each \[\[budget\]\] needs"),
        ("case =", "kase =", r"each \[\[budget\]\] needs"),
        ('design = "', 'design = "about', "must be a number"),
    ],
)
def test_a_damaged_snapshot_is_refused(recorded, old, new, message):
    _, snapshot = recorded
    edit(snapshot, old, new)
    with pytest.raises(InputError, match=message):
        check(snapshot)


def test_a_budget_is_never_overwritten(recorded):
    file, _ = recorded
    with pytest.raises(InputError, match="not a snapshot"):
        check(file, record=file)
    assert file.read_text(encoding="utf-8") == example_text("mars-orbiter")
