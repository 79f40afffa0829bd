"""``check`` on a curve that is in no file."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import codegain

X = np.arange(0.0, 7, 2)
BER = norm.sf(np.sqrt(2 * 10 ** (X / 10)))
NUMBERED = {"ebn0": 1, "ber": 2}
FORMS = {
    "frame": lambda y: pd.DataFrame({"Eb/N0 (dB)": X, "BER": y}, index=[7, 5, 3, 1]),
    "indexed frame": lambda y: pd.DataFrame({"ber": y}, index=pd.Index(X, name="ebn0_db")),
    "series": lambda y: pd.Series(y, pd.Index(X, name="ebn0_db"), name="ber"),
    "columns": lambda y: {"ebn0_db": X, "ber": list(y), "note": "bench 2"},
    "records": lambda y: pd.DataFrame({"ebn0_db": X, "ber": y}).to_dict("records"),
    "structured": lambda y: np.rec.fromarrays([X, y], names="ebn0,ber"),
    "bare array": lambda y: np.c_[X, y],
    "bare frame": lambda y: pd.DataFrame(np.c_[X, y]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_finds_the_one_wrong_point(form):
    table = FORMS[form](BER * [1, 1, 2, 1])
    report = codegain.check(table, scheme="uncoded", columns=NUMBERED if "bare" in form else None)
    assert report["verdict"].tolist() == ["agrees", "agrees", "disagrees", "agrees"]
    assert report["where"][2] == "BER at 4 dB (line 3)" and not report.ok


def test_a_frame_is_judged_as_its_file_is(tmp_path):
    errors = pd.array([7900, None, 1210, 400], "Int64")
    frame = pd.DataFrame({"ebn0_db": X, "bit_errors": errors, "bits": 1e5})
    frame.to_csv(tmp_path / "run.csv", index=False)
    held, saved = (codegain.check(x, scheme="uncoded") for x in (frame, tmp_path / "run.csv"))
    assert held["verdict"].tolist() == saved["verdict"].tolist() == ["agrees"] * 2 + ["disagrees"]
    with pytest.raises(AssertionError, match="table 2: .*"):
        codegain.assert_agrees(frame[:1], frame, scheme="uncoded")


def test_single_precision_is_held_to_its_own_digits():
    assert codegain.check({"ebn0_db": X, "ber": BER.astype(np.float32)}, scheme="uncoded").ok


def test_a_report_names_its_own_scheme_and_channel():
    report = codegain.ber("dpsk", ebn0_db=X, channel="rayleigh")
    assert set(codegain.check(report)["verdict"]) == {"agrees"}
    assert not codegain.check(report, channel="awgn").ok


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"ebn0_db": X, "ber": BER[:3]}, "one length, got 4 in ebn0_db, 3 in ber"),
        (BER, "a dict of columns such as"),
        (pd.Series(BER), "a dict of columns such as"),
        (None, "a target must be"),
        (np.c_[X, BER], "holds no curve"),
        (pd.DataFrame(), "holds no curve"),
        ([], "holds no curve"),
    ],
)
def test_refusals(table, message):
    with pytest.raises(codegain.InputError, match=message):
        codegain.check(table, scheme="uncoded")
