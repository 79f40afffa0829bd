"""One numeric input with its tolerances, read and checked."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from codegain.link import units
from codegain.link.keys import KEYS, plain_name
from codegain.link.topics.base import Key
from codegain.link.units import Unit, parse_value, show_value, split_value
from codegain.support.errors import InputError, quoted, unknown_name
from codegain.support.result import Kind

DISTRIBUTIONS = ("triangular", "uniform", "gaussian")
_LIMITS = ("adverse", "favourable", "adverse_by", "favourable_by", "min", "max", "plus_minus")
FIELDS = ("design", *_LIMITS, "distribution", "source", "assumed")
_ROUNDING = 1e-12
"""The relative slack that a change of unit may need: 90 deg is not past pi/2."""


class Limit(NamedTuple):
    """One end of a tolerance, as ``design * scale + offset``, so that it follows the design."""

    scale: float = 1.0
    offset: float = 0.0


@dataclass(frozen=True, eq=False)
class Input:
    """A value in base units, with the unit that it was typed in."""

    name: str
    key: Key
    design: float
    unit: Unit
    limits: tuple[Limit, ...] = ()
    distribution: str = DISTRIBUTIONS[0]
    source: str = ""
    assumed: bool = False
    kind: Kind = Kind.EXACT
    distribution_given: bool = False
    supplied: bool = False
    """Whether codegain supplied it, because the budget left it out."""

    @property
    def ends(self) -> list[float]:
        return [self.design * scale + offset for scale, offset in self.limits]

    @property
    def highest(self) -> float:
        return max([self.design, *self.ends])

    def moved(self, design: float, unit: Unit) -> "Input":
        """The same input at another design value, its tolerances carried along."""
        moved = replace(self, design=design, unit=unit, source="", assumed=False)
        return moved.checked(f", which follows it to {show_value(design, unit)},")

    def checked(self, aside: str = "") -> "Input":
        _check_range(self.name, self.key, self.design, self.unit)
        for end in self.ends:
            _check_range(f"a limit of {self.name}{aside}", self.key, end, self.unit)
        return self

    def warning(self) -> str | None:
        """What to say of a value that is legal but implausible."""
        low, high = self.key.usual
        if low <= self.design <= high * (1 + _ROUNDING):
            return None
        usual = " to ".join(show_value(end, self.key.unit, 3) for end in (low, high))
        return (
            f"{self.name} = {show_value(self.design, self.unit)} is implausible (the usual range "
            f"is {usual}); check the value and its unit"
        )


def _check_range(name: str, key: Key, value: float, unit: Unit) -> None:
    low, high = key.legal
    least = -_ROUNDING if low == 0 else low
    if least <= value <= high * (1 + _ROUNDING):
        return
    if value < 0 and key.line.endswith(("_loss", "_attenuation", "_suppression")):
        rule = "must not be negative: a loss is written as a positive number"
    elif value < 0 and key.line == "elevation":
        rule = "is below the horizon: give 0 to 90 deg"
    elif key.unit.name == "%" and value > 1 and not unit.name:
        rule = f'must be a fraction of 1 or a percentage, such as "{value:.6g} %"'
    elif value <= 0 < low:
        rule = "must be above zero"
    else:
        rule = f"must be from {show_value(low, unit)} to {show_value(high, unit)}"
    raise InputError(f"{name} {rule}, got {show_value(value, unit)}")


def plain_fields(name: str, table: Mapping[Any, Any], known: tuple[str, ...]) -> dict[str, Any]:
    """An inline table by its fields' plain names. A stray or repeated field is an error."""
    fields: dict[str, Any] = {}
    for typed, value in table.items():
        field = plain_name(str(typed))
        if field not in known:
            raise unknown_name(f"key in {name}:", str(typed), known)
        if field in fields:
            raise InputError(f"{name} gives {field} twice, in two spellings; keep one")
        fields[field] = value
    return fields


def parse_input(name: str, key: Key, given: object) -> Input:
    """``"29 dBi"``, or a table with ``design`` and its tolerances."""
    fields = plain_fields(name, given, FIELDS) if isinstance(given, Mapping) else {"design": given}
    if "design" not in fields:
        raise InputError(f'{name} needs its design value: add design = "..."')
    assumed, source = fields.get("assumed", False), fields.get("source", "")
    if not isinstance(assumed, bool):
        raise InputError(f"{name}.assumed must be true or false, got {quoted(assumed)}")
    if not isinstance(source, str):
        raise InputError(f"{name}.source must be text, got {quoted(source)}")
    design, unit = parse_value(name, fields["design"], key.dimension)
    plain = Input(name, key, design, unit, source=source, assumed=assumed).checked()
    return replace(
        plain,
        limits=_limits(plain, fields),
        distribution=_distribution(name, fields),
        distribution_given="distribution" in fields,
    ).checked()


