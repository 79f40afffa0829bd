"""LaTeX compiles with no package, and fits the page."""

import re
import shlex
import shutil
import string
import subprocess
from decimal import Decimal

import pytest

import codegain as api
from codegain import cli
from codegain.model.catalogue import all_quantities
from codegain.support.report import Report
from codegain.tables.equations import equation
from codegain.tables.reproduction import all_tables

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")

GREEK = "".join(map(chr, [*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA)]))
TEXTS = [
    *[string.punctuation, r"\input{x} \end{tabular} ^^M $5 & 3% #1", "* star", "[1] a", "!` --set"],
    *[
        GREEK,
        "ά Ω µs ±3° ≤ ≥ √2 ∞ x² x₁ 10⁻³ … ½ € §",
        "Été à Zürich, Łódź, Åse’s Straße",
        "火星 Марс 🛰",
    ],
    *["a\x00b\x1b[31m\tc\n\nd", "W" * 300, "path/" * 80, "many short words " * 700, "01" * 4000],
]
LINES = [
    "ber uncoded hamming:7,4 rs:255,223 --ebn0 0:12:0.5",
    "ber uncoded mariner9 --ebn0 2.5,40 --digits 60",
    "required uncoded mariner9 rs:255,223+8psk --ber 1e-5",
    *(f"budget {row['name']}" for row in api.listing("examples").rows if row["name"] != "cubesat"),
    "budget mars-express --sweep 'path.range=0.5:3:0.25 AU' --sweep 'data.bit_rate=1:9:1 kbit/s'",
    "budget mars-express --rank --scheme uncoded --scheme rs:255,223",
    "passes cubesat --start 2026-03-01 --days 14 --case uhf",
    "passes cubesat --start 2026-03-01 --every 30s --case uhf",
    "check garner-2020 --verbose",
    "code ebch:128,113 --weights",
    "code rs:255,223",
    f"encode bch:255,131 --bits {'1' * 131}",
    "decode hamming:7,4 --bits 00110110000000 --each",
    "verify hamming:7,4",
    "simulate uncoded --ebn0 1,3 --workers 1",
    "eval detector_corrector n=6 k=4 s=6 ebn0_db=0:6:1",
    *(f"list {topic}" for topic in ("schemes", "quantities", "sources", "tables", "channels")),
]


def awkward_reports():
    """Long, wide and tall, with every kind of text in every place."""
    tiny = Decimal("-1.23456e-4346")
    wide = [{"key": row, **{f"c_{n}": tiny * n for n in range(30)}} for row in range(70)]
    yield Report(wide, title="Wide and long")
    yield Report([{"x": 1, "y": Decimal("0." + "7" * 1000 + "e-99"), "z": Decimal("-inf")}] * 9)
    yield Report([{"name": "Été", "value": tiny}] * 150, title="A title of two lines " * 4)
    for text in TEXTS:
        rows = [{"a": text, "b": 1, "c": text}] * 2
        yield Report(rows, [text], text[:400], headings={"b": text[:60]})
        yield Report(rows[:1], upright=True)
    # Each character's width, against TeX's own, in a table that fills the line.
    for character in string.ascii_letters + string.digits + string.punctuation + GREEK:
        yield Report([{"a": character * 200}], upright=True)


def faults(folder, bodies, size=10):
    """TeX's errors and overfull boxes, each after the name of the body that it is in."""
    names = list(bodies)
    pages = (rf"\clearpage\typeout{{BODY {n}}}{body}" for n, body in enumerate(bodies.values()))
    source = "\n".join([rf"\documentclass[{size}pt]{{article}}\begin{{document}}", *pages])
    (folder / "all.tex").write_text(source + "\n\\end{document}\n", encoding="ascii")
    command = ["pdflatex", "-draftmode", "-interaction=batchmode", "-no-shell-escape", "all.tex"]
    status = subprocess.run(command, cwd=folder, capture_output=True, timeout=300).returncode
    found, name = [], None
    for line in (folder / "all.log").read_text(errors="replace").splitlines():
        if line.startswith("BODY "):
            name = names[int(line[5:])]
        elif line.startswith(("!", "Overfull", "Missing character", "LaTeX Font Warning")):
            found.append(f"{name}: {line}")
    assert name == names[-1] and (found or status == 0)
    return found


