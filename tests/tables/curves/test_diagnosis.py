import math

import numpy as np
import pytest

from codegain.tables.checking import check

LEVELS = np.arange(2, 8.1, 0.5)
BCH = "bch:63,45"
RATE_DB = 10 * math.log10(63 / 45)


@pytest.fixture(params=["digits", "counts"])
def diagnosis(request, curve_file):
    """The last note on a curve with these true rates, printed or else measured."""

    def run(scheme, heading, values, levels=LEVELS, axis="Eb/N0", scale=1):
        if request.param == "digits":
            rows = [(x, f"{scale * y:.3e}") for x, y in zip(levels, values, strict=True)]
            path = curve_file(f"{axis},{heading}", rows)
        else:
            trials = np.ceil(3000 / np.array(values))
            errors = np.random.default_rng(1).poisson(trials * values).clip(0, trials)
            rows = zip(levels, scale * errors / trials, trials, errors, strict=True)
            unit = "bit" if heading == "BER" else "frame"
            path = curve_file(f"{axis},{heading},{unit}s,{unit} errors", rows)
        report = check(path, scheme=scheme)
        assert not report.ok
        return report.notes[-1]

    return run


@pytest.mark.parametrize(
    ("shift", "slip"),
    [
        (RATE_DB, "Es/N0 for Eb/N0"),
        (-RATE_DB, "the code rate applied twice"),
        (2 * RATE_DB, "the rate applied upside down"),
        (3.0103, "a factor of two in the noise, with half"),
        (-3.0103, "a factor of two in the noise, with a variance of N0"),
    ],
)
def test_a_slip_in_the_noise_is_named(diagnosis, rates, shift, slip):
    levels = LEVELS - max(shift, 0)
    note = diagnosis(BCH, "FER", rates(BCH, "wer", levels + shift), levels)
    assert f"Likely slip: {slip}" in note
    assert f"about {abs(shift):.1f} dB" in note
    assert "; or" not in note


def test_at_rate_one_half_two_slips_cannot_be_told_apart(diagnosis, rates):
    note = diagnosis("golay:24,12", "BER", rates("golay:24,12", "ber", LEVELS), LEVELS - 3.01)
    assert "Es/N0 for Eb/N0" in note
    assert "a factor of two" in note


def test_eb_n0_under_the_wrong_heading(diagnosis, rates):
    note = diagnosis(BCH, "FER", rates(BCH, "wer", LEVELS), axis="Es/N0")
    assert "Eb/N0 under the heading Es/N0" in note


def test_word_errors_for_bit_errors_and_the_reverse(diagnosis, rates):
    assert "word errors for bit errors" in diagnosis(BCH, "BER", rates(BCH, "wer", LEVELS))
    assert "bit errors for word errors" in diagnosis(BCH, "FER", rates(BCH, "ber", LEVELS))


def test_percentages(diagnosis, rates):
    assert "percentages" in diagnosis(BCH, "BER", rates(BCH, "ber", LEVELS), scale=100)


def test_hard_decisions_for_soft_and_the_reverse(diagnosis, rates):
    soft, hard = "golay:24,12,decoder=ml", "golay:24,12"
    note = diagnosis(soft, "FER", rates(hard, "wer", LEVELS))
    assert f"hard decisions for soft, since it fits {hard}." in note
    note = diagnosis(hard, "FER", rates(soft, "wer", LEVELS))
    assert f"soft decisions for hard, since it fits {soft}." in note


@pytest.mark.parametrize("loss", [0.2, 0.7, 1.2, 2.2])
def test_any_other_offset_is_an_implementation_loss(diagnosis, rates, loss):
    note = diagnosis(BCH, "FER", rates(BCH, "wer", LEVELS - loss))
    assert float(note.split("implementation loss of ")[1][:4]) == pytest.approx(loss, abs=0.02)


@pytest.mark.parametrize(
    ("loss", "said"),
    [
        (0.6, "It lies about 0.60 dB to the right of theory (worse)."),
        (np.linspace(0.1, 0.9, len(LEVELS)), "It lies from +0.10 to +0.90 dB from theory"),
        (0, "held against theory"),
    ],
)
def test_a_loss_within_the_tolerance_is_still_measured(curve_file, rates, loss, said):
    rows = [
        (x, f"{y:.3e}") for x, y in zip(LEVELS, rates("8psk", "ber", LEVELS - loss), strict=True)
    ]
    report = check(curve_file("Eb/N0,BER", rows), scheme="8psk", tolerance_db=1)
    assert report.ok
    assert said in report.notes[-1]


def test_a_curve_better_than_theory_is_not_called_a_loss(diagnosis, rates):
    assert "to the left of theory (too good)" in diagnosis(
        BCH, "FER", rates(BCH, "wer", LEVELS + 0.5)
    )


@pytest.mark.parametrize(("loss", "before"), [(0, "follows theory"), (0.5, "to the right")])
def test_an_error_floor(diagnosis, rates, loss, before):
    note = diagnosis(BCH, "BER", np.array(rates(BCH, "ber", LEVELS - loss)) + 2e-4)
    assert "An error floor near 2.0e-4" in note
    assert before in note


def test_one_bad_point_and_another_code_are_not_blamed_on_a_slip(diagnosis, rates):
    values = rates(BCH, "wer", LEVELS)
    values[6] *= 3
    assert "Most points agree" in diagnosis(BCH, "FER", values)
    assert "another code" in diagnosis(BCH, "FER", rates("hamming:7,4", "wer", LEVELS))
    assert "another code" in diagnosis(BCH, "BER", rates("uncoded", "ber", LEVELS))


def test_a_measured_curve_without_counts_is_told_what_would_settle_it(curve_file, rates):
    noise = np.random.default_rng(1).normal(1, 0.02, len(LEVELS))
    path = curve_file("Eb/N0,BER", zip(LEVELS, rates(BCH, "ber", LEVELS) * noise, strict=True))
    assert (
        "add the counts of errors and trials, or --tolerance-db"
        in check(path, scheme=BCH).notes[-1]
    )


def test_a_viterbi_curve_three_decibels_too_good(curve_file):
    # Rates that the K=7 code reaches at 1 to 5 dB, set against -2 to 2 dB.
    rows = zip(range(-2, 3), (4.1e-2, 5.2e-3, 3.6e-4, 1.6e-5, 4.2e-7), strict=True)
    report = check(curve_file("Eb/N0,BER", rows), scheme="conv:171,133")
    assert all(row["note"].startswith("Impossible") for row in report.rows[:3])
    assert "about 3.0 dB to the left" in report.notes[-1]
    assert "Es/N0 for Eb/N0" in report.notes[-1]


@pytest.mark.slow
def test_hard_decisions_into_a_viterbi_decoder(codegain, tmp_path):
    path = tmp_path / "hard.csv"
    codegain(f"simulate conv:7,5,bits=1 --ebn0 3:6:0.5 --seed 2 --format csv --output {path}")
    notes = " ".join(check(path, scheme="conv:7,5").notes)
    assert "hard decisions for soft, since it fits conv:7,5,bits=1" in notes
