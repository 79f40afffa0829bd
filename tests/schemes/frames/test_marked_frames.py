"""Marked and randomised frames, from the encoder through a damaged stream and back."""

import hashlib
import tracemalloc
from fractions import Fraction
from math import comb

import numpy as np
import pytest

import codegain
from codegain import cli
from codegain.codes.randomisers import sequence
from codegain.decoders.markers import Marker
from codegain.model.registry import parse_scheme
from codegain.schemes.frames import telecommand, telemetry
from codegain.schemes.frames.words import Words
from codegain.support.errors import CodegainError

KEYS = "marker=1,randomiser=255"
slow = pytest.mark.slow


def message(count):
    return bytes((i * i + 7 * i + 1) % 251 for i in range(count))


def encoded(scheme, data):
    return codegain.encode(scheme, hex=data.hex()).rows[0]["output"]


class Link:
    """Random frames as noisy symbols, and what comes of decoding some symbols."""

    def __init__(self, folder, scheme, count, ebn0_db, size=None):
        self.folder, self.scheme, built = folder, scheme, parse_scheme(scheme)
        self.size, self.rng = size or built.frames.frame_bytes, np.random.default_rng(5)
        self.frames = [self.rng.bytes(self.size) for _ in range(count)]
        text = "".join(f"{byte:08b}" for byte in b"".join(self.frames))
        sent = codegain.encode(scheme, bits=text).rows[0]["output"]
        self.sigma = (2 * float(built.code_rate) * 10 ** (ebn0_db / 10)) ** -0.5
        self.clean = 1 - 2.0 * (np.frombuffer(sent.encode(), np.uint8) - ord("0"))
        self.symbols = self.clean + self.noise(len(sent))
        self.period = len(sent) / count

    def noise(self, count):
        return self.rng.normal(0, self.sigma, count)

    def at(self, frames):
        return round(frames * self.period)

    def decode(self, *parts, scheme=None):
        """The report, and the number of each frame in the output; None for one not sent."""
        np.concatenate(parts).astype("<f4").tofile(self.folder / "in")
        report = codegain.decode(
            scheme or self.scheme, file=self.folder / "in", soft="f32", to=self.folder / "out"
        )
        data, numbers = (
            (self.folder / "out").read_bytes(),
            {f: i for i, f in enumerate(self.frames)},
        )
        return report, [
            numbers.get(data[i : i + self.size]) for i in range(0, len(data), self.size)
        ]


def lost(report):
    return sum(row["lost"] for row in report.rows)


# The digests are those of dariol83/ccsds and SatDump; the long sequence's start is the standard's.
@pytest.mark.parametrize(
    ("scheme", "period", "start", "digest"),
    [
        ("ccsds-rs:randomiser=255", 255, "ff480ec09a", "a10f7a95dde8913b"),
        ("ccsds-rs:randomiser=131071", 131071, "1c71b91ba9", "c00cf12354ae62e8"),
        ("ccsds-tc-bch:randomiser=255", 255, "ff399e5a68", "8ce56b7ed0f1d23b"),
    ],
)
def test_randomisers(scheme, period, start, digest):
    used = parse_scheme(scheme).frames.randomiser
    bits = sequence(used.first, used.taps, period + 40)
    assert hashlib.sha256(np.packbits(bits[:period])).hexdigest().startswith(digest)
    assert np.array_equal(bits[period:], bits[:40])
    assert encoded(scheme, bytes(223)).startswith(start)


def test_a_cltu_is_that_of_another_encoder():
    cltu = "eb900109131f2d3d4fcc637991abc7e50acc2c505555555555e4c5c5c5c5c5c5c579"
    assert encoded("ccsds-tc-bch:marker=1", message(16)) == cltu
    for frame, fill in (("", "55" * 5), (",frame=16", "")):
        (row,) = codegain.decode(f"ccsds-tc-bch:marker=1{frame}", hex=f"5555{cltu}55").rows
        assert (row["output"], row["symbol"]) == (message(16).hex() + fill, 17)


