"""What a sweep varies: a key with its grid of numbers, or with its list of words."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import cast

from codegain.link.budget import Budget
from codegain.link.keys import FLAGS, WORDS, is_known, numeric_key, own_key, plain_key
from codegain.link.rank import with_all_modes
from codegain.link.units import Unit, find_unit, parse_value
from codegain.model.registry import SchemeName, Schemes, all_families, as_word, refuse_namesakes
from codegain.support.errors import InputError, TooLargeError, quoted
from codegain.support.parsing import Grid, parse_grid

MAX_WORDS = 100
LEFT_OUT = "none"
"""The word that stands for a budget without the key."""
SIGNAL_KEYS = ("data.scheme", "data.modulation")

OneSweep = str | tuple[str, Grid | Schemes]
Sweeps = OneSweep | Sequence[OneSweep] | Mapping[str, Grid | Schemes]

_ITEM = re.compile(r"\s*([-+−]?[\d.][\d./]*(?:[eE][-+−]?\d+)?)?\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class SweptNumbers:
    """A key and its grid, in the unit that the grid gives, if it gives one."""

    key: str
    points: Sequence[Fraction]
    unit: Unit | None

    @classmethod
    def parse(cls, key: str, text: str) -> "SweptNumbers":
        """``1:2:0.1 AU``. Items may carry units of their own."""
        dimension = numeric_key(key).dimension
        if not text.strip():
            raise InputError(f"--sweep must be KEY=GRID, as in 'path.range=1:2:0.1 AU'; got {key}")
        parts = re.split("([,:])", text.replace(";", ","))
        items = [_split_item(item) for item in parts[::2]]
        units = [
            find_unit(f"--sweep {key}", unit, dimension, text) if unit else None
            for _, unit in items
        ]
        given = [unit for unit in units if unit is not None]
        mixed = len(set(given)) > 1
        if mixed and (None in units or (":" in text and any(each.logarithmic for each in given))):
            raise InputError(f"--sweep {key} must keep to one unit, got {quoted(text)}")
        parts[::2] = [
            f"{given[0].from_base(parse_value(key, item, dimension)[0]):.14g}" if mixed else number
            for item, (number, _) in zip(parts[::2], items, strict=True)
        ]
        return cls(key, parse_grid(f"--sweep {key}", "".join(parts)), next(iter(given), None))

    @cached_property
    def numbers(self) -> list[float]:
        return list(map(_as_float, self.points))

    def unit_in(self, budget: Budget) -> Unit:
        """A bare grid is in the unit in which the budget gives the key."""
        return self.unit or budget.inputs[self.key].unit

    def at(self, budget: Budget, number: float) -> Budget:
        unit = self.unit_in(budget)
        return budget.with_value(self.key, unit.to_base(number), unit)

    def ends(self, budget: Budget) -> list[Budget]:
        """The budget at the least and at the greatest point, which must be legal values.

        The key's tolerances are left off, since one that leaves the range spoils only its own row.
        """
        bare = replace(budget.inputs[self.key], limits=())
        budget = replace(budget, inputs={**budget.inputs, self.key: bare})
        return [self.at(budget, end(self.numbers)) for end in (min, max)]


@dataclass(frozen=True)
class SweptWords:
    """A key that holds text, or true or false, and the words that it takes in turn."""

    key: str
    points: Sequence[str]

    @classmethod
    def parse(cls, key: str, given: str | Iterable[object]) -> "SweptWords":
        items: Iterable[object] = given
        if isinstance(given, str):
            items = [given] if isinstance(given, SchemeName) else _split_words(key, given)
        words = [LEFT_OUT if item is None else as_word(item) for item in items]
        if not words or not all(words):
            raise InputError(
                f"--sweep {key} must list words, as in {key}=FIRST;SECOND, with {LEFT_OUT} to "
                f"leave the key out; got {quoted(given)}"
            )
        if own_key(key) == "data.scheme":
            refuse_namesakes([word.scheme for word in words if isinstance(word, SchemeName)])
            words = with_all_modes(words)
        if len(words) > MAX_WORDS:
            raise TooLargeError(f"--sweep {key} may hold {MAX_WORDS} words, got {len(words):,}")
        return cls(key, list(dict.fromkeys(words)))


Swept = SweptNumbers | SweptWords


def parse_sweeps(asked: Sweeps) -> list[Swept]:
    """One ``KEY=GRID`` or ``(key, grid)``; or one or two of them, in a list or a dict."""
    items = list(asked.items()) if isinstance(asked, Mapping) else asked
    several = cast(Sequence[OneSweep], [items] if _is_one(items) else items)
    if len(several) > 2:
        raise InputError(f"--sweep takes one input or two, got {len(several)}")
    axes = [_parse(each) for each in several]
    if len({axis.key for axis in axes}) < len(axes):
        raise InputError(f"--sweep names {axes[0].key} twice; give all its points in one list")
    return axes


def _is_one(asked: Sequence[object]) -> bool:
    if isinstance(asked, str):
        return True
    if len(asked) != 2 or not isinstance(asked[0], str) or "=" in asked[0]:
        return False
    key, equals, _ = str(asked[1]).partition("=")
    return not (equals and is_known(plain_key(key)))


def _parse(asked: OneSweep) -> Swept:
    typed, grid = asked.partition("=")[::2] if isinstance(asked, str) else asked
    key = plain_key(typed)
    several = isinstance(grid, Iterable) and not isinstance(grid, str)
    items = cast(Iterable[object], grid)
    if is_known(key) and own_key(key) in (*WORDS, *FLAGS):
        return SweptWords.parse(key, items if several else as_word(grid))
    return SweptNumbers.parse(key, ",".join(map(str, items)) if several else str(grid))


def _split_words(key: str, text: str) -> list[str]:
    """At semicolons. With none, at commas, but not at those inside a scheme's name.

    >>> _split_words("data.scheme", "conv:171,133,rs:255,223+8psk,uncoded")
    ['conv:171,133', 'rs:255,223+8psk', 'uncoded']
    """
    if ";" in text:
        return text.split(";")
    if own_key(key) not in SIGNAL_KEYS:
        return text.split(",")
    names = {LEFT_OUT, *(family.name for family in all_families())}
    words: list[str] = []
    for piece in text.split(","):
        starts_a_name = re.split("[:+]", piece)[0].strip().lower() in names
        if words and ":" in words[-1] and not starts_a_name:
            words[-1] += f",{piece}"
        else:
            words.append(piece)
    return words


def _split_item(item: str) -> tuple[str, str]:
    match = _ITEM.fullmatch(item)
    return (match[1], match[2].strip()) if match and match[1] else (item, "")


def _as_float(point: Fraction) -> float:
    try:
        return point.numerator / point.denominator
    except OverflowError:
        return math.inf
