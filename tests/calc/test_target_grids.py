"""``required`` over a grid of targets."""

import numpy as np
import pytest
from scipy.stats import norm

import codegain as api


def test_each_target_has_its_own_ranking():
    targets = np.array([0.1, 1e-5])
    report = api.required(["golay:24,12", "uncoded", "conv:3,5"], ber=targets)
    order = ["uncoded", "golay:24,12", "conv:3,5", "golay:24,12", "uncoded", "conv:3,5"]
    assert report["scheme"].tolist() == order and (report["ber"] == targets.repeat(3)).all()
    uncoded = report["ebn0_db"][report["scheme"] == "uncoded"]
    assert uncoded == pytest.approx(10 * np.log10(norm.isf(targets) ** 2 / 2), rel=1e-5)
    assert np.isnan(report["ebn0_db"][2]) and "catastrophic" in report["why"][2]
    curve = next(each for each in report.figure.series if each.label == "uncoded")
    assert (list(curve.x), list(curve.y)) == (list(uncoded[::-1]), [1e-5, 0.1])


def test_a_list_of_one_has_the_column_and_a_number_has_not():
    (alone,), (listed,) = (api.required("uncoded", ber=x).rows for x in (1e-3, [1e-3]))
    assert "ber" not in alone and float(listed.pop("ber")) == 1e-3 and listed == alone


def test_two_grids_give_every_pair(codegain):
    rows = codegain.rows("required hamming:8,4 --wer 1e-2,1e-5 --undetected 1e-6,1e-9")
    pairs = [(row.pop("wer"), row.pop("undetected")) for row in rows]
    assert pairs == [(1e-2, 1e-6), (1e-2, 1e-9), (1e-5, 1e-6), (1e-5, 1e-9)]
    assert rows[2:3] == codegain.rows("required hamming:8,4 --wer 1e-5 --undetected 1e-6")


@pytest.mark.parametrize(
    ("grid", "message"),
    [("1e-3,0.7", "below 1/2, got 0.7"), ("1e-4:0.2:1e-4", "at most 1,000 targets, got 2,000")],
)
def test_a_bad_grid_is_refused(codegain, grid, message):
    assert message in codegain.refusal(f"required uncoded --ber {grid}")
