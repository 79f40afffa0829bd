"""The key ``t`` on every bounded-distance decoder, and the CCSDS telecommand code."""

from fractions import Fraction
from math import comb

import numpy as np
import pytest

import codegain
from codegain.model.point import Measure
from codegain.model.registry import parse_scheme
from codegain.numerics.arithmetic import FLOATS
from codegain.support.errors import InputError


@pytest.mark.parametrize(
    ("name", "t", "detects", "last"),
    [
        ("bch:15,5,t=1", 1, 5, 8),
        ("bch:15,7,t=1", 1, 3, 6),
        ("bch:15,7,t=0", 0, 4, 6),
        ("ebch:16,5,t=2", 2, 5, 8),
        ("bch:31,16,shorten=12,decoder=berlekamp,t=2", 2, 5, 6),
        ("rs:7,3,t=1", 1, 3, 4),
        ("rs:7,3,t=0", 0, 4, 5),
        ("rm:16,5,t=1", 1, 6, 8),
        ("golay:23,12,t=2", 2, 4, 5),
        ("ghamming:5,3,m=2,t=0", 0, 2, 5),
        ("dsc:21,11,t=1", 1, 4, 6),
        ("bch:15,7,decoder=majority,t=2", 2, 2, 6),
        ("repetition:7,t=1", 1, 5, 7),
        ("ccsds-tc-bch", 1, 2, 3),
        ("ccsds-tc-bch:t=0", 0, 3, 4),
    ],
)
def test_the_real_decoder_stops_at_t_as_predicted(name, t, detects, last):
    (facts,) = codegain.code(name).rows
    assert (facts["corrects"], facts["detects"]) == (t, detects)
    report = codegain.verify(name, max_weight=last)
    assert report.ok
    rows = {row["weight"]: row for row in report.rows}
    assert all(rows[w]["miscorrected"] == 0 for w in range(1, detects + 1))
    assert rows[t + 1]["detected"] > 0 or t == detects
    assert rows[detects + 1]["miscorrected"] == rows[detects + 1]["predicted_miscorrected"] > 0


@pytest.mark.parametrize(
    ("name", "corrects"),
    [
        ("ccsds-rs:t=14", 14),
        ("ccsds-concatenated:t=14", 14),
        ("phobos-frame:t=1", 1),
        ("phobos-bch-k9:t=1", 1),
        ("mariner71-iris:t=0", 0),
        ("iris-frame:t=0", 0),
        ("rs:15,9,t=1+repetition:3", 1),
    ],
)
def test_presets_and_concatenations_hand_t_on(name, corrects):
    scheme = parse_scheme(name)
    while inside := getattr(scheme, "outer", None) or getattr(scheme, "block", None):
        scheme = inside
    assert scheme.decoder().guarantee.corrects == corrects


def test_a_concatenation_s_formula_and_simulation_both_follow_t():
    name = "bch:15,5,t=1+repetition:3"
    (exact,) = codegain.ber(name, p=0.2).rows
    (counted,) = codegain.simulate(name, p=0.2, max_bits=100_000).rows
    p = 3 * 0.2**2 * 0.8 + 0.2**3
    assert float(exact["wer"]) == pytest.approx(1 - (1 - p) ** 14 * (1 + 14 * p), rel=1e-5)
    assert float(counted["wer_low"]) < float(exact["wer"]) < float(counted["wer_high"])


def test_reed_solomon_fills_erasures_beside_t_errors():
    decoder = parse_scheme("rs:15,9,t=1").decoder()
    received = np.zeros((2, 15), np.uint8)
    received[:, :2], received[0, 5], received[1, 5:7] = 7, 3, 3
    found = decoder.decode_erasures(received, received == 7)
    assert found.failed.tolist() == [False, True]
    assert not found.messages[0].any()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("bch:15,7,t=3", "t must be at most 2"),
        ("rs:15,9,t=4", "t must be at most 3"),
        ("rs:15,9,decoder=detect,t=1", "decoder=detect corrects nothing"),
        ("bch:15,5,decoder=majority,t=3", "that this decoder always corrects"),
        ("ccsds-tc-bch:t=2", "t must be at most 1"),
        ("ccsds-tc-bch:63,57", "one size"),
        ("bch:63,56", "ccsds-tc-bch"),
    ],
)
def test_refusals(name, message):
    with pytest.raises(InputError, match=message):
        parse_scheme(name)


