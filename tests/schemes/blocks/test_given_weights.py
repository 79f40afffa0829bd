"""Weights from a file, and published ones."""

import pytest

from codegain.formulas.weight_enumerators import macwilliams
from codegain.model.registry import FAMILIES, build_scheme, parse_scheme, preset
from codegain.model.spec import Spec
from codegain.readers.weight_table import read_weights
from codegain.schemes.tabulated.bch_weights import punctured

GOLAY = {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="w.csv"):
        if isinstance(content, dict):
            content = "".join(f"{weight},{count}\n" for weight, count in content.items())
        (tmp_path / name).write_text(content, encoding="utf-8")
        return str(tmp_path / name)

    return save


def weights(name):
    return parse_scheme(name).weights.all()


@pytest.fixture
def unknown(saved):
    """The extended (128,64) BCH code as a bare matrix, whose weights cannot be counted."""
    rows = parse_scheme("ebch:128,64").weights.linear.generator_matrix
    return "linear:" + saved("\n".join("".join(map(str, row)) for row in rows), "g.txt")


@pytest.mark.parametrize(("k", "d"), [(50, 28), (64, 22), (71, 20)])
def test_published_weights_are_those_of_a_linear_code(k, d):
    for n, family in ((128, "ebch"), (127, "bch")):
        found = weights(f"{family}:{n},{k}")
        assert sum(found.values()) == 2**k
        assert sorted(found)[1] == d - (n == 127)
        assert sorted(macwilliams(found, n))[1] >= 14


def test_the_half_rate_code_has_the_weights_of_its_dual():
    assert macwilliams(weights("ebch:128,64"), 128) == weights("ebch:128,64")


def test_puncturing_agrees_with_enumeration():
    assert punctured(weights("ebch:64,16"), 64) == weights("bch:63,16")


def test_published_weights_are_credited_and_left_out_for_a_shortened_code(codegain):
    assert "Desaki" in codegain("ber ebch:128,64,decoder=ml --ebn0 4").out
    assert "enumerate" in codegain.refusal("code ebch:128,64,shorten=1 --weights")


def test_a_file_brings_the_bounds_into_reach(codegain, saved, unknown):
    path = saved(codegain("code ebch:128,64 --weights --format csv").out, "w+1.csv")
    given, known = (
        codegain.rows(f"required {name},decoder=ml --wer 1e-5")[0]
        for name in (f"{unknown},weights={path}", "ebch:128,64")
    )
    assert (given["ebn0_db"], given["kind"]) == (known["ebn0_db"], "upper-bound")
    assert "not counted here" in " ".join(parse_scheme(f"{unknown},weights={path}").notes)


def test_the_lightest_weights_give_the_distance_and_no_bound(codegain, saved, unknown):
    name = f"{unknown},weights={saved({22: 243840, 24: 6855968})},decoder=ml"
    (row,) = codegain.rows(f"code {name}")
    assert (row["d"], row["d_kind"]) == (22, "exact")
    assert "taken on trust" in " ".join(codegain(f"code {name}").out.split())
    assert "out of reach" in codegain.refusal(f"required {name} --wer 1e-5")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({22: 243841}, "add up to 2^64"),
        ({22: 243841, 24: 6855967}, "MacWilliams"),
        ({21: 1}, "even weight"),
        ({0: 2}, "one word of weight 0"),
        ({130: 1}, "only 0 patterns"),
    ],
)
def test_impossible_weights_are_refused(codegain, saved, unknown, change, cause):
    path = saved(weights("ebch:128,64") | change)
    assert cause in codegain.refusal(f"code {unknown},weights={path}")


def test_the_weights_of_another_code_are_refused(codegain, saved):
    path = saved(weights("bch:31,16"))
    assert codegain(f"code bch:31,16,weights={path}").status == 0
    assert "w.csv" in codegain.refusal(f"code crc:0x8003,length=16,weights={path}")
    assert "759 words of weight 8, got 758" in codegain.refusal(
        f"code golay:24,12,weights={saved({8: 758})}"
    )
    assert "distance is 8" in codegain.refusal(f"code golay:24,12,weights={saved({6: 1, 8: 9})}")


def test_the_fingerprint_covers_the_file_through_a_preset_and_a_concatenation(saved):
    name = "golay-preset"
    family = preset(name, "golay:24,12", "")

    def fingerprints(path):
        specs = [f"golay:24,12,weights={path}{more}" for more in ("", "+conv:7,5", "+qpsk")]
        through = build_scheme(Spec.of(name, weights=path)).fingerprint
        return {through, *(parse_scheme(text).fingerprint for text in specs)}

    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(FAMILIES._entries, name, family)
        before, after = fingerprints(saved(GOLAY)), fingerprints(saved({8: 759}))
    assert not before & after
    assert all(each.count("sha256") == 1 for each in before)


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffGolay code\n\nWeight;Count\n0;1\n8;759\n12;2.576\n;\n16;759\n24;1\n",
        "# w A_w\n0   1\n8   759\n12  2,576\n16  759\n24  1",
        'count,weight\n1,0\n759,8\n"2,576",12\n759,16\n1,24\n',
        ",weight,count\n0,0,1\n1,8,759.0\n2,12,2.576e3\n3,16,759\n4,24,1\n",
        "| w | A(w) |\n|---|---|\n| 0 | 1 |\n| 8 | 759 |\n| 12 | 2576 |\n| 16 | 759 |\n| 24 | 1 |",
        "[ <0, 1>, <8, 759>, <12, 2576>,\n<16, 759>, <24, 1> ]",
        '{"0": 1, "8": 759, "12": 2576, "16": 759, "24": 1}',
    ],
)
def test_files_as_people_save_them(saved, text):
    assert read_weights(saved(text)) == GOLAY


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8,759\n8,759", "line 2 gives weight 8 a second time"),
        ("8,759\n12,2.6E+3", "every digit"),
        ("8,-759", "at least 0"),
        ("#REF!,759\n12,2576", "line 1: a weight"),
        ("8;1.000", "1 or 1000"),
        ("8,759,3", "a weight and a count"),
        ("weight,count\n", "no numbers"),
    ],
)
def test_a_doubtful_file_is_refused(codegain, saved, text, cause):
    assert cause in codegain.refusal(f"code golay:24,12,weights={saved(text)}")


def test_a_trellis_counts_the_weights_where_it_is_cheaper_than_enumeration(saved):
    from codegain.codes.weights.enumeration import smaller_weights

    rows = ["00" * i + "111011" + "00" * (23 - i) for i in range(24)]
    known = parse_scheme("linear:" + saved("\n".join(rows))).weights
    assert "trellis" in known.method
    assert known.all() == smaller_weights(known.linear)
