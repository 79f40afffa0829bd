import json
import os
import shlex
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from codegain import cli
from codegain.model.catalogue import QUANTITIES

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _private_environment(tmp_path_factory):
    os.environ["CODEGAIN_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["COLUMNS"] = "100"


@pytest.fixture(autouse=True)
def _forget_own_formulas():
    yield
    for name in [name for name, entry in QUANTITIES._entries.items() if entry.own]:
        del QUANTITIES._entries[name]


@dataclass
class Outcome:
    status: int
    out: str
    err: str


class CommandLine:
    """Runs codegain in this process, as a user would type it."""

    def __init__(self, capsys):
        self.capsys = capsys

    def __call__(self, line):
        status = cli.run(shlex.split(line))
        return Outcome(status, *self.capsys.readouterr())

    def rows(self, line, status=0, parse_float=float):
        outcome = self(f"{line} --format json")
        assert outcome.status == status, outcome.err
        return json.loads(outcome.out, parse_float=parse_float)["rows"]

    def refusal(self, line):
        """The one-line message of a command that must exit 2."""
        outcome = self(line)
        assert (outcome.status, outcome.out) == (2, "")
        assert outcome.err.count("\n") == 1, outcome.err
        return outcome.err


@pytest.fixture
def codegain(capsys):
    return CommandLine(capsys)