@pytest.mark.parametrize(
    ("code", "size", "marker"),
    [
        ("ccsds-rs:interleave=2", 446, "1acffc1d"),
        pytest.param("ccsds-ldpc:7136", 892, "1acffc1d", marks=slow),
        ("ccsds-ldpc:1024,rate=4/5", 128, "034776c7272895b0"),
        ("ccsds-turbo:1784,rate=1/2", 223, "034776c7272895b0"),
        ("ccsds-turbo:1784,rate=1/3", 223, "25d5c0ce8990f6c9461bf79c"),
        ("ccsds-turbo:1784,rate=1/4", 223, "034776c7272895b0fcb88938d8d76a4f"),
        ("ccsds-turbo:1784,rate=1/6", 223, "25d5c0ce8990f6c9461bf79cda2a3f31766f0936b9e40863"),
    ],
)
def test_the_marker_is_neither_encoded_nor_randomised(code, size, marker):
    word = encoded(code, message(size))
    mask = "".join(map(str, sequence("1" * 8, (0, 3, 5, 7), 4 * len(word))))
    randomised = f"{int(word, 16) ^ int(mask, 2):0{len(word)}x}"
    assert encoded(f"{code},{KEYS}", 2 * message(size)) == 2 * (marker + randomised)
    sent = 4 * len(marker + word)
    assert parse_scheme(f"{code},{KEYS}").code.symbols_per_bit == Fraction(sent, 8 * size)


@pytest.mark.parametrize("rate", ["1/2", "7/8"])
def test_the_convolutional_code_runs_through_markers_and_frames(rate):
    outer = bytes.fromhex(encoded(f"ccsds-rs:{KEYS}", message(446)))
    whole = encoded(f"ccsds-conv:rate={rate},termination=none", outer)
    assert encoded(f"ccsds-concatenated:interleave=1,rate={rate},{KEYS}", message(446)) == whole
    assert encoded(f"ccsds-rs:{KEYS}+ccsds-conv:rate={rate}", message(446)) == whole


@pytest.mark.parametrize("marker", [0, 1])
@pytest.mark.parametrize("count", [1, pytest.param(3, marks=slow)])
@pytest.mark.parametrize(
    ("scheme", "size"),
    [
        ("ccsds-conv:frame=20", 20),
        ("ccsds-conv:rate=7/8,frame=20", 20),
        ("conv:133,171,invert=1,frame=1", 1),
        ("ccsds-rs:interleave=2,frame=100", 100),
        ("ccsds-concatenated:rate=5/6,frame=100", 100),
        ("ccsds-turbo:1784,rate=1/3", 223),
        ("ccsds-ldpc:1024,rate=1/2", 128),
        ("ccsds-tc-bch:frame=20", 20),
        ("ccsds-tc-ldpc:128,64,frame=20", 20),
        ("ccsds-tc-ldpc:512,256,frame=40", 40),
    ],
)
def test_a_file_comes_back(tmp_path, scheme, size, count, marker):
    scheme, path = f"{scheme},marker={marker},randomiser=255", tmp_path / "data"
    path.write_bytes(message(count * size))
    codegain.encode(scheme, file=path, to=path)
    assert codegain.decode(scheme, file=path, to=tmp_path / "out").ok
    found = (tmp_path / "out").read_bytes()
    assert found == message(count * size)


