"""A decoder of the user's: what is measured must be that function, and nothing else."""

import itertools
import os
import threading
import time

import numpy as np
import pytest

import codegain
from codegain import InputError, Kind, NoAnswerError, TooLargeError
from codegain.simulation import workers

HAMMING = codegain.scheme("hamming:7,4")
PLACES = 1 << np.arange(7)


def word_table():
    """The nearest message for each of the 128 words, found by brute force."""
    messages = np.array(list(itertools.product((0, 1), repeat=4)))
    words = np.arange(128)[:, None] >> np.arange(7) & 1
    distances = (words[:, None] != HAMMING.encode(messages)).sum(axis=2)
    return messages[distances.argmin(axis=1)]


def by_table(table, **options):
    return HAMMING.with_decoder(lambda words: table[words @ PLACES], **options)


def no_correction(words):
    return words[:, :4]


def holds(result, value):
    return result.kind is Kind.SIMULATED and result.low < value < result.high


def test_a_right_decoder_passes_and_meets_the_formula():
    mine = by_table(word_table())
    report = codegain.verify(mine)
    assert report.ok
    assert [(row["corrected"], row["miscorrected"]) for row in report.rows] == [
        (1, 0),
        (7, 0),
        (0, 21),
    ]
    assert holds(codegain.ber(mine, p="0.05").rows[0]["wer"], 1 - 0.95**7 - 7 * 0.05 * 0.95**6)
    found = mine.decode(HAMMING.encode([1, 0, 1, 1]) ^ (PLACES == 4))
    assert (found.messages.tolist(), found.failed, found.corrections) == ([1, 0, 1, 1], False, 1)


@pytest.mark.parametrize("entry", range(0, 128, 9))
def test_one_wrong_table_entry_fails_verify_which_names_its_pattern(entry):
    table = word_table()
    message = table[entry].tolist()
    table[entry, 0] ^= 1
    errors = np.flatnonzero(HAMMING.encode(message) != (entry & PLACES > 0)).tolist()
    report = codegain.verify(by_table(table))
    row = report.rows[len(errors)]
    assert not report.ok
    assert [each["agrees"] is False for each in report.rows].count(True) == 1
    assert (row["positions"], row["message"]) == (
        ",".join(map(str, errors)),
        str(message)[1:-1].replace(" ", ""),
    )
    where = f"1 error, at position {errors[0]}" if errors else "no error"
    assert f"gets wrong has {where}, on the message {row['message']}" in report.notes[0]


def test_a_fault_at_one_error_value_is_not_hidden_by_linearity():
    rs = codegain.scheme("rs:15,11")

    def faulty(words):
        found = rs.decode(words)
        errors = rs.encode(found.messages) ^ words
        return found.messages, found.failed | ((errors[:, 3] == 9) & (errors[:, 12] == 5))

    note = codegain.verify(rs.with_decoder(faulty), max_weight=2).notes[0]
    assert "2 errors, at positions 3,12 (XOR 9,5)" in note
    assert note.endswith("it reports a failure.")


def test_weights_that_are_too_many_to_go_through_are_sampled():
    rs = codegain.scheme("rs:255,223")

    def short_of_one(words):
        found = rs.decode(words)
        return found.messages, found.failed | (found.corrections == 16)

    report = codegain.verify(rs.with_decoder(short_of_one), max_weight=0)
    assert not report.ok
    assert "found wrong in a random sample has 16 errors" in report.notes[0]


def test_detection_is_asked_only_of_a_decoder_that_reports_failures():
    scheme = codegain.scheme("hamming:8,4")
    assert codegain.verify(scheme.with_decoder(scheme.decode)).ok
    assert codegain.verify(scheme.with_decoder(lambda x: scheme.decode(x).messages)).ok
    silent = scheme.with_decoder(lambda x: (scheme.decode(x).messages, [False] * len(x)))
    assert "gets wrong has 2 errors" in codegain.verify(silent).notes[0]


def test_verify_names_the_pattern_on_which_the_decoder_raises():
    table = dict(enumerate(word_table()))
    del table[0b0000100]
    mine = HAMMING.with_decoder(lambda words: [table[x] for x in (words @ PLACES).tolist()])
    with pytest.raises(
        InputError, match=r"KeyError .* position 2, on the message 0,0,0,0"
    ) as caught:
        codegain.verify(mine)
    assert isinstance(caught.value.__cause__, KeyError)


