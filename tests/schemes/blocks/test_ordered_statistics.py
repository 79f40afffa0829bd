"""``decoder=osd``: the kernel against a plain decoder, and the bound against counted errors."""

import math

import numpy as np
import pytest
from plain_ordered_statistics import decode, systematic_on_strongest

from codegain.formulas.ordered_statistics import MissBound
from codegain.model.registry import parse_scheme
from codegain.simulation.intervals import binomial_interval


def noisy(code, words, sigma, seed=1):
    rng = np.random.default_rng(seed)
    sent = code.encode(rng.integers(0, 2, (words, code.k), np.uint8))
    return (1 - 2.0 * sent + sigma * rng.normal(size=sent.shape)).astype(np.float32)


@pytest.mark.parametrize(
    ("name", "level"),
    [
        *(("golay:24,12", level) for level in range(4)),
        ("rm:32,16,encoder=polynomial", 2),
        ("ebch:128,64", 1),
        ("bch:255,131", 1),
        ("parity:7,6", 1),
    ],
)
def test_the_kernel_finds_the_word_of_the_plain_algorithm(name, level):
    decoder = parse_scheme(f"{name},decoder=osd,level={level}").decoder()
    code, values = decoder.code, noisy(decoder.code, 12, 1.1)
    found = decoder.decode(values)
    words = np.array([decode(code.generator_matrix, each, level) for each in values])
    assert np.array_equal(code.encode(found.messages), words)
    assert np.array_equal(found.corrections, (words != (values < 0)).sum(axis=1))


@pytest.mark.parametrize("name", ["golay:24,12", "crc:0x107,length=9,init=0xff,xorout=3"])
def test_the_full_order_is_maximum_likelihood(name):
    best = parse_scheme(f"{name},decoder=ml").decoder()
    ordered = parse_scheme(f"{name},decoder=osd,level={best.code.k}").decoder()
    values = noisy(best.code, 500, 1.2)
    assert np.array_equal(ordered.decode(values).messages, best.decode(values).messages)


def test_simulate_counts_the_errors_of_maximum_likelihood(codegain):
    line = "simulate golay:24,12,decoder={} --ebn0 1 --max-bits 24000 --errors 9999"
    low, full, best = (
        codegain.rows(line.format(each))[0] for each in ("osd,level=0", "osd,level=12", "ml")
    )
    assert full["ml_word_errors"] == full["word_errors"] == best["word_errors"] > 100
    assert best["word_errors"] / 2 < low["ml_word_errors"] < best["word_errors"]
    assert best["word_errors"] < low["word_errors"]
    assert "ml_wer" not in best
    assert "ML errors" in codegain(line.format("osd")).out


def test_order_3_meets_a_published_curve_of_maximum_likelihood(codegain):
    """Scholl and Helmling (Kaiserslautern, 2012) counted 100 errors in 2,231 words at 2 dB."""
    (row,) = codegain.rows("simulate bch:63,36,decoder=osd,level=3 --ebn0 2 --errors 400")
    published = binomial_interval(100, 2231)
    assert published.low < row["ml_wer"] <= row["wer"] < published.high


def test_the_miss_bound_is_exact_where_any_positions_are_a_basis():
    """One bit, sent five times, is missed if the strongest value is wrong."""
    import mpmath

    def strongest_is_wrong(x):
        return 5 * mpmath.npdf(x + 2) * (mpmath.ncdf(x - 2) - mpmath.ncdf(-x - 2)) ** 4

    exact = float(mpmath.quad(strongest_is_wrong, [0, 1, 2, 4, 12]))
    assert MissBound({5: 1}, 5, 1, 0)(2.0) == pytest.approx(exact, rel=1e-10, abs=0)


@pytest.mark.parametrize(("n", "k", "level"), [(128, 64, 0), (128, 64, 4), (512, 502, 2)])
def test_the_miss_bound_has_ten_digits(n, k, level):
    weights = parse_scheme(f"ebch:{n},{k}").weights.all()
    usual, fine = (MissBound(weights, n, k, level, nodes) for nodes in (16, 40))
    for esn0 in (1e-6, 0.1, 1, 3, 8):
        assert usual(esn0) == pytest.approx(fine(esn0), rel=1e-10, abs=0)


def test_the_miss_bound_lies_a_little_above_the_counted_misses():
    scheme = parse_scheme("golay:24,12")
    rows, rng = scheme.weights.linear.generator_matrix, np.random.default_rng(2)
    values = 1 + rng.normal(size=(1500, 24))
    errors = np.array([(v[systematic_on_strongest(rows, v)[1]] < 0).sum() for v in values])
    for level in (0, 1):
        counted, bound = (errors > level).mean(), MissBound(scheme.weights.all(), 24, 12, level)
        assert counted < bound(0.5) < 2 * counted


def test_the_bound_of_a_low_order_holds_where_that_of_maximum_likelihood_does_not(codegain):
    line = "ber ebch:128,64,decoder={} --ebn0 5"
    (ml,), (bound,) = (codegain.rows(line.format(each)) for each in ("ml", "osd,level=1"))
    (counted,) = codegain.rows("simulate ebch:128,64,decoder=osd,level=1 --ebn0 5 --errors 12")
    assert bound["wer_kind"] == ml["wer_kind"] == "upper-bound"
    assert 1000 * ml["wer"] < counted["wer_low"] < bound["wer"] < 2 * counted["wer_high"]


def test_higher_orders_close_in_on_maximum_likelihood(codegain):
    names = [f"ebch:128,64,decoder={each}" for each in ("ml", "osd,level=5", "osd,level=3")]
    rows = codegain.rows(f"required {' '.join(names)} --wer 1e-5")
    assert [row["scheme"] for row in rows] == names
    ml, fifth, third = (row["ebn0_db"] for row in rows)
    assert ml < fifth < ml + 0.02 < third - 0.5


def test_a_high_rate_is_simulated_and_unknown_weights_give_no_bound(codegain):
    (row,) = codegain.rows("ber golay:24,12,decoder=osd --ebn0 0")
    assert row["wer_kind"] == "simulated"
    line = "ber bch:255,131,decoder=osd --ebn0 5 --method ordered-statistics"
    assert "weights=FILE" in codegain.refusal(line)


def test_verify_and_erasures(codegain):
    rows = codegain.rows("verify golay:24,12,decoder=osd,level=2 --max-weight 3")
    assert [row["corrected"] == math.comb(24, row["weight"]) for row in rows] == [1, 1, 1, 0]
    assert codegain("decode hamming:7,4,decoder=osd --bits 1?1?000").status == 0
    assert codegain("decode hamming:7,4,decoder=osd --bits ?0??000").status == 1


def test_a_level_beyond_reach_is_refused(codegain):
    assert "allows level=7" in codegain.refusal("code ebch:128,64,decoder=osd,level=9")
    assert "level" in codegain.refusal("code hamming:7,4,decoder=osd,level=5")
