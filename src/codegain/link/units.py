"""A budget's few units, as people type them."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from codegain.support.errors import InputError, quoted
from codegain.support.notation import read_decimal, split_number, without_thousands

MAX_VALUE_LENGTH = 200

_LOOK_ALIKES = str.maketrans("º˚−–", "°°--")
_BYTES = re.compile(r"[kKMG]?(B(ps|/s|/sec)|[bB]ytes?/s)")


@dataclass(frozen=True)
class Unit:
    """``scale`` base units, after ``shift`` is added; or decibels above ``scale`` base units."""

    name: str
    scale: float = 1.0
    shift: float = 0.0
    logarithmic: bool = False
    aliases: str = ""

    def to_base(self, number: float) -> float:
        if self.logarithmic:
            return self.scale * 10 ** (number / 10) if number < 3000 else math.inf
        return self.scale * (number + self.shift)

    def from_base(self, value: float) -> float:
        if self.logarithmic:
            return 10 * math.log10(value / self.scale) if value > 0 else -math.inf
        return value / self.scale - self.shift

    @cached_property
    def in_decibels(self) -> bool:
        return self.name.startswith("dB")


class Dimension:
    """A kind of value and its units. The first unit is the base."""

    def __init__(self, noun: str, *units: Unit) -> None:
        self.noun = noun
        self.base = units[0]
        self.units: Mapping[str, Unit] = {unit.name: unit for unit in units}
        self._spellings = {
            _squeeze(name): unit for unit in units for name in (unit.name, *unit.aliases.split())
        }

    def matches(self, text: str) -> list[Unit]:
        """The unit spelt exactly so; failing that, each that differs only in letter case."""
        spelling = _squeeze(text)
        if spelling in self._spellings:
            return [self._spellings[spelling]]
        folded = spelling.lower()
        return list({unit: 0 for name, unit in self._spellings.items() if name.lower() == folded})

    @property
    def choices(self) -> str:
        *first, last = (name or "no unit" for name in self.units)
        return f"{', '.join(first)} or {last}" if first else last


def _squeeze(unit: str) -> str:
    return re.sub(r"[\s()·*._-]", "", unit)


def _rates(name: str, *spellings: str) -> list[Unit]:
    """A rate with each of its prefixes."""
    return [
        Unit(prefix + name, scale, aliases=" ".join(prefix + each for each in spellings))
        for prefix, scale in (("", 1), ("k", 1e3), ("M", 1e6), ("G", 1e9))
    ]


FREQUENCY = Dimension(
    "a frequency",
    Unit("Hz"),
    Unit("mHz", 1e-3),
    Unit("kHz", 1e3),
    Unit("MHz", 1e6, aliases="mhz Mhz MHZ"),
    Unit("GHz", 1e9),
    Unit("THz", 1e12),
    Unit("dB-Hz", logarithmic=True),
)
POWER = Dimension(
    "a power",
    Unit("W", aliases="watt watts"),
    Unit("uW", 1e-6, aliases="μW"),
    Unit("mW", 1e-3),
    Unit("kW", 1e3),
    Unit("MW", 1e6),
    Unit("dBW", logarithmic=True),
    Unit("dBm", 1e-3, logarithmic=True, aliases="dBmW"),
)
LENGTH = Dimension(
    "a length",
    Unit("m", aliases="metre metres meter meters"),
    Unit("mm", 1e-3),
    Unit("cm", 1e-2),
    Unit("km", 1e3, aliases="kilometres kilometers"),
    Unit("Mm", 1e6),
    Unit("Mkm", 1e9, aliases="million-km"),
    Unit("AU", 149_597_870_700),
    Unit("ft", 0.3048, aliases="feet"),
    Unit("mi", 1609.344, aliases="miles"),
    Unit("nmi", 1852),
)
TEMPERATURE = Dimension(
    "a temperature", Unit("K", aliases="°K kelvin"), Unit("dBK", logarithmic=True)
)
ANGLE = Dimension(
    "an angle",
    Unit("rad", aliases="radian radians"),
    Unit("mrad", 1e-3),
    Unit("urad", 1e-6, aliases="μrad"),
    Unit("deg", math.pi / 180, aliases="° degree degrees"),
    Unit("mdeg", math.pi / 180e3),
    Unit("arcmin", math.pi / 10_800),
    Unit("arcsec", math.pi / 648_000),
)
BIT_RATE = Dimension("a bit rate", *_rates("bit/s", "bps", "b/s", "bits/s", "bit/sec", "bits/sec"))
SYMBOL_RATE = Dimension(
    "a symbol rate", *_rates("sym/s", "sps", "symbol/s", "symbols/s", "Bd", "baud")
)
TIME = Dimension(
    "a time",
    Unit("s", aliases="sec second seconds"),
    Unit("ms", 1e-3),
    Unit("min", 60, aliases="minute minutes"),
    Unit("h", 3600, aliases="hr hour hours"),
)
RATIO = Dimension("a ratio", Unit("dB"))
GAIN = Dimension("an antenna gain", Unit("dBi", aliases="dBic dB"), Unit("dBd", shift=2.15))
G_OVER_T = Dimension("a G/T", Unit("dB/K", aliases="dBi/K dB(1/K) dBK^-1"))
NOISE_PER_KELVIN = Dimension("a noise density", Unit("dBW/K/Hz"), Unit("dBm/K/Hz", shift=-30))
FLUX_DENSITY = Dimension("a flux density", Unit("dBW/m²", aliases="dBW/m2 dBW/m^2"))
NUMBER = Dimension("a plain number", Unit(""), Unit("%", 0.01, aliases="percent"))

DIMENSIONS = (
    *(FREQUENCY, POWER, LENGTH, TEMPERATURE, ANGLE, BIT_RATE, SYMBOL_RATE, TIME),
    *(RATIO, GAIN, G_OVER_T, NOISE_PER_KELVIN, FLUX_DENSITY, NUMBER),
)
UNITS = {name: unit for dimension in DIMENSIONS for name, unit in dimension.units.items()}


def dimension_of(unit: Unit) -> Dimension:
    return next(dimension for dimension in DIMENSIONS if unit.name in dimension.units)


def split_value(key: str, value: object) -> tuple[str, str]:
    """A value's number, as plain decimal text with its digits kept, and the text of its unit.

    >>> split_value("range", "−1.20 × 10⁸km"), split_value("frequency", "8,4 GHz")
    (('-1.20e+8', 'km'), ('8.4', 'GHz'))
    """
    if isinstance(value, bool | dict | list) or len(str(value)) > MAX_VALUE_LENGTH:
        raise InputError(f"{key} must be one number with its unit, got {quoted(value)}")
    mantissa, exponent, unit = split_number(str(value).translate(_LOOK_ALIKES).strip())
    number = read_decimal(_plain_digits(key, mantissa, value) + exponent)
    if number is None:
        raise InputError(f"{key} must start with a finite number, got {quoted(value)}")
    return str(number[0]).lower(), unicodedata.normalize("NFKC", unit).strip()


def _plain_digits(key: str, mantissa: str, value: object) -> str:
    """Digits without group marks. A comma is read only where it can mean one thing."""
    digits = re.sub(r"[\s_']", "", mantissa)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(
            f"{key}: the comma in {quoted(value)} could mark thousands or decimals; "
            f"write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    digits = without_thousands(digits)
    if "," in digits and not re.fullmatch(r"[+-]?\d+,\d+", digits):
        raise InputError(f"{key} must be one number with its unit, got {quoted(value)}")
    return digits.replace(",", ".")


def find_unit(key: str, text: str, dimension: Dimension, value: object) -> Unit:
    """The unit that ``text`` names; the messages show the whole ``value``."""
    if dimension is BIT_RATE and _BYTES.fullmatch(_squeeze(text)):
        raise InputError(f"{key} counts bits, not bytes: use bit/s or kbit/s, got {quoted(value)}")
    found = dimension.matches(text)
    if len(found) == 1:
        return found[0]
    if found:
        names = " or ".join(unit.name for unit in found)
        raise InputError(f"{key}: the letter case of {quoted(value)} matters; write {names}")
    if not text:
        raise InputError(f"{key} has no unit: add {dimension.choices}, got {quoted(value)}")
    if dimension is NUMBER:
        raise InputError(f"{key} must be a decimal number or a percentage, got {quoted(value)}")
    other = next((each.noun for each in DIMENSIONS if each.matches(text)), None)
    fault = f"is {other}" if other else f"has the unknown unit {quoted(text)}"
    raise InputError(
        f"{key} must be {dimension.noun} in {dimension.choices}, but {quoted(value)} {fault}"
    )


def parse_value(key: str, value: object, dimension: Dimension) -> tuple[float, Unit]:
    """A value in the base unit of its dimension, and the unit that it was typed in.

    >>> [parse_value("power", text, POWER)[0] for text in ("20 W", "30dBm", "5 mW", "5 MW")]
    [20.0, 1.0, 0.005, 5000000.0]
    """
    number, text = split_value(key, value)
    unit = find_unit(key, text, dimension, value)
    return unit.to_base(float(number)), unit


def show_value(value: float, unit: Unit, digits: int = 6) -> str:
    """A value, given in base units, as a user would type it in ``unit``."""
    number = float(f"{unit.from_base(value):.{digits}g}")
    return f"{number + 0:.{max(digits, 10)}g} {unit.name}".replace("e+", "e").strip()


def show_rate(bit_rate: float, digits: int = 6) -> str:
    """In the unit that suits it.

    >>> show_rate(9600), show_rate(0.5)
    ('9.6 kbit/s', '0.5 bit/s')
    """
    prefix = next((x for x in "GMk" if bit_rate >= UNITS[f"{x}bit/s"].scale), "")
    return show_value(bit_rate, UNITS[f"{prefix}bit/s"], digits)
