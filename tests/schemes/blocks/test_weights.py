import math
import subprocess
import sys

import pytest

from codegain.codes.weights import enumeration
from codegain.formulas.weight_enumerators import macwilliams
from codegain.model.registry import parse_scheme
from codegain.schemes.blocks import weights

# The three lightest counts, second-hand: from KU Leuven COSIC's list of cyclic codes
# (github.com/KULeuven-COSIC/Optimizing-Linear-Correctors), and OEIS A001380, A001726 and A109479.
PUBLISHED = [
    ("bch:15,7", {5: 18, 6: 30, 7: 15}),
    ("golay:23,12", {7: 253, 8: 506, 11: 1288}),
    ("golay:24,12", {8: 759, 12: 2576, 16: 759}),
    ("bch:31,16", {7: 155, 8: 465, 11: 5208}),
    ("bch:63,36", {11: 5670, 12: 24570, 13: 77616}),
    ("bch:63,45", {7: 3411, 8: 23877, 9: 78400}),
    ("rm:64,22", {16: 2604, 24: 291648, 28: 888832}),
    ("ebch:64,51", {6: 20160, 8: 1067544, 10: 37051840}),
    ("bch:127,29", {43: 128524, 44: 245364, 47: 954786}),
    ("bch:127,99", {9: 62230, 10: 734314, 11: 8454390}),
    ("bch:127,113", {5: 16002, 6: 325374, 7: 5455539}),
    ("bch:255,223", {9: 2586550, 10: 63629130, 11: 1389956550}),
    ("bch:255,239", {5: 134946, 6: 5622750, 7: 195214995}),
]

# P. Koopman's profiles (users.ece.cmu.edu/~koopman/crc): the most data bits at distance 3, 4, ...
PROFILES = {
    "0x25": [26],
    "0x14d": [247, 15, 6],
    "0x26f": [502, 4, 4, 4, 1],
    "0x8e7": [2036, 46, 9, 9, 1],
    "0x357f": [8178, 324, 31, 6, 2, 2, 1, 1, 1],
    "0x279": [8, 8, 8, 8],
}


@pytest.mark.parametrize(("name", "lightest"), PUBLISHED)
def test_published_distributions(codegain, name, lightest):
    rows = codegain.rows(f"code {name} --weights")
    assert {row["weight"]: row["count"] for row in rows[1:4]} == lightest
    (row,) = codegain.rows(f"code {name}")
    assert sum(each["count"] for each in rows) == 2 ** row["k"]
    assert (row["d"], row["d_kind"]) == (min(lightest), "exact")


@pytest.mark.parametrize(
    "name",
    [
        *("parity:9,8", "hamming:3,1", "hamming:4,1", "hamming:31,26", "hamming:32,26"),
        *("hamming:5,2", "hamming:39,32", "golay:23,12", "golay:24,12"),
        *("rm:2,1", "rm:8,1", "rm:32,6", "rm:32,16", "rm:32,26", "rm:64,22", "rm:64,42"),
    ],
)
def test_closed_forms_and_stated_distances_agree_with_the_real_code(name):
    scheme = parse_scheme(name)
    code = scheme.code.binary_code()
    found = enumeration.smaller_weights(code)
    found = macwilliams(found, code.n) if enumeration.enumerates_dual(code) else found
    assert scheme.weights.all() == found
    assert scheme.weights.distance.value == sorted(found)[1]


@pytest.mark.parametrize(("polynomial", "profile"), PROFILES.items())
def test_crc_profiles(codegain, polynomial, profile):
    grid = f"3:{len(profile) + 3}:1"
    rows = codegain.rows(f"eval crc.longest_message polynomial={polynomial} distance={grid}")
    assert [row["value"] for row in rows] == [*profile, 0]
    for length, at_least_three in ((profile[0], True), (profile[0] + 1, False)):
        scheme = parse_scheme(f"crc:{polynomial},length={length}")
        assert (
            (scheme.weights.distance.value >= 3)
            == (scheme.code.distance_bound() >= 3)
            == at_least_three
        )


def test_ccitt_words_of_weight_four(codegain):
    (row,) = codegain.rows("eval block.weight code=crc:0x11021,length=48 weight=4")
    assert row["value"] == 84  # As in the CCITT example of github.com/LeventErkok/sbv.


def test_the_extended_bch_dual_comes_from_the_code_without_numba():
    script = (
        "import sys; from codegain.model.registry import parse_scheme;"
        "print(parse_scheme('ebch:128,113').weights.dual(), 'numba' in sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert output == "{0: 1, 56: 8128, 64: 16510, 72: 8128, 128: 1} False\n"


def test_a_hopeless_job_is_refused_with_what_is_known(codegain):
    message = codegain.refusal("code bch:255,187 --weights")
    assert "years" in message and "the designed distance, a lower bound, is 19" in message
    (row,) = codegain.rows("code bch:255,187")
    assert (row["d"], row["d_kind"]) == (19, "lower-bound")
    assert "up to length 8192" in codegain.refusal("code hamming:65535,65519 --weights")


def test_a_long_code_still_has_its_lightest_words(codegain):
    (row,) = codegain.rows("eval block.weight code=hamming:65535,65519 weight=3")
    assert row["value"] == 65535 * 65534 // 6


def test_a_long_enumeration_is_kept_on_disk(monkeypatch):
    monkeypatch.setattr(weights, "_KEPT_ON_DISK", 0)
    first = parse_scheme("crc:0x11021,length=50").weights.all()
    assert parse_scheme("crc:0x18005,length=50").weights.all() != first
    monkeypatch.setattr(enumeration, "count_weights", None)
    assert parse_scheme("crc:0x11021,length=50").weights.all() == first


def test_a_long_reed_solomon_code_gives_its_lightest_words(codegain):
    lightest = math.comb(4095, 5) * 4095
    assert codegain.rows("eval block.weight code=rs:4095,4091 weight=5")[0]["value"] == lightest
    (row,) = codegain.rows("eval decoder_error code=rs:4095,4091 weight=3")
    share = lightest * math.comb(5, 3) / (math.comb(4095, 3) * 4095**3)
    assert row["value"] == pytest.approx(share, rel=1e-5)
    assert "too long" in codegain.refusal("eval block.weight code=rs:65535,65503 weight=60000")
