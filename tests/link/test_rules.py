import re

import pytest

from codegain.link.questions import budget
from codegain.support.errors import InputError

GAIN = "transmitter.antenna_gain"
STATION = {
    "receiver": None,
    "receiver.station": "DSS-14",
    "path.elevation": "30 deg",
    "path.weather": "25 %",
}
CARRIER = {
    "carrier.subcarrier": "square",
    "carrier.peak_index": "1 rad",
    "carrier.two_sided_loop_bandwidth": "10 Hz",
    "carrier.required_snr": "10 dB",
}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"frequency": 8.4}, "frequency has no unit: add Hz"),
        ({"path.losses.rain": "3 dBm"}, "path.losses.rain must be a ratio in dB"),
        ({"path.losses.rain": "-3 dB"}, "path.losses.rain must not be negative"),
        ({"receiver.antena_gain": "3 dBi"}, "did you mean receiver.antenna_gain?"),
        ({"receiver.noise_temperature": "3 K"}, "did you mean receiver.system_temperature?"),
        ({"receiver.elevation": "3 deg"}, "did you mean path.elevation?"),
        ({"path.rain_loss": "3 dB"}, "did you mean path.rain?"),
        ({"path.losses": "3 dB"}, "path.losses must name each loss"),
        ({"path.elevation": "-1 deg"}, "path.elevation is below the horizon"),
        ({"path.elevation": "91 deg"}, "path.elevation must be from 0 deg to 90 deg"),
        ({"transmitter.power": "0 W"}, "transmitter.power must be above zero"),
        ({f"{GAIN}.adverse": "41 dBi"}, f"{GAIN}.adverse = '41 dBi' lies on the favourable side"),
        ({f"{GAIN}.favourable": "0.5 dB"}, "or give a distance as favourable_by"),
        ({f"{GAIN}.adverse_by": "-1 dB"}, f"{GAIN}.adverse_by is a distance"),
        ({f"{GAIN}.adverse": "39 dBi", f"{GAIN}.min": "39 dBi"}, "as adverse and min"),
        ({f"{GAIN}.distribution": "unifrom"}, "did you mean uniform?"),
        ({"transmitter.power.adverse_by": "1 dBm"}, "give it in dB"),
        ({"frequency.plus_minus": "1 MHz"}, "frequency takes no tolerance"),
        (CARRIER | {"carrier.peak_index": "90 deg"}, "90 deg, which leaves no carrier"),
        (CARRIER | {"carrier.peak_index.max": "1.6 rad"}, "1.6 rad, which leaves no carrier"),
        (
            CARRIER | {"carrier.subcarrier": "sine", "carrier.peak_index": "2.41 rad"},
            "below 2.4048",
        ),
        (CARRIER | {"carrier.peak_index.adverse": "1.1 rad"}, "takes min and max"),
        ({"carrier.subcarrier": "sine"}, "lacks carrier.peak_index or carrier.rms_index"),
        ({"path.range": None}, "lacks path.range or path.altitude"),
        ({"receiver.pointing_error": "1 deg"}, "needs receiver.beamwidth or receiver.diameter"),
        ({"receiver.pointing_error": "3 deg", "receiver.beamwidth": "2 deg"}, "than the beamwidth"),
        ({"receiver.line_temperature": "280 K"}, "needs receiver.line_loss"),
        ({"data.scheme": "uncoded", "data.required_ebn0": None}, "data.scheme needs data.ber"),
        ({"data.scheme": "uncodde"}, "data.scheme: unknown scheme"),
        (STATION | {"frequency": "5 GHz"}, "give path.zenith_attenuation yourself"),
        (STATION | {"path.weather": "99.9 %"}, "path.weather must be from 0 % to 99 %"),
        (STATION | {"path.weather": 90}, 'such as "90 %"'),
        (STATION | {"path.elevation": "2 deg"}, "path.elevation must be at least 5 deg"),
        (STATION | {"receiver.station": "DSS-99"}, "choose from DSS-14"),
    ],
)
def test_each_slip_names_its_key_and_the_fix(plain, settings, message):
    with pytest.raises(InputError, match=re.escape(message)):
        budget(plain, settings=settings)


@pytest.mark.parametrize(
    ("settings", "first", "second"),
    [
        ({"transmitter.eirp": "50 dBW"}, "transmitter.eirp", GAIN),
        ({"transmitter.diameter": "1 m"}, GAIN, "transmitter.diameter"),
        ({"path.altitude": "400 km"}, "path.range", "path.altitude"),
        ({"path.losses.free_space_loss": "1 dB"}, "path.range", "path.losses.free_space"),
        ({"receiver.g_over_t": "50 dB/K"}, "receiver.g_over_t", "receiver.antenna_gain"),
        ({"receiver.lna_temperature": "9 K"}, "system_temperature", "receiver.lna_temperature"),
        ({"data.ber": 1e-5, "data.wer": 1e-5}, "data.ber", "data.wer"),
        (STATION | {"path.losses.atmosphere": "1 dB"}, "station", "path.losses.atmosphere"),
        (CARRIER | {"carrier.rms_index": "1 rad"}, "carrier.peak_index", "carrier.rms_index"),
        (
            {"transmitter": None, "transmitter.eirp": "9 dBW", "transmitter.losses.cable": "1 dB"},
            *("transmitter.eirp", "transmitter.losses.cable"),
        ),
    ],
)
def test_two_inputs_that_say_the_same_thing_are_both_named(plain, settings, first, second):
    with pytest.raises(InputError, match=f"{first} .*{second}.*remove one"):
        budget(plain, settings=settings)


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"frequency": "436.5 Hz"}, "frequency = 436.5 Hz is implausible"),
        ({"transmitter.power": "20 MW"}, "transmitter.power = 20 MW is implausible"),
        ({"path.elevation": "90 deg"}, "path.elevation is shown but changes nothing"),
        ({"data.scheme": "uncoded"}, "data.scheme does not move the margin"),
    ],
)
def test_a_legal_but_doubtful_value_gets_a_warning(plain, settings, warning):
    assert not any("Warning" in note for note in budget(plain).notes)
    assert any(warning in note for note in budget(plain, settings=settings).notes)


@pytest.mark.parametrize(
    "earthly",
    [
        {"path.availability": "99 %", "site.latitude": "40 deg", "site.longitude": "0 deg"},
        {"receiver.station": "DSS-34", "path.weather": "90 %"},
    ],
)
def test_the_weather_of_the_earth_is_refused_on_another_body(lines, earthly):
    orbit = {"path.range": None, "path.altitude": "400 km", "path.elevation": "30 deg"}
    with pytest.raises(InputError, match=r"is for the Earth, but path\.body_radius is 3390 km"):
        lines(orbit | earthly | {"path.body_radius": "3390 km"})