def test_no_answer_of_the_built_in_decoder_is_given_and_no_cache_is_touched(tmp_path, monkeypatch):
    monkeypatch.setenv("CODEGAIN_CACHE_DIR", str(tmp_path))
    codegain.ber(HAMMING, p="0.05", method="monte-carlo")
    stored = {path: path.read_bytes() for path in tmp_path.glob("*.json")}
    mine = HAMMING.with_decoder(no_correction)
    assert holds(codegain.ber(mine, p="0.05").rows[0]["ber"], 0.05)
    uncoded = float(codegain.required("uncoded", ber="1e-2").rows[0]["ebn0_db"])
    assert holds(
        codegain.required(mine, ber="1e-2").rows[0]["ebn0_db"], uncoded + 10 * np.log10(7 / 4)
    )
    assert stored == {path: path.read_bytes() for path in tmp_path.glob("*.json")} != {}
    with pytest.raises(InputError, match="method"):
        codegain.ber(mine, p="0.05", method="closed-form")
    with pytest.raises(InputError, match="built-in decoder"):
        codegain.evaluate("block.outcomes", code=mine, p="0.05")
    assert not any("miscorrected" in note for note in codegain.ber(mine, p="0.05").notes)


def test_a_function_that_changes_between_questions_is_measured_again():
    table = word_table()
    mine = by_table(table)
    before = float(codegain.ber(mine, p="0.05").rows[0]["ber"])
    table ^= 1
    assert float(codegain.ber(mine, p="0.05").rows[0]["ber"]) > 0.9 > 0.1 > before


@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("ccsds-tc-ldpc:128,64", {"ebn0_db": 5}),
        ("ccsds-turbo:1784,rate=1/3", {"ebn0_db": "0.6"}),
        ("conv:171,133", {"ebn0_db": 8}),
        ("rs:15,11+conv:7,5", {"ebn0_db": 8}),
        ("rs:15,11+16qam", {"ebn0_db": 12, "channel": "rayleigh"}),
        ("golay:24,12+bpsk", {"p": "0.01", "channel": "bec"}),
        ("golay:24,12", {"ebn0_db": 9, "channel": "carrier:loop_snr_db=20"}),
        pytest.param("dvb-s2:8psk,rate=3/4", {"esn0_db": 9}, marks=pytest.mark.slow),
    ],
)
def test_a_decoder_that_returns_zeros_gets_half_the_bits_wrong_everywhere(name, point):
    scheme = codegain.scheme(name)
    mine = scheme.with_decoder(lambda x: np.zeros((len(x), scheme.k), bool), soft=True)
    row = codegain.ber(mine, **point).rows[0]
    assert row["ber"].kind is Kind.SIMULATED
    assert float(row["ber"]) == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(
    ("name", "soft", "ebn0_db"),
    [
        ("hamming:8,4,decoder=ml", True, 0),
        ("rs:15,11+16qam", False, 7),
        ("hamming:7,4+hamming:8,4", False, 5),
        ("rs:15,11,interleave=3", False, 5),
    ],
)
def test_the_built_in_decoder_as_a_function_measures_as_itself(name, soft, ebn0_db):
    scheme = codegain.scheme(name)
    mine = scheme.with_decoder(lambda x: scheme.decode(x, soft=soft), soft=soft)
    theirs, ours = codegain.simulate([scheme, mine], ebn0_db=ebn0_db, errors=3000, workers=1).rows
    for event in ("wer", "ber"):
        assert float(ours[event]) == pytest.approx(float(theirs[event]), rel=0.1, abs=0)


def test_a_decoder_may_spoil_its_input_and_reuse_its_output():
    table, room = word_table(), np.empty((1 << 20, 4), np.uint8)

    def in_place(words):
        room[: len(words)] = table[words @ PLACES]
        words[:] = 1
        return room[: len(words)]

    mine, words = HAMMING.with_decoder(in_place), np.zeros((2, 7), np.uint8)
    found = mine.decode(words)
    assert codegain.verify(mine).ok
    assert not (words.any() or found.messages.any() or found.corrections.any())


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: 1 / 0, r"raised ZeroDivisionError \(division by zero\) on uint8 of shape"),
        (lambda x: codegain.scheme("conv:7,5").decode(x), "raised InputError"),
        (lambda x: None, "must return messages, or .* got None"),
        (lambda x: (x, x, x), "got a tuple of 3"),
        (lambda x: x, r"\(blocks, k\) = \(1, 4\), got \(1, 7\), which is that of code words"),
        (lambda x: x[0, :4], r"got \(4,\)"),
        (lambda x: "0101", "must be an array of real numbers"),
        (lambda x: x[:, :4] + 0.5, "only 0 and 1, got [01].5"),
        (lambda x: x[:, :4] - 2.0, "only 0 and 1, got -"),
        (lambda x: (x[:, :4], False), r"failures .* shape \(blocks,\) = \(1,\), got \(\)"),
        (lambda x: (x[:, :4], [-1] * len(x)), "failures .* only 0 and 1, got -1"),
    ],
)
def test_a_bad_answer_stops_the_whole_question(function, message):
    mine = HAMMING.with_decoder(function)
    with pytest.raises(InputError, match=message):
        codegain.verify(mine)
    with pytest.raises(InputError, match=message):
        codegain.ber([HAMMING, mine], p="0.1")


