import math

import numpy as np
import pytest
from scipy import optimize, stats

from codegain.simulation.intervals import binomial_interval
from codegain.simulation.search import find_threshold
from codegain.support.errors import NoAnswerError

CURVES = {
    "uncoded": lambda db: stats.norm.sf((2 * 10 ** (db / 10)) ** 0.5),
    "waterfall": lambda db: stats.binom.sf(16, 255, min(0.02 * 10 ** (2 - db), 0.5)),
    "below zero": lambda db: stats.norm.sf((60 * 10 ** (db / 10)) ** 0.5),
}


def counting(curve, seed, budget=1e9):
    """A simulation of independent trials whose true rate is known."""
    rng = np.random.default_rng(seed)

    def measure(ebn0_db, effort):
        rate, errors = max(curve(ebn0_db), 1e-15), round(1000 * effort)
        trials = errors + rng.negative_binomial(errors, rate)
        if trials > (most := int(budget * effort)):
            errors, trials = rng.binomial(most, rate), most
        return binomial_interval(errors, trials)

    return measure


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("target", [0.1, 1e-5])
def test_the_interval_covers_the_true_threshold(name, target):
    curve = CURVES[name]
    truth = optimize.brentq(lambda db: curve(db) - target, -20, 20)
    if truth < -10:
        with pytest.raises(NoAnswerError, match="even at -10 dB"):
            find_threshold(counting(curve, 0), target, name)
        return
    found = [find_threshold(counting(curve, seed), target, name) for seed in range(100)]
    assert np.mean([each.low <= truth <= each.high for each in found]) >= 0.89
    assert np.median([each.high - each.low for each in found]) < (0.1 if target < 0.1 else 0.8)


def test_the_bend_of_a_shallow_curve_does_not_move_the_threshold():
    def curve(db):
        return math.erfc(10 ** (db / 20) * (4 / 7) ** 0.5) / 2

    truth = optimize.brentq(lambda db: curve(db) - 5e-3, 0, 20)
    found = [find_threshold(counting(curve, seed), 5e-3, "the ber") for seed in range(100)]
    assert np.mean([each.low <= truth <= each.high for each in found]) >= 0.89


def test_a_slope_that_noise_has_flattened_does_not_lead_the_search_astray():
    def curve(db):
        return 0.375 * math.erfc((0.4 * 10 ** (db / 10)) ** 0.5)

    truth = optimize.brentq(lambda db: curve(db) - 0.1, -10, 10)
    found = [find_threshold(counting(curve, seed), 0.1, "the ber") for seed in range(100)]
    assert np.mean([each.low <= truth <= each.high for each in found]) >= 0.89


def test_an_error_floor_has_no_threshold():
    with pytest.raises(NoAnswerError, match="stays above"):
        find_threshold(counting(lambda db: 1e-3 + CURVES["uncoded"](db), 0), 1e-5, "the ber")
