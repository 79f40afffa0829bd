from decimal import Decimal

import pytest

from codegain.support.result import Kind, Result, difference


def test_required_ranks_and_gives_the_gain(codegain):
    coded, uncoded = codegain.rows("required uncoded biorthogonal:32,6 --ber 5e-3 --digits 5")
    assert (coded["scheme"], coded["ebn0_db"], uncoded["ebn0_db"]) == (
        "biorthogonal:32,6",
        3.0569,
        5.2080,
    )
    assert (coded["gain_db"], uncoded["gain_db"], uncoded["shannon_gap_db"]) == (2.1511, 0, None)
    (limit,) = codegain.rows("eval shannon_limit rate=6/32 channel=biawgn")
    assert coded["shannon_gap_db"] == pytest.approx(3.0569 - limit["value"], abs=1e-4)


@pytest.mark.parametrize("scheme", ["mariner9", "simplex:7,3", "repetition:5", "uncoded"])
@pytest.mark.parametrize("event", ["ber", "wer"])
def test_the_required_ebn0_put_back_gives_the_target(codegain, scheme, event):
    (row,) = codegain.rows(f"required {scheme} --{event} 1e-7 --digits 25", parse_float=str)
    (back,) = codegain.rows(
        f"ber {scheme} --ebn0 {row['ebn0_db']} --digits 20", parse_float=Decimal
    )
    assert back[event] == Decimal("1e-7")


def test_words_of_six_bits(codegain):
    (row,) = codegain.rows("required uncoded --wer 1e-5 --word-bits 6")
    assert (row["ebn0_db"], row["gain_db"]) == (10.3371, 0)


def test_no_block_beats_the_sphere_packing_limit(codegain):
    rows = codegain.rows("required simplex:7,3 mariner9 bch:127,113 --wer 1e-4")
    assert all(row["sphere_packing_gap_db"] > 0 for row in rows)


def test_esn0_is_ebn0_less_the_rate(codegain):
    (row,) = codegain.rows("ber orthogonal:4,2 --esn0 -1 --digits 15")
    (same,) = codegain.rows(f"ber orthogonal:4,2 --ebn0 {row['ebn0_db']} --digits 15")
    assert row["ebn0_db"] == pytest.approx(2.0103, abs=1e-5)
    assert same["ber"] == pytest.approx(row["ber"], rel=1e-13, abs=0)


def test_a_majority_of_three_and_the_ends_of_the_channel(codegain):
    rows = codegain.rows("ber repetition:3 --p 0,0.1,1")
    assert [row["ber"] for row in rows] == [0, 0.028, 1]
    assert [row["wer"] for row in codegain.rows("ber uncoded --p 0,1 --word-bits 4")] == [0, 1]


@pytest.mark.parametrize(
    "line",
    [
        "mariner9",
        "mariner9 --word-bits 4",
        "orthogonal:8,3 --word-bits 7",
        "simplex:15,4 --word-bits 2",
        "repetition:4",
        "repetition:3,decoder=soft",
    ],
)
def test_formulas_agree_with_the_real_codecs(codegain, line):
    (formula,) = codegain.rows(f"ber {line} --ebn0 1")
    (counted,) = codegain.rows(f"simulate {line} --ebn0 1 --errors 40000 --workers 1")
    for event in ("ber", "wer"):
        deviation = (counted[f"{event}_high"] - counted[f"{event}_low"]) / 4
        assert abs(formula[event] - counted[event]) < 4 * deviation < 0.04 * formula[event]


def test_a_difference_keeps_only_the_places_that_both_have():
    exact = Result(Decimal("9.587858"))
    simulated = Result(Decimal("2.39"), Kind.SIMULATED, low=2.37, high=2.42)
    gain = difference(exact, simulated, 6)
    assert (str(gain), gain.kind) == ("7.20", Kind.SIMULATED)
    assert (gain.low, gain.high) == pytest.approx((7.167858, 7.217858))
    assert difference(exact, Result(Decimal("4.2"), Kind.UPPER_BOUND), 6).kind == Kind.LOWER_BOUND


@pytest.mark.parametrize(
    "line, message",
    [
        ("ber uncoded --p 1.5", "--p must be a number from 0 to 1, got 1.5"),
        ("ber uncoded", "exactly one of --ebn0, --esn0 and --p, got none"),
        ("ber uncoded --ebn0 3 --p 0.1", "got --ebn0 and --p"),
        ("ber uncoded --ebn0 8:0:1", "is empty"),
        ("ber uncoded --ebn0 3 --word-bits 0", "--word-bits must be"),
        ("ber 'RS(255,223)' --ebn0 3", "written as rs:255,223"),
        ("ber bch:15,7,feedback=none --ebn0 3", "majority|app may take other keys"),
        ("ber biorthogonl:32,6 --ebn0 3", "did you mean biorthogonal"),
        ("ber biorthogonal:32,5 --ebn0 3", "biorthogonal:32,6"),
        ("ber mariner9:decodr=hard --ebn0 3", "did you mean decoder"),
        ("required uncoded --ber 0", "--ber must be above 0 and below 1/2, got 0"),
        ("required uncoded --ber 1e-5 --wer 1e-5", "got --ber and --wer"),
        ("required uncoded --ber 1e-5 --word-bits 6", "--word-bits goes with"),
        ("required uncoded --wer 0.9", "below 0.9 at every Eb/N0"),
    ],
)
def test_bad_input_gets_one_line(codegain, line, message):
    assert message in codegain.refusal(line)


def test_reeds_decoder_answers_to_majority(codegain):
    default, named = codegain.rows("ber rm:16,5 rm:16,5,decoder=majority --p 0.01")
    assert named["wer"] == default["wer"]


def test_every_option_reads_a_whole_number_alike(codegain):
    words = "ber uncoded --ebn0 9 --word-bits"
    assert codegain.rows(f"{words} 1e3") == codegain.rows(f"{words} 1000")
    for line in (words, "code conv:7,5 --spectrum", "verify hamming:7,4 --max-weight"):
        assert f"{line.split()[-1]} must be a whole number, got 2.5" in codegain.refusal(
            f"{line} 2.5"
        )
