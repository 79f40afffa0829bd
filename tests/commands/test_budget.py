import csv
import io
import subprocess
import sys

import pytest

from codegain.link.examples import example_names


def test_an_example_can_be_saved_and_run(codegain, tmp_path):
    path = tmp_path / "link.toml"
    assert codegain(f"budget --example oresat1 --output {path}").status == 0
    assert codegain("budget --example oresat1").out == path.read_text(encoding="utf-8")
    rows = {row["line"]: row for row in codegain.rows(f"budget {path}")}
    assert rows["data_margin"]["design"] == pytest.approx(4.77, abs=0.02)


def test_rows_hold_the_fixed_lines_and_columns(codegain):
    rows = {row["line"]: row for row in codegain.rows("budget mars-express")}
    assert {"eirp", "path_loss", "pt_n0", "required_ebn0", "carrier_margin"} < rows.keys()
    assert (rows["bit_rate"]["design"], rows["bit_rate"]["unit"]) == (1000, "bit/s")
    columns = "line label unit design adverse favourable mean variance mean_minus_3sigma rss"
    assert list(rows["data_margin"])[:10] == columns.split()


@pytest.mark.parametrize("name", example_names())
def test_the_table_fits_100_columns_with_no_wrapped_line(codegain, name):
    text = codegain(f"budget {name}").out.splitlines()
    assert max(map(len, text)) <= 100
    assert text[2].startswith("Line ")


def test_assumed_values_are_marked(codegain):
    assert "Transmitter power (assumed)" in codegain("budget mariner9").out


def test_a_link_that_does_not_close_exits_1_and_says_why(codegain):
    line = "budget oresat1 --set data.bit_rate=1Mbps"
    table, data = codegain(line), codegain(f"{line} --format csv")
    assert (table.status, data.status) == (1, 1)
    why = "the data margin (design) is -5.39 dB and needs 0 dB"
    assert why in table.out and why in data.err


def test_a_warning_goes_to_stderr(codegain):
    outcome = codegain("budget oresat1 --set 'frequency=436.5 Hz'")
    assert "warning: frequency = 436.5 Hz is implausible" in outcome.err


def test_digits_replace_the_two_usual_places(codegain):
    assert " 4.79\n" in codegain("budget oresat1").out
    assert " 4.788\n" in codegain("budget oresat1 --digits 4").out


def test_markdown_and_latex(codegain):
    assert "| Data margin " in codegain("budget mars-express --format markdown").out
    latex = codegain("budget mariner9 --format latex").out
    assert latex.isascii()
    assert r"Required Eb/N0 & dB & $3.06$" in latex


def test_a_users_words_stay_text_in_csv(codegain):
    text = codegain("budget oresat1 --set transmitter.power.source==1+1 --format csv").out
    assert next(csv.DictReader(io.StringIO(text)))["source"] == "'=1+1"


def test_a_sweep_is_drawn(codegain, tmp_path):
    plot = tmp_path / "margin.svg"
    assert codegain(f"budget mars-express --sweep path.range=0.5:2:0.5AU --plot {plot}").status == 0
    assert "Carrier margin" in plot.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("budget", "give a budget FILE"),
        ("budget mars-exprss", "did you mean mars-express?"),
        ("budget --example oresat", "did you mean oresat1?"),
        ("budget --example oresat1 --rank", "only prints a file"),
        ("budget oresat1 --set frequency", "KEY=VALUE"),
        ("budget oresat1 --sweep frequency=1 --sweep path.altitude=1", "one input"),
    ],
)
def test_bad_usage(codegain, line, message):
    assert message in codegain.refusal(line)


def test_a_closed_form_budget_loads_no_heavy_library():
    script = (
        "import sys; from codegain import cli; cli.run(['budget', 'mariner9']); "
        "sys.exit(any(name in sys.modules for name in ('scipy', 'sympy', 'numba', 'matplotlib')))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