@pytest.mark.parametrize("in_pieces", [False, pytest.param(True, marks=slow)])
@pytest.mark.parametrize(
    ("scheme", "ebn0_db"),
    [
        ("ccsds-conv:frame=200", 5.5),
        ("ccsds-conv:rate=3/4,frame=201", 6.5),
        ("ccsds-conv:rate=7/8,frame=200", 7.5),
        ("ccsds-rs:interleave=1", 7),
        ("ccsds-concatenated:interleave=2", 2.7),
        ("ccsds-concatenated:interleave=1,rate=7/8", 5.2),
        ("ccsds-turbo:1784,rate=1/3", 1.2),
        pytest.param("ccsds-turbo:1784,rate=1/6", 0.5, marks=slow),
        ("ccsds-ldpc:1024,rate=1/2", 2.2),
        ("ccsds-tc-bch:frame=100", 11),
        ("ccsds-tc-ldpc:128,64,frame=100", 5),
        ("ccsds-tc-ldpc:512,256,frame=200", 4),
    ],
)
def test_only_the_frames_that_were_hit_are_lost(tmp_path, monkeypatch, scheme, ebn0_db, in_pieces):
    """A dropped symbol, a new polarity, two extra symbols, a fade, and noise at both ends."""
    if in_pieces:
        monkeypatch.setattr("codegain.readers.symbol_files.CHUNK_ELEMENTS", 7001)
        monkeypatch.setattr(telemetry, "_LARGEST_PIECE", 4999)
        monkeypatch.setattr(telecommand, "_PIECE", 4999)
    link = Link(tmp_path, f"{scheme},{KEYS}", 24, ebn0_db)
    at, sent = link.at, link.symbols
    report, found = link.decode(
        link.noise(3001),
        sent[at(0.4) : at(4.5)],
        sent[at(4.5) + 1 : at(8.5)],
        -sent[at(8.5) : at(12.5)],
        link.noise(2),
        -sent[at(12.5) : at(16.5)],
        link.noise(at(19.5) - at(16.5)),
        -sent[at(19.5) :],
        link.noise(4000),
    )
    assert found == [i for i in range(24) if i not in (0, 4, 8, 12, 16, 17, 18, 19)]
    assert not report.ok
    assert (report.rows[-1]["polarity"], report.rows[-1]["symbol"]) == (
        "inverted",
        pytest.approx(3001 - at(0.4) + at(23) + 2, abs=2),
    )
    if "-tc-" not in scheme:  # Commands have no rhythm by which to count unseen ones.
        assert lost(report) == 7
        assert report.rows[-1]["frame"] == 23


@pytest.mark.parametrize(
    "scheme", ["ccsds-rs:marker=1", "ccsds-concatenated:interleave=1,marker=1"]
)
def test_a_complement_or_a_shift_is_not_taken_for_a_frame(tmp_path, scheme):
    """Early in a frame, either leaves a word that the cyclic code would correct to a wrong one."""
    link = Link(tmp_path, scheme, 5, 20)
    sent, per_bit = link.symbols, round(link.period / 2072)
    for bits in (27, 32 + 3, 32 + 40):
        cut = link.at(2) + bits * per_bit
        assert link.decode(sent[:cut], -sent[cut:])[1] == [0, 1, 3, 4]
    for bits, dropped, added in ((72, 16, 0), (28, 16, 0), (32, 8, 0), (72, 0, 64)):
        cut = link.at(2) + bits * per_bit
        parts = sent[:cut], link.noise(added * per_bit), sent[cut + dropped * per_bit :]
        assert link.decode(*parts)[1] == [0, 1, 3, 4]
    cut = link.at(3) - 40 * per_bit  # Late in the frame, the code mends a slip.
    assert link.decode(sent[:cut], sent[cut + 1 :])[1] == [0, 1, 2, 3, 4]
    report, found = link.decode(sent[: link.at(3)], -sent[link.at(3) :])
    assert found == [0, 1, 2, 3, 4]
    assert f"after the marker at symbol {link.at(2) + 1:,}, at the start" in " ".join(report.notes)


@pytest.mark.parametrize("keys", ["marker=1", KEYS])
@pytest.mark.parametrize(
    ("code", "level"), [("ccsds-rs", 0), ("ccsds-rs", 1), ("ccsds-concatenated", 0)]
)
def test_silence_after_a_marker_is_not_a_frame_of_zeros(tmp_path, code, keys, level):
    link = Link(tmp_path, f"{code}:interleave=1,{keys}", 5, 20)
    link.symbols[link.at(1.04) : link.at(2.5)] = level
    report, found = link.decode(link.symbols)
    assert (found, lost(report)) == ([0, 3, 4], 2)


@pytest.mark.parametrize("keys", ["marker=1", KEYS])
def test_frames_of_zeros_that_were_sent_come_back(keys):
    sent = encoded(f"ccsds-rs:{keys}", bytes(446))
    rows = codegain.decode(f"ccsds-rs:{keys}", hex=sent + message(300).hex()).rows
    assert [row["output"] for row in rows] == 2 * [223 * "00"]


