import math
from fractions import Fraction

import pytest

from codegain.model.channel import AWGN
from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme
from codegain.schemes.tabulated.ccsds import published_schemes


@pytest.fixture
def modem(tmp_path):
    def write(text):
        (tmp_path / "modem.csv").write_text(text)
        return f"curve:{tmp_path / 'modem.csv'}"

    return write


def test_a_published_point_comes_back(codegain):
    (row,) = codegain.rows("ber ccsds-turbo:1784,rate=1/3 --ebn0 0.5")
    assert (row["ber"], row["wer"], row["ber_kind"]) == (0.0014, 0.0183, "tabulated")
    (row,) = codegain.rows("required ccsds-ldpc:16384,rate=4/5 --wer 1e-5")
    assert (row["ebn0_db"], row["kind"]) == (2.77, "tabulated")


@pytest.mark.parametrize("name", published_schemes())
def test_each_published_curve_inverts_itself_and_lies_above_the_limit(codegain, name):
    (row,) = codegain.rows(f"required {name} --wer 1e-3")
    assert row["sphere_packing_gap_db"] > 0
    point = Point(AWGN, "ebn0_db", Fraction(str(row["ebn0_db"])))
    rate = parse_scheme(name).error_rate(Measure("wer"), point, 6)
    assert abs(math.log10(float(rate)) + 3) < 0.12  # The steepest falls a decade in 0.04 dB.


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ber ccsds-turbo:1784 --ebn0 2", "from 0.6 to 1.5 dB only"),
        ("required ccsds-turbo:1784 --wer 1e-5", "from 0.738 at 0.6 dB to 6.30e-5 at 1.5 dB"),
        ("required ccsds-turbo:1784 --wer 0.9", "is not extrapolated"),
        ("required ccsds-turbo:1784 --wer 1e-3 --word-bits 8", "for the code's own words"),
        ("required ccsds-ldpc:1024 --ber 1e-5", "no data on ber; it has wer from"),
        ("ber ccsds-ldpc:1024 --p 0.1", "not written for the channel bsc"),
    ],
)
def test_outside_the_data_is_refused_with_its_range(codegain, line, message):
    assert message in codegain.refusal(f"{line} --method tabulated")


def test_symbols_count_the_tail_and_the_marker():
    assert parse_scheme("ccsds-turbo:1784,rate=1/4").code.symbols_per_bit == Fraction(
        7152 + 128, 1784
    )
    assert parse_scheme("ccsds-ldpc:1024").code.symbols_per_bit == Fraction(2048 + 64, 1024)


def test_a_modem_is_interpolated_in_the_logarithm(codegain, modem):
    scheme = modem("EbNo;BER\n6;1e-6\n2;1e-2\n8;0\n")
    assert codegain.rows(f"ber {scheme} --ebn0 3")[0]["ber"] == 1e-3
    assert codegain.rows(f"required {scheme} --ber 1e-5")[0]["ebn0_db"] == 5
    assert codegain.rows(f"required {scheme} --ber 1e-2")[0]["ebn0_db"] == 2
    assert "from 2 to 6 dB only" in codegain.refusal(f"ber {scheme} --ebn0 7")


def test_the_last_crossing_of_a_noisy_curve_counts(codegain, modem):
    scheme = modem("Eb/N0,BER\n1,1e-2\n2,1e-5\n3,1e-3\n4,1e-5\n")
    assert codegain.rows(f"required {scheme} --ber 1e-4")[0]["ebn0_db"] == 3.5


def test_a_curve_against_esn0_needs_its_rate(codegain, modem):
    scheme = modem("Es/N0,BER\n0,1e-2\n2,1e-4\n")
    assert "needs the code rate" in codegain.refusal(f"required {scheme} --ber 1e-3")
    assert codegain.rows(f"required {scheme},rate=1/2 --ber 1e-3")[0]["ebn0_db"] == 4.01
    assert codegain.rows(f"ber {scheme},rate=1/2 --esn0 2")[0]["ber"] == 1e-4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Eb/N0,BER\n1,1e-2\n1,2e-2\n", "lines 2 and 3 give two values"),
        ("Eb/N0,BER\n1,0\n2,0\n", "above zero"),
        ("p,BER\n0.1,1e-2\n0.2,1e-1\n", "against Eb/N0 or Es/N0"),
    ],
)
def test_a_curve_that_cannot_serve_is_refused(codegain, modem, text, message):
    assert message in codegain.refusal(f"required {modem(text)} --ber 1e-2")
