import json

import numpy as np
import pytest

from codegain.codes.ldpc.graph import TannerGraph
from codegain.model.registry import parse_scheme
from codegain.readers.base_matrix import read_base_matrix

BASE = "0+7 2 14 6 -1 0 13 0\n6 0+15 0 1 0 -1 0 7\n4 1 0+15 14 11 0 -1 3\n0 1 9 0+13 14 1 0 -1\n"
TELECOMMAND = parse_scheme("ccsds-tc-ldpc:128,64").code


def alist(graph):
    sides = graph.transposed().lists(), graph.lists()
    weights = [list(map(len, side)) for side in sides]
    places = [[place + 1 for place in each] for side in sides for each in side]
    lines = [list(map(len, sides)), list(map(max, weights)), *weights, *places]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


@pytest.fixture
def named(tmp_path):
    def write(text, keys="", name="h.txt"):
        (tmp_path / name).write_text(text, "utf-8")
        return f"ldpc:{tmp_path / name}{keys}"

    return write


@pytest.mark.parametrize(
    "text",
    [
        BASE,
        "\ufeffTelecommand code\r\n\r\n" + BASE.replace(" ", ";").replace("\n", ";\r\n"),
        "# shifts\nB = [" + BASE.replace(" ", ", ").replace("\n", ";\n") + "];",
        BASE.replace("-1", "-").replace(" ", "\t"),
        BASE.replace(" 14", " 1.4e+01").replace("-1", "−1.0"),
        "B = [" + "; ".join(BASE.splitlines()) + "];",
        "[[" + "], [".join(BASE.replace(" ", ", ").splitlines()) + "]]",
        "int B[4][8] = {\n{" + "},\n{".join(BASE.replace(" ", ", ").splitlines()) + "}};",
    ],
)
def test_a_base_matrix_is_lifted_however_it_was_saved(named, text):
    graph = parse_scheme(named(text, ",lift=16")).code.sparse.graph
    assert graph.lists() == TELECOMMAND.sparse.graph.lists()


def test_an_alist_file_and_a_dense_matrix_give_the_same_code(named):
    graph = TELECOMMAND.sparse.graph
    dense = "\n".join("".join("01"[j in row] for j in range(128)) for row in graph.lists())
    for text in (alist(graph), dense):
        assert parse_scheme(named(text)).code.sparse.graph.lists() == graph.lists()


@pytest.mark.parametrize("show", [str, repr, lambda x: json.dumps(x.tolist(), indent=1)])
def test_a_row_that_is_printed_over_several_lines_is_one_row(show):
    """NumPy wraps each of these rows into two equal halves."""
    shifts = np.random.default_rng(1).integers(100, 300, (3, 36))
    assert read_base_matrix(show(shifts).encode(), "b", 300).blocks == shifts[..., None].tolist()


def test_a_stored_array_is_a_base_matrix_too(tmp_path):
    np.save(tmp_path / "b.npy", [[0, 1, -1], [2, 0, 0]])
    graph = parse_scheme(f"ldpc:{tmp_path / 'b.npy'},lift=3").code.sparse.graph
    assert graph.lists()[::3] == [[0, 4], [2, 3, 6]]


def test_a_punctured_file_simulates_as_the_standard_code_does(codegain, named):
    standard = parse_scheme("ccsds-ldpc:1024,rate=4/5").code.sparse
    mine = named(alist(standard.graph), ",punctured=1281-1400/1401-1408,iterations=200")
    options = "--ebn0 2.8 --errors 10 --workers 1"
    ours, theirs = (
        codegain.rows(f"simulate {name} {options}")[0]
        for name in (mine, "ccsds-ldpc:1024,rate=4/5")
    )
    assert (ours["words"], ours["ber"]) == (theirs["words"], theirs["ber"])


