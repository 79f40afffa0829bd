"""The cost of a curve that is simulated to be averaged over a fade or a phase error."""

import pytest

from codegain.methods import ideal_curve as curves
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import AWGN
from codegain.model.point import Measure
from codegain.model.registry import parse_scheme
from codegain.simulation.intervals import Estimate

FADE = "--channel rayleigh:hold=word"


@pytest.fixture
def simulated(monkeypatch):
    """The points at which a decoder was run. It has an error floor, so a curve never ends."""
    points = []

    def sample(self, point, word_bits):
        points.append(point)
        return dict.fromkeys(("ber", "wer", "undetected"), Estimate(2e-3, 1e-3, 3e-3))

    monkeypatch.setattr(MonteCarlo, "sample", sample)
    monkeypatch.setattr(MonteCarlo, "_key", lambda *_: None)
    return points


def test_a_slow_decoder_is_simulated_once_on_the_channel_itself(codegain, simulated):
    (row,) = codegain.rows(f"ber ebch:128,64,decoder=osd --ebn0 8 {FADE}")
    assert row["ber_kind"] == row["wer_kind"] == "simulated"
    assert [str(point.channel.medium.name) for point in simulated] == ["rayleigh"]


def test_a_curve_ends_when_its_allowance_is_spent(simulated):
    scheme = parse_scheme("bch:255,131,decoder=osd,level=3")
    assert curves.ideal_curve(scheme, Measure("wer"), AWGN, 1e-8).least == pytest.approx(2e-3)
    assert len(simulated) == 16


def test_a_decoder_too_slow_for_a_curve_is_refused_at_once(codegain, simulated):
    line = f"required ebch:128,64,decoder=osd,level=5 --wer 1e-4 {FADE}"
    assert "reaches down to" in codegain.refusal(line)
    assert "too slow" in codegain.refusal(f"{line} --method averaged")
    assert not simulated
