"""The curves that come with the CCSDS turbo and LDPC codes, each with its default decoder."""

import tomllib
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from codegain import reference_data
from codegain.formulas.turbo import error_floor
from codegain.formulas.waterfall import Counted
from codegain.methods.counted_curve import Floor, counted_methods
from codegain.methods.tabulated import Knot, Tabulated
from codegain.methods.whole_frames import WholeFrames
from codegain.model.facts import CodeFacts
from codegain.model.method import Method
from codegain.model.point import EVENTS, Event
from codegain.numerics.arithmetic import BALLS
from codegain.support.files import read_toml

SIMULATED_FILE = Path(reference_data.__file__).parent / "simulated_curves.toml"
_FLOOR_STEP_DB = 0.25
"""A floor is interpolated between levels this far apart, which moves it by under 2%."""
_ORIGINS = {
    "ccsds-turbo": "CCSDS 130.1-G-3, Figure {figure}, as digitised by spacelink",
    "ccsds-ldpc": "CCSDS 131.1-O-2, Figure {figure}, read to about 0.02 dB",
}


def curve_methods(code: CodeFacts, standard: str) -> list[Method]:
    """The instant answers for a code, whose name in full is ``standard``. Published ones lead."""
    if (entry := simulated().get(standard)) is None:
        return []
    published, lightest = _published_curves(code, standard), floor(code, standard)
    origin = f"codegain's stored simulation ({entry['decoder']}, seed {entry['seed']})"
    counted = counted_methods(code, stored_points(code, standard), origin, lightest, published)
    methods = [published, *counted] if published else counted
    methods = [
        replace(each, others=methods) if isinstance(each, Tabulated) else each for each in methods
    ]
    return [*methods, WholeFrames(code, methods, accepts_wrong_words=lightest is not None)]


def stored_points(code: CodeFacts, standard: str) -> dict[Event, list[Counted]]:
    """The points that codegain simulated, as rates with their intervals."""
    assert code.block_bits is not None
    trials = {"ber": code.block_bits[1], "wer": 1, "undetected": 1}
    return {
        event: [
            Counted(x["ebn0_db"], x[event][0] / (x["frames"] * trials[event]), *x[event][1:])
            for x in simulated()[standard]["points"]
        ]
        for event in EVENTS
    }


def floor(code: CodeFacts, standard: str) -> Floor | None:
    """That of a turbo code's stored lightest words, for the bit and the word error rate."""
    if not (terms := simulated()[standard].get("lightest")):
        return None
    assert code.block_bits is not None
    k = code.block_bits[1]

    @cache
    def node(index: int) -> dict[str, float]:
        esn0 = BALLS.number(float(code.rate) * 10 ** (index * _FLOOR_STEP_DB / 10))
        return {name: float(x) for name, x in error_floor(BALLS, terms, k=k, esn0=esn0).items()}

    def rate(event: Event, ebn0_db: float) -> float:
        index, share = divmod(ebn0_db / _FLOOR_STEP_DB, 1)
        left, right = (node(int(index) + i)[event] for i in (0, 1))
        return float(left * (right / left) ** share)

    return rate


def _published_curves(code: CodeFacts, standard: str) -> Tabulated | None:
    if (entry := _published().get(standard)) is None:
        return None
    curves = {
        event: [Knot(float(x), Decimal(rate)) for x, rate in entry[event]]
        for event in EVENTS
        if event in entry
    }
    origin = _ORIGINS[standard.partition(":")[0]].format(**entry)
    return Tabulated(code, curves, f"interpolated in {origin}")


@cache
def simulated() -> dict[str, dict[str, Any]]:
    """By scheme: the decoder, the seed and the counts."""
    return tomllib.loads(SIMULATED_FILE.read_text("utf-8"))


def published_schemes() -> list[str]:
    """Every scheme that has a published curve."""
    return list(_published())


@cache
def _published() -> dict[str, dict[str, Any]]:
    families = read_toml(Path(reference_data.__file__).parent / "ccsds_curves.toml")
    return {
        f"{family}:{entry['k']},rate={entry['rate']}": entry
        for family, entries in families.items()
        for entry in entries
    }
