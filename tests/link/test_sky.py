"""The galaxy, towns, the ground, and a body in the beam."""

import math

import numpy as np
import pytest
from scipy.special import j1
from scipy.stats import ncx2

from codegain.formulas import sky
from codegain.link.questions import budget
from codegain.support.errors import InputError

UHF = {
    "frequency": "436 MHz",
    "transmitter": {"eirp": "1 W"},
    "path": {"altitude": "500 km", "elevation": "90 deg", "zenith_attenuation": "0 dB"},
    "receiver": {"antenna_gain": "15 dBi", "lna_temperature": "50 K"},
    "data": {"bit_rate": "9.6 kbit/s", "required_ebn0": "10 dB"},
}
DSN = {
    "receiver": None,
    "receiver.station": "DSS-26",
    "path": {"elevation": "90 deg", "weather": "25 %"},
}
PASSED = 10**-0.0039


def test_the_galaxy_spans_the_coldest_and_the_warmest_sky_of_oresats_sheet(lines):
    line = lines(source=UHF)["receiver_sky_temperature"]
    # The sheet's cosmic background is 2.7 K.
    assert [line["favourable"], line["adverse"]] == pytest.approx([20.0565, 85.0498], abs=1e-3)
    assert (
        lines({"path.galactic_temperature": "0 K"}, UHF)["system_temperature"]["design"] == 52.725
    )
    assert "galactic_temperature" not in lines({"path.background_temperature": "90 K"}, UHF)


@pytest.mark.parametrize("megahertz", [146, 250, 437, 900])
def test_the_galaxy_is_within_the_deciles_of_the_itus_own_line(lines, megahertz):
    kelvins = lines({"frequency": f"{megahertz} MHz"}, UHF)["galactic_temperature"]["design"]
    assert 10 * math.log10(kelvins / 290) == pytest.approx(52 - 23 * math.log10(megahertz), abs=2)


@pytest.mark.parametrize(
    ("environment", "kelvins"),
    [("city", 14032.7), ("residential", 5213.6), ("rural", 1538.7), ("quiet_rural", 42.9)],
)
def test_man_made_noise_at_146_mhz(lines, environment, kelvins):
    settings = {"frequency": "146 MHz", "receiver.line_loss": "1 dB"}
    quiet, loud = (
        lines(settings | more, UHF)["system_temperature"]["design"]
        for more in ({}, {"receiver.environment": environment})
    )
    assert (loud - quiet) * 10**0.1 == pytest.approx(kelvins, abs=0.05)


def test_man_made_noise_that_is_missing_or_extrapolated_is_warned_of():
    def notes(settings):
        return " ".join(budget(UHF, settings=settings).notes)

    assert "leaves out man-made noise" in notes({})
    assert "extrapolated past 250 MHz" in notes({"receiver.environment": "city"})
    assert "man-made" not in notes({"receiver.man_made_temperature": "100 K"})


def test_spillover_puts_the_ground_in_place_of_some_sky(lines):
    table = lines({"receiver.sky_temperature": "40 K", "receiver.spillover": "20 %"}, UHF)
    assert table["system_temperature"]["design"] == pytest.approx(0.8 * 40 + 0.2 * 290 + 50)


def test_the_moon_adds_the_handbooks_150_k_to_a_34_m_antenna(lines):
    clear, table = lines(DSN), lines(DSN | {"receiver.in_beam": "Moon"})
    added = table["system_temperature"]["design"] - clear["system_temperature"]["design"]
    assert added == pytest.approx(table["receiver_body_noise"]["design"])
    assert added == pytest.approx(150, abs=5)


@pytest.mark.parametrize(
    ("body", "au", "diameter_km", "kelvins"),
    [("jupiter", 4.2, 139_822, 157), ("venus", 0.5, 12_103.6, 657.5), ("mars", 0.5, 6779, 190)],
)
def test_a_planet_is_nearly_a_point_source(lines, body, au, diameter_km, kelvins):
    settings = {"receiver.in_beam": body, "path.range": f"{au} AU", "frequency": "8.44 GHz"}
    table = lines(DSN | settings)
    gain = 10 ** (table["receiver_antenna_gain"]["design"] / 10)
    point = kelvins * gain * (diameter_km / (au * 149_597_870.7)) ** 2 / 16 * PASSED
    assert 0.98 * point < table["receiver_body_noise"]["design"] < point


