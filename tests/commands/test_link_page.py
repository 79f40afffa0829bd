"""The page of ``budget`` and ``passes``."""

import base64
import hashlib
from html.parser import HTMLParser

import pytest

from codegain import budget
from codegain.link.examples import example_text

MARKUP = "<script>alert(1)</script> & <img src=x>"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_a_budget_stands_alone_and_its_text_stays_text(codegain, tmp_path):
    file, page = tmp_path / "link.toml", tmp_path / "link.html"
    file.write_text(example_text("oresat1"), "utf-8")
    settings = f"--set 'name={MARKUP}' --set 'transmitter.power.source={MARKUP}'"
    settings += " --set 'path.losses.odd=40 dB'"
    assert codegain(f"budget {file} {settings} --html {page}").status == 1
    read = Page(page)
    assert "script" not in read.tags
    assert read.texts.count(MARKUP) == 4  # Two titles, and two cells of the inputs.
    assert {"Results", "Figures", "Notes", "Inputs", "Provenance", "40 dB"} < set(read.texts)
    assert any(text.startswith("The link DOES NOT CLOSE") for text in read.texts)
    assert hashlib.sha256(file.read_bytes()).hexdigest() in read.texts
    (link,) = read.links
    assert b"Free-space loss" in base64.b64decode(link.removeprefix("data:image/svg+xml;base64,"))


def test_the_inputs_tell_cases_apart_and_say_when_limits_moved():
    settings = {"cases.a.path.range": "1 AU", "cases.b.transmitter.antenna_gain": "30 dBi"}
    rows = budget("mars-express", settings=settings).inputs.rows
    found = {(row["key"], row["case"]): (row["value"], row["tolerance"]) for row in rows}
    assert found["frequency", ""] == ("2.29 GHz", "")
    assert found["path.range", "a"] == ("1 AU", "")
    limits = "adverse 28.5 dBi, favourable 29.5 dBi"
    assert found["transmitter.antenna_gain", "a"] == ("29 dBi", limits)
    moved = f"{limits}; given at 29 dBi, and moved with the value"
    assert found["transmitter.antenna_gain", "b"] == ("30 dBi", moved)


def test_the_page_never_replaces_its_input(codegain, tmp_path):
    (file := tmp_path / "link.toml").write_text(example_text("oresat1"), "utf-8")
    assert "--html needs a file of its own" in codegain.refusal(f"budget {file} --html {file}")


@pytest.mark.slow
def test_passes(codegain, tmp_path):
    page = tmp_path / "passes.html"
    line = "passes cubesat --start 2026-03-01 --days 2 --per day"
    assert codegain(f"{line} --html {page}").status == 0
    read = Page(page)
    assert {"2026-03-02", "path.altitude", f"codegain {line} --html {page}"} < set(read.texts)
    assert len(read.links) == 1
    assert any(x.startswith("uhf: ") and "\nx-band: " in x for x in read.texts)  # Both verdicts.


@pytest.mark.slow
def test_the_case_that_fails_is_named_when_the_table_goes_to_a_file(codegain, tmp_path):
    (tmp_path / "a.toml").write_text(f"{example_text('cubesat')}policy.margin = '35 dB'")
    outcome = codegain(f"passes {tmp_path}/a.toml --start 2026-03-01 --output {tmp_path}/a")
    assert (outcome.status, "x-band: The link NEVER CLOSES" in outcome.err) == (1, True)
