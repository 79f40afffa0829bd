"""DVB-S2: its BCH codes, the standard's table, and the real chain against that table."""

import hashlib

import numpy as np
import pytest

from codegain.model.channel import AWGN
from codegain.model.point import Point
from codegain.model.registry import parse_scheme
from codegain.schemes.dvb.families import dvb_s2_modes

# The start of the SHA-256 of each code word. SatDump's encoder gives the same words.
BCH_WORDS = [
    ("normal", "1/4", 16200, "3a14843158e4a88c3c8c9db3"),
    ("normal", "1/3", 21600, "558bc45a652ee573addd9c21"),
    ("normal", "2/5", 25920, "85593d7a52804f5324c7f34d"),
    ("normal", "1/2", 32400, "42baeabd7bee962769c9410e"),
    ("normal", "3/5", 38880, "1d41efd590589445a7aa2811"),
    ("normal", "2/3", 43200, "982be66fe47cac0bc4b69557"),
    ("normal", "3/4", 48600, "54a3e35de6b5e86a0ea22230"),
    ("normal", "4/5", 51840, "4cd089f9d85f67ecc0a85b74"),
    ("normal", "5/6", 54000, "e5355cbcaae6a575816cbaef"),
    ("normal", "8/9", 57600, "93b044a2344dcd09ce6b5200"),
    ("normal", "9/10", 58320, "925fbcd161d1b604adf0b50e"),
    ("short", "1/4", 3240, "33608a93ebbb75763016fd95"),
    ("short", "1/3", 5400, "f57cc638adfd07aafd7b9fa3"),
    ("short", "2/5", 6480, "6965f7c46d3db49ca9885c8f"),
    ("short", "1/2", 7200, "9b12fe5134bc18e867c12650"),
    ("short", "3/5", 9720, "9c02029b7cef2718428186f2"),
    ("short", "2/3", 10800, "ccb3fb3baaa6d699f3afc590"),
    ("short", "3/4", 11880, "a7abce91b70cda4cb2a821de"),
    ("short", "4/5", 12600, "7418512f8c2afcbe8a08a5b1"),
    ("short", "5/6", 13320, "c986c19e30b19bdf379391d8"),
    ("short", "8/9", 14400, "0a05dea80204fafa44b5a976"),
]
# Information bits per symbol in ETSI EN 302 307-1, Table 13 (second-hand).
EFFICIENCIES = [
    0.490243, 0.656448, 0.789412, 0.988858, 1.188304, 1.322253, 1.487473, 1.587196, 1.654663,
    1.766451, 1.788612, 1.779991, 1.980636, 2.228124, 2.478562, 2.646012, 2.679207, 2.637201,
    2.966728, 3.165623, 3.300184, 3.523143, 3.567342, 3.703295, 3.951571, 4.11954, 4.397854,
    4.453027,
]  # fmt: skip