def test_telecommand_blocks_are_those_of_another_encoder():
    """The blocks of a CLTU made by github.com/dariol83/ccsds."""
    blocks = bytes.fromhex("0109131F2D3D4FCC 637991ABC7E50ACC 2C505555555555E4")
    words = np.unpackbits(np.frombuffer(blocks, np.uint8)).reshape(3, 64)
    decoder = parse_scheme("ccsds-tc-bch").decoder()
    assert np.array_equal(decoder.code.encode(words[:, :56]), words)
    tail = np.unpackbits(np.frombuffer(bytes.fromhex("C5C5C5C5C5C5C579"), np.uint8))
    assert decoder.decode(tail[None]).failed.all()


@pytest.mark.parametrize("t", [0, 1])
def test_a_telecommand_frame_is_rejected_if_one_block_fails(t):
    """An odd number of errors passes for one, unless it leaves the parity alone as syndrome."""
    p, blocks = Fraction(1, 10**4), 37
    odd = (1 - (1 - 2 * p) ** 63) / 2
    hamming = (1 + 63 * (1 - 2 * p) ** 32) / 64
    even_hamming = (1 + (1 - 2 * p) ** 63 + 63 * ((1 - 2 * p) ** 32 + (1 - 2 * p) ** 31)) / 128
    accepted = even_hamming + t * (odd - (hamming - even_hamming))
    right = sum(comb(63, w) * p**w * (1 - p) ** (63 - w) for w in range(t + 1))
    name = f"ccsds-tc-bch:t={t}"
    (row,) = codegain.evaluate("block.outcomes", code=name, p=p, blocks=blocks, digits=12).rows
    expected = {"deleted": 1 - accepted**blocks, "undetected": accepted**blocks - right**blocks}
    for outcome, chance in expected.items():
        assert float(row[outcome]) == pytest.approx(float(chance), rel=1e-11, abs=0)
    (words,) = codegain.ber(name, p=p, word_bits=56 * blocks, digits=12).rows
    assert float(words["wer"]) == pytest.approx(float(1 - right**blocks), rel=1e-11, abs=0)


def test_the_filler_bit_takes_energy():
    sent, bare = (
        float(codegain.required(name, wer=1e-5, digits=10).rows[0]["ebn0_db"])
        for name in ("ccsds-tc-bch", "cyclic:63,56,g=0xc5")
    )
    assert sent - bare == pytest.approx(10 * np.log10(64 / 63), abs=1e-8)


def test_a_smaller_t_lowers_the_undetected_rate_of_a_long_reed_solomon_code():
    rows = codegain.ber([f"ccsds-rs:t={t}" for t in (16, 15, 12)], ebn0_db=5.5).rows
    rates = [float(row["undetected"]) for row in rows]
    assert rates == sorted(rates, reverse=True) and rates[0] < 1e-13
    assert rows[1]["undetected"].estimates_bound


@pytest.mark.parametrize("name", ["rs:7,3,t=1", "rs:15,11,t=1", "rs:7,2,t=1", "rs:7,1,t=2"])
def test_that_estimated_bound_lies_above_the_count_of_every_bit_pattern(name):
    formula = parse_scheme(name).symbol_formula(Measure("undetected"))
    bits = parse_scheme(name).code.symbol_bits
    for p in (1e-5, 1e-3, 0.03, 0.5):
        estimate, exact = (
            each.from_bit_error(FLOATS, p, bits) for each in (formula, formula.sharper)
        )
        assert exact <= estimate


def test_outcomes_at_another_radius_are_those_of_the_key_t():
    keyed, given = (
        codegain.evaluate("block.outcomes", p=0.01, **code).rows[0]
        for code in ({"code": "rs:7,5,t=0"}, {"code": "rs:7,5", "radius": 0})
    )
    assert str(keyed["deleted"]) == str(given["deleted"])
