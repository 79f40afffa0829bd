"""The stored turbo and LDPC curves, against the codecs, published curves and their own tails."""

import math
from functools import partial

import numpy as np
import pytest
from simulated_curves import FURTHER, SCHEMES, SURELY_REACHED, measure

from codegain import required
from codegain.formulas.waterfall import Continuation
from codegain.methods.tabulated import crossing, interpolate
from codegain.model.registry import parse_scheme
from codegain.schemes.tabulated.ccsds import floor, published_schemes, simulated, stored_points
from codegain.schemes.turbo.spectrum import lightest_terms
from codegain.simulation.montecarlo import Limits

slow = partial(pytest.param, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("name", "index"),
    [
        ("ccsds-turbo:1784,rate=1/3", 1),
        ("ccsds-ldpc:1024,rate=1/2", 1),
        ("ccsds-ldpc:7136", 1),
        ("ccsds-tc-ldpc:512,256", 1),
        *(slow(name, 0) for name in SCHEMES),
    ],
)
def test_a_stored_point_comes_out_the_same_again(name, index):
    scheme, stored = parse_scheme(name), simulated()[name]["points"][index]
    limits = Limits(10**9, stored["frames"] * scheme.code.block_bits[1])
    assert measure(scheme, stored["ebn0_db"], limits, simulated()[name]["seed"]) == stored


@pytest.mark.slow
def test_the_stored_light_words_are_those_that_the_search_finds():
    name = "ccsds-turbo:1784,rate=1/2"
    found = lightest_terms(parse_scheme(name).code)
    assert [list(term) for term in found] == simulated()[name]["lightest"]


@pytest.mark.parametrize("name", SCHEMES)
def test_every_curve_falls_to_its_depth_and_answers_below_it(codegain, name):
    rates = [point.value for point in stored_points(parse_scheme(name).code, name)["wer"]]
    assert rates == sorted(rates, reverse=True)
    assert rates[-1] <= FURTHER.get(name, SURELY_REACHED)
    (row,) = codegain.rows(f"required {name} --wer 1e-5 --method scaling-law")
    assert row["ebn0_low"] <= row["ebn0_db"] <= row["ebn0_high"]


@pytest.mark.parametrize("name", SCHEMES)
def test_no_rate_is_above_the_word_error_rate(name):
    (estimate,) = (each for each in parse_scheme(name).methods if each.name == "scaling-law")
    words = estimate.curves["wer"]
    for knots in estimate.curves.values():
        for ebn0_db, rate in knots:
            if words[0].ebn0_db <= ebn0_db <= words[-1].ebn0_db:
                assert rate <= interpolate(words, ebn0_db)


@pytest.mark.parametrize("name", SCHEMES)
def test_an_estimate_agrees_with_the_points_that_had_too_few_errors_to_be_used(name):
    scheme = parse_scheme(name)
    (estimate,) = (each for each in scheme.methods if each.name == "scaling-law")
    for event, knots in estimate.curves.items():
        for point in stored_points(scheme.code, name)[event]:
            if knots[0].ebn0_db <= point.ebn0_db <= knots[-1].ebn0_db:
                assert interpolate(estimate.lows[event], point.ebn0_db) < point.high
                assert interpolate(estimate.highs[event], point.ebn0_db) > point.low


def needed(codegain, name, target, method):
    return codegain.rows(f"required {name} --wer {target} --method {method}")[0]["ebn0_db"]


@pytest.mark.parametrize("name", published_schemes())
def test_simulation_meets_the_published_curve(codegain, name):
    gains = [
        needed(codegain, name, target, "tabulated") - needed(codegain, name, target, "stored-curve")
        for target in (1e-2, 1e-3, 1.1e-4)
    ]
    if name == "ccsds-ldpc:1024,rate=4/5":  # The published curve starts to flatten near 1e-3.
        assert round(gains.pop(), 2) == 0.09
    assert max(map(abs, gains)) <= 0.07 + 1e-9


@pytest.mark.parametrize(
    ("name", "points", "within_db"),
    [
        # CCSDS 131.1-O-2, Figure A-2, in model-labelled readings. It is of the unshortened code.
        ("ccsds-ldpc:7136", [(3.5, 0.16), (3.7, 0.004), (3.9, 2.1e-5)], 0.1),
        # AFF3CT's reference curve.
        (
            "ccsds-turbo:1784,rate=1/3",
            [(0.5, 0.016), (0.6, 0.00388), (0.7, 6.2e-4), (0.8, 8.09e-5)],
            0.07,
        ),
        # Second-hand, from a public script that credits NASA's tables.
        (
            "ccsds-turbo:8920,rate=1/3",
            [(0.2, 0.0978), (0.3, 0.00898), (0.4, 2.08e-4), (0.5, 2.87e-5)],
            0.07,
        ),
    ],
)
def test_simulation_meets_other_published_points(codegain, name, points, within_db):
    levels, rates = zip(*points, strict=True)
    for target in (1e-2, 1e-3, 1e-4):
        published = np.interp(-math.log(target), -np.log(rates), levels)
        assert abs(needed(codegain, name, target, "stored-curve") - published) <= within_db


