"""Whatever ``ber`` and ``simulate`` write passes ``check``, with no further options."""

import random
import tomllib

import pytest

import codegain
from codegain.commands.output import render
from codegain.commands.rendering.data import as_csv, as_json
from codegain.support.errors import CodegainError

QUICK = ["uncoded", "hamming:7,4", "golay:24,12", "rs:7,3", "repetition:3", "parity:7,6"]
SLOW = [
    *["bch:31,16", "rs:15,11", "golay:24,12,decoder=ml", "mariner9", "conv:7,5", "dsc:21,11"],
    *["conv:7,5,length=12", "conv:7,5,decoder=hard", "massey:24,12", "crc:0x107,length=16"],
]
GRIDS = {
    "ebn0_db": ["2,5", "1/3,4.77", "-1,11"],
    "esn0_db": ["0,3", "-2.5,1/7"],
    "p": ["0.01,0.1", "1/30", "0,0.5"],
}
MODULATIONS = [
    *["bpsk", "qpsk", "oqpsk", "8psk", "qpsk:differential=1", "dpsk", "dqpsk", "pam:4", "qam:64"],
    *["16apsk:ratio=3.15", "fsk:4", "fsk:2,detection=coherent", "msk", "gmsk:bt=0.3"],
]
CHANNELS = [
    *["awgn", "rayleigh", "rayleigh:hold=word", "rician:k_db=6.5", "rician:k_db=10/3,hold=word"],
    *["carrier:loop_snr_db=12", "carrier:loop_snr_db=20,loop=costas,hold=symbol"],
]


def written(tmp_path, report, form=as_csv, digits=6):
    path = tmp_path / "output"
    path.write_text(form(report, digits))
    return path


def verdicts(path, **options):
    return {row["verdict"] for row in codegain.check(path, **options).rows}


def random_run(rng, pool):
    """A command's function and arguments, and the digits of its output."""
    axis = rng.choice(list(GRIDS))
    digits = rng.choice([1, 2, 6, 6, 25])
    options = {
        "schemes": rng.sample(pool, rng.choice([1, 1, 2])),
        axis: rng.choice(GRIDS[axis]),
        "word_bits": rng.choice([None, None, 1, 5, 24]),
        "channel": rng.choice([None, "bsc" if axis == "p" else "awgn"]),
    }
    if rng.random() < 0.5:
        methods = [None, "closed-form"] + ["monte-carlo", "union-bound"] * (pool is not QUICK)
        return codegain.ber, options | {"digits": digits, "method": rng.choice(methods)}, digits
    options |= {"errors": rng.choice([5, 60]), "max_bits": 30_000, "seed": rng.randrange(99)}
    options |= rng.choice(
        [{}, {"method": "packets"}, {"soft_bits": 1}, {"soft_bits": 3, "step": "1/3"}]
    )
    return codegain.simulate, options | {"workers": 1}, digits


def random_link(rng, pool):
    """The same, over any modulation and channel."""
    command, options, digits = random_run(rng, pool)
    if "p" in options:
        return command, options | {"channel": rng.choice(["bec", "bec-guessed"])}, digits
    schemes = [f"{code}+{rng.choice(MODULATIONS)}" for code in options["schemes"]]
    schemes = [each.removeprefix("uncoded+") for each in schemes]
    return command, options | {"schemes": schemes, "channel": rng.choice(CHANNELS)}, digits


def passes_check(tmp_path, seed, pool, draw=random_run):
    rng = random.Random(seed)
    while True:
        command, options, digits = draw(rng, pool)
        try:
            report = command(**options)
            break
        except CodegainError:  # These options do not go together, so nothing is written.
            continue
    rows = codegain.check(written(tmp_path, report, rng.choice([as_csv, as_json]), digits)).rows
    assert [row for row in rows if row["verdict"] == "disagrees"] == [], options
    assert {"agrees", "close"} & {row["verdict"] for row in rows}, options


@pytest.mark.parametrize("seed", range(30))
def test_any_output_passes(tmp_path, seed):
    passes_check(tmp_path, seed, QUICK)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(107, 119))
def test_any_output_of_further_schemes_passes(tmp_path, seed):
    passes_check(tmp_path, seed, QUICK + SLOW)


