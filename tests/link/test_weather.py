"""The ITU's weather. Every test that needs itur is here, since it takes seconds to load."""

import math
import sys

import numpy as np
import pytest

from codegain.link import itu
from codegain.link.questions import budget
from codegain.support.errors import CodegainError, InputError

LONDON = {
    "frequency": "29 GHz",
    "site": {"latitude": "51.5 deg", "longitude": "-0.14 deg", "height": "31.382984 m"},
    "transmitter": {"eirp": "52 dBW"},
    "path": {"range": "38000 km", "elevation": "31.07699124 deg", "availability": "99.9 %"},
    "receiver": {"diameter": "1 m", "efficiency": "65 %", "lna_temperature": "100 K"},
    "data": {"bit_rate": "10 Mbit/s", "required_ebn0": "4 dB"},
}

# ITU-R's validation examples for P.618-13. Latitude, longitude, height in m, elevation and tilt;
# then the rain's loss at 14.25 and 29 GHz, exceeded for 1, 0.1, 0.01 and 0.001% of the year.
RAIN = {
    (51.5, -0.14, 31.38, 31.07699, 0): (
        0.495, 2.186, 6.798, 14.9, 2.208, 8.57, 23.444, 45.199
    ),
    (33.94, 18.43, 0.0, 46.35969, 0): (
        0.421, 1.913, 5.942, 12.982, 1.961, 7.808, 21.249, 40.681
    ),
    (22.9, -43.23, 0.0, 22.27833, 0): (
        1.707, 8.272, 18.944, 29.912, 6.813, 29.319, 59.626, 83.6
    ),
    (25.78, -80.22, 8.62, 52.67898, 0): (
        1.437, 6.297, 16.43, 29.931, 6.655, 25.563, 58.474, 93.396
    ),
    (28.717, 77.3, 209.38, 48.24117, 90): (
        1.274, 5.486, 14.872, 28.236, 5.888, 22.226, 52.834, 87.962
    ),
    (3.133, 101.7, 51.25, 85.8046, 90): (
        2.001, 11.001, 21.611, 28.82, 10.213, 48.82, 83.379, 96.675
    ),
    (9.05, 38.7, 2539.86, 20.14336, 90): (
        1.012, 5.881, 12.29, 17.442, 3.702, 19.239, 35.97, 45.674
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", RAIN)
def test_the_itus_rain_cases(lines, case):
    north, east, height, elevation, tilt = case
    place = {
        "site": {"latitude": f"{north} deg", "longitude": f"{east} deg", "height": f"{height} m"},
        "path": {"elevation": f"{elevation} deg", "polarisation_tilt": f"{tilt} deg"},
    }
    found = [
        lines(place | {"frequency": frequency, "path.availability": f"{share} %"}, LONDON)
        for frequency in ("14.25 GHz", "29 GHz")
        for share in (99, 99.9, 99.99, 99.999)
    ]
    assert [each["rain_loss"]["design"] for each in found] == pytest.approx(RAIN[case], abs=0.02)


@pytest.mark.parametrize(("north", "east", "gigahertz"), [(3.1, 101.7, 50), (51.5, 0, 8.2)])
def test_one_call_serves_every_elevation(north, east, gigahertz):
    import itur

    degrees = np.array(
        [5, 24.99, 25, 25.01, 89.98, 90, *np.random.default_rng(1).uniform(5, 90, 200)]
    )
    place = math.radians(north), math.radians(east), None
    given = itu.Conditions(*place, gigahertz * 1e9, 0.9995, math.pi / 4, 3 * math.sqrt(0.5))
    itu.losses(given, 1)
    calls = itu._at_every_elevation.cache_info().misses
    found = [itu.losses(given, math.radians(each)).total for each in degrees]
    assert itu._at_every_elevation.cache_info().misses == calls
    with itu._itur():
        direct = itur.atmospheric_attenuation_slant_path(north, east, gigahertz, degrees, 0.05, 3)
    assert found == pytest.approx(direct.value, rel=1e-4)


def test_what_absorbs_adds_noise_and_scintillation_does_not(lines):
    table = {name: row["design"] for name, row in lines(source=LONDON).items()}
    absorbed = table["gas_loss"] + table["cloud_loss"] + table["rain_loss"]
    assert absorbed < table["path_atmosphere_loss"] < absorbed + table["scintillation_loss"]
    passed = 10 ** (-absorbed / 10)
    assert table["system_temperature"] == pytest.approx(100 + 275 * (1 - passed) + 2.725 * passed)


def test_the_footnote_names_the_revisions(lines):
    assert "ITU-R P.618-13, P.676-12" in lines(source=LONDON)["rain_loss"]["source"]


def test_solving_gives_the_share_of_the_year_for_which_the_link_closes(lines):
    table = lines(source=LONDON, solve="path.availability")
    share = table["availability"]["design"]
    assert 95 < share < 99.999
    assert 0 <= table["data_margin"]["design"] < 0.005
    assert not budget(LONDON, settings={"path.availability": f"{share + 0.0001} %"}).ok


def test_a_station_supplies_the_site(lines):
    station = {"site": None, "receiver": None, "receiver.station": "DSS-36", "frequency": "32 GHz"}
    table = lines(station | {"path.availability": "95 %"}, LONDON)
    assert "latitude -35.3951 deg" in table["rain_loss"]["source"]


def test_an_uplink_has_the_weather_of_its_own_frequency_and_none_of_its_noise(lines):
    uplink = {
        "frequency": "14.25 GHz",
        "transmitter": {"power": "10 W", "diameter": "1 m", "efficiency": "65 %"},
        "receiver": {
            "antenna_gain": "30 dBi",
            "sky_temperature": "290 K",
            "lna_temperature": "99 K",
        },
        "data": LONDON["data"],
    }
    rows = budget(LONDON | {"uplink": uplink}).rows
    up = {row["line"]: row["design"] for row in rows if row["link"] == "up"}
    down = lines({"frequency": "14.25 GHz"}, LONDON)
    assert up["path_atmosphere_loss"] == down["path_atmosphere_loss"]["design"]
    assert up["system_temperature"] == 389


def test_a_clear_sky_g_over_t_is_warned_of():
    report = budget(LONDON, settings={"receiver": None, "receiver.g_over_t": "25 dB/K"})
    assert "not added to a G/T" in report.notes[-1]


def test_weather_that_may_be_counted_twice_is_warned_of():
    report = budget(LONDON, settings={"path.losses.rain_fade": "3 dB"})
    assert "path.losses.rain_fade may repeat" in report.notes[-1]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"site": None}, "needs site.latitude"),
        ({"path.availability": "90 %"}, "from 95 % to 99.999 %"),
        ({"path.availability": 99.9}, "percentage"),
        ({"frequency": "437 MHz"}, "from 1 to 55 GHz"),
        ({"path.elevation": "4 deg"}, "at least 5 deg"),
        ({"path.rain": "1 dB"}, "same thing twice"),
        ({"path.losses.scintillation": "1 dB"}, "same thing twice"),
        ({"site.latitude": "-90 deg"}, "maps have no value"),
        ({"site.latitude": "90 deg", "site.height": None}, "maps have no value"),
    ],
)
def test_outside_the_models_it_is_refused(lines, settings, words):
    with pytest.raises(CodegainError, match=words):
        lines(settings, LONDON)


def test_without_itur_one_line_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "itur", None)
    with pytest.raises(InputError, match=r'pip install "\.\[itu\]"'):
        budget(LONDON, settings={"frequency": "21.5 GHz"})