def test_a_message_may_be_punctured(named):
    scheme = parse_scheme(named(BASE, ",lift=16,punctured=5"))
    assert (scheme.code.block_bits, scheme.code.systematic) == ((112, 64), True)
    scheme = parse_scheme(named("0 1 2 0 -1\n3 0 1 1 0\n", ",lift=5,punctured=1"))
    assert (scheme.code.block_bits, scheme.code.systematic) == ((20, 15), False)
    messages = np.eye(15, dtype=np.uint8)
    decoded = scheme.decoder().decode(9 - 18.0 * scheme.code.sparse.encode(messages))
    assert np.array_equal(decoded.messages, messages)


def test_redundant_checks_are_kept_and_noted(codegain, named):
    """Every shift of a word of the simplex code checks the (7,4) Hamming code."""
    name = named("0+1+2+4", ",lift=7")
    (row,) = codegain.rows(f"code {name}")
    assert [row[key] for key in ("n", "k", "d", "checks", "girth")] == [7, 4, 3, 7, 4]
    assert "the rank of its 7 checks is 3" in " ".join(parse_scheme(name).notes)
    soft, hamming = (
        codegain.rows(f"ber {each},decoder=ml --ebn0 6")[0] for each in (name, "hamming:7,4")
    )
    assert soft["wer"] == hamming["wer"]


def test_a_long_code_has_only_the_iterative_decoders(codegain, named):
    line = f"simulate {named(BASE, ',lift=600,decoder=correct')} --ebn0 3"
    assert "only decoder=sum-product and min-sum" in codegain.refusal(line)


def test_a_file_with_no_protograph_has_the_threshold_of_its_degrees(codegain, named):
    """Density evolution gives 1.10 dB for the regular (3,6) ensemble."""
    graph = TannerGraph.lifted([[[0, 1, 3], [0, 4, 9]]], 31)
    (row,) = codegain.rows(f"eval iterative_threshold scheme={named(alist(graph))}")
    assert row["value"] == pytest.approx(1.103, abs=0.0015)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (alist(TELECOMMAND.sparse.graph)[:-30], "", "call for 1,024 places of ones"),
        (alist(TELECOMMAND.sparse.graph.transposed()), "", "may be swapped"),
        ("100001 2\n1 1\n" + "0 " * 100_003, "", "may have 100,000 columns, got 100,001"),
        (BASE, ",lift=20000", "may have 100,000 columns, got 160,000"),
        ("0 " * 25 + "\n" + "1 " * 25 + "\n", ",lift=4000,punctured=26", "from 1 to 25, got"),
        (("0 " * 25 + "\n") * 7, ",lift=4000", "may have 600,000 ones"),
        ("0 0\n" * 65, ",lift=2", "from 1 to 64 ones, got 65"),
        ("-1 -1", ",lift=2", "from 1 to 64 ones, got 0"),
        (BASE, "", "needs lift=Z"),
        (BASE, ",lift=15", "line 2: with lift=15, an entry must be a shift from 0 to 14"),
        (BASE.replace("0+7", "7+7"), ",lift=16", "got '7+7'"),
        (BASE.replace(" 7\n", "\n"), ",lift=16", "line 2: a row of the base matrix must have 8"),
        ("1,,2\n0,1,1", ",lift=4", "got ''"),
        ("0,(1),2\n0,1,1", ",lift=4", "got '(1)'"),
        ("#DIV/0!,1,2\n0,1,1", ",lift=4", "got '#DIV/0!'"),
        ("0 1 2; 3 0 1", ",lift=4", "a semicolon here may end a row"),
        ("0,0;1,0;2,0\n3,0;0,0;1,0", ",lift=4", "a semicolon here may end a row"),
        ("[0 1 2; 3 0 1]'", ",lift=4", "after the matrix is not understood"),
        ("Title\n", ",lift=16", "has none"),
        (BASE, ",lift=16,punctured=1-3", "belief propagation can find"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_gets_one_line(codegain, named, text, keys, message):
    assert message in codegain.refusal(f"code {named(text, keys)}")
