import io
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain.calc.coding.runs import decode, encode
from codegain.model.registry import parse_scheme
from codegain.model.streams import whole_blocks


def output(codegain, line):
    (row,) = codegain.rows(line)
    return row["output"]


@pytest.mark.parametrize(
    ("given_as", "expected"),
    [
        ("--symbols 1,2,3", "1,2,3,0,0,1,3"),
        ("--symbols '[1 2 0x3]'", "1,2,3,0,0,1,3"),
        ("--bits 001010011", "001010011000000001011"),
        ("--bits '0b001_010 011'", "001010011000000001011"),
    ],
)
def test_the_output_is_in_the_notation_of_the_input(codegain, given_as, expected):
    assert output(codegain, f"encode rs:7,3 {given_as}") == expected


def test_hex_that_was_filled_out_decodes_again(codegain):
    sent = output(codegain, "encode bch:7,4 --hex 0xC0:FF:E")
    assert len(sent) == 9  # 35 bits.
    assert output(codegain, f"decode bch:7,4 --hex {sent}") == "c0ffe"


@pytest.mark.parametrize(
    ("symbols", "status", "corrections", "message"),
    [
        ("1,2,3,0,0,1,3", "clean", 0, "1,2,3"),
        ("1,7,3,0,0,1,4", "corrected", 2, "1,2,3"),
        ("?,?,?,?,0,1,3", "corrected", 4, "1,2,3"),
        ("?,?,3,0,0,1,5", "corrected", 3, "1,2,3"),
        ("?,?,?,?,?,0,0", "failed", 0, "0,0,0"),
        ("?,?,?,0,0,1,0", "failed", 0, "0,0,0"),
    ],
)
def test_statuses(codegain, symbols, status, corrections, message):
    (row,) = codegain.rows(f"decode rs:7,3 --symbols {symbols}", status=int(status == "failed"))
    assert (row["status"], row["corrections"], row["output"]) == (status, corrections, message)


def test_each_gives_a_row_a_word(codegain):
    rows = codegain.rows("decode ebch:8,4 --bits '00000000 10000000 11000000' --each", status=1)
    assert [(row["word"], row["output"], row["status"]) for row in rows] == [
        (1, "0000", "clean"),
        (2, "0000", "corrected"),
        (3, "1100", "failed"),
    ]


def test_a_soft_decoder_takes_bits_and_erasures(codegain):
    sent = output(codegain, "encode mariner9 --bits 101101")
    assert output(codegain, f"decode mariner9 --bits {sent}") == "101101"
    assert output(codegain, f"decode mariner9 --bits {'?' * 15}{sent[15:]}") == "101101"


def test_the_functions_take_lists():
    assert encode("rs:7,3", symbols=[1, 2, 3]).rows == [{"output": "1,2,3,0,0,1,3"}]
    assert decode("rs:7,3", symbols=[None, 2, 3, 0, 0, 1, 3]).rows[0]["output"] == "1,2,3"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("encode rs:7,3", "got none"),
        ("encode rs:7,3 --bits 1 --hex 1", "got --bits and --hex"),
        ("encode rs:7,3 --bits ''", "--bits is empty"),
        ("encode rs:7,3 --bits 102", "got '2' at place 3"),
        ("encode rs:7,3 --hex 12g", "got 'g' at place 3"),
        ("encode rs:7,3 --symbols 1,8,3", "from 0 to 7, got '8' at place 2"),
        ("encode rs:7,3 --symbols 1,,3", "got '' at place 2"),
        ("encode rs:7,3 --symbols 1,-2,3", "got '-2'"),
        ("encode rs:7,3 --symbols 1,?,3", "only decode takes"),
        ("encode rs:7,3 --bits 1011", "whole 3-bit symbols"),
        ("encode rs:7,3 --symbols 1,2", "has 3 3-bit symbols, but the input has 2"),
        ("decode bch:7,4 --bits 00000000", "has 7 bits, but the input has 8"),
        ("decode bch:7,4 --bits 0000000 --soft f32", "--soft says what a FILE holds"),
        ("decode bch:7,4 --bits 0000000 --invert", "--invert applies to soft values"),
        ("decode bch:7,4 missing.bin --soft f64", "unknown --soft 'f64'"),
        ("decode bch:7,4 missing.bin", "cannot read 'missing.bin'"),
        ("decode bch:7,4 .", "is a directory"),
        ("decode ghamming:6,4,decoder=serial --symbols ?,0,0,0,0,0", "takes no erasures"),
        ("code bch:7,4 --weights --spectrum 3", "not both"),
        ("code bch:7,4 --spectrum 0", "--spectrum must be"),
        ("verify bch:7,4 --max-weight -1", "--max-weight must be"),
    ],
)
def test_refusals(codegain, line, message):
    assert message in codegain.refusal(line)


