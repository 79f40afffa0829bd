"""Reference figures are from SPECTRE (Polyanskiy and others), at a word error rate of 1e-3.

The discrete ones were read from its plots of Polyanskiy, Poor and Verdu (2010), to about 3e-4.
The Gaussian ones are its stored results for Erseghe (2016).
"""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain.model.catalogue import find_quantity

PLOTTED = {  # converse, normal, rcu, dt, gallager
    ("bsc", "0.11", 100): (0.28177, 0.24164, 0.25009, 0.17008, 0.18014),
    ("bsc", "0.11", 500): (0.38662, 0.37867, 0.38004, 0.36202, 0.34438),
    ("bsc", "0.11", 1000): (0.41681, 0.41284, 0.41395, 0.40402, 0.38799),
    ("bsc", "0.11", 2000): (0.43967, 0.43756, 0.43806, 0.43247, 0.41992),
    ("bec", "0.5", 100): (0.35642, 0.34561, None, 0.33008, 0.29542),
    ("bec", "0.5", 500): (0.43344, 0.43095, None, 0.4281, 0.41108),
    ("bec", "0.5", 1000): (0.45244, 0.4512, None, 0.45008, 0.43754),
}


def bound(name, **arguments):
    if name not in ("converse", "normal", "normal_limit"):
        name, arguments = "achievable", arguments | {"method": name}
    return float(find_quantity(f"blocklength.{name}").evaluate(arguments, 12)["value"])


@pytest.mark.parametrize(("case", "plotted"), PLOTTED.items())
def test_the_published_curves(case, plotted):
    channel = dict(zip(("channel", "p", "n"), case, strict=True), wer="1e-3")
    for name, rate in zip(("converse", "normal", "rcu", "dt", "gallager"), plotted, strict=True):
        assert rate is None or bound(name, **channel) == pytest.approx(rate, abs=3e-4)


@pytest.mark.parametrize(
    ("wer", "normal", "converse"),
    [
        (10**-0.5, 0.28333755540, 0.27055820770),
        (10**-1.5, 0.74098082455, 0.71755237330),
        (1e-3, 1.13563414089, 1.09498855636),
        (1e-5, 1.49793461828, 1.43700290964),
        (1e-7, 1.77605947959, 1.69778433291),
    ],
)
def test_the_published_gaussian_thresholds(codegain, wer, normal, converse):
    assert bound("normal_limit", n=1000, k=500, wer=wer) == pytest.approx(normal, abs=1e-6)
    (row,) = codegain.rows(f"eval sphere_packing_limit n=1000 k=500 wer={wer}")
    assert converse - 0.2 < row["value"] < converse  # It does not know that the input is binary.


def test_shannons_bound_of_1959(codegain):
    (row,) = codegain.rows("eval sphere_packing_limit n=1000 k=500 wer=1e-5 --digits 5")
    assert (row["value"], row["kind"]) == (1.2676, "lower-bound")


@given(
    st.sampled_from(["bsc", "bec"]),
    st.integers(1, 99).map(lambda percent: Fraction(percent, 100)),
    st.integers(1, 400),
    st.sampled_from(["1e-30", "1e-3", "0.3", "0.9"]),
)
def test_achievability_stays_below_the_converse(channel, p, n, wer):
    case = {"channel": channel, "p": p, "n": n, "wer": wer}
    converse = bound("converse", **case)
    assert bound("gallager", **case) <= bound("gallager-average", **case) <= converse
    assert max(bound("dt", **case), bound("rcu", **case)) <= converse


@pytest.mark.parametrize("channel", ["bsc", "bec"])
def test_the_union_bound_counts_whole_bits_as_exact_fractions_do(channel):
    n, p = 60, Fraction(1, 20)

    def error(k):
        total = 0
        for t in range(n + 1):
            near = sum(math.comb(n, s) for s in range(t + 1)) if channel == "bsc" else 2**t
            rivals = min(1, Fraction((2**k - 1) * near, 2**n))
            total += math.comb(n, t) * p**t * (1 - p) ** (n - t) * rivals
        return total

    k = round(n * bound("rcu", channel=channel, p=p, n=n, wer="0.01"))
    assert error(k) <= Fraction(1, 100) < error(k + 1)


@pytest.mark.parametrize("channel", [{"channel": "awgn"}, {"channel": "biawgn", "bits": 3}])
def test_the_normal_limit_inverts_the_normal_rate(channel):
    ebn0_db = bound("normal_limit", n=2000, k=200, wer="1e-4", **channel)
    assert bound("normal", n=2000, wer="1e-4", esn0_db=ebn0_db - 10, **channel) == pytest.approx(
        0.1
    )


def test_the_normal_approximation_of_awgn_nears_shannons_exact_bound(codegain):
    (row,) = codegain.rows("eval sphere_packing_limit n=100000 k=150000 wer=1e-4")
    normal = bound("normal_limit", n=100000, k=150000, wer="1e-4", channel="awgn")
    assert normal == pytest.approx(row["value"], abs=1e-3)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("blocklength.converse channel=awgn esn0_db=0 n=10", "use sphere_packing_limit"),
        ("blocklength.achievable channel=awgn esn0_db=0 n=10", "use method=gallager"),
        ("blocklength.converse channel=bsc p=0.1 n=1e7", "at most 1,000,000"),
        ("blocklength.converse channel=bsc p=0 n=10", "above 0 and below 1"),
        ("blocklength.normal_limit n=1000 k=2", "the approximation fails"),
        ("sphere_packing_limit n=10 k=50", "k must be at most 40"),
    ],
)
def test_refusals(codegain, line, message):
    assert message in codegain.refusal(f"eval {line} wer=0.01")


@pytest.mark.parametrize(("esn0_db", "fails"), [(0, False), (25, True), (-60, True)])
def test_a_normal_approximation_that_no_code_could_reach_is_refused(codegain, esn0_db, fails):
    run = codegain(f"eval blocklength.normal channel=biawgn esn0_db={esn0_db} n=100 wer=1e-3")
    assert ("Fano" in run.err, run.status) == (fails, 2 * fails)