@pytest.mark.parametrize("diameter", [1e-4, 0.3, 1, 7, 300])
def test_a_disc_off_the_axis_against_the_noncentral_chi_square(diameter):
    sigma = 1 / math.sqrt(8 * math.log(2))
    for offset in (1e-9, diameter / 4, diameter / 2, diameter / 2 + 1):
        truth = ncx2.cdf((diameter / 2 / sigma) ** 2, 2, (offset / sigma) ** 2)
        assert sky.disc_share(diameter, offset, 1) == pytest.approx(truth, rel=1e-6, abs=0)


@pytest.mark.parametrize("beamwidths", [0.1, 0.5, 1, 2, 8])
def test_a_gaussian_lobe_against_an_apertures_diffraction_pattern(beamwidths):
    """An evenly lit dish 100 wavelengths wide that loses a fifth of its power past the rim."""
    diameter = beamwidths * 1.029 / 100
    gain = 0.8 * (100 * math.pi) ** 2
    angles = (np.arange(4000) + 0.5) / 4000 * diameter / 2
    pattern = gain * (2 * j1(100 * math.pi * angles) / (100 * math.pi * angles)) ** 2
    truth = np.mean(pattern * np.sin(angles)) * diameter / 4
    share = 0.7 * sky.disc_share(diameter, 0, sky.gaussian_beamwidth(10 * math.log10(gain), 0.7))
    assert share == pytest.approx(truth, rel=0.11)


def test_the_quiet_sun_against_other_figures():
    """The 10.7 cm flux is 64 to 75 units at sunspot minimum; Maral and Bousquet's law at K band."""
    solid_angle = math.pi * math.radians(0.533) ** 2 / 4
    flux = 2 * 1.380649e-23 * sky.quiet_sun_temperature(2.8e9) * solid_angle / 0.107**2
    assert 64 < flux / 1e-22 < 75
    assert sky.quiet_sun_temperature(20e9) == pytest.approx(120_000 * 20**-0.75, rel=0.15)
    for joint in (350e6, 6e9):
        below, above = (sky.quiet_sun_temperature(joint + step) for step in (0, 1))
        assert below == pytest.approx(above, rel=0.005)


def test_the_sun_beside_a_34_m_antenna_and_in_a_wide_beam(lines):
    def noise(degrees):
        settings = {"receiver.in_beam": "sun", "receiver.body_offset": f"{degrees} deg"}
        return lines(DSN | settings)["receiver_body_noise"]["design"] / PASSED

    assert [noise(0.5), noise(3.618)] == pytest.approx([184.4, 0.631], rel=0.001)
    assert noise(0) == pytest.approx(0.7 * sky.quiet_sun_temperature(8.4e9))
    flux = 0.845 * 436**0.5617 * 1e-22
    area = 10**1.5 * (299.792458 / 436) ** 2 / (4 * math.pi)
    yagi = lines({"receiver.in_beam": "sun"}, UHF)["receiver_body_noise"]["design"]
    assert yagi == pytest.approx(flux * area / (2 * 1.380649e-23), rel=0.002)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"frequency": "10 MHz"}, "give path.galactic_temperature"),
        ({"frequency": "2 GHz", "receiver.environment": "city"}, "give receiver.man_made_temp"),
        ({"receiver.in_beam": "moon"}, "give receiver.body_temperature"),
        ({"receiver.in_beam": "mars", "frequency": "8 GHz"}, "give receiver.body_diameter"),
        ({"receiver.in_beam": "sun", "receiver.body_offset": "60 deg"}, "give receiver.body_noise"),
        ({"receiver.body_offset": "1 deg"}, "needs receiver.in_beam"),
    ],
)
def test_what_is_not_known_is_refused(lines, settings, words):
    with pytest.raises(InputError, match=words):
        lines(settings, UHF)