def _distribution(name: str, fields: Mapping[str, Any]) -> str:
    distribution = str(fields.get("distribution", DISTRIBUTIONS[0])).strip().lower()
    if distribution not in DISTRIBUTIONS:
        raise unknown_name(f"{name}.distribution", distribution, DISTRIBUTIONS)
    return distribution


def _limits(plain: Input, fields: Mapping[str, Any]) -> tuple[Limit, ...]:
    """The lower and the upper limit, or none. A side that is not given stays at the design."""
    sides: dict[int, tuple[str, Limit]] = {}
    for field in (each for each in _LIMITS if each in fields):
        for side in _sides(plain, field):
            if side in sides:
                raise InputError(
                    f"{plain.name} gives one limit twice, as {sides[side][0]} and {field}; keep one"
                )
            read = _distance if field.endswith(("_by", "_minus")) else _absolute
            sides[side] = field, read(plain, f"{plain.name}.{field}", fields[field], side)
    return tuple(sides[side][1] if side in sides else Limit() for side in (-1, 1)) if sides else ()


def _sides(plain: Input, field: str) -> tuple[int, ...]:
    """The sides of the design value that a field limits: -1 below, +1 above."""
    if not plain.key.toleranced:
        raise InputError(f"{plain.name} takes no tolerance; remove {field}, or use --sweep")
    if field in ("min", "max", "plus_minus"):
        return {"min": (-1,), "max": (1,), "plus_minus": (-1, 1)}[field]
    if plain.key.better == 0:
        raise InputError(
            f"{plain.name} takes min and max, not {field}: a high index is adverse for the "
            "carrier but favourable for the data"
        )
    return (-plain.key.better if field.startswith("adverse") else plain.key.better,)


def _absolute(plain: Input, name: str, given: object, side: int) -> Limit:
    value, unit = parse_value(name, given, plain.key.dimension)
    _check_range(name, plain.key, value, unit)
    if (value - plain.design) * side < -_ROUNDING * abs(plain.design):
        field = name.rpartition(".")[2]
        wrong = {"adverse": "favourable", "favourable": "adverse"}.get(field, "wrong")
        other = "plus_minus" if wrong == "wrong" else f"{field}_by"
        raise InputError(
            f"{name} = {quoted(given)} lies on the {wrong} side of the design value "
            f"{show_value(plain.design, plain.unit)}: make it {'higher' if side > 0 else 'lower'}, "
            f"or give a distance as {other}"
        )
    if value == 0 == plain.key.legal[0]:  # "No loss at best" stays so wherever the design goes.
        return Limit(scale=0)
    proportional = plain.key.legal[0] > 0 and not plain.key.dimension.base.in_decibels
    return Limit(scale=value / plain.design) if proportional else Limit(offset=value - plain.design)


def _distance(plain: Input, name: str, given: object, side: int) -> Limit:
    """A distance from the design: in its own dimension, or in dB or per cent of a linear value."""
    number, text = split_value(name, given)
    size = float(number)
    if not 0 <= size < math.inf:
        raise InputError(f"{name} is a distance, so give it without a sign; got {quoted(given)}")
    dimension = plain.key.dimension
    if units.RATIO.matches(text):
        if dimension.base.in_decibels:
            return Limit(offset=side * size)
        if dimension in (units.POWER, units.TEMPERATURE, units.FREQUENCY, units.BIT_RATE):
            return Limit(scale=units.UNITS["dBW"].to_base(side * size))
    if text == "%" and dimension is not units.NUMBER and not dimension.base.in_decibels:
        return Limit(scale=1 + side * size / 100)
    unit = units.find_unit(name, text, dimension, given)
    if unit.logarithmic:
        raise InputError(f"{name} is a distance, so give it in dB; got {quoted(given)}")
    return Limit(offset=side * size * unit.scale)


def built_in(name: str, design: float, source: str, **details: Any) -> Input:
    """A number that codegain supplies where the budget leaves ``name`` out."""
    key, source = KEYS[name], f"{source}; set {name} to override"
    return Input(name, key, design, key.unit, source=source, supplied=True, **details)