def word_errors_of_a_plain_decoder(rows, ratios, layers):
    """Sum-product on the word of zeros. The checks of a layer are all updated at once."""
    sums, messages, accepted = ratios, np.zeros((*rows.shape, ratios.shape[1])), 0
    for _ in range(100):
        for layer in np.split(np.arange(len(rows)), layers):
            heard = np.tanh((sums[rows[layer]] - messages[layer]) / 2)
            others = np.clip(heard.prod(axis=1, keepdims=True) / heard, -1 + 1e-12, 1 - 1e-12)
            for check, new in zip(layer, 2 * np.arctanh(others), strict=True):
                sums[rows[check]] += new - messages[check]
                messages[check] = new
        going = ((sums < 0)[rows].sum(axis=1) % 2).any(axis=0)
        accepted += (sums[:, ~going] < 0).any(axis=0).sum()
        sums, messages = sums[:, going], messages[..., going]
    return accepted + sums.shape[1]


@pytest.mark.slow
@pytest.mark.parametrize("schedule", ["flooding", "layered"])
def test_the_short_telecommand_code_beats_its_published_curve_by_its_schedule(codegain, schedule):
    name, frames, variance = "ccsds-tc-ldpc:128,64", 100_000, 10**-0.4
    rows = np.reshape(parse_scheme(name).code.sparse.graph.neighbours, (64, 8))
    rng = np.random.default_rng(1)
    batches = (2 * rng.normal(1, variance**0.5, (128, frames // 20)) / variance for _ in range(20))
    layers = 1 if schedule == "flooding" else 64
    errors = sum(word_errors_of_a_plain_decoder(rows, each, layers) for each in batches)
    published = 0.00239  # CCSDS 231.1-O-1, Figure 2-1, at 4 dB.
    stored = codegain.rows(f"ber {name} --ebn0 4")[0]["wer"]
    expected = frames * (published if schedule == "flooding" else stored)
    assert abs(errors - expected) < 3 * expected**0.5


@pytest.mark.parametrize("name", SCHEMES)
def test_points_above_1e_3_predict_the_deepest_ones(name):
    code = parse_scheme(name).code
    points, lightest = stored_points(code, name)["wer"], floor(code, name)
    fitted = [each for each in points if each.value > 1e-3]
    curve = Continuation(fitted, lightest and partial(lightest, "wer"))
    for point in points[len(fitted) :]:
        estimate = curve.at(point.ebn0_db)
        assert estimate.low < point.high
        assert point.low < estimate.high
        if point.value < 3e-5:
            assert estimate.low < point.value < estimate.high


def test_the_estimate_ends_two_decades_below_the_last_point(codegain):
    name = "ccsds-ldpc:7136"
    last = stored_points(parse_scheme(name).code, name)["wer"][-1].value
    (row,) = codegain.rows(f"required {name} --wer {last / 70:.3g}")
    assert row["kind"] == "approximation"
    assert "is not extrapolated" in codegain.refusal(f"required {name} --wer {last / 101:.3g}")


def test_with_no_error_seen_there_is_only_a_limit(codegain):
    (row,) = codegain.rows("ber ccsds-ldpc:7136 --ebn0 3.7")
    assert (row["wer_kind"], row["undetected_kind"]) == ("simulated", "upper-bound")


def test_no_limit_lies_above_the_published_word_error_rate(codegain):
    on_it, past_it = codegain.rows("ber ccsds-ldpc:1024,rate=1/2 --ebn0 2.25,3")
    assert (on_it["wer"], on_it["undetected"]) == (1.04e-8, 1.1e-8)
    assert past_it["ber"] == past_it["wer"] == 9.9e-10
    assert past_it["wer_kind"] == "upper-bound"


def test_what_is_derived_from_an_estimate_is_not_called_simulated():
    report = required("ccsds-ldpc:7136", wer=1e-5)
    (row,) = report.rows
    assert "(interval 3." in report.notes[0]
    assert row["gain_db"].kind == row["shannon_gap_db"].kind == "approximation"


@pytest.mark.parametrize("name", published_schemes())
def test_no_estimate_steps_far_under_the_end_of_a_published_curve(name):
    published, _, estimate = (each.curves["wer"] for each in parse_scheme(name).methods[:3])
    if (own := crossing(estimate, published[-1].rate)) is not None:
        assert published[-1].ebn0_db - own < 0.06


def test_a_nearly_perfect_carrier_gains_nothing_on_the_published_curve(codegain):
    line = "required ccsds-turbo:1784,rate=1/6 --wer 1e-3"
    (noisy,) = codegain.rows(f"{line} --channel carrier:loop_snr_db=50")
    assert noisy["ebn0_db"] == codegain.rows(line)[0]["ebn0_db"]
