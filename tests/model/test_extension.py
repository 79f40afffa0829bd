"""A family, a medium and a source from outside the package, each through one registration."""

import hashlib
import math
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from codegain.codes.linear import LinearCode
from codegain.model.channel import MEDIA, Medium, parse_channel, register_medium
from codegain.model.method import Declined
from codegain.model.point import Measure, Point
from codegain.model.registry import FAMILIES, Family, all_families, parse_scheme, register_family
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.families import BINARY_DECODERS
from codegain.simulation.channels import SimulatedChannel
from codegain.support.report import Report
from codegain.tables.registry import SOURCES, PublishedTable, Source, register_source


class Square(BlockFacts):
    """A square of bits, with a parity bit on each row and each column."""

    def __init__(self, spec):
        (self.side,) = spec.integers("side", high=4)
        super().__init__(
            spec.text, (self.side + 1) ** 2, self.side**2, "A product of parity codes."
        )

    def binary_code(self):
        row = np.hstack([np.eye(self.side), np.ones((self.side, 1))]).astype(np.uint8)
        return LinearCode.from_generator(np.kron(row, row))


@dataclass(frozen=True)
class LaplaceNoise(SimulatedChannel):
    scale: float

    @property
    def crossover(self):
        return math.exp(-1 / self.scale) / 2

    def soft(self, bits, rng):
        received = 1 - 2.0 * bits + rng.laplace(0, self.scale, bits.shape)
        return (2 * received.clip(-1, 1) / self.scale).astype(np.float32)

    def hard(self, bits, rng):
        return (self.soft(bits, rng) < 0).view(np.uint8)


class Laplace(Medium):
    """Laplace noise of variance N0/2. It offers a simulation, and nothing to the formulas."""

    name, axes = "laplace", ("ebn0_db", "esn0_db")
    amplitudes = simulated = True

    def simulation(self, level, quantiser):
        return LaplaceNoise(0.5 / math.sqrt(level))


class KnownLaplace(Laplace):
    name, independent_errors = "known-laplace", True

    def crossover(self, ar, level):
        return ar.exp(-2 * ar.sqrt(level)) / 2


CLAIMS = """format = 1
[[claim]]
where = "page 1"
printed = "{distance}"
quantity = "block.parameters"
args = {{ code = "square:2" }}
output = "d"
"""


@pytest.fixture(autouse=True)
def _toys(monkeypatch, tmp_path):
    for registry in (FAMILIES, MEDIA, SOURCES):
        monkeypatch.setattr(registry, "_entries", registry.all())
    monkeypatch.chdir(tmp_path)
    (tmp_path / "toy-2026").mkdir()
    (tmp_path / "toy-2026" / "text.toml").write_text(CLAIMS.format(distance=4))
    table = PublishedTable("toy-2026/table-1", "One row", lambda digits: Report([{"d": 4}]))
    register_family(Family("square", "square:2", "A toy", Square, BINARY_DECODERS))
    register_medium(Laplace)
    register_medium(KnownLaplace)
    register_source(Source("toy-2026", "A. Toy, Squares, 2026", [table], tmp_path))


def square_word_error(p):
    return 1 - (1 - p) ** 9 - 9 * p * (1 - p) ** 8


def laplace_error(ebn0_db):
    return math.exp(-2 * math.sqrt(4 / 9 * 10 ** (ebn0_db / 10))) / 2


def test_the_family_answers_every_question(codegain):
    (row,) = codegain.rows("ber square:2 --p 0.01")
    assert row["wer"] == pytest.approx(square_word_error(0.01), rel=1e-5, abs=0)
    soft, hard = codegain.rows("required square:2 square:2,decoder=ml --wer 1e-4")
    assert (soft["scheme"], soft["kind"], hard["kind"]) == (
        "square:2,decoder=ml",
        "upper-bound",
        "exact",
    )
    (row,) = codegain.rows("simulate square:2 --p 0.01 --errors 400")
    assert row["wer_low"] < square_word_error(0.01) < row["wer_high"]
    assert [row["agrees"] for row in codegain.rows("verify square:2")] == [True] * 10
    assert "square:2" in [row["example"] for row in codegain.rows("list schemes")]


