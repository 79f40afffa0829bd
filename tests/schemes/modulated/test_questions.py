"""What a user asks of modulations and channels."""

import math
from fractions import Fraction

import pytest
from scipy.integrate import quad
from scipy.special import exp1, i0e, i1e, ndtr
from scipy.stats import binom, vonmises

import codegain as api
from codegain.limits.beside_schemes import lowest_rate
from codegain.model.channel import AWGN
from codegain.model.point import Point
from codegain.model.registry import parse_scheme, variant
from codegain.support.errors import NoAnswerError


def needs(scheme, **question):
    return api.required(scheme, **question).rows[0]


@pytest.mark.parametrize(
    ("scheme", "channel", "ebn0_db"),
    [
        ("8psk", "awgn", "12.9716"),
        ("dpsk", "awgn", "10.3422"),
        ("fsk:2", "awgn", "13.3525"),
        ("uncoded", "carrier:loop_snr_db=15", "9.79424"),
        ("uncoded", "carrier:loop_snr_db=13", "10.0782"),
        ("bpsk", "carrier:loop_snr_db=13,hold=symbol", "10.0782"),
    ],
)
def test_thresholds(scheme, channel, ebn0_db):
    assert str(needs(scheme, ber=1e-5, channel=channel)["ebn0_db"]) == ebn0_db


@pytest.mark.parametrize("hold", ["word", "symbol"])
def test_a_floor_is_told(hold):
    with pytest.raises(NoAnswerError, match=r"floor of 1\.14e-05"):
        needs("uncoded", ber=1e-6, channel=f"carrier:loop_snr_db=10,hold={hold}")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ber psk:3 --ebn0 5", "M must be 2, 4, 8, 16, 32 or 64, got 3"),
        ("ber rs:15,11+64QAM --ebn0 5", "is written as qam:64"),
        ("ber qam:32 --ebn0 5", "square constellation, got 32"),
        ("ber 8psk --ebn0 5 --channel rician", "rician needs k_db"),
        ("ber 8psk --p 0.1", "needs --ebn0 or --esn0"),
        ("simulate rs:15,11+qpsk --p 0.1 --channel bec", "needs --ebn0 or --esn0"),
        ("ber 8psk:differential=1 --ebn0 5", "is for bpsk, qpsk"),
        ("ber dpsk --ebn0 5 --channel carrier:loop_snr_db=15", "tracks no carrier"),
        ("ber 8psk+golay:24,12 --ebn0 5", "last stage"),
        ("ber 32apsk:ratio=3 --ebn0 5", "as in 2.84/5.27"),
        ("ber gmsk:bt=0.1 --ebn0 5", "from 1/4 to 1"),
        ("ber qpsk --ebn0 5 --channel bec", "goes with --p"),
    ],
)
def test_bad_input_gets_one_line(codegain, line, words):
    outcome = codegain(line)
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert words in outcome.err


def test_a_scheme_knows_its_rates():
    scheme = parse_scheme("rs:255,223+conv:171,133+8psk")
    assert (scheme.modulation.name, scheme.bits_per_symbol) == ("8PSK", 3)
    assert (scheme.code_rate, scheme.rate) == (Fraction(223, 510), Fraction(223, 170))
    assert variant(scheme, bits=3).name == "rs:255,223+conv:171,133,bits=3+8psk"


@pytest.mark.parametrize("code", ["ccsds-turbo:1784,rate=1/2", "golay:24,12,decoder=ml"])
@pytest.mark.parametrize(("stage", "esn0_db"), [("qpsk", "1"), ("oqpsk", "1"), ("msk", "-2.0103")])
def test_every_bpsk_method_answers_through_an_equivalence(code, stage, esn0_db):
    question = {"digits": 3, "method": parse_scheme(code).methods[0].name}
    plain = api.ber(code, ebn0_db=1, **question).rows[0]
    row = api.ber(f"{code}+{stage}", esn0_db=esn0_db, **question).rows[0]
    assert (str(row["wer"]), row["wer_kind"]) == (str(plain["wer"]), plain["wer_kind"])


def test_a_method_for_bpsk_declines_another_modulation():
    with pytest.raises(NoAnswerError, match="not written for the channel awgn under 8PSK"):
        needs("ccsds-turbo:1784,rate=1/2+8psk", wer=1e-2, method="tabulated")


def test_the_gap_is_from_the_limit_of_the_own_constellation_and_channel():
    # Rate 1/2 needs 1.83 dB with BPSK in Rayleigh fading, and 2.11 dB with 16QAM.
    for scheme, channel, limit in [
        ("golay:24,12", "rayleigh", 1.83),
        ("golay:24,12+16qam", "awgn", 2.11),
    ]:
        row = needs(scheme, ber=1e-5, channel=channel)
        assert float(row["ebn0_db"]) - float(row["shannon_gap_db"]) == pytest.approx(
            limit, abs=0.006
        )
    assert needs("golay:24,12+fsk:4", ber=1e-5)["shannon_gap_db"] is None


