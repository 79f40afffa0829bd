"""Each way of giving a line, against arithmetic written out separately here."""

import math

import numpy as np
import pytest
from scipy.special import j0, j1

from codegain.link.questions import budget

CARRIER = {
    "carrier.subcarrier": "sine",
    "carrier.peak_index": "1.2 rad",
    "carrier.two_sided_loop_bandwidth": "10 Hz",
    "carrier.required_snr": "10 dB",
}
STATION = {
    "receiver": None,
    "receiver.station": "DSS-43",
    "path.elevation": "30 deg",
    "path.weather": "99 %",
}


def db(ratio):
    return 10 * math.log10(ratio)


def near(value):
    return pytest.approx(value, abs=1e-7)


def design(table, *names):
    values = [table[name]["design"] for name in names]
    return values if len(values) > 1 else values[0]


def test_the_margin_is_the_friis_equation_over_ktb(lines):
    watts = 20 * 1e4 * 10**6.8 * (299_792_458 / 8.4e9 / (4 * math.pi * 1.5 * 149_597_870_700)) ** 2
    assert design(lines(), "data_margin") == near(db(watts / (1.380649e-23 * 30 * 1e4)) - 2.5)


@pytest.mark.parametrize(
    "settings",
    [
        {"transmitter": None, "transmitter.eirp": "200 kW"},
        {"receiver": None, "receiver.g_over_t": f"{68 - db(30)} dB/K"},
        {"receiver.system_temperature": f"{db(30)} dBK"},
        {"path.range": None, "path.altitude": "1.5 AU", "path.elevation": "90°"},
        {
            "transmitter.antenna_gain": None,
            "transmitter.efficiency": "25 %",
            "transmitter.diameter": f"{200 * 299_792_458 / 8.4e9 / math.pi} m",
        },
    ],
)
def test_other_ways_to_say_the_same_link(lines, settings):
    assert design(lines(settings), "data_margin") == near(design(lines(), "data_margin"))


def test_a_receiver_chain_is_referred_to_the_lna(lines):
    chain = {
        "system_temperature": None,
        "sky_temperature": "10 K",
        "line_loss": "0.5 dB",
        "lna_noise_figure": "0.6 dB",
        "lna_gain": "20 dB",
        "second_stage_noise_figure": "10 dB",
    }
    passed = 10**-0.05
    kelvins = 10 * passed + 290 * (1 - passed) + 290 * (10**0.06 - 1) + 290 * 9 / 100
    table = lines({"receiver": chain})
    assert design(table, "system_temperature", "g_over_t") == near([kelvins, 67.5 - db(kelvins)])


def test_weather_costs_a_station_twice(lines):
    table = lines(STATION)
    passed = 10 ** (-0.132 * 2 / 10)
    kelvins = 12.09 + 6.76 * math.exp(-0.07 * 30)
    kelvins += (255 + 25 * 0.99) * (1 - passed) + 2.725 * passed
    gain = 74.63 - 0.0003 * (30 - 41.53) ** 2 + 2 * db(8400 / 8420)
    assert design(table, "path_atmosphere_loss", "g_over_t") == near([0.264, gain - db(kelvins)])
    assert "810-005" in table["receiver_antenna_gain"]["source"]


@pytest.mark.parametrize(
    ("key", "line", "text", "value"),
    [
        ("receiver.antenna_gain", "receiver_antenna_gain", "74 dBi", 74),
        ("receiver.microwave_temperature", "receiver_microwave_temperature", "15 K", 15),
        ("path.zenith_attenuation", "zenith_attenuation", "0.2 dB", 0.2),
        ("path.atmosphere_temperature", "atmosphere_temperature", "260 K", 260),
        ("path.background_temperature", "background_temperature", "9 K", 9),
    ],
)
def test_a_built_in_number_says_how_to_override_it(lines, key, line, text, value):
    built_in, overridden = lines(STATION), lines(STATION | {key: text})
    assert f"set {key} to override" in built_in[line]["source"]
    assert (overridden[line]["design"], overridden[line]["source"]) == (value, "")
    assert design(overridden, "pt_n0") != design(built_in, "pt_n0")


def test_pointing_half_a_beamwidth_off_costs_3_db(lines):
    half_beam = 35 * 299_792_458 / 8.4e9 / 70
    table = lines(STATION | {"receiver.pointing_error": f"{half_beam} deg"})
    assert design(table, "receiver_pointing_loss") == near(3)
    assert design(table, "pt_n0") == near(design(lines(STATION), "pt_n0") - 3)


def test_axial_ratios_give_oresat_its_polarisation_loss_at_the_worst_angle(lines):
    loss = lines({"transmitter.axial_ratio": "1 dB", "receiver.axial_ratio": "1 dB"})
    loss = loss["path_polarisation_loss"]
    assert (loss["adverse"], loss["favourable"]) == pytest.approx((0.057438, 0), abs=1e-6)


