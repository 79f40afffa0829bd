import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import erfc, i0e, i1e

import codegain
from codegain.formulas import radio
from codegain.link.questions import budget
from codegain.methods.radio_loss import TOLERANCE_DB, high_rate_loss
from codegain.model.point import Measure
from codegain.model.registry import parse_scheme
from codegain.numerics.arithmetic import FLOATS
from codegain.support.errors import InputError, NoAnswerError

SUPPRESSED = {
    "data.required_ebn0": None,
    "data.scheme": "uncoded",
    "data.ber": 1e-5,
    "carrier.one_sided_loop_bandwidth": "100 Hz",
    "carrier.radio_loss": "high-rate",
}
RESIDUAL = SUPPRESSED | {"carrier.subcarrier": "square", "carrier.peak_index": "1.2 rad"}


@pytest.fixture
def at_loop_snr(lines):
    """The lines with the loop's bandwidth set so that it has this SNR."""

    def work_out(settings, snr_db):
        hertz = 100 * 10 ** ((lines(settings)["loop_snr"]["design"] - snr_db) / 10)
        return lines(settings | {"carrier.one_sided_loop_bandwidth": f"{hertz} Hz"})

    return work_out


def bpsk_loss(snr_db, locks=1):
    """By adaptive quadrature, with nothing of the package."""
    rho = 10 ** (snr_db / 10) / locks**2

    def excess(ebn0_db):
        def integrand(x):
            error = erfc(10 ** (ebn0_db / 20) * math.cos(x / locks)) / 2
            return error * math.exp(rho * (math.cos(x) - 1)) / (math.pi * i0e(rho))

        return quad(integrand, 0, math.pi, epsabs=1e-13, points=[0.1, math.pi / 2])[0] - 1e-5

    return brentq(excess, 9, 40) - 9.587858


@pytest.mark.parametrize("snr_db", [10.7, 13, 15.1, 17, 20, 33.3])
def test_both_models_on_a_residual_carrier(at_loop_snr, snr_db):
    rows = at_loop_snr(RESIDUAL, snr_db)
    loss = rows["radio_loss"]["design"]
    assert loss == pytest.approx(bpsk_loss(snr_db), abs=TOLERANCE_DB)
    assert rows["data_margin"]["design"] == pytest.approx(rows["ebn0"]["design"] - loss - 9.587858)
    assert rows["loop_snr"]["design"] == pytest.approx(
        rows["pc_n0"]["design"] - 10 * math.log10(rows["one_sided_loop_bandwidth"]["design"])
    )
    rho = 10 ** (snr_db / 10)
    low = at_loop_snr(RESIDUAL | {"carrier.radio_loss": "low-rate"}, snr_db)["radio_loss"]
    assert low["design"] == pytest.approx(-20 * math.log10(i1e(rho) / i0e(rho)), abs=TOLERANCE_DB)
    assert "recalled" in low["source"]


@pytest.mark.parametrize("snr_db", [15, 17, 22])
def test_a_costas_loop(at_loop_snr, snr_db):
    rows = at_loop_snr(SUPPRESSED, snr_db)
    assert rows["radio_loss"]["design"] == pytest.approx(bpsk_loss(snr_db, 2), abs=TOLERANCE_DB)
    assert rows["carrier_margin"]["design"] == pytest.approx(snr_db - 17, abs=1e-6)
    es_n0 = 10 ** (rows["es_n0"]["design"] / 10)
    assert rows["squaring_loss"]["design"] == pytest.approx(10 * math.log10(1 + 1 / (2 * es_n0)))


@pytest.mark.parametrize("named", [{"data.modulation": "qpsk"}, {"data.scheme": "qpsk"}])
def test_qpsk_loses_more_however_it_is_named(at_loop_snr, named):
    rows = at_loop_snr(SUPPRESSED | named, 23)
    needs = codegain.required("qpsk", ber=1e-5, channel="carrier:loop_snr_db=23,loop=costas")
    loss = float(needs.rows[0]["ebn0_db"]) - 9.587858
    assert rows["radio_loss"]["design"] == pytest.approx(loss, abs=TOLERANCE_DB)
    assert rows["carrier_margin"]["design"] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("order", "esn0_db"), [(2, -6), (2, 3), (4, 0), (4, 8)])
def test_the_squaring_loss_against_a_simulated_phase_detector(order, esn0_db):
    random, count, esn0 = np.random.default_rng(4), 400_000, 10 ** (esn0_db / 10)
    noise = random.normal(size=(2, count)) / math.sqrt(2 * esn0)
    symbols = np.exp(2j * np.pi * random.integers(order, size=count) / order)
    errors = ((symbols + noise[0] + 1j * noise[1]) ** order).imag / order
    model = radio.squaring_loss_db(FLOATS, order=order, esn0_db=esn0_db)
    assert model == pytest.approx(10 * math.log10(errors.var() * 2 * esn0), abs=0.15)


