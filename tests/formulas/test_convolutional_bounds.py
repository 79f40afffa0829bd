import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from codegain.formulas import convolutional
from codegain.formulas.convolutional import (
    Discrete,
    Unquantised,
    level_probabilities,
    plotkin_bound,
    union_bound,
)
from codegain.numerics.arithmetic import BALLS, FLOATS


def errors(channel, distances):
    return [tuple(map(float, pair)) for pair in channel.errors(distances)]


@pytest.mark.parametrize("ar", [BALLS, FLOATS])
def test_a_discrete_channel_by_listing_every_output(ar):
    chances = [0.02, 0.13, 0.35, 0.5]
    channel = Discrete(ar, [ar.number(p) for p in chances])
    for distance, (error, ceiling) in enumerate(errors(channel, range(1, 7)), 1):
        listed = sum(
            math.prod(chances[level] for level in levels)
            * (1 - np.sign(2 * sum(levels) - 3 * distance))
            / 2
            for levels in itertools.product(range(4), repeat=distance)
        )
        assert error == pytest.approx(listed, rel=1e-12, abs=0)
        assert error < ceiling


def test_hard_decisions_have_the_bhattacharyya_ceiling():
    assert Discrete(FLOATS, [0.1, 0.9]).decay == pytest.approx(0.6, rel=1e-14)


def test_more_bits_approach_the_unquantised_channel_from_above():
    rates = [
        errors(Discrete(FLOATS, level_probabilities(FLOATS, esn0=1.2, bits=bits, step=step)), [10])[
            0
        ][0]
        for bits, step in [(1, Fraction(1)), (3, Fraction(1, 2)), (8, Fraction(1, 20))]
    ] + [errors(Unquantised(FLOATS, 1.2), [10])[0][0]]
    assert rates == sorted(rates, reverse=True)
    assert rates[2] == pytest.approx(rates[3], rel=0.01, abs=0)


@pytest.mark.parametrize("esn0", [0.75, 1.0, 3.0])
def test_the_tail_lifts_a_short_sum_just_above_the_whole(esn0):
    counts = {d: 2 ** (d - 5) for d in range(5, 12)}
    whole = mpmath.fsum(
        2 ** (d - 5) * mpmath.erfc(mpmath.sqrt(d * esn0)) / 2 for d in range(5, 900)
    )
    bound = union_bound(
        FLOATS, Unquantised(FLOATS, esn0), counts=counts, last=11, stride=1, growth=2
    )
    assert whole <= bound < 1.3 * whole


@pytest.mark.parametrize("ar", [BALLS, FLOATS])
def test_a_diverging_sum_is_infinite(ar):
    channel = Unquantised(ar, 0.69)  # Just under log 2.
    assert float(union_bound(ar, channel, counts={5: 1}, last=5, stride=1, growth=2)) == math.inf


def test_the_best_codes_of_rate_one_half_keep_under_the_plotkin_bound():
    bounds = [plotkin_bound(lambda h, k=k: 2 * (k + h - 1)) for k in range(3, 10)]
    assert bounds == [5, 6, 8, 9, 10, 11, 12]
    assert all(map(int.__ge__, bounds, [5, 6, 7, 8, 10, 10, 12]))


@pytest.mark.parametrize("ar", [BALLS, FLOATS])
def test_the_sharpened_ceiling_lies_just_over_the_exact_value(ar, monkeypatch):
    chances = level_probabilities(ar, esn0=1, bits=4, step=Fraction(1, 3))
    exact = errors(Discrete(ar, chances), [5, 21, 40])
    monkeypatch.setattr(convolutional, "_MOST_EXACT_WORK", 15 * 20**2)
    cheap = errors(Discrete(ar, chances), [5, 21, 40])
    assert cheap[0] == pytest.approx(exact[0], rel=1e-12, abs=0)
    for (error, _), (ceiling, _) in zip(exact[1:], cheap[1:], strict=True):
        assert error < ceiling < 2 * error
