"""A budget's ``[expected]`` lines, each beside the value computed for it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from codegain.link import units
from codegain.link.budget import Budget, build_budget
from codegain.link.document import Document, PathOrMapping, in_case, read_document
from codegain.link.examples import example_names, example_text
from codegain.link.inputs import plain_fields
from codegain.link.keys import SECTIONS, plain_name
from codegain.link.rows import STATISTICS, as_result, statistics
from codegain.link.sheet import Line
from codegain.link.table import Table, work_out
from codegain.link.units import Unit
from codegain.support.errors import InputError, quoted, unknown_name
from codegain.support.files import parse_toml
from codegain.support.result import Result

_SHARED = ("tolerance", "note")
_SQUARE_DB = ("", "db2", "db^2")


@dataclass(frozen=True)
class Expectation:
    """One printed number. ``computed`` is in its unit, and so is a ``tolerance`` without a %."""

    where: str
    printed: str
    unit: str
    computed: Result
    tolerance: str
    note: str


def is_budget(document: Mapping[str, Any]) -> bool:
    """Whether a parsed TOML document is meant as a budget."""
    return any(plain_name(key) in ("frequency", "expected", *SECTIONS) for key in document)


def checked_examples() -> list[str]:
    """The bundled examples that hold published values."""
    return [name for name in example_names() if "expected" in parse_toml(example_text(name), name)]


def is_surely_budget(document: Mapping[str, Any]) -> bool:
    """The same for a file met in a folder, where another program's may have a ``[data]`` too."""
    names = {plain_name(key) for key in document}
    own = names & {"frequency", "transmitter", "receiver", "expected"}
    return "expected" in own or (bool(own) and len(names & {"format", *own, *SECTIONS}) > 2)


@dataclass(frozen=True)
class BudgetClaims:
    """What a budget's file claims, with the table that it is judged by."""

    budget: Budget
    table: Table
    lines: list[Expectation]
    closes: bool | None
    """Whether the link is meant to close; None if the file does not say."""


def budget_claims(source: PathOrMapping) -> dict[str, BudgetClaims]:
    """The claims of each case by its name, after any of the budget itself, whose name is empty."""
    document = read_document(source)
    claims = {"": _claims(document)} if document.expected or not document.cases else {}
    for name in document.cases:
        with in_case(name):
            claims[name] = _claims(document.case(name))
    return claims


def _claims(document: Document) -> BudgetClaims:
    """A budget with a policy, or with no printed number, also claims that its link closes."""
    budget = build_budget(document)
    table = work_out(budget)
    lines = read_expected(budget.expected, table)
    implied = True if document.has_policy or not lines else None
    closes = {plain_name(key): each for key, each in budget.expected.items()}.get("closes", implied)
    return BudgetClaims(budget, table, lines, closes)


def read_expected(section: Mapping[str, Any], table: Table) -> list[Expectation]:
    """Every printed number of a budget's ``[expected]`` section."""
    lines = {plain_name(key): line for key, line in table.items()}
    uplink = {line.name: line for line in table.values() if line.link == "up"}
    entries = plain_fields("[expected]", section, (*lines, *_SHARED, "closes", "uplink"))
    if not isinstance(closes := entries.pop("closes", True), bool):
        raise InputError(f"expected.closes must be true or false, got {quoted(closes)}")
    shared = {name: entries.pop(name) for name in _SHARED if name in entries}
    asked = []
    if "uplink" in entries:
        if not uplink or not isinstance(entries["uplink"], Mapping):
            raise InputError("expected.uplink must be a section, in a budget that has an [uplink]")
        own = plain_fields("[expected.uplink]", entries.pop("uplink"), (*uplink, *_SHARED))
        own_shared = shared | {name: own.pop(name) for name in _SHARED if name in own}
        asked = [(uplink[name], given, own_shared) for name, given in own.items()]
    asked += [(lines[name], given, shared) for name, given in entries.items()]
    return [each for line in asked for each in _of_line(*line)]


def _of_line(line: Line, given: object, shared: Mapping[str, Any]) -> Iterator[Expectation]:
    name = f"expected.{line.key}"
    fields = {"design": given}
    if isinstance(given, Mapping):
        fields = plain_fields(name, given, (*STATISTICS, *_SHARED))
    tolerance, note = (fields.pop(each, shared.get(each, "")) for each in _SHARED)
    if not fields:
        raise InputError(f'{name} holds no value: add design = "..."')
    values = statistics(line)
    for statistic, text in fields.items():
        key, value = f"{name}.{statistic}", values.get(statistic)
        if value is None:
            known = [each for each in values if values[each] is not None]
            raise unknown_name(f"statistic of {name}:", statistic, [], f"it has {', '.join(known)}")
        printed, typed = units.split_value(key, text)
        if statistic == "variance":
            if typed.lower() not in _SQUARE_DB:
                raise InputError(f"{key} must be in dB², or a bare number; got {quoted(text)}")
            unit = Unit("dB²")
        else:
            unit = units.find_unit(key, typed, units.dimension_of(line.unit), text)
            value = unit.from_base(line.unit.to_base(value))
        computed = as_result(value, unit, line.spread.kind)
        allowed = _tolerance(f"{name}.tolerance", tolerance, line, unit) if tolerance != "" else ""
        yield Expectation(
            f"{line.key}, {statistic}", printed, unit.name, computed, allowed, str(note)
        )


def _tolerance(key: str, given: object, line: Line, unit: Unit) -> str:
    """A tolerance in the printed ``unit``, or in per cent. Decibels suit any line."""
    number, typed = units.split_value(key, given)
    size = float(number)
    if not 0 <= size <= 1e30:
        raise InputError(f"{key} must be a finite distance, without a sign; got {quoted(given)}")
    if typed == "%" and unit.name != "%":
        return f"{number}%"
    if units.RATIO.matches(typed):
        if unit.in_decibels:
            return number
        return f"{100 * (1 - units.UNITS['dBW'].to_base(-size)):.4g}%"
    own = units.find_unit(key, typed, units.dimension_of(line.unit), given)
    if own.in_decibels != unit.in_decibels:
        raise InputError(f"{key} must be in dB or % here, got {quoted(given)}")
    return number if own.in_decibels else f"{size * own.scale / unit.scale:.10g}"