def test_what_cannot_be_done_with_a_function_is_refused(tmp_path):
    mine = HAMMING.with_decoder(no_correction)
    for option in ({"checkpoint": tmp_path / "run.json"}, {"method": "packets"}):
        with pytest.raises(InputError, match="needs a built-in decoder"):
            codegain.simulate(mine, p="0.1", **option)
    with pytest.raises(NoAnswerError, match="soft=True"):
        codegain.ber(mine, p="0.1", channel="bec")
    with pytest.raises(InputError, match="give with_decoder a name"):
        codegain.ber([by_table(word_table()), by_table(word_table())], p="0.1")
    with pytest.raises(InputError, match="takes a function"):
        HAMMING.with_decoder("viterbi")
    with pytest.raises(InputError, match="needs a code"):
        codegain.scheme("8psk").with_decoder(no_correction)


@pytest.fixture
def clock(monkeypatch):
    seconds = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: seconds[0])
    return seconds


def golay_taking(seconds, clock, **options):
    """A decoder that corrects nothing, and moves the clock on by so much for each word."""

    def slow(words):
        clock[0] += seconds * len(words)
        return words[:, :12]

    return codegain.scheme("golay:24,12").with_decoder(slow, **options)


def test_the_counts_do_not_depend_on_the_speed_of_the_machine(clock):
    def answers(seconds):
        mine = golay_taking(seconds, clock)
        with pytest.raises(TooLargeError, match=r"down to 6.3e-06.* speed=") as refusal:
            codegain.required(mine, ber="1e-6")
        return codegain.verify(mine, max_weight=0).notes, str(refusal.value)

    assert answers(1e-8) == answers(1e-4)


def test_a_slow_decoder_is_refused_quickly_with_the_speed_to_give(clock):
    with pytest.raises(InputError, match="give with_decoder speed=1000,"):
        codegain.ber(golay_taking(0.01, clock), ebn0_db=12)
    assert clock[0] < 1


@pytest.mark.parametrize("speed", [0, -1, "fast", float("nan"), True, [1]])
def test_a_speed_must_be_a_positive_number(speed):
    with pytest.raises(InputError, match="speed must be"):
        HAMMING.with_decoder(no_correction, speed=speed)


def test_a_slow_decoder_is_given_no_more_than_it_can_do(clock):
    mine = golay_taking(0.01, clock, speed=1000)
    codegain.ber(mine, ebn0_db=3)
    codegain.verify(mine)
    with pytest.raises(TooLargeError, match="reaches down to"):
        codegain.required(mine, ber="1e-5")
    with pytest.raises(TooLargeError, match="max-weight may be at most"):
        codegain.verify(mine, max_weight=6)
    assert 5 < clock[0] < 30


@pytest.mark.parametrize("forks", [True, False])
def test_a_closure_reaches_workers_only_when_they_are_asked_for(forks, monkeypatch, tmp_path):
    monkeypatch.setattr(workers.Workers, "seconds_alone", 0)
    monkeypatch.setattr(workers, "usable_cores", lambda: 2)
    if not forks:
        monkeypatch.setattr(workers, "_may_fork", lambda: False)
    table = word_table()

    def noted(words):
        (tmp_path / f"{os.getpid()} {threading.get_ident()}").touch()
        return table[words @ PLACES]

    def errors(**options):
        mine = HAMMING.with_decoder(noted)
        return codegain.simulate(mine, p="0.01", errors=300, **options).rows[0]["words"]

    alone = errors()
    codegain.ber(HAMMING.with_decoder(noted), p="0.02")
    assert len(list(tmp_path.iterdir())) == 1
    assert errors(workers=2) == alone
    assert len(list(tmp_path.iterdir())) > 1


def test_a_budget_rests_on_the_users_decoder():
    mine, settings = HAMMING.with_decoder(no_correction), {"data.ber": "1e-2"}

    def needs(scheme):
        rows = codegain.budget("mariner9", settings=settings | {"data.scheme": scheme}).rows
        return next(abs(float(row["design"])) for row in rows if row["line"] == "required_ebn0")

    assert needs(mine) == pytest.approx(needs("uncoded") + 10 * np.log10(7 / 4), abs=0.2)
