"""The flux density at the ground, and the share of a signal's power in its worst band."""

import math

import numpy as np
import pytest

from codegain.formulas.modulation.worst_band import residual_share, suppressed_share
from codegain.link.questions import budget
from codegain.numerics.modulation import BPSK, Modulation
from codegain.support.errors import InputError

LEO = {
    "frequency": "8.2 GHz",
    "transmitter": {"power": "2 W", "antenna_gain": "16 dBi", "losses": {"pointing": "1 dB"}},
    "path": {"altitude": "500 km", "elevation": "10 deg", "losses": {"atmosphere": "1 dB"}},
    "receiver": {"g_over_t": "32 dB/K"},
    "data": {"bit_rate": "20 Mbit/s", "scheme": "qpsk", "ber": 1e-5},
}
CARRIER = {
    "subcarrier": "square",
    "peak_index": "60 deg",
    "two_sided_loop_bandwidth": "10 Hz",
    "required_snr": "10 dB",
}
ELEVATIONS = np.linspace(0, 90, 9001)
SYMBOLS, SAMPLES = 32768, 64


def db(ratio):
    return 10 * np.log10(ratio)


def distances(kilometres):
    rise = 6378.137 * np.sin(np.radians(ELEVATIONS))
    return 1000 * (np.sqrt(rise**2 + kilometres * (2 * 6378.137 + kilometres)) - rise)


@pytest.mark.parametrize("kilometres", [120, 200, 500, 1200, 36000, 1e8])
@pytest.mark.parametrize(
    ("frequency", "limits", "hertz"),
    [("8.2 GHz", (-150, -140), 4e3), ("32 GHz", (-120, -105), 1e6)],
)
def test_the_worst_elevation_against_a_search(lines, kilometres, frequency, limits, hertz):
    settings = {"frequency": frequency, "data.roll_off": 0.35}
    table = lines(settings | {"path.altitude": f"{kilometres} km"}, LEO)
    flux = db(2) + 16 - db(4 * np.pi * distances(kilometres) ** 2) + db(hertz / 1e7)
    margins = np.interp(ELEVATIONS, (5, 25), limits) - flux
    assert table["pfd_margin"]["design"] == pytest.approx(margins.min(), abs=1e-5)
    assert table["pfd"]["design"] == pytest.approx(flux[margins.argmin()], abs=0.01)
    instant = {"path.altitude": None, "path.range": f"{table['range']['design']} km"}
    assert lines(settings | instant, LEO)["pfd_margin"]["design"] == pytest.approx(margins.min())


def test_a_nadir_pattern_moves_the_worst_elevation(lines, tmp_path):
    (tmp_path / "isoflux.csv").write_text("angle,gain\n0,-8\n66,8\n90,-10\n")
    antenna = {"antenna_gain": None, "pattern": str(tmp_path / "isoflux.csv"), "aim": "nadir"}
    table = lines({"transmitter": antenna}, LEO)
    angles = np.degrees(np.arcsin(6378.137 / 6878.137 * np.cos(np.radians(ELEVATIONS))))
    flux = np.interp(angles, (0, 66, 90), (-8, 8, -10)) - db(4 * np.pi * distances(500) ** 2)
    margins = np.interp(ELEVATIONS, (5, 25), (-150, -140)) - flux - db(2 * 4e3 / 1e7)
    assert table["pfd_margin"]["design"] == pytest.approx(margins.min(), abs=0.05)
    assert table["pfd_elevation"]["design"] < 25


def test_the_policy_holds_the_strongest_signal_to_the_limit(lines):
    loud = {"transmitter.power": {"design": "20 W", "favourable_by": "1 dB"}}
    free = budget(LEO, settings=loud)
    assert free.ok
    assert "over the ITU's limit" in free.notes[-1]
    bound = budget(LEO, settings=loud | {"policy.pfd": True})
    assert not bound.ok
    assert "flux density margin" in bound.notes[0]
    table = lines(loud | {"policy.pfd": True}, LEO, solve="data.bit_rate")
    assert table["pfd_margin"]["adverse"] == pytest.approx(table["pfd_margin"]["design"] - 1)
    assert table["pfd_margin"]["adverse"] > 0


