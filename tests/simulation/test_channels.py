import math

import numpy as np
import pytest
from scipy import stats

from codegain.simulation.channels import BinarySymmetric, Gaussian, Levels, random_bits
from codegain.simulation.levels import LevelSampler


def rng():
    return np.random.default_rng(7)


def test_random_bits_are_fair():
    bits = random_bits((1001, 99), rng())
    assert bits.shape == (1001, 99)
    assert stats.binomtest(int(bits.sum()), bits.size).pvalue > 0.001


@pytest.mark.parametrize("channel", [Gaussian(1.3), BinarySymmetric(0.05)])
def test_hard_and_soft_decisions_err_at_the_crossover(channel):
    bits = random_bits((400, 500), rng())
    for received in (channel.hard(bits, rng()), channel.soft(bits, rng()) < 0):
        errors = int((received != bits).sum())
        assert stats.binomtest(errors, bits.size, channel.crossover).pvalue > 0.001


def test_soft_values_are_log_likelihood_ratios():
    ratios = Gaussian(0.8).soft(np.zeros(400_000, np.uint8), rng())
    assert ratios.dtype == np.float32
    assert (ratios.mean(), ratios.var()) == pytest.approx((3.2, 6.4), rel=0.01)
    flips = BinarySymmetric(0.1).soft(np.zeros(100, np.uint8), rng())
    assert np.abs(flips) == pytest.approx(math.log(9))


@pytest.mark.parametrize("p", [0, 0.5, 1])
def test_soft_values_stay_finite_and_signed_at_the_extremes(p):
    ratios = BinarySymmetric(p).soft(np.zeros(50, np.uint8), rng())
    assert np.isfinite(ratios).all() and ratios.all()


def test_drawn_levels_match_quantised_gaussian_samples():
    channel = Gaussian(0.9, bits=3, step=0.5)
    sampled = np.unique(channel.soft(np.zeros(320_000, np.uint8), rng()), return_counts=True)[1]
    drawn = LevelSampler.build(channel.levels(1000)).draw(np.zeros(10_000, np.uint32), rng())
    levels, counts = np.unique(drawn, return_counts=True)
    assert levels.tolist() == [-7, -5, -3, -1, 1, 3, 5, 7]
    assert stats.chi2_contingency([sampled, counts]).pvalue > 0.001


def test_fine_levels_are_gaussian_and_follow_the_bit_of_each_lane():
    channel = Gaussian(1.0)
    sent = np.full(40_000, 0x8000_0005, np.uint32)
    received = LevelSampler.build(channel.levels(1129)).draw(sent, rng())
    received = received * (1 + 4 * channel.sigma) / 255
    signs = np.where(np.isin(np.arange(32), [0, 2, 31]), -1, 1)
    assert received.mean(axis=0) == pytest.approx(signs, abs=0.02)
    noise = (received * signs - 1) / channel.sigma
    assert noise.std() == pytest.approx(1, abs=0.003)
    assert (noise < -3.5).mean() == pytest.approx(stats.norm.sf(3.5), rel=0.2)


def test_levels_rarer_than_a_cell_of_the_table_keep_their_probability():
    chances = np.array([2e-6, 6e-6])
    sampler = LevelSampler.build(Levels(np.array([-2, -1, 1], np.int16), chances.cumsum()))
    received = sampler.draw(np.zeros(1_000_000, np.uint32), rng())
    for level, chance in zip((-2, -1), chances, strict=True):
        assert stats.binomtest(int((received == level).sum()), received.size, chance).pvalue > 0.001


@pytest.mark.parametrize("channel", [Gaussian(1e10), Gaussian(1e-10), BinarySymmetric(0)])
def test_levels_stay_within_the_limit(channel):
    received = LevelSampler.build(channel.levels(100)).draw(np.zeros(100, np.uint32), rng())
    assert 0 < np.abs(received).max() <= 100
