import math
import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.special import logsumexp

from codegain.codes.turbo import ccsds
from codegain.codes.turbo.code import ccsds_turbo
from codegain.codes.turbo.search import light_words
from codegain.decoders.turbo import kernel
from codegain.decoders.turbo.decoder import TurboDecoder
from codegain.decoders.turbo.reference import ReferenceTurboDecoder, bcjr
from codegain.decoders.turbo.steps import CENTRE
from codegain.simulation.channels import BinaryErasure, BinarySymmetric, Gaussian, random_bits

HALF, THIRD, QUARTER, SIXTH = ccsds.PATTERNS
SHORT = ccsds_turbo(128, THIRD)
"""The standard's rule gives a permutation at this length too."""


def slow(*values):
    """Each set of outputs and each rule has a kernel of its own to compile."""
    return pytest.param(*values, marks=pytest.mark.slow)


RULES = [
    (HALF, True),
    (THIRD, True),
    slow(THIRD, False),
    *(slow(rate, log_map) for rate in (QUARTER, SIXTH) for log_map in (True, False)),
]


def sent(code, channel, frames, seed=1):
    if not hasattr(channel, "soft"):
        channel = Gaussian(10 ** (channel / 10) * code.k / code.n)
    rng = np.random.default_rng(seed)
    messages = random_bits((frames, code.k), rng)
    return messages, channel.soft(code.encode(messages), rng)


def wrong(outcome, messages):
    return (outcome.messages != messages).any(axis=1)


@pytest.mark.parametrize(("log_map", "total"), [(True, logsumexp), (False, np.max)])
def test_bcjr_gives_what_a_sum_over_all_words_does(log_map, total):
    code = replace(ccsds_turbo(8, SIXTH), pattern=(("0a", "1a", "2a", "3a"),))
    words = code.encode(np.array(list(product((0, 1), repeat=8)), np.uint8))
    ratios = np.random.default_rng(1).normal(0, 1.5, code.n)
    metrics = -(words @ ratios)
    wanted = [total(metrics[bits == 0]) - total(metrics[bits == 1]) for bits in words.T[::4]]
    assert bcjr(ratios.reshape(-1, 1, 4), log_map)[:, 0] == pytest.approx(wanted)


@pytest.mark.parametrize(("rate", "log_map"), RULES, ids=str)
def test_the_kernel_follows_the_reference(rate, log_map):
    code = ccsds_turbo(128, rate)
    messages, ratios = sent(code, 1.2 if rate == HALF else 0.4, 150)
    ours, plain = (
        kind(code, log_map=log_map).iterate(ratios)
        for kind in (TurboDecoder, ReferenceTurboDecoder)
    )
    assert 10 < wrong(plain, messages).sum() < 90
    assert abs(wrong(ours, messages).sum() - wrong(plain, messages).sum()) <= 8
    if log_map:  # Under max-log, rounding the input alone changes the fate of as many frames.
        assert (wrong(ours, messages) != wrong(plain, messages)).sum() <= 8
    assert np.abs(ours.iterations - plain.iterations).mean() < 0.4


@pytest.mark.parametrize(("rate", "log_map"), RULES, ids=str)
def test_the_largest_ratios_overflow_nothing(rate, log_map):
    code = ccsds_turbo(128, rate)
    messages, ratios = sent(code, BinarySymmetric(0.02), 100)
    for size in (25, 1e30, np.inf):
        decoder = TurboDecoder(code, 30, log_map, math.inf)
        decoded = decoder.decode(np.sign(ratios) * size)
        assert np.array_equal(decoded.messages, messages)
        assert not decoded.failed.any()
        assert np.array_equal(decoded.corrections, (code.encode(messages) != (ratios < 0)).sum(1))


def test_the_limits_fit_in_16_bits():
    step = 4 * kernel.MOST_RECEIVED + kernel.MOST_EXTRINSIC
    corrections = 10 * kernel.UNIT
    assert 5 * step + corrections < CENTRE == 2**16 / 4


def test_a_frame_owes_nothing_to_its_lane_or_neighbours():
    _, ratios = sent(SHORT, 0.8, 100)
    ratios[::7] *= 40
    decoder, order = TurboDecoder(SHORT), np.random.default_rng(2).permutation(100)
    together = decoder.iterate(ratios)
    assert len(set(together.iterations)) > 5
    for rows in (order, order[:33], order[:1], order[:0]):
        for alone, among in zip(decoder.iterate(ratios[rows]), together, strict=True):
            assert np.array_equal(alone, among[rows])


