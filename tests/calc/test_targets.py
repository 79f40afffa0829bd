"""Two targets at once."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import pytest

import codegain as api
from codegain.calc.targets import threshold_for_all
from codegain.methods.tabulated import Knot, OutsideDataError
from codegain.model.method import Declined
from codegain.model.point import Measure
from codegain.numerics.crossing import NeverMetError
from codegain.support.errors import TooLargeError
from codegain.support.result import Kind, Result

WER, UNDETECTED = (Measure("wer"), Fraction(1, 10**5)), (Measure("undetected"), Fraction(1, 10**9))
EVERY_ERROR = Measure("wer"), UNDETECTED[1]
TOO_RARE = Declined.by(TooLargeError("too rare"))


@dataclass
class Known:
    """A scheme with given thresholds. Any other is out of its reach."""

    thresholds: dict

    def ask_required(self, measure, target, *_):
        return self.thresholds.get((measure, target), TOO_RARE)


def both(thresholds):
    return threshold_for_all(Known(thresholds), [WER, UNDETECTED], 6)


def test_each_mode_of_the_telecommand_code_is_bound_by_another_target():
    rows = api.required(["ccsds-tc-bch:t=0", "ccsds-tc-bch"], wer=1e-5, undetected=1e-9).rows
    assert [(row["scheme"], row["binds"]) for row in rows] == [
        ("ccsds-tc-bch", "undetected"),
        ("ccsds-tc-bch:t=0", "wer"),
    ]
    for row in rows:
        (rates,) = api.ber(row["scheme"], ebn0_db=str(row["ebn0_db"])).rows
        shares = {
            "wer": float(rates["wer"]) / 1e-5,
            "undetected": float(rates["undetected"]) / 1e-9,
        }
        assert shares.pop(row["binds"]) == pytest.approx(1, rel=1e-3)
        assert shares.popitem()[1] < 1


def test_a_scheme_that_always_meets_one_target_is_ranked_by_the_other():
    (row,) = api.required("rs:255,223", wer=1e-5, undetected=1e-9).rows
    (alone,) = api.required("rs:255,223", wer=1e-5).rows
    assert (row["ebn0_db"].value, row["binds"]) == (alone["ebn0_db"].value, "wer")
    assert row["undetected_ebn0_db"] is None and "why" not in row


def test_both_hold_from_the_answer_up_though_undetected_errors_first_rise():
    name, targets = "ebch:128,113", {"wer": 0.9999, "undetected": 0.1}
    (row,) = api.required(name, **targets).rows
    rates = api.ber(name, ebn0_db=f"{float(row['ebn0_db']) + 0.001}:9:0.25").rows
    assert row["binds"] == "undetected"
    assert all(float(each[event]) < most for each in rates for event, most in targets.items())


def test_a_decoder_that_never_fails_needs_the_lower_rate_for_every_word():
    (row,) = api.required("hamming:7,4", wer=1e-5, undetected=1e-9).rows
    (alone,) = api.required("hamming:7,4", wer=1e-9).rows
    assert [str(row[key]) for key in ("ebn0_db", "gain_db")] == [
        str(alone[key]) for key in ("ebn0_db", "gain_db")
    ]


def test_a_looser_undetected_target_follows_from_the_word_error_rate():
    loose = Measure("undetected"), Fraction(1, 10**3)
    found = threshold_for_all(Known({WER: Result(Decimal(4))}), [WER, loose], 6)
    assert (found.binds, found.doubt, found.ebn0_db.kind) == (WER, "", Kind.EXACT)


def test_the_word_error_rate_bounds_an_unknown_undetected_rate():
    found = both({WER: Result(Decimal(4)), EVERY_ERROR: Result(Decimal(6))})
    assert (found.ebn0_db.value, found.ebn0_db.kind, found.doubt) == (6, Kind.UPPER_BOUND, "")


def test_a_target_out_of_reach_leaves_a_lower_bound():
    found = both({WER: Result(Decimal(4), Kind.SIMULATED, low=3.9, high=4.1)})
    assert (str(found.ebn0_db), found.ebn0_db.kind, found.binds) == ("3.90", Kind.LOWER_BOUND, None)
    assert found.doubt == "undetected = 1e-9 is not established: too rare"
    assert both({WER: Result(Decimal(4), Kind.UPPER_BOUND)}).ebn0_db.kind is Kind.APPROXIMATION


def test_a_curve_that_ends_above_its_target_raises_the_lower_bound():
    outside = OutsideDataError("no data", ("undetected", Knot(5.5, Decimal("1e-8"))))
    found = both({WER: Result(Decimal(4)), UNDETECTED: Declined.by(outside)})
    assert (str(found.ebn0_db), found.ebn0_db.kind) == ("5.50", Kind.LOWER_BOUND)


def test_an_estimate_below_a_stored_curve_does_not_raise_the_lower_bound():
    (row,) = api.required("ccsds-tc-ldpc:128,64", wer=1e-5, undetected=1e-12).rows
    assert row["kind"] is Kind.LOWER_BOUND
    assert float(row["ebn0_db"]) <= float(row["wer_ebn0_db"])
    assert "dB only, and is not extrapolated past" in row["why"]


def test_a_simulated_threshold_just_under_an_exact_one_widens_it():
    near = Result(Decimal("3.95"), Kind.SIMULATED, low=3.8, high=4.1)
    found = both({WER: near, UNDETECTED: Result(Decimal(4))}).ebn0_db
    assert (found.value, found.kind, found.low, found.high) == (4, Kind.SIMULATED, 4, 4.1)


def test_there_is_no_answer_if_one_target_is_never_met_or_none_is_known():
    floor = Declined.by(NeverMetError("a floor"))
    assert both({WER: Result(Decimal(4)), UNDETECTED: floor}) == floor
    assert both({}) == TOO_RARE


def test_a_row_in_doubt_comes_last_and_says_why(codegain, tmp_path):
    curve = tmp_path / "curve.csv"
    curve.write_text("ebn0_db,wer\n2,1e-2\n3,1e-4\n4,1e-6\n")
    line = f"required curve:{curve},rate=1/2 ccsds-tc-bch --wer 1e-5 --undetected 1e-9"
    sure, doubtful = codegain.rows(line)
    assert sure["scheme"] == "ccsds-tc-bch"
    assert (doubtful["kind"], doubtful["binds"]) == ("lower-bound", "unknown")
    assert "undetected = 1e-9 is not established" in doubtful["why"]
    assert "warning" in codegain(line).err


def test_the_interval_of_two_targets_is_not_given_as_that_of_the_second():
    report = api.required("ccsds-tc-ldpc:128,64", wer=1e-4, undetected=1e-6)
    assert report.rows[0]["binds"] == "wer"
    assert "; for both targets, 95% interval 4.5" in report.notes[0]


def test_a_bit_error_target_goes_alone(codegain):
    run = codegain("required uncoded --ber 1e-3 --wer 1e-3")
    assert run.status == 2 and "got --ber and --wer" in run.err
