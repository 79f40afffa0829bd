import math

import numpy as np
import pytest
from scipy.special import j1

import codegain
from codegain.formulas import radio
from codegain.link.expected import budget_claims
from codegain.link.questions import budget
from codegain.numerics.arithmetic import FLOATS
from codegain.support.errors import InputError, NoAnswerError

MEX, ORESAT = "mars-express-uplink", "oresat1-uplink"


def rows_of(link, source=MEX, settings=None, **question):
    rows = budget(source, settings=settings, **question).rows
    return {row["line"]: row for row in rows if row["link"] == link}


@pytest.mark.parametrize(("name", "count"), [(MEX, 40), (ORESAT, 8)])
def test_the_published_uplinks_are_reproduced(name, count):
    found = [each for each in budget_claims(name)[""].lines if each.where.startswith("uplink.")]
    assert len(found) == count
    for each in found:
        assert float(each.computed) == pytest.approx(float(each.printed), abs=0.02), each.where


@pytest.mark.parametrize(("both", "alone"), [(MEX, "mars-express"), (ORESAT, "oresat1")])
def test_an_uplink_leaves_the_downlink_as_it_was(both, alone):
    assert list(rows_of("down", both).values()) == budget(alone).rows
    assert budget(both, settings={"uplink": None}).rows == budget(alone).rows


def test_an_uplink_is_worked_out_as_the_same_downlink_would_be(plain):
    mirrored = {**plain, "uplink": {key: plain[key] for key in plain if key != "path"}}
    up, down = rows_of("up", mirrored), rows_of("down", mirrored)
    assert {name: row["design"] for name, row in up.items()} == {
        name: row["design"] for name, row in down.items()
    }
    assert up["data_margin"]["label"] == "Command margin"


def test_the_geometry_moves_both_links_and_any_other_key_one():
    def margins(**settings):
        return [rows_of(link, MEX, settings)["data_margin"]["design"] for link in ("up", "down")]

    before = np.array(margins())
    assert margins(**{"path.range": "1200050000 km"}) == pytest.approx(before - 20)
    assert margins(**{"uplink.transmitter.power": "30 dBW"}) == pytest.approx(before - [3, 0])
    assert margins(**{"path.losses.rain": "1 dB"}) == pytest.approx(before - [0, 1])


def test_voyagers_uplink_is_a_carrier_alone(plain):
    """DESCANSO Article 4, Table 5-2, second-hand: the sum of its design values is 26.77 dB."""
    uplink = {
        "frequency": "2113.31 MHz",
        "transmitter": {"power": "72.55 dBm", "antenna_gain": "62.1 dBi"},
        "path": {"losses": {"atmosphere": "0.04 dB", "polarisation": "0.12 dB", "aim": "0.13 dB"}},
        "receiver": {"antenna_gain": "34.6 dBi", "system_temperature": "1545 K"},
        "carrier": {"two_sided_loop_bandwidth": "12.72 dBHz", "required_snr": "10 dB"},
    }
    source = {**plain, "path": {"range": "7.273e9 km"}, "uplink": uplink}
    up = rows_of("up", source)
    assert up["carrier_snr"]["design"] == pytest.approx(26.77, abs=0.02)
    assert "data_margin" not in up
    swept = budget(source, sweep="uplink.transmitter.power=1,10 kW").rows
    assert swept[1]["uplink.carrier_margin"] - swept[0]["uplink.carrier_margin"] == pytest.approx(
        10
    )


def test_the_policy_holds_for_the_uplink_unless_it_has_its_own():
    weak = {"uplink.transmitter.power": "25.9 dBW"}  # A command margin of 2.5 dB.
    report = budget(MEX, settings=weak)
    assert not report.ok
    assert "the command margin (design) is 2.5" in report.notes[0]
    assert budget(MEX, settings=weak | {"uplink.policy": None}).ok
    assert not budget(MEX, settings=weak | {"uplink.policy": None, "policy.margin": "2.6 dB"}).ok


def test_an_input_is_solved_for_its_own_link_though_the_other_fails():
    report = budget(MEX, settings={"data.bit_rate": "9 kbit/s"}, solve="uplink.transmitter.power")
    up = {row["line"]: row["design"] for row in report.rows if row["link"] == "up"}
    assert up["data_margin"] == pytest.approx(3, abs=1e-3)
    assert not report.ok
    with pytest.raises(NoAnswerError, match=r"the uplink carrier margin \(design\)"):
        budget(MEX, settings={"uplink.carrier.required_snr": "40 dB"}, solve="uplink.data.bit_rate")


def test_a_shared_input_is_solved_for_the_tighter_link():
    for power, link, least in [("33 dBW", "down", 2), ("26 dBW", "up", 3)]:
        rows = rows_of(link, MEX, {"uplink.transmitter.power": power}, solve="path.range")
        assert rows["data_margin"]["design"] == pytest.approx(least, abs=1e-3)


def test_the_uplinks_best_index_is_where_a_sines_sidebands_peak():
    plain = {"uplink.carrier.peak_index": {"design": "1 rad"}}
    up = rows_of("up", MEX, plain, solve="uplink.carrier.peak_index")
    assert up["peak_index"]["design"] == pytest.approx(1.84118, abs=1e-4)