@pytest.mark.parametrize(("depth", "unseen"), [(1, True), (4, True), (5, False)])
def test_a_randomiser_that_is_a_code_word_is_named(depth, unseen):
    code = f"ccsds-rs:interleave={depth}"
    sent = encoded(f"{code},{KEYS}", message(223 * depth))
    assert codegain.decode(f"{code},marker=1", hex=sent).ok == unseen
    notes = codegain.decode(f"{code},{KEYS}", hex=sent).notes
    assert ("with or without randomiser=255" in " ".join(notes)) == unseen


def test_a_turbo_frame_that_is_hit_near_its_end_is_right_or_lost(tmp_path):
    link = Link(tmp_path, f"ccsds-turbo:1784,rate=1/2,{KEYS}", 48, 4)
    cuts = [link.at(frame) - 20 - 2 * frame for frame in range(1, 48, 2)]
    report, found = link.decode(np.delete(link.symbols, cuts))
    assert None not in found
    assert set(range(1, 48, 2)) <= set(found)
    assert lost(report) == 48 - len(found)


def test_a_marker_that_is_split_is_one_frame(tmp_path):
    link = Link(tmp_path, f"ccsds-ldpc:1024,rate=1/2,{KEYS}", 5, 10)
    cut = link.at(2) + 32
    report, found = link.decode(link.symbols[: cut + 16], link.symbols[cut - 16 :])
    assert (found, lost(report)) == ([0, 1, 2, 3, 4], 0)


@pytest.mark.parametrize("offset", [-12, 12])
def test_a_new_polarity_near_the_end_of_a_command_word_loses_the_cltu(tmp_path, offset):
    """The complement of a word is a word, and this code has no tail to show the change."""
    link = Link(tmp_path, f"ccsds-tc-ldpc:512,256,frame=64,{KEYS}", 3, 10)
    cut = link.at(1) + 64 + 512 + offset
    report, found = link.decode(link.symbols[:cut], -link.symbols[cut:])
    assert (found, lost(report)) == ([0, 2], 1)


@pytest.mark.parametrize("code", ["ccsds-tc-bch:frame=28", "ccsds-tc-ldpc:512,256,frame=64"])
def test_a_slip_at_the_end_of_a_cltu_does_not_hide_the_next(tmp_path, code):
    link = Link(tmp_path, f"{code},{KEYS}", 3, 14)
    assert link.decode(np.delete(link.symbols, link.at(1) - 2))[1] == [0, 1, 2]


@pytest.mark.parametrize("code", ["ccsds-tc-ldpc:128,64", "ccsds-tc-ldpc:512,256"])
def test_a_cltu_that_is_too_long_is_not_cut_short(code):
    sent = encoded(f"{code},marker=1", message(64))
    assert not codegain.decode(f"{code},marker=1,frame=32", hex=sent).ok
    for idle in ("00", "55", "aa", "ff"):
        bare = sent[: 16 + 4 * 64] + 200 * idle  # With no tail.
        assert codegain.decode(f"{code},marker=1,frame=64", hex=bare).ok


def test_a_decoder_that_never_fails_cannot_search_for_frames():
    with pytest.raises(CodegainError, match="finds a word even in noise"):
        codegain.decode("ccsds-tc-ldpc:128,64,marker=1,decoder=osd", hex="00")


def test_a_convolutional_frame_with_no_marker_after_it_is_named(tmp_path):
    link = Link(tmp_path, f"ccsds-conv:frame=60,{KEYS}", 4, 7)
    assert "no marker after it" not in " ".join(link.decode(link.symbols)[0].notes)
    report, _ = link.decode(link.symbols, link.noise(3000))
    assert f"such frame is at symbol {link.at(3) + 1:,}." in " ".join(report.notes)


@pytest.mark.parametrize("loudness", [0, 0.3, 1])
def test_a_fade_between_two_good_markers_fails_a_convolutional_frame(tmp_path, loudness):
    link = Link(tmp_path, f"ccsds-conv:frame=400,{KEYS}", 12, 6)
    first, last = link.at(5.3), link.at(5.6)
    link.symbols[first:last] = loudness * link.noise(last - first)
    assert link.decode(link.symbols)[1] == [i for i in range(12) if i != 5]


