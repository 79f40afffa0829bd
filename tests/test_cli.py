import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import mpmath
import pytest

import codegain as api
from codegain.cli import COMMANDS

PROGRAM = [sys.executable, "-m", "codegain"]
SCALAR = [*PROGRAM, "ber", "uncoded", "--ebn0", "3"]


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_help_has_an_example(codegain, command):
    outcome = codegain(f"{command} --help")
    assert outcome.status == 0 and f"codegain {command}" in outcome.out.partition("Example")[2]


def test_usage_errors_are_one_line(codegain):
    assert "required" in codegain.refusal("requird uncoded")
    assert "--ebno" in codegain.refusal("ber uncoded --ebno 3")
    assert "yaml" in codegain.refusal("ber uncoded --ebn0 3 --format yaml")


def test_the_module_runs_and_gives_its_version():
    finished = subprocess.run([*PROGRAM, "--version"], capture_output=True, text=True)
    assert (finished.returncode, finished.stdout) == (0, f"codegain {api.__version__}\n")


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    finished = subprocess.run(SCALAR, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (finished.returncode, finished.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "w") as full:
        finished = subprocess.run(SCALAR, stdout=full, stderr=subprocess.PIPE, text=True)
    assert finished.returncode == 2 and finished.stderr.count("\n") == 1


def test_output_has_no_colour_and_is_utf8_in_any_locale():
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    out = subprocess.check_output([*PROGRAM, "explain", "uncoded"], env=environment).decode()
    assert "√" in out and "\x1b" not in out


@pytest.mark.parametrize(
    "typed, offered",
    [("requ", "required"), ("ber phobos-b", "phobos-bch-k9"), ("eval capac", "capacity")],
)
def test_shell_completion(typed, offered):
    environment = os.environ | {
        "_CODEGAIN_COMPLETE": "complete_bash",
        "COMP_WORDS": f"codegain {typed}",
        "COMP_CWORD": str(len(typed.split())),
    }
    program = Path(sysconfig.get_path("scripts")) / "codegain"
    assert offered in subprocess.check_output([program], env=environment, text=True).split()


def test_importing_the_package_loads_nothing_heavy():
    program = "import sys, codegain; sys.exit(bool({'numpy', 'flint', 'typer'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_every_public_name_loads_and_is_documented():
    page = (Path(__file__).parents[1] / "docs" / "python.md").read_text("utf-8")
    for name in api.__all__:
        assert getattr(api, name).__doc__ and f"`{name}" in page, name
    with pytest.raises(AttributeError):
        api.error_rate  # noqa: B018


def test_the_api_gives_what_the_command_prints(codegain):
    report = api.ber(["mariner9", "uncoded"], ebn0_db=[2, "3.5"], digits=30)
    command = "ber mariner9 uncoded --ebn0 2,3.5 --digits 30 --format csv"
    assert api.render(report, "csv", 30) == codegain(command).out
    with mpmath.workdps(40):
        exact = mpmath.ncdf(-mpmath.sqrt(2 * 10 ** mpmath.mpf("0.2")))
        assert abs(mpmath.mpf(report.rows[2]["ber"]) / exact - 1) < 1e-29
    with pytest.raises(api.InputError, match="--digits"):
        api.evaluate("uncoded.bit_error", ebn0_db=3, digits=0)
