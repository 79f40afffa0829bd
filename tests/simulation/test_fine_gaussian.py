import math

import numpy as np
import pytest

from codegain.formulas.limits.binary_gaussian import capacity
from codegain.simulation.channels import Gaussian
from codegain.simulation.levels import FineGaussian


@pytest.mark.parametrize("bits", [None, 3])
def test_its_ratios_are_spread_as_those_of_gaussian_samples(bits):
    rng = np.random.default_rng(1)
    sent = rng.integers(0, 2, (301, 1001), np.uint8)
    fine, sampled = (
        each(0.7, bits).soft(sent, rng) * (1 - 2.0 * sent) for each in (FineGaussian, Gaussian)
    )
    shares = [0.01, 0.1, 0.5, 0.9]
    assert np.quantile(fine, shares) == pytest.approx(np.quantile(sampled, shares), abs=0.08)
    assert (fine.mean(), fine.std()) == pytest.approx((sampled.mean(), sampled.std()), rel=0.008)


@pytest.mark.parametrize("esn0", [0.1, 0.7, 3])
def test_its_levels_cost_under_a_thousandth_of_a_decibel(esn0):
    channel = Gaussian(esn0)
    values, cumulative = channel.levels(32767)
    chances = np.diff(cumulative, prepend=0, append=1)
    lost = chances @ np.logaddexp(0, -channel.level_ratio(32767) * values) / math.log(2)
    assert float(capacity(esn0 * 10**-0.0001)) < 1 - lost < float(capacity(esn0))