def latex(reports):
    return {name: api.render(report, "latex") for name, report in reports}


def tables(*, slow):
    return latex((name, api.table(name)) for name, x in all_tables().items() if x.slow == slow)


@needs_tex
def test_awkward_text_and_equations_compile(tmp_path):
    rows = [{"a": text, "b": Decimal("-1.5e-7"), "c": text} for text in TEXTS[:-3]]
    reports = {"text": Report(rows, TEXTS[:-3], GREEK), "equations": api.explain("block.ml_bounds")}
    found = faults(tmp_path, {"amsmath": r"\binom"} | latex(reports.items()))
    assert {fault.partition(": ")[0] for fault in found} == {"amsmath"}, found


@pytest.mark.parametrize(
    "name, written",
    [
        ("E_s/N_0", "(E_{s}/N_{0})"),
        ("P_E(u)", "P_{E}(u)"),
        ("esn0_db", r"\mathrm{esn0\_db}"),
        ("gamma_awgn", r"\gamma_{\mathrm{awgn}}"),
    ],
)
def test_a_subscript_takes_in_only_what_belongs_to_it(name, written):
    assert equation(name, 1).latex == f"{written} = 1"


@needs_tex
@pytest.mark.slow
def test_every_explanation_and_command_fits(tmp_path, capsys):
    topics = [api.listing(topic).rows for topic in ("schemes", "modulations", "channels")]
    examples = [row["example"].removeprefix("--channel ") for rows in topics for row in rows]
    names = [*all_quantities(), *(name for name in examples if "FILE" not in name)]
    planted = {"wide": r"\rule{400pt}{1pt}", "tall": r"\rule{1pt}{600pt}", "amsmath": r"\binom"}
    bodies = planted | latex(enumerate(awkward_reports())) | tables(slow=False)
    bodies |= latex((name, api.explain(name)) for name in names)
    for line in LINES:
        assert cli.run(shlex.split(f"{line} --format latex")) < 2, line
        bodies[line] = capsys.readouterr().out
    for size in (10, 11):  # The page is narrowest at 10 points, and shortest at 11.
        found = faults(tmp_path, bodies, size)
        assert {fault.partition(": ")[0] for fault in found} == set(planted), found


@needs_tex
@pytest.mark.slow
def test_every_simulated_table_fits(tmp_path):
    assert faults(tmp_path, tables(slow=True)) == []


def test_a_table_that_is_cut_keeps_every_cell_beside_its_key_and_under_its_heading():
    rows = [{"key": row, **{f"c{n}": 10**6 * row + n for n in range(25)}} for row in range(120)]
    tables = re.findall(
        r"(?s)\\hline\n(.*?)\n\\hline\n(.*?)\n\\hline", api.render(Report(rows), "latex")
    )
    found = {}
    for headings, body in tables:
        for line in body.split("\n"):
            cells = map(int, re.findall(r"\d+", line))
            row = dict(zip(re.findall(r"\w+", headings), cells, strict=True))
            found.setdefault(row["key"], {}).update(row)
    assert len(tables) > 6 and list(found.values()) == rows


def test_a_number_that_wraps_keeps_every_digit():
    digits = "1234567890" * 30
    out = api.render(Report([{"x": Decimal(f"1.{digits}e-77")}]), "latex")
    assert rf"1.{digits}\times10^{{-77}}" in re.sub(r"\$|\\allowbreak\n", "", out)


def test_a_budget_with_tolerances_is_one_table_and_its_margins_another():
    assert api.render(api.budget("mars-express"), "latex").count(r"\begin{tabular}") == 2


@pytest.mark.parametrize(
    "text, written",
    [("Δγ", r"$\Delta$$\gamma$"), ("é", r"\'{e}"), ("--set", "-{}-set"), ("1E5", "\n1E5 ")],
)
def test_text_is_spelt_as_it_reads(text, written):
    assert written in api.render(Report([{"a": text}]), "latex")