def test_the_results_are_those_of_any_processor():
    """The stored curves rest on them. The input is whole levels, from integer arithmetic."""
    places = np.arange(40 * SHORT.n, dtype=np.int64)
    noise = sum((places * places * prime // 7 + places) % 61 - 30 for prime in (101, 211, 307))
    outcome = TurboDecoder(SHORT).iterate(((26 + noise) / 16).astype("f4").reshape(40, -1))
    totals = outcome.messages.sum(), outcome.iterations.sum(), (16 * outcome.margins).sum()
    assert totals == (455, 392, 3480)


def test_stopping_early_loses_no_frame_and_few_right_frames_fail():
    messages, ratios = sent(SHORT, 1, 6000)
    early, full = (TurboDecoder(SHORT, settled=size).decode(ratios) for size in (20, math.inf))
    errors = wrong(full, messages)
    assert np.array_equal(wrong(early, messages), errors)
    assert early.extras["iterations"].mean() < 9
    assert errors.sum() > 200
    assert (early.failed & ~errors).sum() < errors.sum() / 10
    assert (early.failed & errors).sum() > errors.sum() * 0.8


def test_noise_and_silence_fail():
    _, noise = sent(SHORT, -20, 50)
    for decoder in (TurboDecoder(SHORT), ReferenceTurboDecoder(SHORT)):
        for ratios in (10 * noise, 0 * noise[:2]):
            decoded = decoder.decode(ratios)
            assert decoded.failed.all()
            assert set(decoded.extras["iterations"]) == {10}


def test_erasures_never_give_a_wrong_frame_that_passes():
    messages, ratios = sent(SHORT, BinaryErasure(0.62), 500)
    decoded = TurboDecoder(SHORT).decode(ratios)
    assert 20 < decoded.failed.sum() < 400
    assert not wrong(decoded, messages)[~decoded.failed].any()


def test_a_decoder_is_pickled_without_its_tables():
    decoder = TurboDecoder(ccsds_turbo(1784, THIRD), 4)
    _, ratios = sent(decoder.code, 0.5, 3)
    before = decoder.decode(ratios).messages
    assert len(data := pickle.dumps(decoder)) < 10_000
    assert np.array_equal(pickle.loads(data).decode(ratios).messages, before)


def test_a_batch_of_the_wrong_shape_is_refused():
    with pytest.raises(ValueError, match=r"shape \(blocks, 396\)"):
        TurboDecoder(SHORT).decode(np.zeros((2, 395)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rate", "log_map", "ebn0_db"),
    [(HALF, True, 0.9), (THIRD, True, 0.25), (SIXTH, True, -0.25), (THIRD, False, 0.35)],
    ids=str,
)
def test_the_kernel_loses_less_than_three_hundredths_of_a_decibel(rate, log_map, ebn0_db):
    """On the same noise, the kernel at 0.03 dB more makes fewer errors than the reference."""
    code = ccsds_turbo(1784, rate)
    messages, ratios = sent(code, ebn0_db, 256)
    plain, fast = (kind(code, log_map=log_map) for kind in (ReferenceTurboDecoder, TurboDecoder))
    theirs = sum(
        wrong(plain.iterate(ratios[at : at + 32]), messages[at : at + 32]).sum()
        for at in range(0, 256, 32)
    )
    ours = wrong(fast.iterate(sent(code, ebn0_db + 0.03, 256)[1]), messages).sum()
    assert 20 < ours < theirs


@pytest.mark.slow
def test_the_decoder_mistakes_the_words_that_the_search_finds():
    code = ccsds_turbo(512, Fraction(1, 2))
    light, mistaken = light_words(code, 20), []
    for seed in range(4):
        messages, ratios = sent(code, 2.1, 10_000, seed)
        decoded = TurboDecoder(code).decode(ratios)
        passed = (decoded.messages != messages)[wrong(decoded, messages) & ~decoded.failed]
        weights = code.encode(passed.view(np.uint8)).sum(axis=1)
        mistaken += zip(
            (frozenset(np.flatnonzero(row).tolist()) for row in passed), weights, strict=True
        )
    covered = {ones: weight for ones, weight in mistaken if len(ones) <= 4 and weight <= 20}
    assert covered.items() <= light.items()
    assert sum(ones in covered for ones, _ in mistaken) > max(10, len(mistaken) / 2)
