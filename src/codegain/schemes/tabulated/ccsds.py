"""The curves that come with the CCSDS turbo and LDPC codes, each with its default decoder."""

from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from codegain import reference_data
from codegain.methods.tabulated import Knot, Tabulated
from codegain.model.facts import CodeFacts
from codegain.model.method import Method
from codegain.model.point import EVENTS
from codegain.support.files import read_toml

_ORIGINS = {
    "ccsds-turbo": "CCSDS 130.1-G-3, Figure {figure}, as digitised by spacelink",
    "ccsds-ldpc": "CCSDS 131.1-O-2, Figure {figure}, read to about 0.02 dB",
}


def curve_methods(code: CodeFacts, standard: str) -> list[Method]:
    """The instant answers for a code, whose name in full is ``standard``."""
    if (entry := _published().get(standard)) is None:
        return []
    curves = {
        event: [Knot(float(x), Decimal(rate)) for x, rate in entry[event]]
        for event in EVENTS
        if event in entry
    }
    origin = _ORIGINS[standard.partition(":")[0]].format(**entry)
    return [Tabulated(code, curves, f"interpolated in {origin}")]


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
