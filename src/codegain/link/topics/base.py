"""How a subject declares its keys, and the rules among them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from codegain.link.units import UNITS, Dimension, Unit, dimension_of

DEGREE = math.pi / 180

Range = tuple[float, float]
Names = tuple[str, ...]
Direction = Literal["down", "up"]


@dataclass(frozen=True)
class Key:
    """A numeric input. Its ranges are in base units: hertz, watts, metres, radians, dB."""

    label: str
    unit: Unit
    """The unit of its line in the table."""
    better: int
    """+1 if a higher value helps the link, -1 if it hurts, 0 if it can do either."""
    legal: Range
    usual: Range
    """A value outside this gets a warning."""
    line: str = ""
    toleranced: bool = True
    solvable: bool = True

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.unit)


@dataclass(frozen=True)
class Topic:
    """Some keys by their dotted names, and the rules that they bring."""

    keys: Mapping[str, Key] = field(default_factory=dict)
    words: Mapping[str, Names] = field(default_factory=dict)
    """The keys that hold text, with their choices; none means free text."""
    flags: Names = ()
    """The keys that hold true or false. One that is true is among a budget's words."""
    lists: Mapping[str, Key | None] = field(default_factory=dict)
    """The keys that hold several values: numbers of one kind, or text if there is no ``Key``."""
    files: Names = ()
    """The words that may name a file, which is looked for beside the budget."""
    one_of: Sequence[Names] = ()
    """At most one key of each group may be given."""
    clashes: Sequence[tuple[Names, Names]] = ()
    """Each key on the left already says what each on the right would."""
    needs: Sequence[tuple[Names, Names]] = ()
    """Each key on the left needs one of those on the right."""
    required: Sequence[Names] = ()
    """One key of each group must be given."""
    other_names: Mapping[str, str] = field(default_factory=dict)
    """What people may call a key. These are only suggested, since most could mean two things."""
    links: tuple[Direction, ...] = ("down", "up")
    """The links that have these keys and rules."""
    shared: bool = False
    """Whether the keys are given once, outside ``[uplink]``, and hold for both links."""

    @property
    def names(self) -> Names:
        return (*self.keys, *self.words, *self.flags, *self.lists)


def under(section: str, names: str) -> Names:
    """Dotted keys of one section.

    >>> under("path", "range altitude")
    ('path.range', 'path.altitude')
    """
    return tuple(f"{section}.{name}" for name in names.split())


def number(label: str, unit: str, better: int, legal: Range, usual: Range | None = None) -> Key:
    return Key(label, UNITS[unit], better, legal, usual or legal)


def loss(label: str, most: float = 60) -> Key:
    return number(label, "dB", -1, (0, 400), (0, most))


def kelvins(label: str, most: float) -> Key:
    return number(label, "K", -1, (0, 1e9), (0, most))


def index(label: str, better: int) -> Key:
    return number(label, "rad", better, (1e-4, 1e3), (0.05, 1e3))


def fixed(key: Key) -> Key:
    """An input that takes no tolerance."""
    return replace(key, toleranced=False)


def rule(key: Key) -> Key:
    """A requirement or a fact, which is neither toleranced nor solved for."""
    return replace(key, toleranced=False, solvable=False)


def on_line(line: str, key: Key) -> Key:
    """An input whose line is not named after it."""
    return replace(key, line=line)