def test_a_sine_subcarrier_with_ranging(lines):
    table = lines(CARRIER | {"carrier.ranging_peak_index": "0.4 rad"})
    left = design(table, "pt_n0") + 2 * db(j0(0.4))
    assert design(table, "carrier_margin") == near(left + 2 * db(j0(1.2)) - 10 - 10)
    assert design(table, "data_margin") == near(left + db(2 * j1(1.2) ** 2) - 40 - 2.5)


def test_an_rms_index_and_a_one_sided_bandwidth_are_converted(lines):
    other = {
        "carrier.subcarrier": "sine",
        "carrier.rms_index": f"{1.2 / math.sqrt(2)} rad",
        "carrier.one_sided_loop_bandwidth": "5 Hz",
        "carrier.required_snr": "10 dB",
    }
    names = "carrier_margin", "data_margin"
    assert design(lines(other), *names) == near(design(lines(CARRIER), *names))


def test_the_best_data_power_may_lie_inside_the_limits_of_the_index(lines):
    index = {"design": "1.7 rad", "min": "1.6 rad", "max": "2.1 rad"}
    loss = lines(CARRIER | {"carrier.peak_index": index})["modulation_loss"]
    losses = -10 * np.log10(2 * j1(np.linspace(1.6, 2.1, 50_001)) ** 2)
    assert [loss["adverse"], loss["favourable"]] == near([losses.max(), losses.min()])


def test_mean_and_variance_agree_with_drawing_the_lines_at_random(lines):
    limits = {"design": "1 dB", "adverse": "4 dB", "favourable": "0 dB"}
    shapes = ("triangular", "uniform", "gaussian")
    margin = lines({f"path.losses.{each}": limits | {"distribution": each} for each in shapes})
    rng, size = np.random.default_rng(1), 400_000
    losses = rng.triangular(0, 1, 4, size) + rng.uniform(0, 4, size) + rng.normal(2, 4 / 6, size)
    drawn = design(lines(), "data_margin") - losses
    assert margin["data_margin"]["mean"] == pytest.approx(drawn.mean(), abs=0.01)
    assert margin["data_margin"]["variance"] == pytest.approx(drawn.var(), rel=0.01)


def test_one_input_behind_two_lines_counts_as_one_tolerance(lines):
    def margin(zenith):
        own = {"receiver.antenna_gain": "74 dBi", "receiver.microwave_temperature": "12 K"}
        return lines(STATION | own | {"path.zenith_attenuation": zenith})["data_margin"]

    both = margin({"design": "0.1 dB", "adverse": "0.3 dB", "distribution": "uniform"})
    drop = margin("0.1 dB")["design"] - margin("0.3 dB")["design"]
    assert [both["variance"], both["rss"]] == near([drop**2 / 12, both["design"] - drop])


def test_the_scheme_gives_the_required_ebn0_and_says_how(lines):
    table = lines({"data": {"scheme": "uncoded", "ber": 1e-5, "required_ebn0": None}})
    assert design(table, "required_ebn0") == pytest.approx(9.587858, abs=1e-6)
    assert "uncoded at ber = 1e-5, exact" in table["required_ebn0"]["source"]


def test_a_bound_on_the_ebn0_bounds_the_margin_the_other_way(lines):
    table = lines({"data": {"scheme": "ccsds-conv", "ber": 1e-7, "required_ebn0": None}})
    assert [table[name]["kind"] for name in ("required_ebn0", "data_margin")] == [
        "upper-bound",
        "lower-bound",
    ]


def test_symbol_rate_and_bandwidth(lines):
    def rates(settings):
        return design(lines(settings), "symbol_rate", "bandwidth")

    symbols = 1e4 * 2 * 10232 / 8920
    coded = {"data.scheme": "ccsds-concatenated"}
    assert rates(coded) == pytest.approx([symbols, 2 * symbols])
    shaped = coded | {"data.modulation": "QPSK", "data.roll_off": 0.35}
    assert rates(shaped) == pytest.approx([symbols, 1.35 * symbols / 2])
    subcarrier = coded | CARRIER | {"carrier.subcarrier_frequency": "100 kHz"}
    assert rates(subcarrier) == pytest.approx([symbols, 2e5 + 2 * symbols])


@pytest.mark.parametrize(
    ("policy", "failure"),
    [
        ({"margin": "2.76 dB"}, None),
        ({"margin": "2.762 dB"}, "data margin (design) is 2.76147 dB and needs 2.762 dB"),
        ({"name": "ESA"}, "data margin (design) is 2.76 dB and needs 3 dB"),
        ({"sigma": 7}, None),
        ({"sigma": 8}, "carrier margin (mean − 8σ)"),
        ({"sigma": 3, "sigma_margin": "2 dB"}, "data margin (mean − 3σ) is 1.62 dB"),
        ({"rss_margin": "2 dB"}, "data margin (RSS) is 1.81 dB"),
        ({"adverse_margin": "1 dB"}, "data margin (adverse) is 0.87 dB"),
        ({"bandwidth": "4 kHz"}, "bandwidth is 4588.34 Hz and may be 4000 Hz"),
    ],
)
def test_a_policy_names_the_criterion_that_fails(policy, failure):
    report = budget("mars-express", settings={"policy": policy})
    assert report.ok == (failure is None)
    assert (failure or "The link closes") in report.notes[0]
