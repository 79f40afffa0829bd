from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from codegain.formulas import waveforms
from codegain.numerics.arithmetic import BALLS, FLOATS
from codegain.numerics.decibels import from_db
from codegain.numerics.proof import prove


def proved(formula, signalling, bits, ebn0_db, digits=20, **more):
    def compute():
        return formula(BALLS, signalling, bits=bits, ebn0=from_db(BALLS, Fraction(ebn0_db)), **more)

    return prove(compute, digits)


def oracle(signalling, bits, ebn0_db, sign=1):
    """The chance that the best rival beats the signal: the other order of integration."""
    size = 2**bits
    energy = 2 * bits * 10 ** (mpmath.mpf(ebn0_db) / 10)
    a = sign * mpmath.sqrt(energy * size / (size - 1) if signalling == "simplex" else energy)
    if signalling == "biorthogonal":
        rivals, sides, start = size // 2 - 1, 2, 0
    else:
        rivals, sides, start = size - 1, 1, -12
    if not rivals:
        return mpmath.ncdf(-a)
    scale = mpmath.ncdf(-max(a, 0) / mpmath.sqrt(2))

    def integrand(y):
        others = (1 - sides * mpmath.ncdf(-y)) ** (rivals - 1)
        return rivals * sides * mpmath.npdf(y) * others * mpmath.ncdf(y - a) / scale

    cuts = range(start, int(abs(a) / 2) + 14, 2)
    return scale * mpmath.quad(integrand, cuts, method="gauss-legendre")


@pytest.mark.parametrize("signalling", waveforms.SIGNALLINGS)
@pytest.mark.parametrize("bits, ebn0_db", [(1, "3"), (2, "-10"), (6, "3"), (6, "14"), (20, "0.5")])
def test_word_error_matches_a_separately_written_integral(signalling, bits, ebn0_db):
    with mpmath.workdps(26):
        value = mpmath.mpf(str(proved(waveforms.word_error, signalling, bits, ebn0_db)))
        assert abs(value / oracle(signalling, bits, ebn0_db) - 1) < 1e-19


@pytest.mark.parametrize("bits, ebn0_db", [(2, "0"), (3, "-5"), (6, "1")])
def test_biorthogonal_bit_error_counts_the_opposite_signal_in_full(bits, ebn0_db):
    with mpmath.workdps(26):
        opposite = 1 - oracle("biorthogonal", bits, ebn0_db, sign=-1)
        expected = (oracle("biorthogonal", bits, ebn0_db) + opposite) / 2
        value = mpmath.mpf(str(proved(waveforms.bit_error, "biorthogonal", bits, ebn0_db)))
        assert abs(value / expected - 1) < 1e-18


@pytest.mark.parametrize("signalling, bits", [("biorthogonal", 2), ("simplex", 1)])
def test_the_smallest_sets_have_the_bit_error_of_bpsk(signalling, bits):
    bpsk = prove(lambda: BALLS.q(BALLS.sqrt(2 * from_db(BALLS, 4))), 120)
    assert proved(waveforms.bit_error, signalling, bits, "4", 120) == bpsk


def test_the_deep_tail_meets_the_union_bound_without_an_integral():
    value = proved(waveforms.word_error, "biorthogonal", 20, "100", 30)
    assert value == proved(waveforms.word_error_bound, "biorthogonal", 20, "100", 30)
    assert value.adjusted() == -43429448191


@pytest.mark.parametrize("signalling", waveforms.SIGNALLINGS)
@pytest.mark.parametrize("bits", [1, 2, 6, 20])
@pytest.mark.parametrize("formula", [waveforms.word_error, waveforms.bit_error])
def test_floats_agree_with_proved_values(formula, signalling, bits):
    grid = [-30, -2, 1, 5, 9, 11, 13, 16]
    floats = formula(FLOATS, signalling, bits=bits, ebn0=10 ** (np.array(grid) / 10))
    exact = [float(proved(formula, signalling, bits, each, 15)) for each in grid]
    assert floats == pytest.approx(exact, rel=1e-12, abs=0)


@pytest.mark.parametrize("signalling", waveforms.SIGNALLINGS)
def test_union_bounds_lie_above_and_close_in(signalling):
    arguments = {"bits": 5, "ebn0": 10 ** (np.array([0, 4, 12]) / 10)}
    for exact, bound in (
        (waveforms.word_error, waveforms.word_error_bound),
        (waveforms.bit_error, waveforms.bit_error_bound),
    ):
        ratio = bound(FLOATS, signalling, **arguments) / exact(FLOATS, signalling, **arguments)
        assert ratio[0] > ratio[1] > ratio[2] > 1
        assert ratio[2] < 1.0001


@pytest.mark.parametrize("signalling", ["biorthogonal", "simplex"])
def test_the_equations_shown_give_the_values_computed(signalling):
    known = {sympy.Symbol("k", positive=True): 3, sympy.Symbol("gamma", positive=True): 1}
    for name, right in waveforms.equations(signalling).items():
        known[sympy.Symbol(name, positive=True)] = sympy.lambdify([], right.subs(known), "scipy")()
    shown = float(known[sympy.Symbol("P_b", positive=True)])
    assert shown == pytest.approx(waveforms.bit_error(FLOATS, signalling, bits=3, ebn0=1), rel=1e-6)
