import math
from fractions import Fraction

import pytest

from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme
from codegain.schemes.blocks import counts
from codegain.simulation.exhaustive import count_patterns

EVENTS = ("ber", "wer", "undetected")

# AFF3CT's reference simulations (github.com/aff3ct/error_rate_references):
# Eb/N0 in dB, frames, wrong frames, wrong bits.
SIMULATED = [
    ("bch:127,113", "7.00", 1239135, 1000, 3539),
    ("bch:255,239", "7.40", 1362507, 1000, 3793),
    ("rs:15,9", "6.80", 824963, 1000, 2692),
    ("rs:255,223", "6.20", 1285891, 1000, 15552),
    ("rs:255,239", "7.00", 2102735, 1000, 8685),
]

# Scholl and Helmling's maximum-likelihood simulations (University of Kaiserslautern, Database of
# Channel Codes): Eb/N0 in dB, wrong frames, frames.
MAXIMUM_LIKELIHOOD = [
    ("golay:24,12", 0, 200, 771),
    ("golay:24,12", 4, 200, 106_981),
    ("bch:63,36", 1, 100, 575),
    ("bch:63,36", 4, 100, 704_547),
]


def rate(name, event, digits=10, word_bits=None, **point):
    ((axis, value),) = point.items()
    at = Point.given({axis: Fraction(value)})
    return parse_scheme(name).error_rate(Measure(event, word_bits), at, digits)


@pytest.mark.parametrize("p", ["0", "1e-9", "0.07", "0.5", "1"])
@pytest.mark.parametrize(
    "name",
    [
        *("parity:7,6", "hamming:7,4", "hamming:13,8", "cyclic:15,5,g=0x537,shorten=2"),
        "rm:8,4,encoder=polynomial",
    ],
)
def test_exact_rates_are_the_real_decoder_s(name, p):
    scheme, x = parse_scheme(name), Fraction(p)
    exact = dict.fromkeys(EVENTS, 0)
    for u in range(scheme.code.n + 1):
        tally, chance = count_patterns(scheme.decoder(), u), x**u * (1 - x) ** (scheme.code.n - u)
        exact["ber"] += chance * tally.bit_errors / scheme.code.k
        exact["wer"] += chance * (tally.detected + tally.miscorrected)
        exact["undetected"] += chance * tally.miscorrected
    for event in EVENTS:
        result = rate(name, event, 40, p=p)
        assert result.kind == "exact"
        assert abs(Fraction(result.value) - exact[event]) <= exact[event] / 10**39


@pytest.mark.parametrize(("name", "ebn0_db", "frames", "wrong_frames", "wrong_bits"), SIMULATED)
def test_published_simulations(name, ebn0_db, frames, wrong_frames, wrong_bits):
    spread, bits = 3.5 / math.sqrt(wrong_frames), frames * parse_scheme(name).code.block_bits[1]
    wer, ber = (float(rate(name, event, ebn0_db=ebn0_db)) for event in ("wer", "ber"))
    assert wer == pytest.approx(wrong_frames / frames, spread, 0)
    assert ber == pytest.approx(wrong_bits / bits, spread, 0)


@pytest.mark.parametrize("event", EVENTS)
@pytest.mark.parametrize(
    "name",
    [
        *("golay:24,12", "rs:255,223", "bch:127,64", "crc:0x11021,length=8904"),
        *("hamming:8192,8178", "golay:24,12,decoder=ml", "rm:64,22,decoder=ml,bound=union"),
    ],
)
def test_curves_agree_with_proved_values(name, event):
    scheme, measure = parse_scheme(name), Measure(event)
    for axis, grid in (("ebn0_db", [-3, 4, 9]), ("p", [1e-5, 0.02])):
        proved = [
            float(scheme.error_rate(measure, Point.given({axis: Fraction(x)}), 12)) for x in grid
        ]
        shown = 1e-7 if name.endswith("ml") else 1e-10  # The tangential bound has eight digits.
        assert scheme.curve(measure, Point.given({axis: grid})) == pytest.approx(proved, shown, 0)


def test_what_is_not_exact_says_so(codegain):
    rows = codegain.rows("ber bch:127,57 rs:15,9 rm:32,16,encoder=polynomial --ebn0 5")
    assert [[row[f"{event}_kind"] for event in EVENTS] for row in rows] == [
        ["approximation", "exact", "approximation"],
        ["approximation", "exact", "approximation"],
        ["upper-bound", "exact", "exact"],
    ]


@pytest.mark.parametrize("limit", ["NEEDED", "MAX_COUNTED_LENGTH"])
def test_approximations_are_near_the_exact_rates(monkeypatch, limit):
    exact = [float(rate("bch:255,231", event, ebn0_db=7)) for event in ("ber", "undetected")]
    monkeypatch.setattr(counts, limit, 0)
    guessed = [rate("bch:255,231", event, ebn0_db=7) for event in ("ber", "undetected")]
    assert {result.kind for result in guessed} == {"approximation"}
    # Both guesses miss the true A_7, which sets the undetected rate and a part of the bit errors.
    typical = math.comb(255, 7) / 2**24
    miss = abs(1 - typical / parse_scheme("bch:255,231").weights.all()[7])
    assert float(guessed[0]) == pytest.approx(exact[0], miss / 5, 0)
    assert float(guessed[1]) == pytest.approx(exact[1], miss, 0)


