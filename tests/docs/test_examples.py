"""Runs the examples of the README and the manual, each page in an empty folder.

In a ``console`` block, the output under ``$ codegain ...`` must match, where ``...`` skips lines.
A block with ``title="name"`` is first written to that file. ``pycon`` blocks are doctests.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'(?ms)^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$')


def matches(shown, printed):
    lines = [
        r"(?:.*\n)*?" if line == "..." else re.escape(line) + r"\n" for line in shown.splitlines()
    ]
    return re.fullmatch("".join(lines), printed) is not None


def run_console(codegain, block):
    for example in re.split(r"(?m)^\$ ", block.replace("\\\n", ""))[1:]:
        line, _, shown = example.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        assert program == "codegain", line
        redirected = arguments[-2:-1] == [">"]
        outcome = codegain(shlex.join(arguments[:-2] if redirected else arguments))
        if redirected:
            Path(arguments[-1]).write_text(outcome.out, "utf-8")
        if shown.strip():
            printed = outcome.err if outcome.status == 2 else outcome.out
            assert matches(shown.rstrip("\n"), printed), f"$ {line}\n{printed}"
        else:
            assert outcome.status in (0, 1), f"$ {line}\n{outcome.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, codegain, tmp_path, monkeypatch):
    text = page.read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, title, block in BLOCK.findall(text):
        if title:
            Path(title).parent.mkdir(exist_ok=True)
            Path(title).write_text(block, "utf-8")
        elif language == "console":
            run_console(codegain, block)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            failures = []
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            runner.run(example, out=failures.append, clear_globs=False)
            assert not failures, "".join(failures)
            names = example.globs


def test_a_wrong_example_is_caught():
    assert matches("a\n...\nd", "a\nb\nc\nd\n")
    assert not matches("a\n...\nd", "a\nb\nc\nd\ne\n")