def test_the_medium_is_simulated(codegain):
    (row,) = codegain.rows("ber square:2 --ebn0 8 --channel laplace")
    assert row["wer_kind"] == "simulated"
    assert row["wer_low"] < square_word_error(laplace_error(8)) < row["wer_high"]
    (row,) = codegain.rows("required square:2 --wer 1e-2 --channel laplace")
    assert square_word_error(laplace_error(row["ebn0_db"])) == pytest.approx(1e-2, rel=0.15)
    assert row["gain_db"] > 0 and row["shannon_gap_db"] is None
    (row,) = codegain.rows("simulate conv:7,5 --ebn0 2 --channel laplace --errors 20")
    assert 0 < row["ber"] < 0.02


def test_a_medium_that_declares_its_errors_gets_the_hard_decision_formulas(codegain):
    (row,) = codegain.rows("ber square:2 --ebn0 8 --channel known-laplace")
    assert row["wer_kind"] == "exact"
    assert row["wer"] == pytest.approx(square_word_error(laplace_error(8)), rel=1e-5, abs=0)
    for soft in ("square:2,decoder=ml", "mariner9", "repetition:3,decoder=soft", "conv:7,5"):
        channel = parse_channel("known-laplace", "ebn0_db")
        assert parse_scheme(soft).formula(Measure("ber"), channel) is None


def test_a_curve_is_checked_on_the_medium(codegain):
    run = "simulate square:2 --ebn0 6,9 --channel laplace --seed 7 --format csv --output run.csv"
    assert codegain(run).status == 0
    assert codegain("check run.csv --channel laplace").status == 0
    assert codegain("check run.csv").status == 0  # The file names its channel.
    assert codegain("check run.csv --channel awgn").status == 1


def test_every_method_that_is_not_written_for_the_medium_declines():
    channel, measure = parse_channel("laplace", "ebn0_db"), Measure("ber")
    examples = [family.example for family in all_families() if "FILE" not in family.example]
    seen = set()
    for scheme in map(parse_scheme, [*examples, "golay:24,12,decoder=ml"]):
        for name in {method.name for method in scheme.methods} - {"monte-carlo"}:
            rate = scheme.ask_rate(measure, Point(channel, "ebn0_db", 3), 6, name)
            needs = scheme.ask_required(measure, Fraction(1, 1000), 6, channel, name)
            for answer in (rate, needs):
                assert isinstance(answer, Declined), (scheme.name, name)
                assert "not written for the channel laplace" in answer.reason
            seen.add(name)
    assert seen >= {
        "closed-form",
        "integral",
        "union-bound",
        "tangential-sphere",
        "packets",
        "bursts",
        "tabulated",
    }


def test_the_source_is_checked_and_reproduced(codegain, tmp_path):
    assert [row["verdict"] for row in codegain.rows("check toy-2026")] == ["agrees"]
    assert codegain.rows("table toy-2026/table-1") == [{"d": 4}]
    (tmp_path / "toy-2026" / "text.toml").write_text(CLAIMS.format(distance=3))
    assert codegain("check toy-2026").status == 1


def test_a_medium_whose_declarations_would_mislead_is_refused():
    class Undeclared(KnownLaplace):
        name, independent_errors = "undeclared", False

    class Keyed(Laplace):
        name = "keyed"

        @classmethod
        def build(cls, spec):
            spec.get("db")
            return cls()

    with pytest.raises(TypeError, match="must set independent_errors"):
        register_medium(Undeclared)
    register_medium(Keyed)
    with pytest.raises(TypeError, match="must be a frozen dataclass"):
        parse_channel("keyed:db=3", "ebn0_db")


def test_the_fingerprint_of_an_outside_family_covers_its_source():
    digest = hashlib.sha256(Path(__file__).read_bytes()).hexdigest()
    assert parse_scheme("square:2").fingerprint == f"square:2 sha256={digest}"


def test_a_curve_is_refused_on_a_channel_that_no_method_knows(codegain, tmp_path):
    (tmp_path / "run.csv").write_text("ebn0,ber\n1.5,1e-3\n")
    line = "check run.csv --scheme curve:run.csv --channel laplace"
    assert "no method is written for it" in codegain.refusal(line)
