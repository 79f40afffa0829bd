import math

import pytest
from scipy.integrate import dblquad, quad
from scipy.optimize import brentq
from scipy.special import betainc, gammainc, gammaincc, ndtr

from codegain.formulas.reed_muller import reed_muller_weights
from codegain.formulas.tangential_sphere import TangentialSphereBound
from codegain.formulas.union_bound import gaussian_union_bound
from codegain.formulas.weight_enumerators import macwilliams
from codegain.numerics.arithmetic import FLOATS

GOLAY = {8: 759, 12: 2576, 16: 759, 24: 1}


def by_cone_and_planes(weights, n, esn0):
    """The usual form: radial noise z, then leaving the cone or crossing a plane inside it."""
    amplitude = math.sqrt(2 * n * esn0)
    planes = {math.sqrt(w / (n - w)): count for w, count in weights.items() if w < n}

    def caps(slope):
        inside = ((x, count) for x, count in planes.items() if x < slope)
        return sum(a * betainc((n - 2) / 2, 0.5, 1 - (x / slope) ** 2) / 2 for x, a in inside)

    def density(x):
        return math.exp(-x * x / 2) / math.sqrt(2 * math.pi)

    def leaves(height):
        return density(height - amplitude) * gammaincc((n - 1) / 2, (cone * height) ** 2 / 2)

    def crosses(y, height):
        room = max((cone * height) ** 2 - y * y, 0)
        return density(height - amplitude) * density(y) * gammainc((n - 2) / 2, room / 2)

    cone, top = brentq(lambda slope: caps(slope) - 1, min(planes), 100), amplitude + 10
    total = ndtr(-amplitude) + quad(leaves, 0, top, epsabs=0)[0]
    for slope, count in planes.items():
        if slope < cone:
            low, high = (lambda h, slope=slope: slope * h), (lambda h: cone * h)
            total += count * dblquad(crosses, 0, top, low, high, epsabs=1e-16, epsrel=1e-9)[0]
    return total


@pytest.mark.parametrize("esn0", [0.2, 1.5])
@pytest.mark.parametrize(("weights", "n"), [({3: 7, 4: 7, 7: 1}, 7), (GOLAY, 24)])
def test_it_is_the_usual_double_integral(weights, n, esn0):
    expected = by_cone_and_planes(weights, n, esn0)
    assert TangentialSphereBound(weights, n)(esn0) == pytest.approx(expected, 1e-8, 0)


def test_it_is_exact_for_two_words():
    bound = TangentialSphereBound({3: 1}, 9)
    assert bound(4.0) == pytest.approx(ndtr(-math.sqrt(24)), 1e-10, 0)


@pytest.mark.parametrize(
    ("weights", "n"),
    [
        ({2: 3}, 3),
        ({2: 6, 4: 1}, 4),
        (GOLAY, 24),
        (reed_muller_weights(2, 9), 512),
        (macwilliams(reed_muller_weights(1, 9), 512), 512),
        (macwilliams({0: 1, 512: 1}, 512), 512),
    ],
)
def test_the_rule_has_converged_over_the_stated_range(weights, n):
    bound, finer = TangentialSphereBound(weights, n), TangentialSphereBound(weights, n, nodes=64)
    d = min(w for w in weights if w)
    for exponent in (1e-6, 1, 5, 20, 60, 230):
        esn0 = exponent / d
        assert bound(esn0) == pytest.approx(finer(esn0), 1e-10, 0)
        if exponent > 1:
            assert bound(esn0) < gaussian_union_bound(FLOATS, weights, esn0=esn0) * (1 + 1e-4)
