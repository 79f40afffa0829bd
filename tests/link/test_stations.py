"""The DSN's stations against the handbook's figures, and users' own stations from a file."""

import math

import pytest

from codegain.link.budget import build_budget
from codegain.link.document import read_document
from codegain.link.dsn import dsn_stations
from codegain.link.ground import lowest_elevation, site_of
from codegain.link.questions import budget
from codegain.support.errors import InputError

OWN = """format = 1
[Svalbard]
latitude = "78.23 deg"
longitude = "15.41 deg"
diameter = "7.3 m"
source = "Site survey"

[Svalbard.receive.X]
frequencies = ["8 GHz", "8.5 GHz"]
frequency = "8 GHz"
elevations = ["10 deg", "30 deg", "90 deg"]
antenna_gain = { design = "53 dBi", adverse_by = "0.5 dB" }
microwave_temperature = ["90 K", "70 K", "64 K"]
zenith_attenuation = "0.05 dB"

[Svalbard.receive.S]
frequencies = ["2.2 GHz", "2.3 GHz"]
g_over_t = "19 dB/K"

[Svalbard.receive.warm]
frequencies = ["8 GHz", "8.5 GHz"]
antenna_gain = "52 dBi"
system_temperature = "200 K"

[Svalbard.transmit.S]
frequencies = ["2025 MHz", "2120 MHz"]
antenna_gain = "41 dBi"
"""


def dsn(name, elevation=90, weather=25, frequency="8.42 GHz"):
    path = {"elevation": f"{elevation} deg", "weather": f"{weather} %"}
    return {"receiver": None, "receiver.station": name, "path": path, "frequency": frequency}


@pytest.fixture
def own(tmp_path):
    def settings(text=OWN):
        (tmp_path / "stations.toml").write_text(text)
        return {
            "receiver": None,
            "receiver.station": "svalbard",
            "site.stations": str(tmp_path / "stations.toml"),
            "path.elevation": "20 deg",
        }

    return settings


KA = dsn("DSS-36", 20, 90, "32 GHz") | {"path.background_temperature": "0 K"}
JUNO = dsn("DSS-26", 59.65, 90, "8404.135802 MHz")


@pytest.mark.parametrize(
    ("settings", "line", "published"),
    [
        (dsn("DSS-14"), "receiver_sky_temperature", 5.04),
        (dsn("DSS-43"), "receiver_sky_temperature", 5.39),
        (dsn("DSS-63"), "receiver_sky_temperature", 5.27),
        (dsn("DSS-14"), "system_temperature", 16.69),
        (dsn("DSS-43"), "system_temperature", 17.49),
        (dsn("DSS-63"), "system_temperature", 16.73),
        (dsn("DSS-26"), "system_temperature", 21.33),
        (dsn("DSS-35"), "system_temperature", 20.09),
        (dsn("DSS-34"), "system_temperature", 21.25),
        (KA, "path_atmosphere_loss", 1.123),
        (KA, "receiver_sky_temperature", 63.214),
        (JUNO, "receiver_antenna_gain", 68.26),
        (JUNO, "receiver_microwave_temperature", 16.33),
    ],
)
def test_the_handbooks_own_values(lines, settings, line, published):
    """810-005, modules 101, 104 and 105, and DESCANSO Article 16; all second-hand."""
    assert lines(settings)[line]["design"] == pytest.approx(published, abs=0.01)


def test_junos_pt_n0_from_the_stations_name_elevation_and_weather(lines):
    """DESCANSO Article 16, second-hand. Its totals are of means."""
    craft = {"transmitter": None, "transmitter.eirp": "87.37 dBm", "path.range": "474560000 km"}
    losses = {"receiver.losses": {"pointing": "0.1 dB", "polarisation": "0.05 dB"}}
    pt_n0 = lines(JUNO | craft | losses)["pt_n0"]
    assert [pt_n0["design"], pt_n0["mean"]] == pytest.approx([55.9, 55.9], abs=0.2)


def test_the_elevations_tolerance_moves_the_gain_and_the_noise(lines):
    toleranced = {"path.elevation": {"design": "30 deg", "adverse": "8 deg"}}
    both, low = lines(dsn("DSS-63") | toleranced), lines(dsn("DSS-63", 8))
    for line in ("receiver_antenna_gain", "receiver_microwave_temperature", "system_temperature"):
        assert both[line]["adverse"] == pytest.approx(low[line]["adverse"])