def message(bits):
    i = np.arange(-(-bits // 8))
    return np.unpackbits(((i * i + 7 * i + 1) % 251).astype(np.uint8))[None, :bits]


@pytest.mark.parametrize(("frame", "rate", "bits", "digest"), BCH_WORDS)
def test_the_bch_words_are_those_of_another_encoder(frame, rate, bits, digest):
    code = parse_scheme(f"dvb-s2-bch:rate={rate},frame={frame}").decoder().code
    word = code.encode(message(code.k))
    assert word.size == bits
    assert hashlib.sha256(np.packbits(word).tobytes()).hexdigest().startswith(digest)


def test_every_mode_has_the_standards_efficiency():
    rates = [float(parse_scheme(name).rate) for name in dvb_s2_modes()]
    assert rates == pytest.approx(EFFICIENCIES, abs=5.1e-7)


def test_the_table_is_exact_at_its_own_target_and_a_bound_for_a_looser_one(codegain):
    line = "required dvb-s2:8psk,rate=3/4"
    (own,), (loose,) = codegain.rows(f"{line} --wer 1e-7"), codegain.rows(f"{line} --ber 1e-5")
    assert (own["ebn0_db"], own["kind"]) == (4.43, "tabulated")  # 7.91 - 10 log10(2.228124)
    assert (loose["ebn0_db"], loose["kind"]) == (4.43, "upper-bound")
    assert "not extrapolated" in codegain.refusal(f"{line} --wer 1e-8")


def test_the_level_that_is_required_gives_the_tables_rate_back(codegain):
    (row,) = codegain.rows("ber dvb-s2:8psk,rate=3/4 --ebn0 4.43 --method tabulated")
    assert row["wer"] == 1e-7


def test_a_word_of_several_packets_has_only_a_bound_since_they_fail_together(codegain):
    words = "dvb-s2:8psk,rate=3/4 --word-bits 12032"
    (lost,) = codegain.rows(f"ber {words} --esn0 7.91")
    (needed,) = codegain.rows(f"required {words} --wer 8e-7")
    assert (lost["wer"], lost["wer_kind"], needed["kind"]) == (8e-7, "upper-bound", "upper-bound")


@pytest.mark.parametrize(
    ("name", "order"),
    [("8psk,rate=2/3", [0, 1, 2]), ("8psk,rate=3/5", [2, 1, 0]), ("16apsk,rate=2/3", [0, 1, 2, 3])],
)
def test_a_symbol_takes_one_bit_from_each_column(name, order):
    scheme = parse_scheme(f"dvb-s2:{name},frame=short")
    decoder = scheme.decoder()
    data = message(decoder.code.k)
    word = scheme.inner.decoder().code.encode(scheme.outer.decoder().code.encode(data))
    sent = decoder.code.encode(data)
    assert np.array_equal(sent.reshape(-1, len(order)), word.reshape(len(order), -1)[order].T)
    assert np.array_equal(decoder.decode(8 - 16 * sent.astype(np.float32)).messages, data)


@pytest.mark.parametrize("scale", [1e-3, 30])
def test_soft_values_of_any_scale_are_decoded_near_the_waterfall(scale):
    scheme, rng = parse_scheme("dvb-s2:16apsk,rate=2/3,frame=short"), np.random.default_rng(1)
    code = scheme.decoder().code
    data = rng.integers(0, 2, (4, code.k), np.uint8)
    ratios = scheme.simulation(Point(AWGN, "esn0_db", 9.1)).soft(code.encode(data), rng)
    (decoded,) = scheme.decode([ratios.ravel() * np.float32(scale)], soft=True)
    assert np.array_equal(decoded.messages, data)
    assert not decoded.failed.any()


@pytest.mark.slow
@pytest.mark.parametrize(
    "mode", ["qpsk,rate=1/2", "8psk,rate=3/5", "16apsk,rate=3/4", "32apsk,rate=4/5"]
)
def test_the_waterfall_lies_just_under_the_table(codegain, mode):
    esn0_db = float(parse_scheme(f"dvb-s2:{mode}").standard_point.esn0_db)
    levels = f"{esn0_db - 0.6:.2f},{esn0_db:.2f}"
    weak, tabled = codegain.rows(f"simulate dvb-s2:{mode} --esn0 {levels} --max-bits 5e6")
    assert weak["wer"] > 0.5
    assert tabled["wer"] == 0


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("dvb-s2:8psk", "takes a constellation and a rate"),
        ("dvb-s2:64apsk,rate=3/4", "constellation"),
        ("dvb-s2:8psk,rate=1/2", "the rate of 8psk must be among 3/5"),
        ("dvb-s2:qpsk,rate=9/10,frame=short", "dvb-s2: a short frame's rate"),
        ("dvb-s2:qpsk,rate=1/2+8psk", "has its own modulation"),
        ("rs:255,223+dvb-s2:qpsk,rate=1/2", "has its own modulation"),
    ],
)
def test_a_mode_that_does_not_exist_is_refused(codegain, name, words):
    assert words in codegain.refusal(f"required {name} --wer 1e-7")
