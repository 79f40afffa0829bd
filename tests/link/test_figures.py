"""A budget's waterfall and its ranked tolerances."""

import pytest

from codegain import budget
from codegain.link.examples import example_names

QUICK = ("mars-express-uplink", "oresat1-uplink", "voyager2")


@pytest.mark.parametrize(
    "name",
    [x if x in QUICK else pytest.param(x, marks=pytest.mark.slow) for x in example_names()],
)
def test_the_steps_add_up_to_every_level(name):
    for case in {row["case"] for row in budget(name).rows}:
        report = budget(name, cases=[case] if case else [])
        designs = {(row["link"], row["line"]): row["design"] for row in report.rows}
        for key, view in report.figure.views.items():
            if key == "ranging":
                continue
            level = view.bars[0].start
            for bar in view.bars:
                assert bar.start == pytest.approx(level, abs=1e-9), bar.label
                level = bar.ends[0] if bar.ends else level
            link = "up" if key.startswith("uplink.") else "down"
            margin = designs[link, f"{key.removeprefix('uplink.')}_margin"]
            assert level == pytest.approx(margin, abs=1e-8)
            assert "Other" not in [bar.label for bar in view.bars]
            assert view.bars[0].label in ("Transmitter power", "EIRP")
            assert not any("_" in x.label for panel in (view, *view.below) for x in panel.bars)


def test_a_tolerance_bar_is_what_the_limit_does_to_the_margin():
    def margin(**settings):
        rows = budget("mars-express", settings=settings).rows
        return next(row["design"] for row in rows if row["line"] == "data_margin")

    bars = budget("mars-express").figure.below[0].bars
    moves = [margin(**{"carrier.peak_index": x}) - margin() for x in ("0.9 rad", "1.1 rad")]
    assert bars[0].label == "Modulation index, peak"
    assert bars[0].ends == pytest.approx(moves, abs=1e-8)
    assert [bar.ends[0] for bar in bars] == sorted(bar.ends[0] for bar in bars)
    assert {"Transmitter antenna gain", "Receiver antenna gain"} < {bar.label for bar in bars}


def test_cases_stand_side_by_side_with_a_waterfall_each():
    settings = {"cases.near.path.range": "0.5 AU", "cases.far.path.range": "5 AU"}
    figure = budget("mars-express", settings=settings).figure
    margins = {bar.label: bar.ends[0] for bar in figure.bars}
    assert margins["near: data margin"] - margins["far: data margin"] == pytest.approx(20)
    assert figure.views["far"].bars[-1].start == margins["far: data margin"]


def test_a_sweep_names_its_inputs_in_words():
    report = budget("oresat1", sweep="transmitter.power=1,100 W", solve="data.bit_rate")
    figure = report.figure
    assert (figure.x_label, figure.y_label) == ("Transmitter power (W)", "Bit rate (bit/s)")
    assert figure.log_x and figure.log_y