@pytest.mark.parametrize("name", ["crc:0x11021,length=300", "crc:0x11021,length=5"])
def test_a_long_crc_keeps_its_exact_undetected_rate(monkeypatch, name):
    by_counting = [rate(name, "undetected", 20, ebn0_db=x) for x in (0, 9, 40)]
    monkeypatch.setattr(counts, "MAX_COUNTED_LENGTH", 0)
    assert [rate(name, "undetected", 20, ebn0_db=x) for x in (0, 9, 40)] == by_counting


def test_words_of_another_size(codegain):
    one = Fraction(rate("hamming:7,4", "wer", 20, p="0.1").value)
    two = rate("hamming:7,4", "wer", word_bits=8, p="0.1")
    assert (float(two), two.kind) == (pytest.approx(1 - (1 - one) ** 2, 1e-9), "exact")
    assert rate("hamming:7,4", "wer", word_bits=8, p=1).value == 1
    options = "golay:24,12 hamming:15,11 rs:15,9 --ebn0 3 --word-bits 6"
    simulated = codegain.rows(f"simulate {options} --errors 20000 --workers 1")
    for formula, measured in zip(codegain.rows(f"ber {options}"), simulated, strict=True):
        assert formula["wer"] == pytest.approx(measured["wer"], 0.06)


def test_two_errors_in_the_small_reed_solomon_code(codegain):
    assert parse_scheme("rs:7,5").counts.decoder_error(2) == Fraction(5, 7)
    for line in ("code rs:7,5", "ber rs:7,5 --ebn0 5", "verify rs:7,5 --max-weight 2"):
        assert "2 symbol errors is miscorrected with probability 5/7" in codegain(line).out


def test_decoder_error_at_any_radius(codegain):
    rows = codegain.rows("eval decoder_error code=ebch:128,113 weight=3,4,5 --digits 8")
    assert [row["value"] for row in rows] == [0, 0.48, 0.0077419355]
    rows = codegain.rows("eval block.decodable_words code=golay:24,12 weight=7 radius=0,1")
    assert [row["value"] for row in rows] == [0, 8 * 759]
    assert "from 0 to 3" in codegain.refusal(
        "eval decoder_error code=golay:24,12 weight=5 radius=4"
    )
    assert "block code" in codegain.refusal("eval decoder_error code=conv:7,5 weight=5")


def test_parity_code_deletes_odd_words(codegain):
    (row,) = codegain.rows("eval block.outcomes code=parity:7,6 p=0.1 --digits 12")
    assert row["deleted"] == pytest.approx((1 - 0.8**7) / 2, 1e-11)
    assert row["correct"] + row["deleted"] + row["undetected"] == pytest.approx(1, 1e-11)
    (row,) = codegain.rows("eval block.accepted_threshold code=parity:7,6 target=1e-5 --digits 12")
    p = math.erfc(math.sqrt(6 / 7 * 10 ** (row["ebn0_db"] / 10))) / 2
    accepted = (1 + (1 - 2 * p) ** 7) / 2
    assert 1 - (1 - p) ** 7 / accepted == pytest.approx(1e-5, 1e-8, 0)
    assert row["deleted"] == pytest.approx(1 - accepted, 1e-9, 0)


@pytest.mark.parametrize(("name", "ebn0_db", "wrong", "frames"), MAXIMUM_LIKELIHOOD)
def test_bounds_lie_just_above_published_simulations(codegain, name, ebn0_db, wrong, frames):
    (row,) = codegain.rows(f"eval block.ml_bounds code={name} ebn0_db={ebn0_db}")
    assert 1 - 3 / math.sqrt(wrong) < row["tangential"] * frames / wrong < 2
    assert row["tangential"] < row["union"]
    (shown,) = codegain.rows(f"ber {name},decoder=ml --ebn0 {ebn0_db}")
    assert (shown["wer"], shown["wer_kind"]) == (row["tangential"], "upper-bound")


@pytest.mark.parametrize("channel", ["--ebn0 3", "--p 0.04"])
@pytest.mark.parametrize("name", ["golay:24,12,decoder=ml", "hamming:21,16,decoder=ml"])
def test_the_soft_decoder_stays_under_its_bounds(codegain, name, channel):
    (bound,) = codegain.rows(f"ber {name} {channel}")
    (measured,) = codegain.rows(f"simulate {name} {channel} --errors 300 --workers 1")
    assert measured["wer_low"] < bound["wer"] < 3 * measured["wer"]
    assert measured["ber_low"] < bound["ber"]


@pytest.mark.parametrize("bound", ["tangential", "union"])
def test_required_inverts_the_bound(codegain, bound):
    name = f"bch:63,45,decoder=ml,bound={bound}"
    (row,) = codegain.rows(f"required {name} --ber 1e-3 --digits 8")
    assert float(rate(name, "ber", ebn0_db=str(row["ebn0_db"]))) == pytest.approx(1e-3, 1e-6, 0)


def test_hard_waveform_codes_bound_words_of_other_sizes(codegain):
    one, two = (codegain.rows(f"ber mariner9 --p 0.1 --word-bits {size}")[0] for size in (6, 12))
    assert two["wer"] == pytest.approx(1 - (1 - one["wer"]) ** 2, rel=1e-5)
    assert two["wer_kind"] == "upper-bound"