@pytest.mark.parametrize("scheme", ["ccsds-concatenated:interleave=1", "ccsds-ldpc:1024,rate=1/2"])
def test_lone_frames_in_noise_are_found(tmp_path, scheme):
    link = Link(tmp_path, f"{scheme},{KEYS}", 6, 3.5)
    bursts = enumerate(np.split(link.symbols, 6))
    parts = [part for i, burst in bursts for part in (link.noise(101 + 37 * i), (-1) ** i * burst)]
    report, found = link.decode(*parts)
    assert (found, report.ok) == (list(range(6)), True)


@pytest.mark.parametrize("offset", [0, 1, 7])
def test_packed_bits_may_start_anywhere_and_slip(tmp_path, monkeypatch, offset):
    monkeypatch.setattr(telemetry, "_LARGEST_PIECE", 4999)
    link = Link(tmp_path, f"ccsds-rs:{KEYS}", 9, 7)
    bits = np.delete(np.concatenate([np.ones(offset), link.symbols]), link.at(4.5)) > 0
    np.packbits(bits).tofile(tmp_path / "in")
    report = codegain.decode(link.scheme, file=tmp_path / "in", to=tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == b"".join(link.frames[:4] + link.frames[5:])
    assert (report.rows[0]["symbol"], lost(report)) == (offset + 1, 1)


def test_a_marker_in_the_data_does_not_capture_the_receiver():
    frame = message(100) + bytes.fromhex("1acffc1d") + message(119)
    sent = encoded("ccsds-rs:marker=1", 6 * frame)
    rows = codegain.decode("ccsds-rs:marker=1", hex=sent[20:]).rows
    assert [row["output"] for row in rows] == 5 * [frame.hex()]


NOISE = [
    "ccsds-conv:rate=7/8,frame=10",
    "ccsds-rs:255,239",
    "ccsds-concatenated:interleave=1",
    "ccsds-turbo:1784,rate=1/2",
    "ccsds-ldpc:1024,rate=4/5",
    "ccsds-tc-bch:t=1",
    "ccsds-tc-ldpc:128,64",
]


@pytest.mark.parametrize("megabits", [0.4, pytest.param(20, marks=slow)])
@pytest.mark.parametrize("scheme", NOISE)
def test_noise_and_silence_give_no_frame(tmp_path, capsys, scheme, megabits):
    path = tmp_path / "noise"
    path.write_bytes(np.random.default_rng(1).bytes(int(125_000 * megabits)) + bytes(9000))
    assert cli.run(["decode", f"{scheme},marker=1", str(path), "--output", f"{path}.out"]) == 1
    assert "No frame was found" in capsys.readouterr().out
    assert (tmp_path / "noise.out").read_bytes() == b""


def test_a_wrong_setting_is_named(tmp_path):
    link = Link(tmp_path, f"ccsds-conv:frame=60,{KEYS}", 12, 6)
    report, found = link.decode(link.symbols, scheme="ccsds-conv:marker=1,frame=50")
    assert not found
    assert "try frame=60" in " ".join(report.notes)
    link = Link(tmp_path, f"ccsds-ldpc:1024,rate=1/2,{KEYS}", 4, 6)
    report, found = link.decode(link.symbols, scheme="ccsds-ldpc:1024,rate=1/2,marker=1")
    assert (found, lost(report)) == ([], 4)
    assert "Check randomiser=" in " ".join(report.notes)


def test_the_input_is_kept_if_it_has_no_frame(tmp_path):
    (path := tmp_path / "data").write_bytes(message(5000))
    assert not codegain.decode("ccsds-rs:marker=1", file=path, to=path).ok
    assert path.read_bytes() == message(5000)


@slow
def test_memory_is_flat(tmp_path, monkeypatch):
    monkeypatch.setattr("codegain.calc.coding.runs.MAX_LISTED_FRAMES", 100)
    frames, peaks = bytes.fromhex(encoded(f"ccsds-rs:{KEYS}", message(223))), []
    for count in (10, 10_000, 40_000):
        (tmp_path / "in").write_bytes(count * frames)
        tracemalloc.start()
        report = codegain.decode(f"ccsds-rs:{KEYS}", file=tmp_path / "in", to=tmp_path / "out")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]
    assert "Frames decoded: 40,000." in report.notes[0]