@pytest.mark.parametrize(
    "seed",
    [
        seed if seed in (1, 2, 4, 5, 7, 17) else pytest.param(seed, marks=pytest.mark.slow)
        for seed in range(48)
    ],
)
def test_any_output_over_any_link_passes(tmp_path, seed):
    passes_check(tmp_path, seed, QUICK, random_link)


@pytest.mark.parametrize("channel", CHANNELS[2:])
def test_a_snapshot_keeps_a_channels_keys(tmp_path, channel):
    report = codegain.ber("bpsk", ebn0_db=8, channel=channel)
    codegain.check(written(tmp_path, report), record=(snapshot := tmp_path / "snapshot.toml"))
    again = codegain.check(snapshot).rows[0]
    assert again["verdict"] == "agrees"
    assert float(again["computed"]) == pytest.approx(float(report.rows[0]["ber"]), rel=1e-5)


def test_packets_pass_though_their_counts_are_not_rates_and_can_still_fail(tmp_path):
    path = written(tmp_path, codegain.simulate("golay:24,12", ebn0_db=8, method="packets"))
    assert verdicts(path) == {"agrees"}
    assert "disagrees" in verdicts(path, scheme="golay:23,12")


def test_only_settings_that_differ_from_the_default_get_a_column():
    settings = {"word_bits", "soft_bits", "step", "method", "channel"}
    assert not settings & set(codegain.ber("uncoded", p=0.1, channel="bsc").columns)
    run = {"ebn0_db": 0, "workers": 1}
    assert not settings & set(codegain.simulate("uncoded", **run).columns)
    (row,) = codegain.simulate("uncoded", word_bits=8, soft_bits=3, **run).rows
    assert (row["word_bits"], row["soft_bits"], row["step"]) == (8, 3, 0.5)


def test_a_row_with_no_answer_is_left_out(tmp_path):
    report = codegain.ber(["conv:6,5", "uncoded"], ebn0_db="0.4,9")
    assert report.rows[1]["why"]
    assert verdicts(written(tmp_path, report)) == {"agrees"}


def test_a_rate_too_small_to_read_is_left_out(tmp_path):
    assert verdicts(written(tmp_path, codegain.ber("uncoded", ebn0_db="40,70"))) == {"agrees"}


def test_rows_with_different_settings_are_each_judged_by_their_own(tmp_path):
    first, second = (codegain.ber("uncoded", ebn0_db=4, word_bits=size) for size in (8, 100))
    first.rows += second.rows
    assert verdicts(written(tmp_path, first)) == {"agrees"}


def test_a_snapshot_keeps_the_settings(tmp_path):
    report = codegain.simulate(
        "repetition:3,decoder=soft", ebn0_db=0, soft_bits=2, step="1/3", word_bits=4, workers=1
    )
    path, snapshot = written(tmp_path, report), tmp_path / "snapshot.toml"
    rows = codegain.check(path, record=snapshot).rows
    assert {row["verdict"] for row in rows} == {"agrees"}
    claims = tomllib.loads(snapshot.read_text())["claim"]
    settings = {"soft_bits": 2, "step": "1/3", "word_bits": 4}
    assert settings.items() <= claims[1]["args"].items()
    assert [float(each["printed"]) for each in claims] == [float(row["computed"]) for row in rows]
    assert float(claims[0]["printed"]) > 0.085  # Unquantised, it would be 0.0786.
    assert verdicts(snapshot) == {"agrees"}


@pytest.mark.parametrize("form", ["table", "markdown", "latex"])
def test_a_table_for_readers_passes_or_names_the_format_to_use(tmp_path, form):
    path = tmp_path / "output"
    path.write_text(render(codegain.ber("uncoded", ebn0_db="8,9", word_bits=1200), form))
    assert verdicts(path) == {"agrees"}
    path.write_text(render(codegain.simulate("uncoded", ebn0_db=0, workers=1), form))
    with pytest.raises(CodegainError, match="write it with --format csv"):
        codegain.check(path)


def test_packets_do_not_count_a_word_with_a_failed_block_as_undetected(tmp_path):
    run = {"ebn0_db": 1, "word_bits": 120}
    (exact,) = codegain.ber("golay:24,12", **run).rows
    report = codegain.simulate("golay:24,12", method="packets", **run)
    (row,) = report.rows
    low, high = float(row["undetected_low"]), float(row["undetected_high"])
    assert low < float(exact["undetected"]) < high < 0.2
    assert verdicts(written(tmp_path, report)) == {"agrees"}
