"""The meta-converse and the random-coding bounds for BPSK, each beside another route."""

import math

import pytest
from short_bounds import converse_bits, dependence_wer, union_wer

import codegain as api
from codegain.model.catalogue import value_of

SHORT = [(64, 56, 1e-5), (128, 64, 1e-9), (256, 128, 1e-5)]


def limit(name, n, k, wer, **more):
    return value_of(f"blocklength.{name}_limit", n=n, k=k, wer=wer, **more)


def esn0(n, k, ebn0_db):
    return k / n * 10 ** (float(ebn0_db) / 10)


@pytest.mark.parametrize(("wer", "ebn0_db"), [(0.1, 0.53422), (1e-3, 1.09499), (1e-5, 1.43700)])
def test_the_meta_converse_is_that_of_spectre(wer, ebn0_db):
    """github.com/yp-mit/spectre, bi-awgn/example_per.mat, first-hand."""
    assert float(limit("converse", 1000, 500, wer)) == pytest.approx(ebn0_db, abs=1e-4)


@pytest.mark.parametrize(("n", "k", "wer"), [*SHORT, (7, 4, 1e-3), (64, 8, 0.7)])
def test_the_meta_converse_is_that_of_a_convolution(n, k, wer):
    found = limit("converse", n, k, wer)
    assert found.kind == "lower-bound"
    below, above = (converse_bits(n, esn0(n, k, float(found) + db), wer) for db in (-3e-5, 3e-5))
    assert below < k < above


def test_the_meta_converse_is_the_same_for_each_unknown():
    ebn0_db = limit("converse", 128, 64, 1e-5)
    esn0_db = float(ebn0_db) - 10 * math.log10(2)
    rate = value_of("blocklength.converse", channel="biawgn", esn0_db=esn0_db, n=128, wer=1e-5)
    assert (float(rate), rate.kind) == (pytest.approx(0.5, abs=1e-6), "upper-bound")
    (row,) = api.ber("rm:128,64", ebn0_db=str(ebn0_db), limit=True).rows
    assert float(row["wer_limit"]) == pytest.approx(1e-5, rel=1e-4)


def test_dependence_testing_is_that_of_a_convolution():
    found = limit("achievable", 128, 64, 1e-9, method="dt")
    assert found.kind == "upper-bound"
    assert dependence_wer(128, esn0(128, 64, found), 64) == pytest.approx(1e-9, rel=5e-5, abs=0)


@pytest.mark.parametrize(("n", "k", "wer"), [(64, 32, 1e-9), (128, 64, 1e-5)])
def test_the_union_bound_is_near_its_simulation_and_between_the_others(n, k, wer):
    found = limit("achievable", n, k, wer)
    assert found.kind == "approximation"
    assert 0.9 < union_wer(n, esn0(n, k, found), k)[0] / wer < 1.3
    loose = limit("achievable", n, k, wer, method="dt")
    assert float(limit("converse", n, k, wer)) < float(found) < float(loose)


@pytest.mark.parametrize("method", ["rcu", "dt"])
def test_an_achievable_rate_counts_whole_bits(method):
    esn0_db = float(limit("achievable", 128, 64, 1e-5, method=method)) - 10 * math.log10(2)
    where = {"channel": "biawgn", "n": 128, "wer": 1e-5, "method": method}
    rates = [
        value_of("blocklength.achievable", esn0_db=esn0_db + db, **where) for db in (-0.01, 0.01)
    ]
    assert [128 * rate.value for rate in rates] == [63, 64]


def test_the_approximated_bound_says_which_way_it_errs_and_where_that_was_measured(codegain):
    line = "eval blocklength.achievable_limit k=64 wer=1e-5 n="
    measured, longer = (" ".join(codegain(line + n).out.split()) for n in ("128", "512"))
    assert "too low by a factor of 1.3" in measured and "measured only" not in measured
    assert "measured only for n = 32 to 256" in longer


def test_without_noise_only_the_number_of_words_limits_the_rate():
    rate = value_of("blocklength.converse", channel="biawgn", esn0_db=30, n=8, wer=0.5)
    assert float(rate) == 9 / 8


def test_required_gives_the_distance_from_the_meta_converse():
    coded, bare = api.required(["ccsds-tc-bch", "uncoded"], wer=1e-5).rows
    gap = float(coded["ebn0_db"]) - float(limit("converse", 64, 56, 1e-5))
    assert float(coded["converse_gap_db"]) == pytest.approx(gap, abs=2e-5)
    assert bare["converse_gap_db"] is None


def test_a_plot_has_one_limit_for_each_size_and_it_lies_under_the_codes():
    report = api.ber(["golay:24,12", "golay:24,12,t=1", "mariner9"], ebn0_db="0:4:2", limit=True)
    drawn = [each.label for each in report.figure.series if each.style == "dotted"]
    assert drawn == ["Limit on WER for (24,12)", "Limit on WER for (32,6)"]
    assert all(0 < float(row["wer_limit"]) < float(row["wer"]) for row in report.rows)


def test_a_perfect_code_meets_its_limit_on_hard_decisions():
    (row,) = api.ber("golay:23,12", p=0.01, limit=True).rows
    assert str(row["wer_limit"]) == str(row["wer"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("eval blocklength.converse_limit n=8 k=8 wer=1e-3", "k must be at most 7"),
        ("eval blocklength.converse_limit n=2000000 k=8 wer=1e-3", "at most 1,000,000"),
        ("eval blocklength.achievable_limit n=64 k=56 wer=1e-5", "above 0.00391"),
        ("eval blocklength.achievable_limit n=16 k=4 wer=1e-2", "use method=dt"),
        ("eval blocklength.converse channel=biawgn esn0_db=0 bits=3 n=64 wer=0.1", "quantiser"),
        ("eval blocklength.converse channel=biawgn esn0_db=-90 n=64 wer=0.1", "from -70"),
        ("ber 8psk --ebn0 3 --limit", "needs a block code"),
        ("ber mariner9 --ebn0 3 --limit --word-bits 3", "own words"),
    ],
)
def test_refusals(codegain, line, message):
    run = codegain(line)
    assert run.status == 2 and message in run.err
