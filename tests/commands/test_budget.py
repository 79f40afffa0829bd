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
        ("budget mars-exprss", "did you mean mars-express or"),
        ("budget --example oresat", "did you mean oresat1"),
        ("budget --example oresat1 --rank", "only prints a file"),
        ("budget oresat1 --set frequency", "KEY=VALUE"),
        ("budget oresat1 --sweep frequency=1 --sweep path.altitude=1 --sweep name=a", "or two"),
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


def test_settings_apply_in_order(codegain):
    key = "transmitter.antenna_gain"
    rows = codegain.rows(f"budget mars-express --set {key}= --set {key}=30dBi")
    (gain,) = (row for row in rows if row["line"] == "transmitter_antenna_gain")
    assert gain["design"] == gain["adverse"] == 30


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("--example oresat1 --format json", "only prints a file"),
        ("oresat1 --set format=2", "change it in the file"),
        ("oresat1 --set transmitter.power.tolerance=1dB", "plus_minus"),
        ("oresat1 --set data.modulation=gmsk", "needs data.scheme"),
        ("oresat1 --set data.bit_rate=9600baud", "is a symbol rate"),
        ("oresat1 --set data.ber=1/1000", "a decimal number or a percentage"),
        ("oresat1 --set path.weather=90%", "or remove path.weather"),
    ],
)
def test_a_likely_mistake_gets_its_fix(codegain, arguments, advice):
    run = codegain(f"budget {arguments}")
    assert run.status == 2
    assert advice in run.err


def test_a_curve_beside_a_budget_in_a_folder_with_a_comma(codegain, tmp_path, monkeypatch):
    folder = tmp_path / "Acme,Inc"
    folder.mkdir()
    (folder / "modem.csv").write_text("ebn0,ber\n1,1e-2\n5,1e-7\n")
    (folder / "link.toml").write_text(
        'format = 1\nfrequency = "2 GHz"\ntransmitter.eirp = "10 dBW"\npath.range = "900 km"\n'
        'receiver.g_over_t = "0 dB/K"\n'
        'data = { bit_rate = "1 kbps", scheme = "curve:modem.csv", ber = 1e-5 }\n'
    )
    assert "from inside that folder" in codegain(f"budget {folder / 'link.toml'}").err
    monkeypatch.chdir(folder)
    assert codegain("budget link.toml").status == 0
