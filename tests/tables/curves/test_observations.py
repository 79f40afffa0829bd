"""The statistics: honest curves pass, and curves that are 0.2 dB out fail."""

import numpy as np
import pytest
from scipy.stats import binom, norm

from codegain.tables.checking import check

LEVELS = np.arange(1, 6.1, 1.0)


def crossover(levels, rate):
    return norm.sf(np.sqrt(2 * rate * 10 ** (levels / 10)))


def uncoded_bits(rng, shift, errors):
    """Each point runs for a set number of bits, enough for about that many errors."""
    bits = np.ceil(errors / crossover(LEVELS, 1)).astype(int)
    counted = rng.binomial(bits, crossover(LEVELS + shift, 1))
    return "uncoded", "Eb/N0,bits,bit errors", zip(LEVELS, bits, counted, strict=True)


def golay_words(rng, shift, errors):
    """Each point runs until that many words are wrong."""
    words = errors + rng.negative_binomial(
        errors, binom.sf(3, 23, crossover(LEVELS + shift, 12 / 23))
    )
    rows = zip(LEVELS, words, [errors] * len(LEVELS), strict=True)
    return "golay:23,12", "Eb/N0,frames,frame errors", rows


def bursts_of_bits(rng, shift, errors):
    """Real orthogonal signals of 3 bits; only the bit errors, which come in bursts, are kept."""
    rows = []
    for level in LEVELS[:3]:
        words = int(errors / crossover(level, 1) / 3)
        received = rng.standard_normal((words, 8), dtype=np.float32)
        received[:, 0] += np.sqrt(6 * 10 ** ((level + shift) / 10))
        rows.append((level, 3 * words, np.bitwise_count(received.argmax(axis=1)).sum()))
    return "orthogonal:8,3", "Eb/N0,bits,bit errors", rows


def passes(curve_file, experiment, seed, shift, errors):
    scheme, header, rows = experiment(np.random.default_rng(seed), shift, errors)
    return check(curve_file(header, rows), scheme=scheme).ok


@pytest.mark.parametrize(
    ("experiment", "errors"),
    [
        (uncoded_bits, 1000),
        (uncoded_bits, 3),
        (golay_words, 1000),
        (golay_words, 5),
        pytest.param(bursts_of_bits, 100, marks=pytest.mark.slow),
    ],
)
def test_honest_curves_pass_at_least_99_times_in_100(curve_file, experiment, errors):
    assert sum(passes(curve_file, experiment, seed, 0, errors) for seed in range(200)) >= 198


@pytest.mark.parametrize("shift", [-0.2, 0.2])
@pytest.mark.parametrize("experiment", [uncoded_bits, golay_words])
def test_curves_shifted_by_a_fifth_of_a_decibel_fail(curve_file, experiment, shift):
    assert not any(passes(curve_file, experiment, seed, shift, 1000) for seed in range(10))


def test_more_points_do_not_bring_more_false_alarms(curve_file):
    levels = np.linspace(0, 8, 1000)
    bits = 20 + np.random.default_rng(1).negative_binomial(20, crossover(levels, 1))
    rows = [(f"{level:.6f}", 20, count) for level, count in zip(levels, bits, strict=True)]
    assert check(curve_file("Eb/N0,bit errors,bits", rows), scheme="uncoded").ok


def test_an_offset_that_no_single_point_shows_is_caught_by_all_together(curve_file):
    rows = [(level, 1070, round(1000 / crossover(level, 1))) for level in LEVELS]
    report = check(curve_file("Eb/N0,bit errors,bits", rows), scheme="uncoded")
    assert [row["where"] for row in report.rows if row["verdict"] != "agrees"] == [
        "BER, all points"
    ]


@pytest.mark.parametrize(
    ("header", "honest", "wrong"),
    [
        ("BER,bit errors", "0.0130,1000", "0.0150,1000"),
        ("BER,bits", "0.0130,80000", "0.0150,80000"),
        ("BER,bits", "0,100", "0,10000"),
        ("ber,ber_low,ber_high", "0.0130,0.0122,0.0138", "0.0150,0.0142,0.0158"),
    ],
)
def test_half_of_the_counts_or_an_interval_is_enough(curve_file, header, honest, wrong):
    outcomes = [
        check(curve_file(f"Eb/N0,{header}", [(4, row)]), scheme="uncoded").ok
        for row in (honest, wrong)
    ]
    assert outcomes == [True, False]


def test_a_rate_that_its_own_counts_contradict_disagrees(curve_file):
    path = curve_file("Eb/N0,BER,bit errors,bits", [(4, 0.0125, 1000, 40000)])
    (row,) = check(path, scheme="uncoded").rows
    assert (row["verdict"], row["note"]) == (
        "disagrees",
        "Its own counts, 1,000 in 40,000, give 0.025.",
    )


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["bch:63,45", "rs:15,9", "biorthogonal:32,6", "conv:7,5"])
def test_curves_from_the_real_decoders_pass_and_fail_when_shifted(codegain, tmp_path, scheme):
    path = tmp_path / "simulated.csv"
    run = f"simulate {scheme} --ebn0 2:4:0.5 --errors 1000 --format csv --output {path}"
    for seed in range(2, 7):
        assert codegain(f"{run} --seed {seed}").status == 0
        assert check(path).ok
    text = path.read_text()
    for level in ("2", "2.5", "3", "3.5", "4"):
        text = text.replace(f'",{level},', f'",{float(level) + 0.2},')
    path.write_text(text)
    assert not check(path).ok