def test_schemes_are_ranked_on_the_uplink():
    names = ["uncoded", "golay:24,12"]
    rows = budget(ORESAT, rank=True, schemes=names, solve="uplink.data.bit_rate").rows
    assert [(row["scheme"], row["link"]) for row in rows] == [(x, "up") for x in names[::-1]]
    spare = rows_of("up", ORESAT)["net_ebn0"]["design"] - 9.587858
    assert rows[1]["bit_rate"] == pytest.approx(120e3 * 10 ** (spare / 10), rel=1e-5)


def test_two_targets_need_what_required_gives_for_both(lines):
    targets = {"data.scheme": "bch:63,57", "data.wer": 1e-5, "data.undetected": 1e-9}
    row = lines({"data.required_ebn0": None, **targets})["required_ebn0"]
    alone = codegain.required("bch:63,57", undetected=1e-9).rows[0]["ebn0_db"]
    assert row["design"] == pytest.approx(float(alone), abs=1e-4)
    assert "of which undetected binds" in row["source"]


def test_a_target_that_cannot_be_established_is_refused(lines, tmp_path):
    (curve := tmp_path / "c.csv").write_text("ebn0_db,wer\n1,1e-2\n2,1e-6\n")
    targets = {"data.scheme": f"curve:{curve}", "data.wer": 1e-5, "data.undetected": 1e-9}
    with pytest.raises(NoAnswerError, match="undetected = 1e-9 is not established"):
        lines({"data.required_ebn0": None, **targets})


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"uplink.frequency": None}, "lacks uplink.frequency"),
        ({"uplink.path.range": "1 AU"}, "path.range holds for both links"),
        ({"uplink.receiver.station": "DSS-43"}, "for the downlink only"),
        ({"receiver.earth_temperature": "200 K"}, "mean uplink.receiver.earth_temperature"),
        ({"uplink.transmitter.powr": "1 W"}, "did you mean uplink.transmitter.power"),
        ({"uplink.transmitter.eirp": "1 W"}, "uplink.transmitter.eirp and uplink.transmitter.ant"),
        ({"uplink.carrier.peak_index": "2.4 rad"}, r"^uplink.carrier.peak_index .* \[uplink.carr"),
        ({"uplink.data.bit_rate": "1 Hz"}, "uplink.data.bit_rate must be a bit rate"),
        ({"uplink.data": None}, "lacks uplink.data.bit_rate"),
        ({"uplink.data.scheme": "bhc:7,4", "uplink.data.ber": 0.1}, "^uplink.data.scheme: "),
        ({"uplink.data.ber": 0.1, "uplink.data.wer": 0.1}, "uplink.data.ber and uplink.data.wer"),
        ({"uplink.ranging.losses.x": "1 dB"}, "unknown key"),
    ],
)
def test_a_fault_of_the_uplink_is_named_by_its_full_key(settings, message):
    with pytest.raises(InputError, match=message):
        budget(MEX, settings=settings)


def test_a_craft_in_low_orbit_sees_mostly_the_earth_and_a_far_one_space():
    unset = {"uplink.receiver.sky_temperature": None, "uplink.receiver.antenna_gain": "3.0103 dBi"}
    near = rows_of("up", ORESAT, unset)
    # A gain of 2 fills a hemisphere evenly, so the share is that of the Earth's solid angle.
    share = 1 - math.cos(math.asin(6378.136 / (6378.136 + 405.5)))
    space = near["receiver_space_temperature"]["design"]
    kelvins = near["receiver_sky_temperature"]
    assert kelvins["design"] == pytest.approx(space + (290 - space) * share, rel=1e-5)
    assert "set uplink.receiver.sky_temperature to override" in kelvins["source"]
    far = rows_of("up", ORESAT, unset | {"path.altitude": "1 AU"})
    assert far["receiver_sky_temperature"]["design"] == pytest.approx(space, abs=1e-3)
    slant = {"path.altitude": None, "path.body_radius": None, "path.range": "1454.434 km"}
    by_range = rows_of("up", ORESAT, unset | slant)["receiver_sky_temperature"]["design"]
    assert by_range == pytest.approx(kelvins["design"], rel=1e-5)


@pytest.mark.parametrize("gain_db", [15, 20, 30, 45])
@pytest.mark.parametrize("altitude", [5e5, 2e7, 3.6e7, 3.8e8, 1e10])
def test_the_earths_share_is_near_that_of_an_evenly_lit_aperture(gain_db, altitude):
    angles = np.linspace(1e-12, math.asin(6.378e6 / (6.378e6 + altitude)), 20_001)
    gain = 10 ** (gain_db / 10)
    x = math.sqrt(gain) * np.sin(angles)
    weights = gain * (2 * j1(x) / x) ** 2 * np.sin(angles) * np.cos(angles) / 2
    true = np.sum((weights[1:] + weights[:-1]) / 2 * np.diff(angles))
    model = radio.share_on_sphere(FLOATS, gain_db=gain_db, altitude=altitude, radius=6.378e6)
    assert 0.999 <= model / true <= 1.2


@pytest.mark.parametrize(
    ("more", "warned"),
    [({}, True), ({"uplink.path.rain": "2 dB"}, False), ({"uplink.frequency": "2.1 GHz"}, False)],
)
def test_rain_on_the_downlink_alone_is_warned_of(more, warned):
    wet = {"path.rain": "3 dB", "frequency": "8.42 GHz", "uplink.frequency": "7.17 GHz"}
    notes = budget("mars-express-uplink", settings=wet | more).notes
    assert any("give uplink.path.rain" in note for note in notes) == warned
