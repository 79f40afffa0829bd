import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from codegain.model.channel import AWGN
from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme
from codegain.simulation.montecarlo import Experiment, run
from codegain.support.result import Kind


def simulated(scheme, point, errors):
    return run(Experiment(scheme.decoder(), scheme.simulation(point)), errors=errors)


@pytest.mark.parametrize(
    ("text", "ebn0_db", "events"),
    [
        ("mariner71-iris", 2, ("wer", "ber", "undetected")),
        ("mariner71-iris:offset=2", 3, ("wer",)),
        ("rs:15,9+orthogonal:4,2", 4, ("wer", "ber")),
        ("rs:15,9,interleave=2+simplex:255,8", 1, ("wer", "ber")),
        ("rs:31,19+biorthogonal:8,4", 3, ("wer", "ber")),
        ("bch:63,30+biorthogonal:8,4", 5, ("wer", "ber")),
        ("golay:23,12+repetition:3", 4, ("wer", "ber", "undetected")),
    ],
)
def test_closed_forms_agree_with_the_real_chain(text, ebn0_db, events):
    scheme, point = parse_scheme(text), Point(AWGN, "ebn0_db", Fraction(ebn0_db))
    tally = simulated(scheme, point, 1500)
    for event in events:
        exact = scheme.error_rate(Measure(event), point, 6)
        assert exact.kind is Kind.EXACT or (event != "wer" and exact.kind is Kind.APPROXIMATION)
        _, low, high = tally.rate(event, 0.999)
        assert low < float(exact) < high
        assert scheme.curve(Measure(event), Point(AWGN, "ebn0_db", [ebn0_db])) == pytest.approx(
            [float(exact)], rel=1e-5
        )


def test_the_iris_word_error_is_the_reports_p2(codegain):
    (row,) = codegain.rows("ber mariner71-iris --ebn0 4.76 --digits 12")
    (model,) = codegain.rows("eval detector_corrector n=6 k=4 s=6 ebn0_db=4.76 --digits 12")
    assert row["wer"] == pytest.approx(model["p2"], rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("text", "ebn0_db"),
    [
        ("ccsds-concatenated", "2"),
        ("ccsds-concatenated:interleave=1", "2.2"),
        ("rs:204,188+conv:171,133,puncture=101/110,bits=3", "3.4"),
        ("bch:511,421+conv:7,5", "4"),
    ],
)
def test_measured_bursts_agree_with_the_real_chain(text, ebn0_db):
    scheme, point = parse_scheme(text), Point(AWGN, "ebn0_db", Fraction(ebn0_db))
    tally = simulated(scheme, point, 1200)
    for event in ("wer", "ber"):
        found = scheme.error_rate(Measure(event), point, 6)
        _, low, high = tally.rate(event, 0.99)
        assert found.kind is Kind.SIMULATED and "bursts" in found.method
        assert found.low < high and low < found.high < 1.5 * found.low


def test_where_no_burst_is_seen_the_answer_is_an_upper_limit(codegain, monkeypatch):
    monkeypatch.setattr("codegain.methods.sampling.BUDGET_NANOSECONDS", 1e7)
    (row,) = codegain.rows("ber ccsds-concatenated --ebn0 9")
    assert (row["wer_kind"], row["ber_kind"]) == ("upper-bound", "upper-bound")
    assert 0 < row["wer"] < 0.01


# Read from Figure 6-8 of CCSDS 130.1-G-3, as digitised by the spacelink project (second-hand).
@pytest.mark.parametrize(("depth", "published"), [(5, 2.39), (1, 2.91)])
def test_ccsds_thresholds(codegain, depth, published):
    (row,) = codegain.rows(f"required ccsds-concatenated:interleave={depth} --wer 1e-4")
    assert row["kind"] == "simulated"
    assert row["ebn0_low"] < row["ebn0_db"] < row["ebn0_high"] < row["ebn0_low"] + 0.08
    assert row["ebn0_db"] == pytest.approx(published, abs=0.07)


@pytest.mark.slow
def test_a_cached_threshold_loads_no_compiler(codegain):
    line = "required ccsds-concatenated --wer 1e-3"
    program = (
        f"import sys; from codegain import cli; cli.run({line.split()}); "
        "assert 'numba' not in sys.modules"
    )
    first = codegain(line).out
    again = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (again.returncode, again.stdout) == (0, first)


@pytest.mark.slow
def test_the_reports_systems_are_ranked(codegain):
    schemes = ["conv:561,753", "phobos-bch-k9", "phobos-k9", "phobos-k6", "mariner71-iris"]
    rows = codegain.rows(f"required {' '.join(reversed(schemes))} --ber 1e-5")
    assert {row["scheme"] for row in rows[:2]} == set(schemes[:2])
    assert [row["scheme"] for row in rows[2:]] == schemes[2:]


@pytest.mark.parametrize(("rate", "distance"), [("2/3", 6), ("3/4", 5), ("5/6", 4), ("7/8", 3)])
def test_the_standards_punctured_rates(rate, distance):
    inner = parse_scheme(f"ccsds-concatenated:rate={rate}").inner
    assert (inner.rate, inner.describe().rows[0]["d"]) == (Fraction(rate), distance)


