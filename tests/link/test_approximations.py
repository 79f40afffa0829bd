"""Each approximate line against a finer model: its error in its range, and a warning past it."""

import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, trapezoid
from scipy.optimize import brentq
from scipy.special import j1, jv

from codegain.link.questions import budget
from codegain.support.errors import InputError

WAVELENGTH = 299_792_458 / 8.4e9
PEDESTALS = (1, 0.5, 10**-0.5, 0.1, 0)
"""The field at a dish's rim, from even illumination to none."""
SKY = {"receiver.system_temperature": None, "receiver.lna_temperature": "20 K"}


@pytest.fixture
def ask(plain):
    """A budget's design values by line, and its warnings."""

    def answer(settings):
        report = budget(plain, settings=settings)
        warnings = " ".join(note for note in report.notes if note.startswith("Warning"))
        return {row["line"]: row["design"] for row in report.rows}, warnings

    return answer


def aperture_loss(degrees, wavelengths, pedestal):
    """The diffraction pattern of a circular aperture, lit by a parabola on a pedestal."""
    u = math.pi * wavelengths * math.sin(math.radians(degrees))
    field = pedestal * 2 * j1(u) / u + (1 - pedestal) * 4 * jv(2, u) / u**2
    return -20 * math.log10(abs(field) / (pedestal + (1 - pedestal) / 2))


def aperture_beamwidth(wavelengths, pedestal):
    def past_half_power(degrees):
        return aperture_loss(degrees, wavelengths, pedestal) - 10 * math.log10(2)

    return 2 * brentq(past_half_power, 1 / wavelengths, 55 / wavelengths)


def pointed(error, beamwidth):
    return {
        "transmitter.pointing_error": f"{error} deg",
        "transmitter.beamwidth": f"{beamwidth} deg",
    }


@pytest.mark.parametrize(("share", "decibels"), [(0.25, 0.1), (0.5, 0.1), (0.699, 0.5)])
@pytest.mark.parametrize("pedestal", PEDESTALS)
def test_the_pointing_loss_of_an_aperture(ask, pedestal, share, decibels):
    beamwidth = aperture_beamwidth(100, pedestal)
    table, warnings = ask(pointed(share * beamwidth, beamwidth))
    truth = aperture_loss(share * beamwidth, 100, pedestal)
    assert table["transmitter_pointing_loss"] == pytest.approx(truth, abs=decibels)
    assert not warnings


@pytest.mark.parametrize("beamwidth", [20, 45, 64, 90, 120, 150])
def test_the_pointing_loss_of_a_wide_cosine_beam(ask, beamwidth):
    power = math.log(0.5) / math.log(math.cos(math.radians(beamwidth / 2)))
    for error in np.linspace(0, min(0.699 * beamwidth, 44.99), 5):
        table, warnings = ask(pointed(error, beamwidth))
        truth = -10 * power * math.log10(math.cos(math.radians(error)))
        assert table["transmitter_pointing_loss"] == pytest.approx(truth, abs=0.5)
        assert not warnings


def test_pointing_past_the_range_is_warned_of_and_then_refused(ask):
    assert "Gaussian lobe" in ask(pointed(7.1, 10))[1]
    assert "Gaussian lobe" in ask(pointed(46, 120))[1]
    with pytest.raises(InputError, match="past the main lobe's model"):
        ask(pointed(10.1, 10))


@pytest.mark.parametrize("wavelengths", [2.01, 10, 1000])
def test_the_usual_beamwidth_of_a_dish(ask, wavelengths):
    def dish(share):
        sizes = {"diameter": f"{wavelengths * WAVELENGTH} m", "efficiency": 0.6}
        error = {"pointing_error": f"{share * 70 / wavelengths} deg"}
        return ask({"transmitter": {"antenna_gain": None, **sizes, **error}})

    table, warnings = dish(0.288)  # A loss of just under 1 dB.
    for pedestal in PEDESTALS:
        ratio = table["transmitter_beamwidth"] / aperture_beamwidth(wavelengths, pedestal)
        assert 0.94 < ratio < (1.08 if pedestal < 0.32 else 1.19)
        truth = aperture_loss(table["transmitter_pointing_error"], wavelengths, pedestal)
        assert table["transmitter_pointing_loss"] == pytest.approx(truth, abs=0.5)
    assert not warnings
    assert "give transmitter.beamwidth" in dish(0.29)[1]