def test_a_steep_code_loses_more_than_no_code(at_loop_snr):
    coded = {key: value for key, value in RESIDUAL.items() if key != "data.ber"}
    coded |= {"data.scheme": "ccsds-rs", "data.wer": 1e-5}
    loss = at_loop_snr(coded, 15)["radio_loss"]["design"]
    noisy, ideal = (
        float(codegain.required("ccsds-rs", wer=1e-5, channel=channel).rows[0]["ebn0_db"])
        for channel in ("carrier:loop_snr_db=15", "awgn")
    )
    assert loss == pytest.approx(noisy - ideal, abs=TOLERANCE_DB)
    assert loss > 5 * bpsk_loss(15)


def test_the_best_index_can_be_flown_only_if_the_loss_is_counted(lines):
    weak = RESIDUAL | {"path.range": "8 AU", "carrier.one_sided_loop_bandwidth": "10 Hz"}
    both = ["data.bit_rate", "carrier.peak_index"]
    unaware = {key: value for key, value in weak.items() if key != "carrier.radio_loss"}
    rash = lines(unaware | {"carrier.required_snr": "7 dB"}, solve=both)
    flown = {
        "carrier.peak_index": f"{rash['peak_index']['design']} rad",
        "data.bit_rate": f"{rash['bit_rate']['design']} bit/s",
    }
    assert lines(weak | flown)["data_margin"]["design"] < -10
    best = lines(weak, solve=both)
    for step in (-0.01, 0.01):
        index = {"carrier.peak_index": f"{best['peak_index']['design'] + step} rad"}
        rate = lines(weak | index, solve="data.bit_rate")["bit_rate"]["design"]
        assert rate < best["bit_rate"]["design"]


@pytest.mark.parametrize("rate", ["10 kbit/s", "1e-10 bit/s"])
def test_no_margin_is_left_under_the_floor_of_the_error_rate(plain, rate):
    """At 8 dB the phase is past a right angle for more than 1e-5 of the time."""
    weak = {"carrier.one_sided_loop_bandwidth": "10 kHz", "carrier.required_snr": "3 dB"}
    report = budget(plain, settings=RESIDUAL | weak | {"data.bit_rate": rate})
    rows = {row["line"]: row["design"] for row in report.rows}
    assert 7 < rows["loop_snr"] < 9
    assert rows["carrier_margin"] > 0 > rows["data_margin"]
    assert any("no Eb/N0 is known to meet the target" in note for note in report.notes)


def test_one_tolerance_moves_the_signal_and_the_loss_together(lines):
    settings = RESIDUAL | {"carrier.one_sided_loop_bandwidth": "4 kHz"}
    margin = lines(settings | {"transmitter.power.adverse_by": "1 dB"})["data_margin"]
    lower = lines(settings | {"transmitter.power": f"{20 / 10**0.1} W"})["data_margin"]
    assert margin["adverse"] == pytest.approx(lower["design"]) == margin["rss"]
    assert margin["design"] - lower["design"] > 1.1


def test_a_sine_index_that_is_best_inside_its_limits(lines):
    index = {"design": "1.8 rad", "plus_minus": "0.1 rad"}
    margin = lines(RESIDUAL | {"carrier.subcarrier": "sine", "carrier.peak_index": index})
    assert margin["data_margin"]["favourable"] > margin["data_margin"]["design"]


def test_the_low_rate_model_is_warned_of_at_a_high_rate(plain):
    for rate, warned in [("10 kbit/s", True), ("100 bit/s", True), ("10 bit/s", False)]:
        settings = RESIDUAL | {"carrier.radio_loss": "Low rate", "data.bit_rate": rate}
        notes = budget(plain, settings=settings).notes
        assert any("set carrier.radio_loss to high-rate" in note for note in notes) == warned


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"data.ber": None, "data.required_ebn0": "9 dB"}, "needs data.scheme with data.ber"),
        ({"data.modulation": "8psk"}, "BPSK and QPSK only"),
        ({"carrier.one_sided_loop_bandwidth": None}, "lacks carrier.two_sided_loop_bandwidth"),
        ({"carrier.peak_index": "1 rad"}, "lacks carrier.subcarrier"),
        ({"data.losses.radio_loss": "1 dB"}, "say the same thing twice"),
        ({"carrier.radio_loss": "1 dB"}, "choose from high-rate, low-rate"),
    ],
)
def test_bad_input_is_refused(plain, settings, message):
    with pytest.raises(InputError, match=message):
        budget(plain, settings=[*SUPPRESSED.items(), *settings.items()])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "event", "rate"),
    [("ccsds-conv+qpsk", "ber", "1e-3"), ("ccsds-ldpc:1024,rate=4/5+qpsk", "wer", "1e-2")],
)
def test_qpsks_other_rail_as_noise_against_the_real_decoder(name, event, rate):
    def needs(channel):
        report = codegain.required(name, **{event: rate}, channel=channel, method="monte-carlo")
        return float(report.rows[0]["ebn0_db"])

    curve = high_rate_loss("costas", parse_scheme(name), [(Measure(event), Fraction(rate))])
    simulated = needs("carrier:loop_snr_db=20,loop=costas") - needs("awgn")
    assert -0.1 < curve.at(20, 100) - simulated < 0.2


def test_a_scheme_known_by_one_point_is_refused_with_no_simulation(lines):
    mode = {"data.scheme": "dvb-s2:qpsk,rate=1/2", "data.ber": 1e-7}
    with pytest.raises(NoAnswerError, match="needs a whole curve"):
        lines(SUPPRESSED | mode)