@pytest.mark.parametrize(
    "scheme", ["ccsds-rs:interleave=2", "bch:15,7", "rs:31,23", "rs:544,514", "ghamming:6,4"]
)
def test_a_file_of_any_length_comes_back_filled_with_zeros(codegain, tmp_path, scheme):
    data = np.random.default_rng(0).bytes(1_400_003 if "544" in scheme else 300_001)
    path = tmp_path / "file"
    path.write_bytes(data)
    assert "filled with zeros" in codegain(f"encode {scheme} {path} --output {path}").out
    received = np.fromfile(path, np.uint8)
    received[::1000] ^= 0x10
    received.tofile(path)
    (row,) = codegain.rows(f"decode {scheme} {path} --output {path}")
    assert (row["status"], row["corrections"]) == ("corrected", len(received[::1000]))
    assert path.read_bytes() == data.ljust(row["bytes"], b"\0")


def test_without_an_output_file_the_bytes_are_shown_in_hex(codegain, tmp_path):
    (tmp_path / "data").write_bytes(b"\xc0")
    assert output(codegain, f"encode ebch:8,4 {tmp_path / 'data'}") == "c500"
    (tmp_path / "data").write_bytes(bytes(600_000))
    assert "--output FILE" in codegain.refusal(f"encode ebch:8,4 {tmp_path / 'data'}")


@pytest.mark.parametrize(
    ("scheme", "stored", "top"), [("bch:7,4", "u1", 1), ("rs:6,4,m=10", "<u2", 1023)]
)
def test_unpacked_files(codegain, tmp_path, scheme, stored, top):
    path, message = tmp_path / "file", [top, 0, 1, 1]
    np.array(message, stored).tofile(path)
    codegain.rows(f"encode {scheme} {path} --unpacked --output {path}")
    sent = encode(scheme, symbols=message).rows[0]["output"]
    assert ",".join(map(str, np.fromfile(path, stored))) == sent
    assert output(codegain, f"decode {scheme} {path} --unpacked") == f"{top},0,1,1"
    np.array([0, top + 1, 0, 0], stored).tofile(path)
    assert f"0 to {top}, but value 2 " in codegain.refusal(f"encode {scheme} {path} --unpacked")


@pytest.mark.parametrize(
    ("content", "options", "advice"),
    [
        (bytes([0, 1, 1, 0, 0, 0, 1]), "", "give --unpacked"),
        (b"0110001", "", "give --bits"),
        (bytes([9, 99, 99, 9, 9, 9, 99]), "--soft i8", "centred on zero"),
    ],
)
def test_a_file_in_another_form_draws_a_note(codegain, tmp_path, content, options, advice):
    (tmp_path / "file").write_bytes(content)
    assert advice in codegain(f"decode bch:7,4 {tmp_path / 'file'} {options} --format json").out


@pytest.mark.parametrize(("soft", "stored"), [("f32", "<f4"), ("i8", "i1")])
def test_soft_files(codegain, tmp_path, soft, stored):
    sent = np.array(list(output(codegain, "encode mariner9 --bits 101101")), int)
    values = np.where(sent, -128, 127)
    values[:12] = np.where(sent, 1, -1)[:12]  # Too many errors for hard decisions, but weak ones.
    path = tmp_path / "soft"
    values.astype(stored).tofile(path)
    assert output(codegain, f"decode mariner9 {path} --soft {soft}") == "101101"
    (-1 - values).astype(stored).tofile(path)
    assert output(codegain, f"decode mariner9 {path} --soft {soft} --invert") == "101101"