def test_s_band_and_its_set_ups(lines):
    def kelvins(name, more):
        return lines(dsn(name, frequency="2295 MHz") | more)

    assert kelvins("DSS-34", {})["system_temperature"]["design"] == pytest.approx(27.79, abs=0.01)
    own = [
        kelvins("DSS-14", more)["receiver_microwave_temperature"]["design"]
        for more in ({}, {"receiver.configuration": "Non diplexed"})
    ]
    assert own == pytest.approx([15.86, 12.22], abs=0.005)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (dsn("DSS-14", frequency="32 GHz"), "2.3 GHz and 8.2 to 8.6 GHz; give receiver.ant"),
        (dsn("DSS-26", 30, 99, "32 GHz"), "from 0 % to 90 %.*give path.zenith_attenuation"),
        (dsn("DSS-14", 30, 90, "2.29 GHz"), "must be 25 %.*give path.zenith_attenuation"),
        (dsn("DSS-34", 30, 0, "26 GHz"), "from 25 % to 99 %"),
        (dsn("DSS-14", frequency="15 GHz"), "no figure for path.zenith_attenuation"),
        (dsn("DSS-14", 5.5), "from 6 to 90 deg.*give receiver.antenna_gain"),
        (dsn("DSS-14") | {"receiver.configuration": "S/X"}, "in this set-up; give receiver.ant"),
        (dsn("DSS-14") | {"receiver.configuration": "maser"}, "has X-only, S/X"),
        (dsn("DSS-14") | {"path.weather": None}, "needs path.weather or path.availability"),
    ],
)
def test_what_is_not_known_is_refused_with_the_key_that_supplies_it(lines, settings, words):
    with pytest.raises(InputError, match=words):
        lines(settings)


def test_each_station_stands_at_its_complex():
    complexes = {"Goldstone": (35.4, -116.9), "Canberra": (-35.4, 149), "Madrid": (40.4, -4.25)}
    for station in dsn_stations().values():
        place = tuple(map(math.degrees, station.site[:2]))
        name = station.climates[0].source.partition(",")[0]
        assert place == pytest.approx(complexes[name], abs=0.1)


def built(plain, settings):
    document = read_document(plain)
    for key, value in settings.items():
        document.set(key, value)
    return build_budget(document)


def test_the_site_and_the_lowest_elevation(plain, own):
    place = {"site": {"latitude": "10 deg", "longitude": "20 deg"}}
    assert site_of(built(plain, {})) is None
    assert site_of(built(plain, dsn("DSS-43"))).height == 688.867
    assert site_of(built(plain, dsn("DSS-43") | place))[:3] == (math.pi / 18, math.pi / 9, None)
    air = {"path.elevation": "30 deg", "path.zenith_attenuation": "0.1 dB"}
    lowest = [lowest_elevation(built(plain, each)) for each in ({}, air, dsn("DSS-43"), own())]
    assert list(map(math.degrees, lowest)) == pytest.approx([0, 5, 6, 10])


def test_a_users_station_equals_its_figures_typed_in(lines, own):
    gain = 53 + 20 * math.log10(8.4 / 8)
    typed = {
        "receiver": None,
        "receiver.antenna_gain": {"design": f"{gain} dBi", "adverse_by": "0.5 dB"},
        "receiver.microwave_temperature": "80 K",
        "path": {"elevation": "20 deg", "zenith_attenuation": "0.05 dB"},
    }
    table, same = lines(own()), lines(typed)
    for column in ("design", "adverse", "mean"):
        assert table["pt_n0"][column] == pytest.approx(same["pt_n0"][column])
    assert "Site survey" in table["receiver_antenna_gain"]["source"]


def test_a_users_station_by_its_g_over_t_or_its_system_temperature(lines, own):
    assert lines(own() | {"frequency": "2.25 GHz"})["g_over_t"]["design"] == 19
    warm = lines(own() | {"receiver.configuration": "warm"})
    assert warm["g_over_t"]["design"] == pytest.approx(52 - 10 * math.log10(200))


def test_the_file_is_found_beside_the_budget_and_read_afresh(tmp_path):
    text = """format = 1
    frequency = "2.25 GHz"
    transmitter = { eirp = "10 dBW" }
    path = { range = "1000 km", elevation = "20 deg" }
    site = { stations = "stations.toml" }
    receiver = { station = "Svalbard" }
    data = { bit_rate = "1 kbit/s", required_ebn0 = "3 dB" }
    """
    (tmp_path / "link.toml").write_text(text)
    for figure in (19, 21):
        (tmp_path / "stations.toml").write_text(OWN.replace("19 dB/K", f"{figure} dB/K"))
        rows = budget(tmp_path / "link.toml").rows
        assert [row["design"] for row in rows if row["line"] == "g_over_t"] == [figure]


