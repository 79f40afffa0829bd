"""A value that says what kind of number it is."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from enum import StrEnum

from codegain.support.as_number import AsNumber, Value
from codegain.support.digits import (
    DEFAULT_DIGITS,
    MAX_DIGITS,
    context,
    format_decimal,
    last_place,
    round_to,
)


class Kind(StrEnum):
    """How far a value may be trusted."""

    EXACT = "exact"
    UPPER_BOUND = "upper-bound"
    LOWER_BOUND = "lower-bound"
    APPROXIMATION = "approximation"
    SIMULATED = "simulated"
    TABULATED = "tabulated"

    @property
    def negated(self) -> "Kind":
        """The kind of minus the value: a bound changes sides."""
        return _OPPOSITE.get(self, self)


_OPPOSITE = {Kind.UPPER_BOUND: Kind.LOWER_BOUND, Kind.LOWER_BOUND: Kind.UPPER_BOUND}


def least_sure(kinds: Iterable[Kind]) -> Kind:
    """The kind of a sum. Exact terms add no doubt, and two sorts of doubt leave an approximation.

    A simulation stays one beside a bound, as which it gives a rate that it never saw.

    >>> print(least_sure([Kind.EXACT, Kind.UPPER_BOUND]))
    upper-bound
    >>> print(least_sure([Kind.LOWER_BOUND, Kind.UPPER_BOUND]))
    approximation
    """
    doubts = set(kinds) - {Kind.EXACT}
    if Kind.SIMULATED in doubts:
        doubts -= _OPPOSITE.keys()
    return Kind.APPROXIMATION if len(doubts) > 1 else next(iter(doubts), Kind.EXACT)


@dataclass(frozen=True, eq=False)
class Result(AsNumber):
    """A value with its kind, its method and its uncertainty.

    A ``Decimal`` value carries only justified digits; an ``int`` or a ``Fraction`` is exact.
    ``low`` and ``high`` enclose a simulated value with 95% confidence, or give the likely range of
    an approximation.

    It equals a number that has its value, but another ``Result`` only if every field is the same.

    >>> Result(759) == 759, Result(759) == Result(759, Kind.UPPER_BOUND)
    (True, False)
    """

    value: Value
    kind: Kind = Kind.EXACT
    method: str = ""
    low: float | None = None
    high: float | None = None
    estimates_bound: bool = False
    """An approximation to a bound, which is neither near the truth nor sure to lie above it."""

    @classmethod
    def estimate(
        cls, value: float, low: float, high: float, method: str, kind: Kind = Kind.SIMULATED
    ) -> "Result":
        """A measured value, cut to the second digit of its interval's half-width.

        >>> str(Result.estimate(2.391234, 2.37, 2.41, "Monte Carlo"))
        '2.391'
        """
        half_width = (high - low) / 2
        digits = DEFAULT_DIGITS
        if value != 0 and 0 < half_width < math.inf:
            spare = math.floor(math.log10(abs(value))) - math.floor(math.log10(half_width))
            digits = min(max(spare + 2, 2), 12)
        return cls(round_to(float(value), digits), kind, method, float(low), float(high))

    def rounded(self, digits: int) -> "Result":
        """The same result with a decimal value cut to ``digits`` significant digits."""
        if not isinstance(self.value, Decimal):
            return self
        return replace(self, value=round_to(self.value, digits))

    @property
    def interval(self) -> tuple[float, float]:
        """``low`` and ``high``; without them, the value at both ends."""
        if self.low is None or self.high is None:
            return float(self), float(self)
        return self.low, self.high

    def interval_cells(self, name: str) -> dict[str, Decimal]:
        """The columns ``name_low`` and ``name_high``, if there is an interval."""
        if self.low is None or self.high is None:
            return {}
        shown = len(self.value.as_tuple().digits) if isinstance(self.value, Decimal) else 3
        ends = (("low", self.low, ROUND_FLOOR), ("high", self.high, ROUND_CEILING))
        return {
            f"{name}_{end}": context(shown, outwards).plus(Decimal(repr(value)))
            for end, value, outwards in ends
        }

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Result) else self._equals(other)

    __hash__ = AsNumber.__hash__

    def _mpmath_(self, precision: int, rounding: str) -> str:
        """Lets ``mpmath.mpf(result)`` keep every digit."""
        return str(self)

    def __str__(self) -> str:
        return format_decimal(self.value) if isinstance(self.value, Decimal) else str(self.value)


def difference(first: Result | None, second: Result | None, digits: int) -> Result | None:
    """``first - second``, to no finer a place than both have, and of the weaker kind."""
    if first is None or second is None:
        return None
    terms = Decimal(str(first)), Decimal(str(second))
    if not all(term.is_finite() for term in terms):
        return None
    exact = context(4 * MAX_DIGITS)
    place = Decimal(1).scaleb(max(map(last_place, terms)))
    value = context(digits).plus(exact.quantize(exact.subtract(*terms), place))
    if first.high is None and second.high is None:
        return Result(value, least_sure([first.kind, second.kind.negated]))
    (low, high), (least, most) = first.interval, second.interval
    estimated = any(x.high is not None and x.kind is Kind.APPROXIMATION for x in (first, second))
    kind = Kind.APPROXIMATION if estimated else Kind.SIMULATED
    return Result(value, kind, low=low - most, high=high - least)


def interval_words(level: Result) -> str:
    """That of a level in dB, or nothing. Only a count of errors gives a confidence."""
    if level.high is None:
        return ""
    name = "interval" if level.kind is Kind.APPROXIMATION else "95% interval"
    if level.high == math.inf:
        return f"{name} from {level.low:.2f} dB, with no upper end"
    return f"{name} {level.low:.2f} to {level.high:.2f} dB"
