"""Framing, the limit on the index, defaults, and tables in which a case has no answer."""

import math

import pytest

from codegain.link.questions import budget
from codegain.model.registry import parse_scheme
from codegain.support.errors import InputError, NoAnswerError

CARRIER = {
    "carrier.subcarrier": "square",
    "carrier.peak_index": {"design": "72 deg", "plus_minus": "10 %"},
    "carrier.one_sided_loop_bandwidth": "0.2 Hz",
    "carrier.required_snr": "10 dB",
}
BOTH = "data.bit_rate,carrier.peak_index"


def coded(scheme):
    return {"data": {"scheme": scheme, "wer": 1e-4, "required_ebn0": None}}


@pytest.mark.parametrize(
    ("scheme", "sent", "nominal"),
    [
        ("ccsds-ldpc:1024,rate=4/5", 1280 + 64, 1280),
        ("ccsds-turbo:1784,rate=1/6", 6 * (1784 + 4 + 32), 6 * 1784),
        ("ccsds-rs", 2040 + 32, 2040),
        ("ccsds-rs:interleave=5,shorten=100", 5 * 155 * 8 + 32, 5 * 155 * 8),
        ("conv:7,5,length=8", 20, 16),
    ],
)
def test_markers_and_tails_take_energy(lines, scheme, sent, nominal):
    table = {name: row["design"] for name, row in lines(coded(scheme)).items()}
    loss = 10 * math.log10(sent / nominal)
    assert table["framing_loss"] == pytest.approx(loss)
    assert table["data_margin"] == pytest.approx(table["ebn0"] - loss - table["required_ebn0"])