def test_the_limits_of_bpsk_are_not_applied_to_another_modulation():
    point = Point(AWGN, "ebn0_db", Fraction(-1))
    limits = {
        stage: lowest_rate("ber", scheme.code, scheme.received(point))
        for stage in ("bpsk", "qpsk", "fsk:64", "8psk")
        for scheme in [parse_scheme(f"golay:24,12+{stage}")]
    }
    assert limits["qpsk"] == limits["bpsk"] is not None
    assert limits["fsk:64"] is limits["8psk"] is None


def value(quantity, output="value", **arguments):
    return float(api.evaluate(quantity, **arguments).rows[0][output])


def test_capacities():
    assert value("fading.capacity", esn0_db=0) == pytest.approx(
        exp1(1) * 2.718281828 / 0.693147181, rel=1e-5
    )
    assert value("modulation.limit", "joint", modulation="qpsk", rate="1/2") == 0.187


def test_the_low_rate_loss_is_that_of_the_mean_amplitude():
    loss = value(
        "carrier.radio_loss", scheme="conv:171,133", loop_snr_db=13, hold="symbol", target=1e-7
    )
    assert 10 ** (-loss / 20) == pytest.approx(i1e(10**1.3) / i0e(10**1.3), abs=1e-3)


@pytest.mark.parametrize(("loop_snr_db", "loss"), [(13, 3.7), (15, 1.9), (17, 0.9), (20, 0.2)])
def test_the_radio_loss_of_a_tabulated_curve(loop_snr_db, loss):
    """The losses were worked out apart from codegain, for a turbo code of this rate."""
    question = {"scheme": "ccsds-turbo:1784,rate=1/6", "event": "wer", "loop_snr_db": loop_snr_db}
    assert value("carrier.radio_loss", target=1e-4, **question) == pytest.approx(
        loss, rel=0.1, abs=0.06
    )
    with pytest.raises(api.TooLargeError, match="reaches down only to"):
        value("carrier.radio_loss", target=1e-12, **question)


def test_reed_solomon_has_a_radio_loss_on_a_residual_carrier():
    def lost(phase):
        p = ndtr(-math.sqrt(2 * 10**0.8 * 223 / 255) * math.cos(phase))
        return binom.sf(16, 255, 1 - (1 - p) ** 8) * vonmises.pdf(phase, 10**1.5)

    expected = 2 * quad(lost, 0, math.pi, epsabs=0, points=[0.5, 1])[0]
    (row,) = api.ber("rs:255,223", ebn0_db=8, channel="carrier:loop_snr_db=15").rows
    assert row["wer_kind"] == "exact"
    assert float(row["wer"]) == pytest.approx(expected, rel=1e-5, abs=0)


def test_a_continued_curve_says_so_and_gives_no_rate_above_its_data():
    scheme, channel = "ccsds-turbo:1784,rate=1/2", "carrier:loop_snr_db=15"
    found = needs(scheme, wer=1e-3, channel=channel)["ebn0_db"]
    assert "% of the error rate comes from the continued parts" in found.method
    with pytest.raises(NoAnswerError, match="reaches up only to"):
        needs(scheme, ber=0.3, channel=channel, method="averaged")


def test_the_other_rail_adds_to_the_radio_loss_of_a_tabulated_curve():
    question = {"wer": 1e-3, "channel": "carrier:loop_snr_db=20"}
    levels = [
        float(needs(f"ccsds-turbo:1784,rate=1/2+{stage}", **question)["ebn0_db"])
        for stage in ("bpsk", "msk", "oqpsk", "qpsk")
    ]
    assert levels == sorted(set(levels))
    with pytest.raises(NoAnswerError, match="as noise only up to 6 dB"):
        needs(
            "ccsds-turbo:1784,rate=1/2+qpsk",
            wer=1e-3,
            channel="carrier:loop_snr_db=10",
            method="averaged",
        )


@pytest.mark.parametrize(("keys", "loss"), [("", 0.59), (",equaliser=none", 1.62)])
def test_gmsk_is_labelled_and_names_its_receiver(keys, loss):
    report = api.required(f"gmsk:bt=0.25{keys}", ber=1e-5, digits=30)
    (row,) = report.rows
    assert (row["kind"], len(str(row["ebn0_db"]))) == ("approximation", 5)
    assert float(row["gain_db"]) == pytest.approx(-loss, abs=0.011)
    assert any("equaliser=none" in note for note in report.notes)
