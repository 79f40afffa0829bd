import pytest

from codegain.calc.simulate import simulate
from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme

COLUMNS = (
    "ebn0_db words word_errors bits bit_errors ber ber_low ber_high wer wer_low wer_high seconds"
)


@pytest.mark.parametrize(
    ("text", "axis", "value", "word_bits"),
    [
        ("uncoded", "ebn0_db", 3, None),
        ("uncoded", "esn0_db", 3, 6),
        ("repetition:5", "p", 0.2, None),
        ("parity:7,6", "ebn0_db", 3, None),
        ("orthogonal:32,5", "ebn0_db", 1, None),
        ("biorthogonal:32,6", "ebn0_db", 1, 4),
        ("simplex:31,5", "esn0_db", -7, None),
        ("mariner9", "ebn0_db", 2, None),
        ("hamming:7,4", "p", 0.05, 8),
        ("golay:23,12", "ebn0_db", 3, None),
        ("golay:24,12", "p", 0.08, None),
        ("rm:16,11", "ebn0_db", 3, None),
        ("cyclic:15,7,g=0x1d1", "ebn0_db", 3, None),
        ("crc:0x107,length=16", "p", 0.05, None),
        ("bch:63,36,shorten=6", "ebn0_db", 3, None),
        ("ebch:128,113", "ebn0_db", 4, None),
        ("bch:15,7,decoder=majority", "ebn0_db", 3, None),
        ("rs:15,9", "ebn0_db", 4, None),
        ("ccsds-rs:interleave=2", "ebn0_db", 5.3, None),
        ("ghamming:6,4,m=6", "p", 0.02, None),
    ],
)
def test_simulation_agrees_with_every_exact_formula(text, axis, value, word_bits):
    (row,) = simulate(text, **{axis: value}, errors=2000, word_bits=word_bits, workers=1).rows
    scheme, checked = parse_scheme(text), 0
    for event in ("ber", "wer", "undetected"):
        measure = Measure(event, None if event == "ber" else word_bits)
        exact = scheme.error_rate(measure, Point.given({axis: value}), 6)
        if exact is not None and exact.kind == "exact":
            low, high = float(row[f"{event}_low"]), float(row[f"{event}_high"])
            slack = 0.4 * (high - low)  # 3.5 sigma in all, since so many rates are tried.
            assert low - slack <= float(exact) <= high + slack
            checked += 1
    assert checked


def test_a_row(codegain):
    (row,) = codegain.rows("simulate golay:24,12 --ebn0 4 --errors 50")
    assert set(COLUMNS.split()) <= set(row)
    assert row["word_errors"] == 50 == row["failed_words"] + row["undetected_words"]
    assert row["bits"] == 12 * row["words"]
    assert row["wer"] == pytest.approx(50 / row["words"], rel=0.005)
    assert row["ber_low"] < row["ber"] < row["ber_high"]


def test_a_point_does_not_depend_on_the_rest_of_the_grid(codegain):
    alone = codegain.rows("simulate hamming:7,4 --ebn0 4 --seed 9")[0]
    among = codegain.rows("simulate uncoded hamming:7,4 --ebn0 3,4 --seed 9")[3]
    assert alone | {"seconds": 0} == among | {"seconds": 0}


def test_no_errors_give_an_upper_limit(codegain):
    line = "simulate uncoded --ebn0 20 --max-bits 1e5"
    (row,) = codegain.rows(line)
    assert (row["bits"], row["bit_errors"]) == (100_000, 0)
    assert row["ber_high"] == pytest.approx(3.69e-5, rel=0.01)
    assert "< 3.7e-5" in codegain(line).out


def test_quantising_costs_more_as_the_bits_get_fewer(codegain):
    line = "simulate biorthogonal:32,6 --ebn0 2 --errors 3000"
    rates = [
        codegain.rows(f"{line} {option}")[0]
        for option in ("", "--soft-bits 2", "--soft-bits 2 --step 0.05")
    ]
    assert rates[0]["wer_high"] < rates[1]["wer_low"] < rates[1]["wer_high"] < rates[2]["wer_low"]


def test_a_schemes_own_quantiser_is_the_channels(codegain):
    (own,) = codegain.rows("simulate conv:171,133,bits=3 --ebn0 3")
    (given,) = codegain.rows("simulate conv:171,133 --ebn0 3 --soft-bits 3")
    (free,) = codegain.rows("simulate conv:171,133 --ebn0 3")
    assert own["words"] == given["words"] < free["words"]


def test_what_a_decoder_measures(codegain):
    line = "simulate conv:171,133,decoder=fano,length=100 --ebn0 4 --max-bits 2e4"
    (row,) = codegain.rows(line)
    tail = codegain.rows(f"{line} --distribution")
    name = tail[0]["measure"]
    tail = [each for each in tail if each["measure"] == name]
    assert (tail[0]["count"], tail[0]["share"]) == (row["words"], 1)
    assert tail[0]["at_least"] <= row[f"{name}_mean"] < row[f"{name}_max"]
    assert tail[-1]["at_least"] <= row[f"{name}_max"] < 1.5 * tail[-1]["at_least"]


def test_packets(codegain):
    (row,) = codegain.rows("simulate golay:23,12 --ebn0 10 --method packets")
    (exact,) = codegain.rows("ber golay:23,12 --ebn0 10")
    assert set(COLUMNS.split()) <= set(row)
    assert row["wer"] == pytest.approx(exact["wer"], rel=0.2, abs=0)


def test_the_figure_has_the_points_over_the_curves(codegain, tmp_path):
    figure = simulate("hamming:7,4", ebn0_db="3,20", max_bits=10**5, curves=True).figure
    assert [each.style for each in figure.series] == ["points", "upper-limits", "line"] * 2
    assert codegain(f"simulate hamming:7,4 --p 0.1 --plot {tmp_path}/a.svg").status == 0
    assert (tmp_path / "a.svg").read_text().startswith("<?xml")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "exactly one of"),
        ("--p 2", "--p must be"),
        ("--ebn0 0:99:0.01", "at most 1,000 points"),
        ("--ebn0 3 --errors 0", "--errors must be"),
        ("--ebn0 3 --max-bits 2", "one frame"),
        ("--ebn0 3 --seed -1", "--seed must be"),
        ("--ebn0 3 --workers 0", "--workers must be"),
        ("--ebn0 3 --method quick", "unknown --method"),
        ("--ebn0 3 --step 0.5", "--soft-bits"),
        ("--p 0.1 --soft-bits 3", "the channel bsc has none"),
        ("--ebn0 3 --distribution", "needs a decoder that measures"),
        ("--ebn0 3 --method packets --checkpoint c.json", "--method direct"),
        ("--ebn0 3 --checkpoint c.json --output c.json", "a file of its own"),
        ("--ebn0 3 --scheduler ''", "must be an address"),
        ("--ebn0 3 --scheduler '' --workers 2", "not both"),
    ],
)
def test_refusals(codegain, options, message):
    assert message in codegain.refusal(f"simulate hamming:7,4 {options}")
