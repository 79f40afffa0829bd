import numpy as np
import pytest
from scipy.io import savemat

from codegain.readers.alist import parse_alist
from codegain.readers.matrix_file import read_binary_matrix
from codegain.support.errors import CodegainError, InputError

ROWS = ["1001", "0101", "0011"]
LISTS = "[[1, 0, 0, 1],\n [0, 1, 0, 1],\n [0, 0, 1, 1]]"
ALIST = "7 3\n3 4\n2 2 2 3 1 1 1\n4 4 4\n1 2 0\n1 3 0\n2 3 0\n1 2 3\n1 0 0\n2 0 0\n3 0 0\n"
ALIST += "1 2 4 5\n1 3 4 6\n2 3 4 7\n"
MARKET = "%%MatrixMarket matrix coordinate "


@pytest.mark.parametrize(
    "text",
    [
        "1 & 0 & 0 & 1 \\\\ 0 & 1 & 0 & 1 \\\\ 0 & 0 & 1 & 1",
        f"GF({LISTS}, order=2)",
        f"G = matrix(GF(2), {LISTS})",
        f'{{"G": {LISTS}}}',
        f"import numpy as np\nG = np.array({LISTS}, dtype=np.uint8)",
        LISTS.replace("1", "True").replace("0", "False"),
        "((1,0,0,1),(0,1,0,1),(0,0,1,1))",
        "int G[3][4] = {{1,0,0,1},{0,1,0,1},{0,0,1,1}};",
        "[4, 3, 2] Linear Code over GF(2)\nGenerator matrix:\n[1 0 0|1]\n[0 1 0|1]\n[0 0 1|1]",
        f"In [2]: G\nOut[2]: array({LISTS})",
        "1 0 0 1 \\\\\n0 1 0 1 \\\\\n0 0 1 1",
        "g0 = 1001\ng1 = 0101\ng2 = 0011",
        "G = 1 0 0 1\n    0 1 0 1\n    0 0 1 1",
        "1,0,0,,1\n0,1,0,,1\n0,0,1,,1",
        MARKET + "pattern general\n3 4 6\n1 1\n2 2\n3 3\n1 4\n2 4\n3 4",
    ],
)
def test_a_matrix_as_it_is_written(save, text):
    assert read_binary_matrix(save(text)).rows == ROWS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("g0 = 1011\n0101\n0011", "line 1 may be a title or the first row"),
        ("the first row is 1 0 1 1\n0 1 0 1\n0 0 1 1", "line 1 may be a title or the first row"),
        ("1,NaN,NaN,NaN\n0,1,0,1\n0,0,1,1", "line 1 may be a title or the first row"),
        ("1,0,,1,1,0\n0,1,0,,1,1\n0,,1,1,0,1", "line 1: cell 3 is blank"),
        (",1,0,1\n1,1,0,", "line 1: cell 1 is blank"),
        ("1 0   1\n0   1 1", "is blank"),
        ("1,0 0,0 1,0\n0,0 1,0 1,0", "decimal comma"),
        ('"1,0","0,0"\n"0,0","1,0"', "decimal comma"),
        ("['1001', '0101', '0011']", "one row of 12 bits, or a row for each group"),
        (str(np.ones(74, int)), "one row that NumPy wrapped, or 2 rows"),
        (str(np.eye(40, dtype=int)), "left out in printing"),
        (f"np.array({LISTS}).T", "'.T' after the matrix"),
        ("G = [1 0 1; 0 1 1]'", "after the matrix"),
        ("G = [1 0 1; 0 1 1]\nH = [1 1 1]", "line 2 starts a second matrix"),
        ("[[1 0; 0 1], [1 1; 0 1]]", "a row or a block"),
        ("[[1 0 1]\n [0 1 1]", "never closed"),
        ("Columns 1 through 2\n1 0\n0 1\nColumns 4 through 5\n1 1\n0 1", "start at column 3"),
        ("# name: G\n# type: matrix\n1 0 1\n# name: H\n# type: matrix\n0 1 1", "G and H"),
        (MARKET + "integer general\n1 3 2\n1 1 1\n1 2 0.5", "column 2: each entry must be 0 or 1"),
        (MARKET + "pattern general\n99999 99999 1\n1 1", "got 99999 by 99999"),
        (ALIST.replace("2 3 4 7", "2 3 4 6"), "row 3, column 6 only once"),
        (ALIST[:-8], "call for 24 places"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "-v7"),
        (b"\x93NUMPY cut short", "damaged"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_doubtful_matrix_is_refused(save, text, message):
    with pytest.raises(CodegainError, match=message):
        read_binary_matrix(save(text))


@pytest.mark.parametrize("text", [ALIST, ALIST.replace(" 0", "")])
def test_an_alist_file_holds_parity_checks(codegain, save, text):
    assert parse_alist(text, "h", lambda *size: None).rows == [
        [0, 1, 3, 4],
        [0, 2, 3, 5],
        [1, 2, 3, 6],
    ]
    (row,) = codegain.rows(f"code linear:{save(text)}")
    assert (row["n"], row["k"], row["d"]) == (7, 4, 3)


def test_a_matrix_called_h_is_not_taken_for_a_generator(codegain, save):
    path = save(f"H = {LISTS}")
    assert "matrix=check or matrix=generator" in codegain.refusal(f"code linear:{path}")
    assert codegain.rows(f"code linear:{path},matrix=check")[0]["k"] == 1


def test_one_matrix_of_a_matlab_file_is_picked_by_name(tmp_path):
    path = str(tmp_path / "code.mat")
    savemat(path, {"G": np.eye(2, 3), "H": np.eye(3, 4)})
    with pytest.raises(InputError, match=r"'G, H'.*variable=NAME"):
        read_binary_matrix(path)
    assert read_binary_matrix(path, "G").rows == ["100", "010"]


def test_a_column_that_is_blank_in_every_row_is_named(save):
    (note,) = read_binary_matrix(save(",1,0,,1\n,0,1,,1")).notes
    assert "left out (column 4)" in note
    assert not read_binary_matrix(save(",1,0,1,\n,0,1,1,")).notes


def test_two_matrices_under_comments_are_not_run_together(save):
    with pytest.raises(InputError, match="a generator and a parity-check matrix"):
        read_binary_matrix(save("# G\n1 0 1\n0 1 1\n# H\n1 1 1"))
    assert read_binary_matrix(save("# G = [I P]\n# H = [P' I]\n1 0 1\n0 1 1")).rows == [
        "101",
        "011",
    ]


@pytest.mark.parametrize("title", ["# H", "% Parity-check matrix", "Check matrix of my code"])
def test_a_title_may_call_a_matrix_h(save, title):
    assert read_binary_matrix(save(f"{title}\n1 1 0 1\n0 1 1 1")).named_h
