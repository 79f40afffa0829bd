import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from codegain.calc.evaluate import evaluate
from codegain.limits import beside_schemes as limits
from codegain.model.channel import AWGN, BSC
from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme
from codegain.numerics.quantiser import Quantiser
from codegain.support.errors import TooLargeError

HALF = Fraction(1, 2)


def at(result):
    return Point(AWGN, "ebn0_db", Fraction(result.value))


def test_the_limits_load_only_flint():
    code = (
        "import sys; from fractions import Fraction as F; "
        "from codegain.limits import beside_schemes as limits;"
        "limits.shannon_limit(F(1, 2), 16); limits.sphere_packing_limit(24, 12, F(1, 100), 6);"
        "print({'numpy', 'scipy', 'mpmath', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_ends_of_shannons_limit():
    assert str(limits.shannon_limit(Fraction(1), 6)) == "inf"
    assert str(limits.shannon_limit(HALF, 6, ber=HALF)) == "-inf"
    assert str(limits.shannon_limit(Fraction(1, 10**2000), 7)) == "-1.591745"
    assert str(limits.shannon_limit(HALF, 120)).startswith("0.187060377377671")


@pytest.mark.parametrize("rate", [Fraction(1, 100), HALF, Fraction(1)])
@pytest.mark.parametrize("ber", [Fraction(1, 10**5), Fraction(1, 5)])
def test_the_lowest_ber_inverts_the_limit(rate, ber):
    point = at(limits.shannon_limit(rate, 30, ber=ber))
    assert float(limits.lowest_ber(rate, point, 12)) == pytest.approx(ber, rel=1e-11, abs=0)


def test_the_lowest_ber_at_its_ends():
    assert limits.lowest_ber(HALF, Point(AWGN, "ebn0_db", Fraction("0.188"))).value == 0
    assert limits.lowest_ber(HALF, Point(BSC, "p", HALF)).value == HALF
    assert limits.lowest_ber(HALF, Point(BSC, "p", Fraction(1))).value == 0
    assert float(limits.lowest_ber(Fraction(1), Point(BSC, "p", Fraction(1, 10)))) == 0.1


@pytest.mark.parametrize(("n", "k"), [(1, 1), (7, 4), (2**20, 21), (64800, 58320)])
@pytest.mark.parametrize("wer", [Fraction(1, 10**200), Fraction(2, 5)])
def test_the_lowest_wer_inverts_the_sphere_packing_limit(n, k, wer):
    point = at(limits.sphere_packing_limit(n, k, wer, 20))
    assert float(limits.lowest_wer(n, k, point, 10)) == pytest.approx(wer, rel=1e-9, abs=0)


@pytest.mark.parametrize("name", ["hamming:7,4", "golay:23,12", "repetition:5"])
def test_perfect_codes_meet_the_bsc_bound(name):
    scheme, point = parse_scheme(name), Point(BSC, "p", Fraction(3, 100))
    bound = limits.lowest_wer(*scheme.code.block_bits, point, 30)
    assert bound.value == scheme.error_rate(Measure("wer"), point, 30).value


@pytest.mark.parametrize("name", ["biorthogonal:32,6", "simplex:3,2", "golay:24,12"])
@pytest.mark.parametrize("ebn0_db", [-5, 3, 12])
def test_no_scheme_beats_the_gaussian_bound(name, ebn0_db):
    scheme, point = parse_scheme(name), Point(AWGN, "ebn0_db", Fraction(ebn0_db))
    bound = limits.lowest_wer(*scheme.code.block_bits, point)
    assert 0 < bound.value < scheme.error_rate(Measure("wer"), point, 6).value


def test_the_ends_of_the_sphere_packing_bound():
    assert str(limits.sphere_packing_limit(7, 4, Fraction(15, 16), 6)) == "-inf"
    assert limits.lowest_wer(7, 4, Point(AWGN, "ebn0_db", Fraction(100))).value == 0
    assert limits.lowest_wer(7, 4, Point(BSC, "p", Fraction(0))).value == 0
    with pytest.raises(TooLargeError, match="at most 150 digits"):
        limits.sphere_packing_limit(7, 4, HALF, 1000)
    with pytest.raises(TooLargeError, match="n may be at most"):
        limits.sphere_packing_limit(2**64, 64, HALF, 6)


def test_the_pareto_exponent_takes_the_energy_of_one_channel_bit():
    shared = Point(AWGN, "esn0_db", Fraction(4), split=2)  # QPSK at rate 1/2, so Es is Eb.
    alone = Point(AWGN, "ebn0_db", Fraction(4))
    assert limits.pareto_exponent(HALF, shared) == limits.pareto_exponent(HALF, alone)


def test_the_pareto_exponent_is_one_at_the_cutoff_rate():
    point = Point(AWGN, "esn0_db", Fraction(1))
    cutoff = evaluate(
        "cutoff_rate", channel="biawgn", esn0_db=1, bits=3, step="0.6", digits=30
    ).rows[0]["value"]
    best = AWGN.through(Quantiser(3, Fraction(3, 5)))
    assert (
        limits.pareto_exponent(Fraction(cutoff.value), replace(point, channel=best), 12).value == 1
    )