def test_noise_seldom_has_the_nats_of_a_marker():
    marker = Marker(np.unpackbits(np.frombuffer(bytes.fromhex("1acffc1d"), np.uint8)))
    rng, count = np.random.default_rng(2), 50_000
    places = np.zeros((count, 3), np.int64)
    places[:, 0] = np.arange(count)
    for values in (rng.normal(size=count), rng.standard_cauchy(count), rng.choice([-1, 1], count)):
        nats = marker.match(values.astype(np.float32), places)
        assert all(0 < np.mean(nats >= bar) < np.exp(-bar) for bar in (2, 4, 5))


@pytest.mark.parametrize(("radius", "mean"), [(0, 1), (1, 2)])
def test_the_nats_of_a_bch_word_match_its_chance_in_noise(radius, mean):
    """Each number of corrections adds 1 to the mean of exp(nats)."""
    words = Words.of(parse_scheme(f"ccsds-tc-bch:marker=1,t={radius}"))
    noise = np.random.default_rng(3).integers(0, 2, (40_000, 64), np.uint8)
    found = words.decode(noise, *np.zeros((2, len(noise)), bool), False)
    assert np.mean(found.good * np.exp(found.nats)) == pytest.approx(mean, abs=0.2)


def test_error_rates_count_the_frame_and_budgets_the_marker():
    marked = parse_scheme("ccsds-conv:rate=3/4,marker=1,frame=300")
    assert (marked.code.block_bits[1], marked.code.tail) == (2400, 0)
    assert marked.code.symbols_per_bit == Fraction(4, 3) * Fraction(304, 300)
    pairs = [
        (marked.name, "ccsds-conv:rate=3/4,length=2400"),
        (f"ccsds-rs:{KEYS},frame=200+qpsk", "ccsds-rs:shorten=23+qpsk"),
        (f"ccsds-tc-bch:{KEYS}", "ccsds-tc-bch"),
    ]
    for pair in pairs:
        ours, plain = codegain.ber(list(pair), ebn0_db=7).rows
        assert float(ours["wer"]) == float(plain["wer"]) > 0
    assert parse_scheme("ccsds-tc-bch:marker=1,frame=16").code.symbols_per_bit == Fraction(272, 128)


@pytest.mark.parametrize(
    ("scheme", "words"),
    [
        ("ccsds-conv:marker=1", "needs the frame's length"),
        ("ccsds-conv:marker=2,frame=9", "marker"),
        ("ccsds-conv:marker=1,frame=9,termination=none", "takes no termination"),
        ("ccsds-conv:marker=1,frame=9,decoder=fano", "needs Viterbi"),
        ("ccsds-conv:marker=1,frame=99999", "frame"),
        ("ccsds-rs:randomiser=1", "255 or 131071"),
        ("ccsds-tc-bch:randomiser=131071", "its period, 255,"),
        ("ccsds-concatenated:frame=1114", "multiple of interleave=5"),
        ("ccsds-turbo:1784,frame=222", "must be 223"),
        ("ccsds-rs:marker=1,colour=2", "colour"),
        ("ccsds-rs:marker=1,randomise=255", "'randomise'.*randomiser"),
        ("rs:255,223+ccsds-conv:marker=1,frame=9", "one part of ccsds-rs"),
        ("golay:24,12,marker=1", "marker"),
    ],
)
def test_refusals(scheme, words):
    with pytest.raises(CodegainError, match=words):
        parse_scheme(scheme)


def test_sync_marker_against_sums_of_fractions():
    (row,) = codegain.evaluate("sync.marker", bits=32, allowed=3, p="0.01").rows
    p = Fraction(1, 100)
    missed = sum(comb(32, w) * p**w * (1 - p) ** (32 - w) for w in range(4, 33))
    assert float(row["missed"]) == pytest.approx(float(missed), rel=1e-5, abs=0)
    assert float(row["false_alarm"]) == pytest.approx(5489 / 2**32, rel=1e-5, abs=0)