@pytest.mark.parametrize(
    ("old", "new", "settings", "words"),
    [
        ("format = 1", "", {}, "format version is missing"),
        ("diameter", "diametre", {}, "did you mean diameter"),
        ('longitude = "15.41 deg"', "", {}, "both its latitude and its longitude"),
        ('"78.23 deg"', "78.23", {}, "Svalbard.latitude has no unit"),
        ('"90 K", ', "", {}, "one plain value for each"),
        ('"10 deg", "30 deg"', '"30 deg", "10 deg"', {}, "must rise"),
        ("[Svalbard.transmit.S]", "[Svalbard.transmit]", {}, "under the name of a band"),
        ('g_over_t = "19', 'antenna_gain = "1 dB"\ng_over_t = "19', {}, "keep one"),
        ("", "", {"path.elevation": "7 deg"}, "from 10 to 90 deg"),
        ("", "", {"path.weather": "90 %"}, "no figures by weather"),
        ("", "", {"frequency": "26 GHz"}, "give receiver.antenna_gain"),
        ("", "", {"receiver.station": "Troll"}, "choose from Svalbard, DSS-14"),
        ("", "", {"frequency": "2.25 GHz", "receiver.in_beam": "moon"}, "already counts"),
        ('zenith_attenuation = "0.05 dB"', "", {}, "needs path.zenith_attenuation"),
    ],
)
def test_a_fault_in_a_users_station_is_named(lines, own, old, new, settings, words):
    with pytest.raises(InputError, match=words):
        lines(own(OWN.replace(old, new)) | settings)


UPLINK = {
    "frequency": "7.17 GHz",
    "transmitter": {"power": "20 kW"},
    "receiver": {"antenna_gain": "40 dBi", "lna_temperature": "200 K"},
    "data": {"bit_rate": "1 kbit/s", "required_ebn0": "9.6 dB"},
}


def of_the_uplink(plain, settings):
    rows = budget(plain | {"uplink": UPLINK}, settings=settings).rows
    return {row["line"]: row["design"] for row in rows if row["link"] == "up"}


@pytest.mark.parametrize(("name", "gain"), [("DSS-35", 66.99), ("DSS-34", 66.8), ("DSS-43", 72.2)])
def test_the_station_sends_the_uplink_through_its_weather(plain, name, gain):
    table = of_the_uplink(plain, dsn(name, 30, 90))
    assert table["eirp"] == pytest.approx(10 * math.log10(20e3) + gain)
    assert table["path_atmosphere_loss"] == pytest.approx(2 * 0.057)
    assert table["system_temperature"] == pytest.approx(202.7, abs=0.1)


def test_a_transmit_gain_is_a_users_own_or_is_refused(plain, own):
    s_band = {"uplink.frequency": "2.1 GHz"}
    assert of_the_uplink(plain, own() | s_band)["transmitter_antenna_gain"] == 41
    with pytest.raises(InputError, match=r"give uplink\.transmitter\.antenna_gain"):
        of_the_uplink(plain, dsn("DSS-35") | s_band)


def test_a_zenith_attenuation_of_each_link_takes_the_place_of_the_weather(plain):
    own = {"path.weather": None, "path.zenith_attenuation": "0.1 dB"}
    with pytest.raises(InputError, match=r"or else uplink\.path\.zenith_attenuation"):
        of_the_uplink(plain, dsn("DSS-35", 30) | own)
    own["uplink.path.zenith_attenuation"] = "0.2 dB"
    table = of_the_uplink(plain, dsn("DSS-35", 30) | own)
    assert table["path_atmosphere_loss"] == pytest.approx(0.4)


def test_the_stations_weather_is_not_given_again_on_the_uplink(plain):
    with pytest.raises(InputError, match="say the same thing twice"):
        of_the_uplink(plain, dsn("DSS-35") | {"uplink.path.losses.atmosphere": "1 dB"})


def test_a_derived_figure_says_so(lines):
    table = lines(dsn("DSS-34", frequency="2295 MHz"))
    assert "derived from" in table["receiver_microwave_temperature"]["source"]
    assert "derived from" not in table["receiver_antenna_gain"]["source"]
