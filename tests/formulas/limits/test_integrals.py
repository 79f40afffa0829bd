"""The proved integrals against mpmath, which takes the textbook definitions as they stand."""

from fractions import Fraction

import mpmath as mp
import pytest

from codegain.formulas.limits import binary_gaussian, cone_packing
from codegain.numerics.proof import prove

LEVELS = [Fraction(1, 1000), Fraction(1, 2), Fraction(3), Fraction(12)]


@pytest.fixture(autouse=True)
def _thirty_digits():
    with mp.workdps(30):
        yield


def assert_close(compute, oracle, digits=20):
    assert abs(mp.mpf(str(prove(compute, digits))) / oracle - 1) < mp.mpf(10) ** (2 - digits)


def over_the_output(esn0, function):
    """The integral of function(p(y|0), p(y|1))."""
    a = mp.sqrt(mp.mpf(2) * esn0.numerator / esn0.denominator)
    return mp.quad(
        lambda y: function(mp.npdf(y, a), mp.npdf(y, -a)), mp.linspace(-a - 12, a + 12, 13)
    )


@pytest.mark.parametrize("esn0", LEVELS)
def test_capacity_and_dispersion_are_the_moments_of_the_information_density(esn0):
    mean = over_the_output(esn0, lambda u, v: u * mp.log(2 * u / (u + v), 2))
    variance = over_the_output(esn0, lambda u, v: u * (mp.log(2 * u / (u + v), 2) - mean) ** 2)
    assert_close(lambda: binary_gaussian.capacity(esn0), mean)
    assert_close(lambda: binary_gaussian.equivocation(esn0), 1 - mean)
    assert_close(lambda: binary_gaussian.dispersion(esn0), variance)


@pytest.mark.parametrize("esn0", [*LEVELS[1:], Fraction(900)])
@pytest.mark.parametrize("rho", [0.125, 7])
def test_e0_is_gallagers_integral(esn0, rho):
    t = 1 + mp.mpf(rho)
    if esn0 > 100:  # The signals do not overlap.
        assert_close(lambda: binary_gaussian.gallager_e0(esn0, rho), rho)
    else:
        total = over_the_output(esn0, lambda u, v: ((u ** (1 / t) + v ** (1 / t)) / 2) ** t)
        assert_close(lambda: binary_gaussian.gallager_e0(esn0, rho), -mp.log(total, 2))


def test_capacity_to_300_digits_extends_capacity_to_100():
    short, long = (str(prove(lambda: binary_gaussian.capacity(1), n)) for n in (100, 300))
    assert len(long) == 302 and long.startswith(short[:-2])


@pytest.mark.parametrize(("n", "k", "ebn0"), [(3, 2, 4), (7, 4, 1), (24, 12, 2), (32, 6, 12)])
def test_the_cone_bound_is_the_noncentral_t_series(n, k, ebn0):
    b, energy = mp.mpf(n - 1) / 2, mp.mpf(k * ebn0)
    x = mp.findroot(
        lambda x: mp.betainc(0.5, b, x, 1, regularized=True) - mp.mpf(2) ** (1 - k),
        (0.01, 0.99),
        solver="bisect",
        maxsteps=110,
    )
    series = mp.fsum(
        energy**j / mp.gamma(j + 1) * mp.betainc(j + 0.5, b, 0, x, regularized=True)
        for j in mp.arange(0, 140, 0.5)
    )
    oracle = mp.ncdf(-mp.sqrt(2 * energy)) + mp.exp(-energy) * series / 2
    assert_close(lambda: cone_packing.word_error(n=n, k=k, ebn0=ebn0), oracle)


def test_the_cone_bound_is_met_by_qpsk():
    p = mp.ncdf(-mp.sqrt(6))
    assert_close(lambda: cone_packing.word_error(n=2, k=2, ebn0=3), 2 * p - p * p)
