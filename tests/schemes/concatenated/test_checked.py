"""A CRC over one frame of a convolutional code."""

from collections import Counter

import pytest

from codegain.codes.binary_map import from_integers
from codegain.codes.convolutional import passing
from codegain.model.point import Measure
from codegain.model.registry import parse_scheme

BITING = "termination=tail-biting"
SHORT = [f"crc:0x13,length=12+conv:7,5,{BITING}", "crc:0x13,length=12,init=5+conv:7,5,length=16"]


def true_weights(name):
    words = parse_scheme(name).decoder().code.encode(from_integers(range(1 << 12), 12))
    return Counter((words ^ words[0]).sum(axis=1).tolist())


@pytest.mark.parametrize("name", SHORT)
def test_the_words_that_pass_are_those_of_the_real_encoder(codegain, name):
    rows = codegain.rows(f"code {name} --weights")
    assert {row["weight"]: row["count"] for row in rows if row["count"]} == true_weights(name)


@pytest.mark.parametrize("name", SHORT)
def test_the_bounds_lie_above_the_counted_errors(codegain, name):
    (counted,) = codegain.rows(f"simulate {name} --ebn0 4 --errors 10000")
    (bound,) = codegain.rows(f"ber {name} --ebn0 4 --method tangential-sphere")
    assert counted["undetected_words"] > 15
    assert counted["wer"] < bound["wer"] < 1.6 * counted["wer"]
    assert counted["ber"] < bound["ber"]
    assert counted["undetected_high"] < bound["undetected"] < 8 * counted["undetected"]


def test_the_paths_that_were_not_tried_are_all_counted_as_passing(monkeypatch, tmp_path):
    monkeypatch.setenv("CODEGAIN_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(passing.passing_words, "__defaults__", (300,))
    checked, truth = parse_scheme(SHORT[0])._checked, true_weights(SHORT[0])
    some, every = (checked._rivals(Measure(event)) for event in ("undetected", "wer"))
    last = checked._passing[1]
    assert 5 <= last < 12 and "every heavier path" in some.subject
    for weight, count in some.counts.items():
        assert count == (truth[weight] if weight <= last else min(every.counts[weight], 4095))


def test_the_word_error_rate_is_that_of_the_inner_frame(codegain):
    inner = f"conv:171,133,length=80,{BITING}"
    whole, alone = (
        parse_scheme(name).required_ebn0(Measure("wer"), 1e-5, 8)
        for name in (f"crc:0x11021,length=64+{inner}", inner)
    )
    assert float(whole) - float(alone) == pytest.approx(0.969100, abs=1e-6)  # 80/64


@pytest.mark.slow
@pytest.mark.parametrize("inner", [BITING, "length=80"])
def test_a_command_link_is_settled_by_its_word_error_rate(codegain, inner):
    line = f"required crc:0x11021,length=64+conv:171,133,{inner}"
    (both,), (one,) = (
        codegain.rows(f"{line} {targets}")
        for targets in ("--wer 1e-5 --undetected 1e-9", "--wer 1e-5")
    )
    assert (both["ebn0_db"], both["kind"]) == (one["ebn0_db"], "upper-bound")


def test_hard_decisions_have_the_bounds_too(codegain):
    line = f"{SHORT[0]},bits=1 --ebn0 8"
    (bound,) = codegain.rows(f"ber {line} --method union-bound")
    (counted,) = codegain.rows(f"simulate {line} --errors 200")
    assert counted["wer_low"] < bound["wer"] < 3 * counted["wer"]  # It counts ties as errors.
    assert bound["undetected"] < bound["wer"] / 16


def test_long_inner_frames_get_advice():
    assert "length=80" in " ".join(parse_scheme("crc:0x11021,length=64+conv:171,133").notes)
