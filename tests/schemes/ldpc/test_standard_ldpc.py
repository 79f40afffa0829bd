import hashlib
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from codegain.codes.ldpc.standards import near_earth_checks
from codegain.model.registry import parse_scheme

LINES = Path(__file__).with_name("known_answers.txt").read_text("utf-8").splitlines()
ANSWERS = [line.split() for line in LINES if not line.startswith("#")]


def digest(array):
    return hashlib.sha256(array.tobytes()).hexdigest()[:32]


def slow_if_long(name, *rest):
    long = "16384" in name or ("dvb" in name and not name.endswith("1/4,frame=short"))
    return pytest.param(name, *rest, id=name, marks=[pytest.mark.slow] * long)


@pytest.mark.parametrize(("name", "word", "matrix"), [slow_if_long(*each) for each in ANSWERS])
def test_known_answers(name, word, matrix):
    facts = parse_scheme(name).code
    code, i = facts.sparse, np.arange(facts.k // 8)
    assert (code.n, code.k) == facts.block_bits
    message = np.unpackbits(((i * i + 7 * i + 1) % 251).astype(np.uint8))
    assert digest(np.packbits(code.encode(message[np.newaxis]))) == word
    graph = near_earth_checks() if "7136" in name else code.graph
    assert digest(np.stack([graph.rows, graph.neighbours], 1).astype("<u4")) == matrix


def test_the_long_telecommand_code_has_the_standard_s_generator():
    """The first rows of the first and last bands, from CCSDS 231.0-B (second-hand)."""
    code = parse_scheme("ccsds-tc-ldpc:512,256").code.sparse
    parity = np.packbits(code.encode(np.eye(256, dtype=np.uint8)[[0, 192]])[:, 256:], axis=1)
    assert [row.tobytes().hex().upper() for row in parity] == [
        "1D21794A22761FAE59945014257E130D74D60540037940142DADEB9CA25EF12E",
        "28706BD0453002582DAB85F05B9201D08DFDEE2D9D84CA88B371FAE63A4EB07E",
    ]


def test_the_near_earth_generator_is_made_of_circulants_whose_first_rows_end_in_zero():
    """That is how the standard chose among the four words which meet the checks."""
    code = parse_scheme("ccsds-ldpc:7136").code.sparse
    last_rows = np.arange(1, 15) * 511 - 19
    messages = (np.arange(7136) == last_rows[:, np.newaxis]).astype(np.uint8)
    circulants = code.encode(messages)[:, 7136:-2].reshape(14, 2, 511)
    assert not np.roll(circulants, 1, axis=2)[:, :, -1].any()


def test_the_remaining_codes_have_their_sizes():
    for name, size in (
        ("ccsds-ldpc:4096,rate=2/3", (6144, 4096)),
        ("dvb-s2-ldpc:rate=8/9,frame=short", (16200, 14400)),
    ):
        facts = parse_scheme(name).code
        assert facts.block_bits == (facts.sparse.n, facts.sparse.k) == size


def test_the_near_earth_code_has_the_short_marker():
    code = parse_scheme("ccsds-ldpc:7136,rate=7/8").code
    assert code.symbols_per_bit == Fraction(8160 + 32, 7136)


def test_code_gives_the_degrees_and_the_girth(codegain):
    (row,) = codegain.rows("code ccsds-ldpc:1024")
    assert row["variable_degrees"] == "1 (512), 2 (512), 3 (1024), 6 (512)"
    assert row["check_degrees"] == "3 (512), 6 (1024)"
    assert (row["punctured"], row["edges"]) == (512, 7680)
    assert codegain.rows("code ccsds-ldpc:7136")[0]["girth"] == 6


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("ccsds-ldpc:1024,iterations=0", "iterations must be a whole number from 1 to 1000"),
        ("ccsds-ldpc:2048", "k must be 1024, 4096, 16384 or 7136, got 2048"),
        ("ccsds-ldpc:1024,rate=7/8", "among 1/2, 2/3, 4/5"),
        ("ccsds-ldpc:7136,rate=1/2", "223/255"),
        ("ccsds-ldpc:1024,scale=0.5", "decoder=min-sum may take other keys"),
        ("ccsds-ldpc:1024,decoder=min-sum,scale=2", "scale must be"),
        ("ccsds-tc-ldpc:128,60", "128,64 or 512,256"),
        ("dvb-s2-ldpc:rate=9/10,frame=short", "a short frame's rate"),
    ],
)
def test_a_bad_name_gets_one_line(codegain, name, message):
    assert message in codegain.refusal(f"simulate {name} --ebn0 1")


def test_the_curves_are_for_the_default_decoder_alone():
    def methods(keys):
        return [each.name for each in parse_scheme(f"ccsds-ldpc:1024{keys}").methods]

    assert methods(",iterations=200") == methods("") != ["monte-carlo"]
    assert methods(",iterations=20") == methods(",decoder=min-sum") == ["monte-carlo"]


@pytest.mark.parametrize(
    ("line", "published"),
    [
        ("ccsds-tc-ldpc:128,64,iterations=50 --ebn0 2.5", 0.141),
        ("ccsds-tc-ldpc:128,64,iterations=50+qpsk --ebn0 2.5", 0.141),
        pytest.param("dvb-s2-ldpc:rate=4/5,frame=short --ebn0 2.6", 0.0774, marks=pytest.mark.slow),
    ],
)
def test_simulation_meets_a_published_point(codegain, line, published):
    """From AFF3CT's reference curves, for the same decoder. Each rests on some 110 errors."""
    (row,) = codegain.rows(f"simulate {line} --errors 500 --workers 1")
    assert row["wer"] == pytest.approx(published, rel=0.3)


@pytest.mark.slow
def test_a_dvb_s2_code_meets_its_published_curve_further_down(codegain):
    """AFF3CT has 0.0019 here, and falls tenfold in 0.1 dB. So a factor of 2 is 0.03 dB."""
    line = "simulate dvb-s2-ldpc:rate=3/4,frame=short --ebn0 2.4 --errors 40 --max-bits 1e9"
    (row,) = codegain.rows(f"{line} --workers 1")
    assert 0.0019 / 2 < row["wer"] < 0.0019 * 2


@pytest.mark.parametrize(
    ("link", "good", "bad"),
    [
        (" --channel bsc --p", 0.03, 0.13),
        (" --channel bec --p", 0.3, 0.52),
        ("+16qam --ebn0", 6, 1.5),
        (" --channel rayleigh --ebn0", 6, 1),
    ],
)
def test_it_works_on_any_link_and_reports_its_failures(codegain, link, good, bad):
    line = f"simulate ccsds-tc-ldpc:512,256{link} {good},{bad} --max-bits 16384 --workers 1"
    clean, lost = codegain.rows(line)
    assert clean["wer"] == 0
    assert lost["failed"] == lost["wer"] > 0.9


@pytest.mark.slow
def test_there_is_no_false_floor(codegain):
    (row,) = codegain.rows("simulate ccsds-ldpc:1024 --ebn0 2.2 --max-bits 1.024e9")
    assert row["words"] == 10**6
    assert row["wer"] <= 5e-6


@pytest.mark.slow
def test_the_counts_do_not_depend_on_the_workers(codegain):
    line = "simulate ccsds-tc-ldpc:512,256 --ebn0 3 --errors 100 --workers"
    one, two = (codegain.rows(f"{line} {count}")[0] for count in (1, 2))
    assert (one["words"], one["ber"]) == (two["words"], two["ber"])