def test_zeros_in_a_soft_file_are_erasures_when_asked(codegain, tmp_path):
    path = tmp_path / "soft"
    np.array([0, 0, -9, -9, -9, -9, -9], np.int8).tofile(path)
    assert output(codegain, f"decode bch:7,4 {path} --soft i8 --erasures") == "1111"
    assert output(codegain, f"decode bch:7,4 {path} --soft i8") != "1111"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", "", "is empty"),
        (bytes(256), "", "which leaves 1 over"),
        (bytes(8161), "--soft f32", "4 bytes per value"),
        (np.float32([1] * 2039 + [np.nan]).tobytes(), "--soft f32", "value 2,040 of"),
        (bytes(255), "--each", "does not go with --output"),
    ],
    ids=["empty", "cut", "ragged", "nan", "each"],
)
def test_a_bad_file_leaves_the_old_output(codegain, tmp_path, content, options, message):
    source, target = tmp_path / "source", tmp_path / "target"
    source.write_bytes(content)
    target.write_bytes(b"old")
    assert message in codegain.refusal(f"decode ccsds-rs {source} --output {target} {options}")
    assert target.read_bytes() == b"old"
    assert len(list(tmp_path.iterdir())) == 2


def test_a_pipe_that_ends_inside_a_word_is_refused(codegain, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(bytes(300))))
    assert "45 over" in codegain.refusal("decode ccsds-rs -")


def test_data_on_stdout_moves_the_summary_to_stderr():
    command = [sys.executable, "-m", "codegain", "decode", "ebch:8,4", "-", "--output", "-"]
    done = subprocess.run(command, input=b"\xc4\x00", capture_output=True, check=True)
    assert done.stdout == b"\xc0"
    assert b"corrected" in done.stderr


def test_memory_does_not_grow_with_the_file(tmp_path):
    scheme, peaks = parse_scheme("ccsds-rs"), []
    for words in (10_000, 10_000, 100_000):  # The first run loads the kernels.
        (tmp_path / "sent").write_bytes(bytes(255 * words))
        tracemalloc.start()
        report = decode(scheme, file=tmp_path / "sent", to=tmp_path / "decoded")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert report.rows[0]["words"] == words
    assert peaks[2] < 1.5 * peaks[1]


@given(st.lists(st.integers(0, 60), max_size=8), st.sampled_from([1, 4, 15, 60]))
def test_blocks_do_not_depend_on_how_the_stream_is_cut(cuts, size):
    batches = whole_blocks(np.split(np.arange(60), sorted(cuts)), size, "a block")
    assert np.vstack(list(batches)).tolist() == np.arange(60).reshape(-1, size).tolist()


@pytest.mark.parametrize("scheme", ["hamming:7,4,decoder=ml", "simplex:7,3"])
def test_a_soft_decoder_fills_just_the_erasures_that_leave_one_word(codegain, scheme):
    k = codegain.rows(f"code {scheme}")[0]["k"]
    messages = "".join(f"{number:0{k}b}" for number in range(1 << k))
    sent = codegain.rows(f"encode {scheme} --bits {messages}")[0]["output"]
    words = [int(sent[start : start + 7], 2) for start in range(0, len(sent), 7)]
    received = "".join(
        "?" if mask >> place & 1 else str(words[5] >> place & 1)
        for mask in range(128)
        for place in range(6, -1, -1)
    )
    rows = codegain.rows(f"decode {scheme} --each --bits {received}", status=1)
    for mask, row in enumerate(rows):
        if any(word and not word & ~mask for word in words):
            assert row["status"] == "failed"
        else:
            assert (int(row["output"], 2), row["corrections"]) == (5, mask.bit_count())


def test_a_list_of_bytes_without_leading_zeros_is_not_joined(codegain):
    assert codegain.rows("encode uncoded --hex '[0x01, 0xff, 0x03]'")[0]["output"] == "01ff03"
    assert "'0x1' beside '0xff'" in codegain.refusal("encode uncoded --hex '[0x1, 0xff, 0x3]'")


def test_a_csv_with_no_frame_has_its_header_and_says_why(codegain):
    scheme = "ccsds-rs:marker=1"
    (sent,) = codegain.rows(f"encode {scheme} --hex {'5a' * 223}")
    found = codegain(f"decode {scheme} --hex {sent['output']} --format csv")
    none = codegain(f"decode {scheme} --hex 0000 --format csv")
    assert none.out.splitlines() == found.out.splitlines()[:1]
    assert (none.status, "No frame was found" in none.err) == (1, True)