def test_a_residual_carrier_is_a_line_that_the_band_holds_whole(lines):
    settings = {"carrier": CARRIER | {"subcarrier_frequency": "80 MHz"}, "data.scheme": "uncoded"}
    assert lines(settings, LEO)["pfd_share"]["design"] == pytest.approx(db(0.25), abs=1e-3)


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"frequency": "437 MHz"}, "has limits for"), ({"path.body_radius": "3390 km"}, "the Earth")],
)
def test_with_no_limit_there_is_no_line_and_the_policy_is_refused(lines, settings, words):
    assert "pfd" not in lines(settings, LEO)
    with pytest.raises(InputError, match=words):
        lines(settings | {"policy.pfd": True}, LEO)


def measured_shares(signal, widths):
    """The worst band of each width in a mean periodogram, with every place tried."""
    spectrum = np.mean(abs(np.fft.fft(signal.reshape(128, -1))) ** 2, axis=0)
    sums = np.cumsum(np.fft.fftshift(spectrum)) / spectrum.sum()
    for width in widths:
        bins = round(width * SYMBOLS / 128)
        yield width, (sums[bins:] - sums[:-bins]).max()


def held(levels):
    return np.repeat(np.random.default_rng(1).choice(levels, SYMBOLS), SAMPLES)


@pytest.mark.parametrize(
    ("modulation", "tones"),
    [
        (BPSK, None),
        (Modulation("msk"), (-0.25, 0.25)),
        (Modulation("fsk", 2, coherent=False), (-0.5, 0.5)),
        (Modulation("fsk", 4, coherent=False), (-1.5, -0.5, 0.5, 1.5)),
        (Modulation("fsk", 4), (-0.75, -0.25, 0.25, 0.75)),
    ],
)
def test_the_share_against_the_spectrum_of_a_real_signal(modulation, tones):
    signal = np.exp(2j * np.pi * np.cumsum(held(tones)) / SAMPLES) if tones else held([-1, 1])
    for width, truth in measured_shares(signal, (0.3, 1.1, 3.3)):
        assert db(suppressed_share(modulation, None, width) / truth) == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize(("waveform", "index"), [("square", 1.4), ("square", 0.6), ("sine", 2.2)])
def test_the_share_beside_a_carrier_against_a_real_signal(waveform, index):
    wave = np.sin(2 * np.pi * 2 * (np.arange(SYMBOLS * SAMPLES) + 0.5) / SAMPLES)
    wave = np.roll(np.sign(wave) if waveform == "square" else wave, SAMPLES // 16)
    signal = np.exp(1j * index * held([-1, 1]) * wave)
    for width, truth in measured_shares(signal, (0.3, 2.2, 5, 12, 50)):
        found, bound = (residual_share(BPSK, None, width, waveform, index, at) for at in (2, None))
        assert db(found / truth) == pytest.approx(0, abs=0.2)
        assert db(bound / truth) > -0.05


def test_a_narrow_band_holds_the_peak_of_the_spectrum():
    peaks = [suppressed_share(each, None, 1e-9) / 1e-9 for each in (BPSK, Modulation("msk"))]
    assert peaks == pytest.approx([1, 16 / math.pi**2])


@pytest.mark.parametrize(
    ("name", "lowers"),
    [("cable", 3), ("circuit", 3), ("polarization_mismatch", 0), ("off_boresight", 0), ("x", 0)],
)
def test_only_a_loss_of_the_feed_lowers_the_flux(lines, name, lowers):
    before, after = lines({}, LEO)["pfd"], lines({f"transmitter.losses.{name}": "3 dB"}, LEO)["pfd"]
    assert after["design"] == pytest.approx(before["design"] - lowers)
    assert (after["source"] == before["source"]) == bool(lowers)
