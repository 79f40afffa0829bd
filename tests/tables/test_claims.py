from dataclasses import fields, replace
from pathlib import Path

import pytest

from codegain.support.errors import InputError, TooLargeError
from codegain.support.files import parse_toml
from codegain.tables.checking import check
from codegain.tables.claims import (
    MAX_CLAIMS,
    Claim,
    ClaimsFile,
    claims_text,
    parse_claims,
    read_document,
)

SAMPLE = Path(__file__).parents[1] / "fixtures" / "claims-format-1.toml"
LATER_KEYS = {"impact": "low", "plausible": "2", "evidence": "It gives {computed}."}
GOOD = 'where = "here"\nquantity = "uncoded.bit_error"\nprinted = "0.1"\n'


def parse(text):
    return parse_claims(parse_toml(text, "spec.toml"), "spec.toml", "spec")


def test_the_sample_of_format_1_still_gives_its_verdicts():
    assert [row["verdict"] for row in check(SAMPLE).rows] == [
        *("agrees", "agrees", "close", "agrees"),
        *("erratum", "erratum", "uncheckable", "skipped"),
    ]
    assert check(SAMPLE, full=True).rows[-1]["verdict"] == "agrees"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_and_line_ends_make_no_difference(tmp_path, encoding):
    path = tmp_path / "claims.TXT"
    path.write_text(SAMPLE.read_text("utf-8"), encoding, newline="\r\n")
    assert [row | {"source": ""} for row in check(path).rows] == [
        row | {"source": ""} for row in check(SAMPLE).rows
    ]


def test_a_bare_float_keeps_its_trailing_zero():
    file = parse('format = 1\n[[claim]]\nwhere = 1\nquantity = "q"\nprinted = 1.50e-3')
    assert file.claims[0].printed == "1.50e-3"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"[[claim]]\n{GOOD}", "format version is missing"),
        (f"format = 2\nnovelty = 1\n[[claim]]\n{GOOD}", "has format 2.*upgrade codegain"),
        (f"format = 1\n[[claims]]\n{GOOD}", "did you mean claim"),
        (f"format = 1\n[claim]\n{GOOD}", "in double brackets"),
        (f"format = 1\nsnapshot = 1\n[[claim]]\n{GOOD}", "snapshot true or false"),
        ('format = 1\n[[claim]]\nwhere = "here"\nquantity = "q"', "claim 1: printed is missing"),
        ('format = 1\n[[claim]]\nwhere = "here"\nprinted = "1"', "quantity is missing"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('tolerence = "1%"', "did you mean tolerance"),
        ('tolerance = "1%"', "needs a note"),
        ("args = 3", "args must be a table"),
        ('slow = "yes"', "slow must be true or false"),
        ("note = [1]", "note must be text"),
        ('relation = "~"', "unknown relation"),
        ('finding = "errata"', "did you mean erratum"),
        ('finding = "erratum"\nnote = "x"', "needs corrected, cause or misprint"),
        ('corrected = "0.2"', "go with a finding"),
        ('finding = "uncheckable"\nnote = "x"', "takes no quantity"),
        ('finding = "doubtful"\nnote = "x"', "needs corrected, cause or misprint"),
        ('impact = "hihg"', "did you mean high"),
        ('plausible = "0.2"', "plausible goes with"),
        ('evidence = "x"', "evidence goes with"),
        ('corrected = "0.2"\nevidence = "{as_printed}"', "needs cause or misprint"),
    ],
)
def test_a_bad_claim_is_refused_by_its_number(lines, message):
    with pytest.raises(InputError, match=f"spec.toml, claim 2: .*{message}"):
        parse(f"format = 1\n[[claim]]\n{GOOD}[[claim]]\n{GOOD}{lines}")


def test_too_many_claims_are_refused_before_they_are_parsed(tmp_path):
    path = tmp_path / "many.toml"
    path.write_text("not TOML\n" + "[[claim]]\n" * (MAX_CLAIMS + 1))
    with pytest.raises(TooLargeError, match="may hold 50,000 claims"):
        read_document(path)


def test_a_written_file_reads_back_the_same():
    sample = parse(SAMPLE.read_text("utf-8"))
    used = {key for claim in read_document(SAMPLE)["claim"] for key in claim}
    assert used == {each.name for each in fields(Claim)} - {"source", "self_test", *LATER_KEYS}
    awkward = Claim("spec", 'a "quoted"\\ \x7f\x1b\nσ 🚀', "1", "q", {"flag": True})
    later = replace(awkward, finding="uncheckable", note="Why.", **LATER_KEYS)
    own = replace(awkward, self_test=True)
    file = ClaimsFile("title", [*sample.claims, awkward, later, own], snapshot=True, budgets=[])
    assert parse(claims_text(file)) == file
