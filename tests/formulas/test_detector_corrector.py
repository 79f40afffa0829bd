from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb

import mpmath
import pytest

from codegain.formulas import detector_corrector as formulas
from codegain.numerics.arithmetic import BALLS
from codegain.numerics.proof import prove_all


def proved(model, **arguments):
    values = prove_all(lambda: model(BALLS, **arguments), 25)
    return {name: value and mpmath.mpf(str(value)) for name, value in values.items()}


def as_the_report_writes_it(n, k, s, p):
    m, t = n - k, (n - k) // 2
    terms = [comb(n, j) * p**j * (1 - p) ** (n - j) for j in range(n + 1)]
    p1, p2, p3 = sum(terms[1 : t + 1]), sum(terms[t + 1 :]), sum(terms[2 * t + 1 :])
    p4 = p3 / 2 ** (m * s)
    a2 = terms[0] + p4
    h = mpmath.fsum(comb(n, j) * (2**s - 1) ** j for j in range(1, t + 1)) / (2 ** (m * s) - 1)
    a4 = (1 - a2) * (p1 + h * p2) / (p1 + p2)
    pa = p4 / a2 * (2 * t + 1) / n / 2
    pb = h * p2 / (p1 + h * p2) * (2 * t + 1) / n / 2
    pc = (pa * a2 + pb * a4) / (a2 + a4)
    return {"a1": 1 - a2, "a3": 1 - a2 - a4, "a4": a4, "a5": a2 + a4, "pa": pa, "pb": pb, "pc": pc}


@pytest.mark.parametrize("n, k, s", [(6, 4, 6), (18, 12, 6), (7, 3, 3)])
@pytest.mark.parametrize("p", ["0.3", "1e-3", "1e-40"])
def test_the_report_model_matches_a_separately_written_one(n, k, s, p):
    with mpmath.workdps(250):
        values = proved(formulas.report_model, n=n, k=k, s=s, p=Fraction(p))
        for name, expected in as_the_report_writes_it(n, k, s, mpmath.mpf(p)).items():
            assert abs(values[name] / expected - 1) < 1e-24, name


def test_the_exact_model_matches_every_error_of_the_5_3_code_over_gf4():
    times_z = [0, 2, 3, 1]
    code = [
        (a, b, c, a ^ b ^ c, a ^ times_z[b] ^ times_z[times_z[c]])
        for a, b, c in product(range(4), repeat=3)
    ]
    p = Fraction(1, 10)
    share, wrong_bits = Counter(), Counter()
    for error in product(range(4), repeat=5):
        weight = sum(map(bool, error))
        chance = (p / 3) ** weight * (1 - p) ** (5 - weight)
        distance, word = min(
            (sum(a != b for a, b in zip(error, each, strict=True)), each) for each in code
        )
        share[distance] += chance
        wrong_bits[distance] += chance * sum(each.bit_count() for each in word[:3]) / 6
    values = proved(formulas.exact_model, n=5, k=3, s=2, p=p)
    expected = {"a2": share[0], "a4": share[1], "a3": share[2], "pc": wrong_bits.total()}
    expected |= {"pa": wrong_bits[0] / share[0], "pb": wrong_bits[1] / share[1]}
    for name, value in expected.items():
        assert float(values[name]) == pytest.approx(float(value), rel=1e-14, abs=0), name


@pytest.mark.parametrize("model", [formulas.report_model, formulas.exact_model])
def test_one_check_element_corrects_nothing(model):
    values = proved(model, n=5, k=4, s=6, p=Fraction(1, 100))
    assert (values["a4"], values["pb"]) == (0, None)
    assert (values["pc"], values["a3"]) == (values["pa"], values["a1"])
