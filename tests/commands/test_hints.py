"""A hint names what the user meant, and what it names can be typed."""

import pytest

from codegain.model.registry import parse_scheme


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("conv:109,79", "conv:155,117,order=lsb"),
        ("conv:79,-109", "conv:117,155,invert=2,order=lsb"),
        ("conv:0b111,0b101", "conv:7,5"),
        ("bch:32400,32208", "bch:65535,65343,shorten=33135"),
        ("bch:7200,7032", "bch:16383,16215,shorten=9183"),
        ("bch:100,60", "bch:255,215,shorten=155"),
        ("bch:63,56", "cyclic:63,56,g=0xc5"),
    ],
)
def test_a_refusal_names_the_scheme_that_was_meant(codegain, typed, meant):
    assert meant in codegain.refusal(f"code {typed}")
    assert parse_scheme(meant).rate < 1


def test_a_refusal_names_the_standard(codegain):
    assert "dvb-s2-bch:rate=" in codegain.refusal("code bch:32400,32208")
    assert "CCSDS telecommand" in codegain.refusal("code bch:63,56")
    assert "0x11021" in codegain.refusal("code crc:0x1021,length=72,init=0xffff")


@pytest.mark.parametrize(
    "line",
    [
        "eval crc.longest_message polynomial=0x1021 distance=4",
        "eval block.weight code=crc:0x1021,length=8 weight=3,4",
        "eval scheme.error_rate scheme=crc:0x1021,length=8 p=0.1",
        "ber crc:0x1021,length=8+repetition:3 --p 0.1",
    ],
)
def test_every_command_says_how_a_crc_was_read(codegain, line):
    assert "0x11021" in codegain(line).out


def test_generators_that_look_binary_get_a_note(codegain):
    assert "conv:7,5" in codegain("encode conv:111,101 --bits 1011").out
    assert "binary" not in codegain("encode conv:171,133 --bits 1011").out


def test_the_digits_that_a_refusal_offers_can_be_had(codegain):
    line = "eval exponent.critical_rate channel=biawgn esn0_db=0 --digits"
    assert "at most 150 digits" in codegain.refusal(f"{line} 200")
    short, long = (codegain.rows(f"{line} {x}", parse_float=str)[0]["value"] for x in (30, 150))
    assert (len(short), len(long), short[:30]) == (32, 152, long[:30])