def through_layers(zenith_db, elevation, scale_km):
    """The loss and the sky temperature along a straight ray, round a sphere, in standard air."""
    radius, along = 6371, np.linspace(0, 1, 4001) ** 2 * 1200
    rise = 2 * radius * along * math.sin(math.radians(elevation))
    height = np.sqrt(radius**2 + along**2 + rise) - radius
    absorption = zenith_db * math.log(10) / 10 / scale_km * np.exp(-height / scale_km)
    depth = cumulative_trapezoid(absorption, along, initial=0)
    air = np.maximum(288.15 - 6.5 * height, 216.65)
    kelvins = trapezoid(air * absorption * np.exp(-depth), along) + 2.725 * math.exp(-depth[-1])
    return depth[-1] * 10 / math.log(10), kelvins


@pytest.mark.parametrize(
    ("elevation", "loss_share", "sky_share"),
    [(5, 0.14, 0.2), (10, 0.04, 0.12), (30, 0.005, 0.1), (90, 1e-4, 0.1)],
)
@pytest.mark.parametrize("slant_db", [0.05, 0.5, 3, 10])
def test_a_flat_atmosphere_at_one_temperature(ask, elevation, loss_share, sky_share, slant_db):
    zenith = slant_db * math.sin(math.radians(elevation))
    path = {"elevation": f"{elevation} deg", "zenith_attenuation": f"{zenith} dB"}
    table, warnings = ask(SKY | {"path": path})
    for scale_km in (1, 2, 6):  # From rain and water vapour to oxygen.
        loss, kelvins = through_layers(zenith, elevation, scale_km)
        assert -1e-4 < table["path_atmosphere_loss"] / loss - 1 < loss_share
        assert table["receiver_sky_temperature"] == pytest.approx(kelvins, rel=sky_share)
        assert table["path_atmosphere_loss"] - loss < 0.5 or "flat atmosphere" in warnings
    assert bool(warnings) == ((elevation, slant_db) == (5, 10))


def test_a_flat_atmosphere_is_refused_near_the_horizon(ask):
    with pytest.raises(InputError, match="at least 5 deg"):
        ask({"path": {"elevation": "4.9 deg", "zenith_attenuation": "0.05 dB"}})


def station(name, weather, elevation=30):
    path = {"weather": f"{weather} %", "elevation": f"{elevation} deg"}
    return {"receiver": None, "receiver.station": name, "path": path}


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("DSS-25", [0.037, 0.039, 0.040, 0.045, 0.070]),
        ("DSS-34", [0.039, 0.045, 0.047, 0.057, 0.132]),
        ("DSS-54", [0.038, 0.043, 0.045, 0.058, 0.132]),
    ],
)
def test_the_weather_is_a_published_row_or_lies_between_two(lines, name, rows):
    def zenith(weather):
        return lines(station(name, weather))["zenith_attenuation"]

    published = [zenith(weather) for weather in (0, 25, 50, 90, 99)]
    assert [(row["design"], row["kind"]) for row in published] == [(db, "tabulated") for db in rows]
    for weather, low, high in zip((10, 40, 80, 95), rows, rows[1:], strict=False):
        row = zenith(weather)
        off = max(row["design"] - low, high - row["design"])
        assert low < row["design"] < high
        assert row["kind"] == "approximation"
        assert f"may be off by up to {off:.2g} dB" in row["source"]


def test_weather_between_distant_rows_says_what_the_margin_may_be(ask):
    tables = {weather: ask(station("DSS-34", weather, 10)) for weather in (40, 90, 95, 99)}
    worse, better = (tables[end][0]["pt_n0"] - tables[95][0]["pt_n0"] for end in (99, 90))
    assert f"off by {worse:+.2f} to {better:+.2f} dB" in tables[95][1]
    assert not any(tables[weather][1] for weather in (40, 90, 99))
    assert "an outage of 1 % is 99 %" in ask(station("DSS-34", 1))[1]
    with pytest.raises(InputError, match="from 0 % to 99 %"):
        ask(station("DSS-34", 99.5))


@pytest.mark.parametrize("name", ["DSS-24", "DSS-25", "DSS-26", "DSS-34", "DSS-36", "DSS-56"])
def test_figures_with_no_curve_against_the_34_m_antennas_that_have_one(ask, name):
    best, zenith = (ask(station(name, 0, elevation))[0] for elevation in (45, 90))
    flat = {
        "receiver.antenna_gain": f"{best['receiver_antenna_gain']} dBi",
        "receiver.microwave_temperature": f"{zenith['receiver_microwave_temperature']} K",
    }
    for elevation in (10, 20, 60, 90):
        curved, held = (ask(station(name, 0, elevation) | more)[0] for more in ({}, flat))
        assert held["g_over_t"] == pytest.approx(curved["g_over_t"], abs=0.5)


def test_figures_with_no_curve_are_warned_of_near_the_horizon(ask):
    assert "best elevation" in ask(station("DSS-54", 0, 9))[1]
    assert not ask(station("DSS-54", 0, 10))[1]
    assert not ask(station("DSS-63", 0, 6))[1]
