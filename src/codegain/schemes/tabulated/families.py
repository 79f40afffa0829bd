"""A scheme known by its curve: a user's own modem."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from codegain.methods.tabulated import Knot, Tabulated
from codegain.model.facts import CodeFacts
from codegain.model.method import Method
from codegain.model.point import Event
from codegain.model.registry import Preset, register_family
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.numerics.decibels import MAX_DB
from codegain.support.errors import InputError, quoted

if TYPE_CHECKING:
    from codegain.readers.curves.curve import Curve

_LEAST_RATE = Fraction(1, 10**9)


@dataclass(frozen=True, eq=False)
class TabulatedScheme(Scheme):
    """It has no codec. ``origin`` says where the points of its curves come from."""

    description: str
    curves: Mapping[Event, Sequence[Knot]]
    origin: str
    rate_known: bool = True
    remarks: Sequence[str] = ()

    @property
    def summary(self) -> str:
        return f"{self.description} It is tabulated, from {self.origin}."

    @property
    def notes(self) -> Sequence[str]:
        return self.remarks

    def list_methods(self) -> Sequence[Method]:
        return [
            Tabulated(self.code, self.curves, f"interpolated in {self.origin}", self.rate_known)
        ]


def _measured(spec: Spec) -> TabulatedScheme:
    from codegain.readers.curves.headings import ROLES
    from codegain.readers.curves.reader import read_curve

    if len(spec.values()) != 1:
        raise InputError(f"curve takes one file, as in curve:modem.csv; got {quoted(spec.text)}")
    path = spec.file()
    rate = spec.real("rate", 1, _LEAST_RATE, 1) if spec.get("rate") else None
    picks = spec.take(*(key for key in spec.keys if key.startswith("where.")))
    where = {key.removeprefix("where."): value for key, value in picks.items()}
    options = ("curve:FILE,{role}={heading}", "curve:FILE,where.{heading}={value}")
    curve = read_curve(path, spec.take(*ROLES), where=where, options=options)
    if curve.axis == "p":
        raise InputError(f"{path} must be a curve against Eb/N0 or Es/N0, but is against p")
    if curve.axis == "esn0_db" and rate is None:
        raise InputError(f"{path} is against Es/N0, so it needs the code rate: add rate=1/2, say")
    offset_db = -10 * math.log10(rate) if rate and curve.axis == "esn0_db" else 0.0
    curves = {event: knots for event in curve.events if (knots := _knots(curve, event, offset_db))}
    if not curves:
        raise InputError(f"{path} must hold an error rate above zero, but holds none")
    remarks = list(curve.notes)
    if any(reading.rate == 0 for reading in curve.all_readings):
        remarks.append(f"{path}: an error rate of zero is no measurement, and is left out.")
    if rate is None:
        remarks.append(f"{spec.text}: the code rate is taken as 1; add rate=1/2, say, to give it.")
    code = CodeFacts(spec.text, rate or Fraction(1))
    return TabulatedScheme(spec, code, "A measured curve.", curves, path, rate is not None, remarks)


def _knots(curve: Curve, event: Event, offset_db: float) -> list[Knot]:
    readings = [reading for reading in curve.readings(event) if reading.rate > 0]
    firsts = {reading.x: reading for reading in reversed(readings)}
    for reading in readings:
        first = firsts[reading.x]
        if abs(reading.x) > MAX_DB:
            raise InputError(
                f"{curve.name}, line {reading.line}: the SNR must be within ±{MAX_DB} dB"
            )
        if reading.rate != first.rate:
            raise InputError(
                f"{curve.name}: lines {first.line} and {reading.line} give two values of {event} "
                f"at {float(reading.x):g} dB; {curve.choice or 'keep one'}"
            )
    return sorted(Knot(float(x) + offset_db, reading.rate) for x, reading in firsts.items())


register_family(
    Preset(
        "curve",
        "curve:FILE",
        "Your own measured curve, from a CSV, text or xlsx file; rate= gives its code rate",
        _measured,
    ),
)
