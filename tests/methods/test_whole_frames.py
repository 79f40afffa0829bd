"""The loss of frames of any size, against the real chain's count of them."""

import pytest


def both(codegain, line):
    """The worked-out rate, and the counted one."""
    return [codegain.rows(f"{line} --method {x}")[0] for x in ("whole-frames", "monte-carlo")]


@pytest.mark.parametrize("bits", [96, 200, 1000])
def test_frames_across_ldpc_words_are_lost_as_often_as_simulation_counts(codegain, bits):
    worked, counted = both(codegain, f"ber ccsds-tc-ldpc:128,64 --ebn0 3.2 --word-bits {bits}")
    assert worked["wer"] == pytest.approx(counted["wer"], rel=0.15, abs=0)


def test_a_frame_of_whole_words_needs_their_share_of_the_target(codegain):
    (frame,) = codegain.rows("required ccsds-ldpc:1024 --wer 8e-6 --word-bits 8192")
    (word,) = codegain.rows("required ccsds-ldpc:1024 --wer 1e-6")
    assert frame["ebn0_db"] == word["ebn0_db"] == 2.0


def test_a_target_past_the_curves_says_what_the_words_would_need(codegain):
    refusal = codegain.refusal("required ccsds-ldpc:1024 --wer 8e-14 --word-bits 8192")
    assert "need a word error rate of 1e-14" in refusal


@pytest.mark.slow
def test_interleaved_words_fail_somewhere_between_apart_and_together(codegain):
    worked, counted = both(codegain, "ber ccsds-concatenated --ebn0 2.2 --word-bits 8920")
    assert worked["wer_low"] < counted["wer_low"] < counted["wer_high"] < worked["wer"]


@pytest.mark.slow
def test_the_concatenated_code_loses_one_frame_in_1e5_at_about_two_and_a_half_decibels(codegain):
    (row,) = codegain.rows("required ccsds-concatenated --wer 1e-5 --word-bits 8920")
    assert row["ebn0_low"] < 2.5 < row["ebn0_high"] < row["ebn0_low"] + 0.1


def test_a_turbo_word_with_a_few_wrong_bits_may_spare_short_frames(codegain):
    line = "ber ccsds-turbo:1784,rate=1/2 --ebn0 1.6"
    (word,), (short,) = codegain.rows(line), codegain.rows(f"{line} --word-bits 223")
    assert short["undetected_kind"] == "upper-bound"
    assert (short["wer"], short["wer_kind"]) == (word["wer"], "approximation")
    assert short["wer_low"] == pytest.approx(word["wer_low"] / 8, rel=0.02, abs=0)
    assert codegain.rows(f"{line} --word-bits 8920")[0]["wer_kind"] == "simulated"


def test_short_frames_over_a_turbo_code_need_no_more_than_its_words(codegain):
    line = "required ccsds-turbo:1784,rate=1/2 --wer"
    (short,) = codegain.rows(f"{line} 1e-3 --word-bits 223")
    most, least = (codegain.rows(f"{line} {target}")[0]["ebn0_db"] for target in (1e-3, 8e-3))
    assert (short["ebn0_low"], short["ebn0_db"], short["kind"]) == (least, most, "approximation")


def test_frames_on_a_noisy_carrier_come_from_the_curve_and_not_from_its_limit(codegain):
    line = "required ccsds-ldpc:7136 --channel carrier:loop_snr_db=22 --method averaged --wer"
    (word,), (frame,) = (
        codegain.rows(f"{line} 1e-5"),
        codegain.rows(f"{line} 2e-5 --word-bits 14272"),
    )
    assert word["ebn0_db"] <= frame["ebn0_db"] + 0.05
    assert frame["ebn0_db"] <= word["ebn0_db"]
