from fractions import Fraction

import numpy as np
import pytest

from codegain import evaluate
from codegain.formulas.exit import information_of, variance_of
from codegain.formulas.limits.binary_gaussian import equivocation
from codegain.numerics.arithmetic import BALLS
from codegain.numerics.proof import prove


@pytest.mark.parametrize("variance", ["0.01", "0.7", "5", "33.3", "100"])
def test_the_information_is_the_capacity_of_bpsk(variance):
    lost = float(prove(lambda: equivocation(BALLS.number(Fraction(variance) / 8)), 10))
    information = information_of(np.array([float(variance)]))
    assert 1 - information[0] == pytest.approx(lost, rel=1e-4, abs=0)
    assert variance_of(information)[0] == pytest.approx(float(variance), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "ebn0_db"),
    [
        ("ccsds-ldpc:1024,rate=1/2", 0.625),
        pytest.param("ccsds-ldpc:1024,rate=2/3", 1.450, marks=pytest.mark.slow),
        pytest.param("ccsds-ldpc:4096,rate=4/5", 2.414, marks=pytest.mark.slow),
        ("ccsds-tc-ldpc:128,64", 1.434),
    ],
)
def test_thresholds_match_a_separate_program(codegain, name, ebn0_db):
    (row,) = codegain.rows(f"eval iterative_threshold scheme={name}")
    assert (row["value"], row["kind"]) == (pytest.approx(ebn0_db, abs=0.0015), "approximation")


def test_the_tunnel_of_the_chart_is_only_just_open():
    bits, checks = evaluate("iterative_threshold", scheme="ccsds-tc-ldpc:128,64").figure.series
    gaps = np.subtract(checks.x, bits.x)
    assert 0 < gaps.min() < 1e-3 < 0.03 < gaps.max()
    assert (bits.x[0], checks.x[-1]) == (0, pytest.approx(1, abs=0.01))


@pytest.mark.parametrize("name", ["hamming:7,4", "ccsds-ldpc:1024,decoder=min-sum"])
def test_other_schemes_are_refused(codegain, name):
    assert "sum-product decoder" in codegain.refusal(f"eval iterative_threshold scheme={name}")
