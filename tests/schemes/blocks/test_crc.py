"""CRCs by name, their distances, and the best ones."""

import binascii
import random
import zlib
from collections import Counter

import pytest

import codegain
from codegain.codes.polynomials import multiply, reciprocal
from codegain.codes.weights import light_multiples
from codegain.codes.weights.light_multiples import longest_message, rank_polynomials
from codegain.model.registry import parse_scheme
from codegain.schemes.blocks.crc_catalogue import CATALOGUE, OTHER_NAMES
from codegain.support.errors import InputError, TooLargeError

# Second-hand, from Greg Cook's catalogue.
CHECKS = {
    "crc-8": "f4",
    "crc-8/maxim": "a1",
    "crc-8/dvb-s2": "bc",
    "crc-16/ccitt-false": "29b1",
    "crc-16/xmodem": "31c3",
    "crc-16/kermit": "2189",
    "crc-16/x-25": "906e",
    "crc-16/arc": "bb3d",
    "crc-16/modbus": "4b37",
    "crc-24/openpgp": "21cf02",
    "crc-24/lte-a": "cde703",
    "crc-32": "cbf43926",
    "crc-32c": "e3069283",
    "crc-32/mpeg-2": "0376e6e7",
    "crc-32/bzip2": "fc891918",
}


def with_crc(crc, data):
    sent = codegain.encode(f"crc:{crc},length={8 * len(data)}", hex=data.hex())
    return bytes.fromhex(sent.rows[0]["output"])


@pytest.mark.parametrize("name", [*CATALOGUE, *OTHER_NAMES])
def test_the_check_value_by_the_register_and_by_the_matrix(name):
    meant, code = OTHER_NAMES.get(name, name), parse_scheme(f"crc:{name.upper()},length=8").code
    assert (code.details()["check"], code.details()["catalogue_name"]) == (CHECKS[meant], meant)
    sent = with_crc(name, b"123456789")[9:]
    assert sent[:: -1 if code.model.reflected else 1].hex() == CHECKS[meant]


@pytest.mark.parametrize("size", [1, 3, 4, 223, 1500])
def test_zlib_and_binascii_agree(size):
    data = random.Random(size).randbytes(size)
    word = data + zlib.crc32(data).to_bytes(4, "little")
    assert with_crc("crc32", data) == word
    assert with_crc("0x104c11db7,init=0xffffffff,xorout=0xffffffff,reflect=1", data) == word
    assert with_crc("ccsds", data) == data + binascii.crc_hqx(data, 0xFFFF).to_bytes(2)
    assert with_crc("ccsds,init=0x1d0f", data) == data + binascii.crc_hqx(data, 0x1D0F).to_bytes(2)
    scheme = f"crc:crc-32,length={8 * size}"
    assert codegain.decode(scheme, hex=word.hex()).rows[0]["output"] == data.hex()
    assert not codegain.decode(scheme, hex=bytes([word[0] ^ 4]).hex() + word[1:].hex()).ok


def test_a_reflected_crc_with_lopsided_constants_and_an_odd_degree():
    """CRC-16/RIELLO's start is not symmetric, nor is this xorout; CRC-5/USB fills no byte."""
    keys = "0x11021,init=0xb2aa,reflect=1,xorout=1"
    assert with_crc(keys, b"123456789")[9:] == (0x63D0 ^ 1).to_bytes(2, "little")
    usb = "crc:0x25,init=0x1f,xorout=0x1f,reflect=1,length=72"
    assert parse_scheme(usb).code.details()["check"] == "19"
    bits = "".join(f"{byte:08b}" for byte in b"123456789")
    assert codegain.encode(usb, bits=bits).rows[0]["output"] == bits + "11001"


@pytest.mark.parametrize("decoder", ["t=1", "decoder=ml"])
def test_a_reflected_crc_corrects(decoder):
    word = bytearray(with_crc("crc-16/x-25", b"hello"))
    word[2] ^= 16
    found = codegain.decode(f"crc:crc-16/x-25,length=40,{decoder}", hex=word.hex())
    assert found.rows[0]["output"] == b"hello".hex()


@pytest.mark.parametrize(("name", "words"), [("crc-16", "several"), ("crc-32/bzip", "bzip2")])
def test_unclear_names_are_refused(name, words):
    with pytest.raises(InputError, match=words):
        parse_scheme(f"crc:{name},length=8")


def test_the_profile_of_crc_32_is_koopmans():
    found = [longest_message(0x104C11DB7, distance) for distance in range(3, 17)]
    assert found == [4294967263, 91607, 2974, 268, 171, 91, 57, 34, 21, 12, 10, 10, 10, 0]
    (row,) = codegain.evaluate("crc.longest_message", polynomial="crc-32c", distance=6).rows
    assert int(row["value"].value) == 5243


def test_profiles_agree_with_the_weights(monkeypatch):
    monkeypatch.setattr(light_multiples, "_ENUMERATED_BITS", 1)  # Leave it all to the search.
    rng = random.Random(3)
    for _ in range(25):
        r = rng.randint(3, 13)
        generator = 1 << r | rng.getrandbits(r) | 1
        for distance in range(3, generator.bit_count() + 1):
            longest = longest_message(generator, distance)
            schemes = (parse_scheme(f"crc:{generator},length={longest + x}") for x in (0, 1))
            kept, broken = (scheme.weights.least for scheme in schemes)
            assert kept >= distance > broken


def test_a_search_that_is_too_long_says_what_is_known(monkeypatch):
    monkeypatch.setattr(light_multiples, "MAX_PROBES", 10**5)
    with pytest.raises(TooLargeError, match="up to 416 data bits at least"):
        longest_message(0x104C11DB7, 5)


@pytest.mark.parametrize(("r", "length"), [(1, 3), (4, 1), (5, 9), (6, 8)])
def test_the_ranking_against_every_code_word(r, length):
    expected = []
    for generator in range((1 << r) + 1, 2 << r, 2):
        weights = Counter(multiply(generator, m).bit_count() for m in range(1, 1 << length))
        if generator <= reciprocal(generator):
            expected.append((generator, *min(weights.items())))
    expected.sort(key=lambda row: (-row[1], row[2]))
    assert rank_polynomials(r, r + length) == expected


def test_the_best_of_degree_8():
    """Koopman's 0x97 has distance 4 up to 119 bits, and nothing does beyond."""
    rows = codegain.evaluate("crc.best", degree=8, length=[119, 120]).rows
    assert [int(row["distance"].value) for row in rows] == [4, 3]


@pytest.mark.slow
@pytest.mark.parametrize("length", [135, 32751, 131072])
def test_the_best_of_degree_16_against_the_weights(length):
    ranked = rank_polynomials(16, length + 16)
    for generator, distance, words in [*ranked[:3], *ranked[::3000], ranked[-1]]:
        weights = parse_scheme(f"crc:{generator},length={length}").weights
        assert (weights.least, weights.up_to(distance)[distance]) == (distance, words)
    assert ranked[0][1] == {135: 6, 32751: 4, 131072: 2}[length]