@pytest.mark.parametrize(
    ("text", "bits", "words", "inner_bits"),
    [
        ("phobos-bch-k9", 2048, 19, 2432),
        ("ccsds-concatenated", 8920, 5, 10200),
        ("hamming:7,4+conv:7,5", 293 * 4, 293, 293 * 7),
        ("ccsds-rs:interleave=5+conv:46321,51271", 8920, 5, 5100),
    ],
)
def test_frames_are_fitted_to_each_other(text, bits, words, inner_bits):
    code = parse_scheme(text).decoder().code
    assert (code.k, code.word_of.max() + 1, code.inner.k) == (bits, words, inner_bits)


def test_symbols_per_bit_count_the_sync_marker():
    scheme = parse_scheme("ccsds-concatenated")
    assert (scheme.rate, scheme.code.symbols_per_bit) == (
        Fraction(223, 510),
        Fraction(2 * 10232, 8920),
    )


@pytest.mark.parametrize(
    ("text", "n", "k", "d"),
    [
        ("mariner71-iris", 192, 24, 48),
        ("mariner71-iris:offset=1", 192, 24, 32),
        ("hamming:7,4+repetition:3", 21, 4, 9),
        ("ccsds-concatenated", 4080, 1784, 10),
    ],
)
def test_code(codegain, text, n, k, d):
    (row,) = codegain.rows(f"code {text}")
    assert (row["n"], row["k"], row["d"], row["d_kind"]) == (n, k, d, "lower-bound")


@pytest.mark.parametrize(
    ("text", "bits"),
    [
        ("ccsds-concatenated", 2 * 8920),
        ("ccsds-concatenated:interleave=1,termination=none", 3 * 1784),
        ("ccsds-concatenated:rate=3/4,interleave=2", 2 * 1784),
        ("hamming:7,4+conv:7,5", 12),
        ("rs:15,11+golay:23,12", 44),
        ("golay:23,12+rs:15,11,interleave=2", 36),
        ("mariner71-iris", 24),
        ("mariner71-iris:offset=4", 96),
        ("phobos-bch-k9", 2048),
    ],
)
def test_a_stream_comes_back_through_errors(codegain, text, bits):
    message = "".join(map(str, np.random.default_rng(bits).integers(0, 2, bits)))
    (sent,) = codegain.rows(f"encode {text} --bits {message}")
    (clean,) = codegain.rows(f"decode {text} --bits {sent['output']}")
    assert (clean["output"], clean["status"]) == (message, "clean")
    received = list(sent["output"])
    received[20] = "10"[int(received[20])]
    (row,) = codegain.rows(f"decode {text} --bits {''.join(received)}")
    assert (row["output"], row["status"], row["corrections"]) == (message, "corrected", 1)


@pytest.mark.parametrize("text", ["ccsds-concatenated:interleave=2", "rs:15,11+hamming:7,4"])
def test_the_chained_codec_is_the_streams(text):
    scheme = parse_scheme(text)
    decoder = scheme.decoder()
    messages = np.random.default_rng(1).integers(0, 2, (3, decoder.code.k), dtype=np.uint8)
    sent = decoder.code.encode(messages)
    streamed = np.concatenate([each.ravel() for each in scheme.encode([messages.ravel()])])
    assert np.array_equal(sent.ravel(), streamed)
    sent[:, 9] ^= 1
    decoded = decoder.decode(1 - 2.0 * sent if decoder.input == "soft" else sent)
    assert np.array_equal(decoded.messages, messages)
    assert decoded.corrections.tolist() == [1, 1, 1]


def test_interleaving_saves_a_frame_from_a_long_burst(codegain):
    message = "a5" * 223 * 5
    for depth, status in ((5, 0), (1, 1)):
        scheme = f"ccsds-concatenated:interleave={depth}"
        sent = codegain.rows(f"encode {scheme} --hex {message}")[0]["output"]
        received = sent[:300] + "0" * 200 + sent[500:]
        (row,) = codegain.rows(f"decode {scheme} --hex {received}", status)
        assert (row["output"] == message, row["failed"]) == (status == 0, status)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ber rs:255,223+conv:3,5 --ebn0 3", "catastrophic"),
        ("ber rs:15,11+mariner71-iris --ebn0 3", "two already"),
        ("ber ccsds-concatenated:rate=4/5 --ebn0 3", "rate"),
        ("ber ccsds-concatenated:rate=3/4,puncture=11/10 --ebn0 3", "not both"),
        ("ber mariner71-iris:offset=6 --ebn0 3", "offset"),
        ("required ccsds-concatenated --wer 1e-30", "too rare"),
        ("code ccsds-concatenated --weights", "as a whole"),
        ("encode ccsds-concatenated --hex 00", "8,920 bits"),
    ],
)
def test_refusals(codegain, line, message):
    assert message in codegain.refusal(line)
