"""No output replaces an input or another output, and a workbook is a real one."""

import json
import os
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

import codegain as api
from codegain.link.examples import example_text
from codegain.support.figure import Figure, Series
from codegain.support.report import Report

CURVE = "ebn0,ber\n0,0.0786\n4,0.0125\n8,0.000191\n"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("d").mkdir()
    for name in ("g.txt", "g.svg"):
        Path(name).write_text("1 0 1\n0 1 1\n")
    Path("c.csv").write_text(CURVE)
    Path("d/c.csv").write_text(CURVE)
    Path("b.toml").write_text(example_text("mars-express"))
    Path("d/spec.toml").write_text(
        'format = 1\n[[claim]]\nwhere = "x"\nprinted = "0.0786"\nquantity = "scheme.error_rate"\n'
        'args = { scheme = "curve:c.csv,rate=1", ebn0_db = 0 }\n'
    )
    os.symlink("g.txt", "link.txt")
    return tmp_path


@pytest.mark.parametrize(
    "line",
    [
        "budget b.toml --output b.toml",
        "budget b.toml --set data.scheme=curve:c.csv,rate=1 --output c.csv",
        "code linear:g.txt --output ./d/../g.txt",
        "code linear:g.txt --output link.txt",
        "ber uncoded linear:g.svg --ebn0 1,2 --plot g.svg",
        "required uncoded curve:c.csv,rate=1 --ber 1e-2 --output c.csv",
        "encode linear:g.txt c.csv --output g.txt",
        "check d --output d/spec.toml",
        "check d --html d/spec.toml",
        "check d --scheme uncoded --junit d/c.csv",
        "check d/spec.toml --errata c.csv",
        "ber uncoded --ebn0 1,2 --output x.svg --plot x.svg",
        "check d --record x.toml --html x.toml",
        "simulate uncoded --ebn0 1 --checkpoint x.json --output ./x.json",
    ],
)
def test_an_output_needs_a_file_of_its_own(codegain, folder, line):
    before = contents(folder)
    assert "needs a file of its own" in codegain.refusal(line)
    assert contents(folder) == before
    assert codegain("code linear:g.txt").status == 0


@pytest.mark.parametrize(
    "line",
    ["simulate linear:g.txt --ebn0 1 --checkpoint g.txt", "check d --record d/spec.toml"],
)
def test_a_file_that_is_renewed_must_be_of_its_own_kind(codegain, folder, line):
    before = contents(folder)
    codegain.refusal(line)
    assert contents(folder) == before


def test_a_device_takes_several_outputs(codegain, folder):
    assert (
        codegain(f"check c.csv --scheme uncoded --output {os.devnull} --junit {os.devnull}").status
        == 0
    )


def test_a_recording_is_replaced_only_if_it_decodes(codegain, folder):
    Path("data").write_bytes(b"telemetry")
    assert codegain("encode ebch:8,4 data --output data").status == 0
    good = Path("data").read_bytes()
    Path("data").write_bytes(bytes([good[0] ^ 3]) + good[1:])
    before = contents(folder)
    outcome = codegain("decode ebch:8,4 data --output ./data")
    assert outcome.status == 1 and "left as it was" in outcome.out
    assert contents(folder) == before
    assert codegain("decode ebch:8,4 data --output other").status == 1
    assert Path("other").read_bytes()[1:] == b"elemetry"
    Path("data").write_bytes(good)
    assert codegain("decode ebch:8,4 data --output data").status == 0
    assert Path("data").read_bytes() == b"telemetry"


def test_a_recording_is_not_replaced_by_what_may_be_noise(codegain, folder):
    assert codegain("encode ccsds-conv c.csv --output data").status == 0
    before = contents(folder)
    assert codegain("decode conv:171,133 data --output data").status == 1
    assert contents(folder) == before


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="needs Linux's list of open files")
@pytest.mark.parametrize("scheme", ["ebch:8,4", "ccsds-conv:termination=none"])
def test_the_input_is_closed_before_it_is_replaced(folder, monkeypatch, scheme):
    replace, still_open = Path.replace, []

    def watched(draft, target):
        still_open.append(target in {path.resolve() for path in Path("/proc/self/fd").iterdir()})
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", watched)
    api.encode(scheme, file="c.csv", to="c.csv")
    api.decode(scheme, file="c.csv", to="c.csv")
    assert still_open == [False, False] and Path("c.csv").read_text() == CURVE


def test_check_follows_an_edited_file(folder):
    assert api.check("d/spec.toml").ok and api.check("c.csv", scheme="uncoded").ok
    Path("c.csv").write_text(CURVE.replace("0.0786", "0.0986"))
    assert not api.check("d/spec.toml").ok and not api.check("c.csv", scheme="uncoded").ok


@pytest.mark.parametrize("options", ["--output m.XLSX", "--format xlsx --output m.XLSX"])
def test_a_workbook_holds_what_json_does(codegain, folder, options):
    line = "ber uncoded hamming:7,4 --ebn0 1,2.5"
    assert codegain(f"{line} {options}").status == 0
    answer = json.loads(codegain(f"{line} --format json").out)
    book = load_workbook("m.XLSX")
    headings, *rows = book["Results"].values
    assert [dict(zip(headings, row, strict=True)) for row in rows] == answer["rows"]
    assert {note for (note,) in book["Notes"].values} >= set(answer["notes"])


def test_a_workbook_keeps_text_as_text_and_loses_no_digit():
    texts = ["=1+1", "0011", "#N/A", "-1e5", "@x"]
    long = [2**70, Decimal("1.5e-400"), Decimal("0.12345678901234567")]
    cells = [*texts, "a\x1bb", *long, 10**20, True]
    report = Report([{"=a": cell} for cell in cells], ["=2+2"])
    book = load_workbook(BytesIO(api.render(report, "xlsx", 30)))
    *written, number, truth = book["Results"]["A"]
    assert {cell.data_type for cell in (*written, *book["Notes"]["A"])} == {"s"}
    assert [cell.value for cell in written[:7]] == ["=a", *texts, "a\\x1bb"]
    assert [Decimal(cell.value) for cell in written[7:]] == long
    assert (number.value, truth.value) == (1e20, True)


def test_a_workbook_needs_a_file_and_another_format_is_kept(codegain, folder):
    assert "--output" in codegain.refusal("code golay:24,12 --format xlsx")
    assert "FILE" in codegain.refusal("encode ebch:8,4 c.csv --format xlsx --output m.xlsx")
    assert "TOML" in codegain.refusal("budget --example mars-express --output m.xlsx")
    assert "no workbook" in codegain("code golay:24,12 --format csv --output m.xlsx").err
    with pytest.raises(api.TooLargeError, match="32,767"):
        api.render(Report([{"bits": "0" * 40_000}]), "xlsx")


def test_a_plot_is_well_formed_and_ignores_the_callers_settings(folder):
    import matplotlib

    name = "a\x1b[31m -- <b> $x$ 火\ufffe"
    report = Report([], figure=Figure(name, name, [Series(name, [1, 2], [1, 2])], name))
    api.save_plot(report, "plain.svg")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 40}):
        api.save_plot(report, "styled.svg")
        assert matplotlib.rcParams["text.usetex"]
    assert ElementTree.parse("plain.svg").getroot().tag.endswith("svg")
    assert Path("plain.svg").read_bytes() == Path("styled.svg").read_bytes()


def test_the_name_of_another_kind_of_workbook_gets_a_notice(codegain, tmp_path):
    assert "use .xlsx" in codegain(f"ber uncoded --ebn0 1 --output {tmp_path}/m.ods").err