@pytest.mark.parametrize(
    ("scheme", "symbols", "bits"),
    [
        ("ccsds-concatenated", 2 * (5 * 2040 + 32), 5 * 1784),
        ("ccsds-rs+ccsds-conv", 2 * (2040 + 32), 1784),
        ("rs:255,223+ccsds-conv", 2 * 2040, 1784),
        ("rs:255,223+conv:7,5,length=8", 2040 // 8 * 20, 1784),
        ("rs:15,11+conv:7,5,length=7", 2 * (60 + 2), 44),
        ("conv:7,5,length=8+repetition:3", 3 * 20, 8),
    ],
)
def test_a_concatenation_sends_the_markers_and_tails_of_its_parts(scheme, symbols, bits):
    assert parse_scheme(scheme).code.symbols_per_bit * bits == symbols


@pytest.mark.parametrize(
    "settings", [{"data.scheme": "ccsds-rs"}, coded("golay:24,12"), coded("conv:7,5")]
)
def test_no_framing_is_charged_to_a_given_ebn0_or_a_bare_code(lines, settings):
    assert "framing_loss" not in lines(settings)


def test_a_framing_loss_of_ones_own_may_be_counted_twice(plain):
    report = budget(plain, settings=coded("ccsds-rs") | {"data.losses.sync_marker": "0.1 dB"})
    assert "may repeat the framing loss" in report.notes[-1]


def test_rank_charges_the_tail(plain):
    schemes = ["conv:561,753,length=8", "golay:24,12"]
    rows = budget(plain, settings={"data.wer": 1e-7}, rank=True, schemes=schemes).rows
    conv = next(row for row in rows if row["scheme"] == schemes[0])
    assert conv["framing_loss"] == pytest.approx(10 * math.log10(2))
    assert conv["symbol_rate"] == pytest.approx(4 * conv["bit_rate"])
    needs = [
        row["bit_rate"] * 10 ** ((float(row["required_ebn0"]) + row["framing_loss"]) / 10)
        for row in rows
    ]
    assert needs[0] == pytest.approx(needs[1], rel=1e-4)


def test_a_best_index_that_may_lose_the_carrier_is_warned_of(plain):
    assert "adverse carrier margin is -" in budget(plain, settings=CARRIER, solve=BOTH).notes[-1]
    guarded = budget(plain, settings=CARRIER | {"policy.adverse_margin": "0 dB"}, solve=BOTH)
    assert "Warning" not in guarded.notes[-1]


def test_the_best_index_keeps_to_its_limit(lines):
    limited = CARRIER | {"carrier.max_peak_index": "60 deg"}
    index = lines(limited, solve=BOTH)["peak_index"]["design"]
    assert math.radians(60) - 1e-4 < index <= math.radians(60)
    with pytest.raises(InputError, match=r"72 deg, above carrier.max_peak_index = 60 deg"):
        lines(limited)
    sine = limited | {"carrier.subcarrier": "sine"}
    del sine["carrier.peak_index"]
    rms = lines(sine, solve="carrier.rms_index")["rms_index"]["design"]
    assert rms == pytest.approx(math.radians(60) / math.sqrt(2), abs=1e-5)


@pytest.mark.parametrize(
    ("settings", "sweep", "why"),
    [
        ({"path.zenith_attenuation": "0.05 dB"}, "path.elevation=0,30 deg", "at least 5 deg"),
        (
            {"path.rain": {"design": "1 dB", "plus_minus": "0.5 dB"}},
            "path.rain=0,1 dB",
            "a limit of",
        ),
        (CARRIER, "carrier.peak_index=89,60 deg", "leaves no carrier"),
        ({"transmitter.beamwidth": "1 deg"}, "transmitter.pointing_error=2,0.1 deg", "main lobe"),
        (coded("ccsds-ldpc:1024"), "data.wer=1e-12,1e-3", "has data from"),
    ],
)
@pytest.mark.parametrize("solve", [(), "data.bit_rate"])
def test_a_point_with_no_answer_keeps_its_row(plain, settings, sweep, why, solve):
    report = budget(plain, settings=settings, sweep=sweep, solve=solve)
    lost, kept = report.rows
    assert (lost["data_margin"], lost["closes"], kept["why"]) == (None, None, None)
    assert why in lost["why"]
    assert kept["data_margin"] is not None
    assert list(lost) == list(kept)
    assert any(note.startswith("No answer") for note in report.notes)


def test_a_sweep_is_refused_for_an_illegal_value_or_with_no_answer_at_all(plain):
    settings = {"path.zenith_attenuation": "0.05 dB"}
    with pytest.raises(InputError, match="must be from 0 deg to 90 deg"):
        budget(plain, settings=settings, sweep="path.elevation=80,100 deg")
    with pytest.raises(InputError, match="at least 5 deg"):
        budget(plain, settings=settings, sweep="path.elevation=1,2 deg")


def test_a_point_that_closes_at_any_value_of_the_unknown_closes():
    report = budget("oresat1", sweep="data.bit_rate=1,500 kbps", solve="path.elevation")
    slow, fast = report.rows
    assert (slow["closes"], slow["path.elevation"], fast["why"]) == (True, None, None)
    assert "does not limit the link" in slow["why"]


def test_a_scheme_with_no_answer_keeps_its_place_in_a_ranking(plain):
    def ranked(*schemes):
        return budget(plain, settings={"data.ber": 1e-15}, rank=True, schemes=schemes).rows

    kept, *lost = ranked("conv:6,5", "ccsds-ldpc:1024", "uncoded")
    assert (kept["scheme"], kept["why"]) == ("uncoded", None)
    assert [(row["bit_rate"], bool(row["why"])) for row in lost] == [(None, True)] * 2
    with pytest.raises(NoAnswerError):
        ranked("ccsds-ldpc:1024")


@pytest.mark.parametrize("question", [{}, {"sweep": "path.range=1,2 AU"}])
@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "cost nothing: pointing, polarisation, atmosphere, demodulation."),
        ({"path.losses.polarization": "1 dB"}, "cost nothing: pointing, atmosphere, demodulation."),
        (CARRIER, "taken as triangular"),
        (coded("ccsds-ldpc:1024"), "rate 1/2"),
        (coded("golay:24,12"), "corrects up to 3 errors"),
        (coded("uncoded"), "that of 1-bit words"),
    ],
)
def test_a_default_with_no_line_has_a_note(plain, question, settings, words):
    assert words in " ".join(budget(plain, settings=settings, **question).notes)


def test_a_sweep_names_the_values_that_were_supplied():
    report = budget("phobos-lander", settings={"data.scheme": "uncoded"}, sweep="path.range=1,2 AU")
    assert "path.atmosphere_temperature = 275 K" in " ".join(report.notes)
