import hashlib
from pathlib import Path

import mpmath
import numpy as np
import pytest

from codegain.model.registry import parse_scheme
from codegain.schemes.turbo import spectrum

LINES = (Path(__file__).parent / "known_answers.txt").read_text("utf-8").splitlines()
ANSWERS = [line.split() for line in LINES if not line.startswith("#")]
THIRD = "ccsds-turbo:1784,rate=1/3"


@pytest.mark.parametrize(
    ("k", "rate", "bits", "weight", "digest"), ANSWERS, ids=[" ".join(x[:2]) for x in ANSWERS]
)
def test_the_words_are_those_of_outside_encoders(k, rate, bits, weight, digest):
    scheme = parse_scheme(f"ccsds-turbo:{k},rate={rate}")
    message = np.array([(i * i + 7 * i + 1) % 251 for i in range(int(k) // 8)], np.uint8)
    word = np.concatenate([each.ravel() for each in scheme.encode([np.unpackbits(message)])])
    assert (len(word), word.sum()) == (int(bits), int(weight))
    assert hashlib.sha256(np.packbits(word)).hexdigest() == digest
    assert scheme.code.block_bits == (len(word), int(k))


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("code ccsds-turbo:1000", "k = 1784 or 3568 or 7136 or 8920"),
        ("code ccsds-turbo:1784,rate=2/3", "rate=1/2 or 1/3 or 1/4 or 1/6"),
        ("code ccsds-turbo:1784,iterations=0", "iterations must be"),
        ("code ccsds-turbo:1784,decoder=viterbi", "log-map"),
        ("eval turbo.error_floor scheme=rs:7,5 ebn0_db=1", "must be a turbo code"),
        ("eval turbo.error_floor scheme=ccsds-turbo:1784+8psk ebn0_db=1", "must be a turbo code"),
        ("eval iterative_threshold scheme=ccsds-turbo:1784", "must be an LDPC code"),
    ],
)
def test_refusals(codegain, line, reason):
    assert reason in codegain.refusal(line)


def test_only_the_default_decoder_answers_from_curves():
    def names(keys):
        return [method.name for method in parse_scheme(THIRD + keys).methods]

    assert names("") == names(",iterations=10,decoder=log-map")
    assert names("")[0] == "tabulated"
    assert names(",iterations=9") == names(",decoder=max-log") == ["monte-carlo"]


@pytest.mark.parametrize(
    ("scheme", "ebn0_db"), [(THIRD, 0.3), ("ccsds-turbo:1784", 1), (f"{THIRD}+qpsk", 0.3)]
)
def test_simulation_is_near_the_published_curve(codegain, scheme, ebn0_db):
    """It lies between the published rates at 0.07 dB less and more."""
    (row,) = codegain.rows(f"simulate {scheme} --ebn0 {ebn0_db} --errors 150 --workers 1")
    high, low = codegain.rows(f"ber {scheme} --ebn0 {ebn0_db - 0.07:.2f},{ebn0_db + 0.07:.2f}")
    assert low["wer"] < row["wer"] < high["wer"]


def test_it_works_over_a_larger_constellation(codegain):
    rows = codegain.rows(f"simulate {THIRD}+8psk --ebn0 0.5,2.5 --max-bits 100000 --workers 1")
    assert rows[0]["wer"] > 0.9
    assert rows[1]["word_errors"] == 0


@pytest.mark.parametrize("scale", [1e-3, 1, 100])
def test_soft_values_of_any_scale_are_decoded(scale):
    scheme, rng = parse_scheme(THIRD), np.random.default_rng(1)
    messages = rng.integers(0, 2, (20, 1784), np.uint8)
    signs = 1 - 2.0 * scheme.decoder().code.encode(messages)
    values = scale * (signs + rng.normal(0, (1.5 / 10**0.09) ** 0.5, signs.shape))
    (decoded,) = scheme.decode([values.astype(np.float32).ravel()], soft=True)
    assert np.array_equal(decoded.messages, messages)
    assert not decoded.failed.any()


def test_hard_bits_are_decoded():
    scheme, rng = parse_scheme(THIRD), np.random.default_rng(1)
    messages = rng.integers(0, 2, (20, 1784), np.uint8)
    words = scheme.decoder().code.encode(messages)
    flips = rng.random(words.shape) < np.linspace(0, 0.125, 20)[:, None]
    (decoded,) = scheme.decode([(words ^ flips).ravel()], soft=False)
    assert np.array_equal(decoded.messages, messages)
    assert np.array_equal(decoded.corrections, flips.sum(axis=1))


def test_the_spectrum_and_its_floor(codegain, monkeypatch, tmp_path):
    monkeypatch.setenv("CODEGAIN_CACHE_DIR", str(tmp_path))
    monkeypatch.setitem(spectrum.WEIGHT_LIMITS, parse_scheme("ccsds-turbo:1784").code.rate, 18)
    rows = codegain.rows("code ccsds-turbo:1784 --weights")
    assert [list(row.values()) for row in rows] == [
        [17, 2, 6, "lower-bound"],
        [18, 2, 4, "lower-bound"],
    ]
    assert codegain.rows("code ccsds-turbo:1784 --spectrum 1") == rows[:1]
    (floor,) = codegain.rows("eval turbo.error_floor scheme=ccsds-turbo:1784 ebn0_db=10")
    first, second = (float(mpmath.ncdf(-mpmath.sqrt(10 * weight))) for weight in (17, 18))
    assert floor["wer"] == pytest.approx(2 * first + 2 * second, rel=1e-5, abs=0)
    assert floor["ber"] == pytest.approx((6 * first + 4 * second) / 1784, rel=1e-5, abs=0)
    assert "no floor" in codegain.refusal(
        "eval turbo.error_floor scheme=ccsds-turbo:1784 ebn0_db=-3"
    )
