"""Losses that add noise, and the warnings of noise that is missing."""

import math

import pytest

from codegain.link.questions import budget
from codegain.support.errors import InputError

DOWNLINK = {
    "frequency": "8.2 GHz",
    "transmitter": {"power": "2 W", "antenna_gain": "16 dBi"},
    "path": {"altitude": "525 km", "elevation": "5 deg", "zenith_attenuation": "0.05 dB"},
    "receiver": {"antenna_gain": "48 dBi", "line_loss": "0.2 dB", "lna_temperature": "50 K"},
    "data": {"bit_rate": "10 Mbit/s", "required_ebn0": "5 dB"},
}
GIVEN = {"receiver": None, "receiver.antenna_gain": "48 dBi"}


def warnings(settings, **question):
    notes = budget(DOWNLINK, settings=settings, **question).notes
    return " ".join(note for note in notes if note.startswith("Warning"))


@pytest.mark.parametrize(
    "settings",
    [
        {"path.rain": "3 dB"},
        {"path.losses.rain": "3 dB"},
        {"path.losses.HeavyRain": "3 dB"},
        {"path.losses.rain_and_scintillation": "3 dB"},
        {"path.losses.rain_fade": "1 dB", "path.losses.clouds": "1 dB", "path.rain": "1 dB"},
        {"path.losses.gaseous": "2 dB", "receiver.losses.fog": "1 dB"},
    ],
)
def test_an_absorbing_loss_costs_signal_and_adds_noise(lines, settings):
    clear, wet = lines(source=DOWNLINK), lines(settings, DOWNLINK)
    assert wet["system_temperature"]["design"] == pytest.approx(211.48, abs=0.005)
    cost = 3 + 10 * math.log10(211.482 / clear["system_temperature"]["design"])
    assert clear["data_margin"]["design"] - wet["data_margin"]["design"] == pytest.approx(
        cost, abs=1e-4
    )
    assert ("rain_loss" in wet) == ("path.rain" in settings)
    assert not warnings(settings)


@pytest.mark.parametrize(
    ("name", "warned"),
    [
        ("path.losses.terrain", True),
        ("path.losses.excess", True),
        ("path.losses.fade_margin", True),
        ("path.losses.atmospheric_scintillation", False),
        ("path.losses.atmospheric_turbulence", False),
        ("path.losses.rain_depolarization", False),
        ("path.losses.ionosphere", False),
        ("transmitter.losses.rain", True),
        ("receiver.losses.circuit", True),
        ("receiver.losses.gasket", True),
        ("receiver.losses.implementation", False),
    ],
)
def test_another_loss_adds_no_noise_and_an_unknown_one_says_so(lines, name, warned):
    settings = {name: "3 dB"}
    assert (
        lines(settings, DOWNLINK)["system_temperature"]
        == lines(source=DOWNLINK)["system_temperature"]
    )
    assert ("adds no noise" in warnings(settings)) == warned


@pytest.mark.parametrize(("attenuation", "published"), [(0.2, 22.7), (1.2, 18.9)])
def test_pratt_and_allnutts_link_in_clear_sky_and_in_rain(lines, attenuation, published):
    """Satellite Communications, 3rd ed., Examples 4.6 and 4.7, second-hand.

    The figure in rain is as the program link-budget corrects it. The book has no background.
    """
    link = {
        "frequency": "4 GHz",
        "transmitter": {"eirp": "34 dBW"},
        "path": {
            "range": "40000 km",
            "elevation": "90 deg",
            "zenith_attenuation": "0.2 dB",
            "rain": f"{attenuation - 0.2} dB",
            "background_temperature": "0 K",
        },
        "receiver": {"antenna_gain": "49.2 dBi", "lna_temperature": "45 K"},
        "data": {"bit_rate": "30 Mbit/s", "required_ebn0": "0 dB"},
    }
    assert lines(source=link)["ebn0"]["design"] == pytest.approx(published, abs=0.1)


def test_the_tolerance_of_rain_moves_its_loss_and_its_noise_as_one(lines):
    def margin(rain):
        return lines({"path.rain": rain}, DOWNLINK)["data_margin"]

    both = margin({"design": "1 dB", "adverse": "4 dB"})
    assert [both["adverse"], both["rss"]] == pytest.approx([margin("4 dB")["design"]] * 2)


def test_rain_is_given_once():
    with pytest.raises(InputError, match="same thing twice"):
        budget(DOWNLINK, settings={"path.rain": "1 dB", "path.losses.rain_loss": "1 dB"})


@pytest.mark.parametrize("question", [{}, {"sweep": "path.rain=1,2 dB"}])
@pytest.mark.parametrize(
    ("key", "value"), [("system_temperature", "300 K"), ("g_over_t", "20 dB/K")]
)
def test_a_given_temperature_is_said_to_include_the_rain(key, value, question):
    receiver = GIVEN if key != "g_over_t" else {"receiver": None}
    settings = receiver | {f"receiver.{key}": value, "path.rain": "3 dB"}
    note = f"receiver.{key} is taken to include the noise of the atmosphere and path.rain."
    assert note in budget(DOWNLINK, settings=settings, **question).notes


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"frequency": "401.5 MHz"}, "leaves out man-made noise"),
        ({"frequency": "436 MHz", "receiver.sky_temperature": "9 K"}, "about 20 to 85 K"),
        ({"frequency": "146 MHz", "receiver.sky_temperature": "50 K"}, "leaves out galactic"),
        ({"receiver.antenna_gain": "7 dBi"}, "so wide a beam"),
        ({"receiver.beamwidth": "30 deg", "receiver.pointing_error": "1 deg"}, "so wide a beam"),
        ({"transmitter.antenna_gain": "60 dBi"}, "on a craft"),
        ({"receiver.losses.cable": "1 dB"}, "count it in receiver.line_loss"),
        ({"data.losses.rain": "1 dB"}, "data.losses.rain adds no noise"),
        ({"path.losses.other": "0.3 dB"}, "adds no noise"),
        (GIVEN | {"receiver.system_temperature": "80 K", "path.rain": "3 dB"}, "cannot include"),
    ],
)
def test_missing_noise_is_named(settings, words):
    assert words in warnings(settings)
    assert warnings(settings, sweep="data.bit_rate=1,2,3 kbps").count(words) == 1


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"frequency": "401.5 MHz", "receiver.sky_temperature": "400 K"},
        {"receiver.antenna_gain": "7 dBi", "path.background_temperature": "290 K"},
        {"path.losses.other": "0.05 dB"},
    ],
)
def test_noise_that_is_counted_or_small_gets_no_warning(settings):
    assert not warnings(settings)
