"""What lets a ``Result`` stand where Python or NumPy expects a number."""

import math
import numbers
import operator
import re
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from codegain.support.digits import MAX_DIGITS, round_to

Value = bool | int | Fraction | Decimal | str


def as_double(value: Any) -> float:
    """The nearest double, which is zero or infinite past the range of doubles."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _same_double(value: Value) -> float | None:
    """The double whose shortest text is this decimal, if there is one."""
    if isinstance(value, Decimal) and Decimal(repr(double := float(value))) == value:
        return double
    return None


def _comparison(holds: Callable[[Any, Any], bool]) -> Callable[["AsNumber", Any], bool]:
    def compare(self: "AsNumber", other: Any) -> Any:
        if isinstance(other, AsNumber):
            other = other.value
        if isinstance(other, float) and isinstance(self.value, Decimal):
            if math.isnan(other):
                return False
            other = Decimal(repr(float(other)))
        return holds(self.value, other) if isinstance(other, Value | float) else NotImplemented

    return compare


def _arithmetic(
    apply: Callable[[Any, Any], Any], *, reflected: bool = False
) -> Callable[["AsNumber", Any], float]:
    def operate(self: "AsNumber", other: Any) -> Any:
        if isinstance(other, AsNumber):
            other = other._double
        elif isinstance(other, Decimal):
            other = float(other)
        elif not isinstance(other, int | float | Fraction | complex):
            return NotImplemented  # An array, or a number of mpmath's, which keeps every digit.
        return apply(other, self._double) if reflected else apply(self._double, other)

    return operate


class AsNumber:
    """Compares and formats by ``value``, with all its digits. Arithmetic gives plain floats.

    It is true even if zero, so that ``if cell`` tells a known value from None.
    """

    value: Value
    imag = 0

    @property
    def real(self) -> Self:
        return self

    @property
    def _double(self) -> float:
        return float(self._number)

    @property
    def _number(self) -> int | Fraction | Decimal:
        if isinstance(self.value, str):
            raise TypeError(f"this result is the text {self.value!r}, and no number")
        return self.value

    _equals = _comparison(operator.eq)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __hash__(self) -> int:
        return hash(_same_double(self.value) or self.value)

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(operator.sub, reflected=True)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(operator.truediv, reflected=True)
    __floordiv__ = _arithmetic(operator.floordiv)
    __rfloordiv__ = _arithmetic(operator.floordiv, reflected=True)
    __mod__ = _arithmetic(operator.mod)
    __rmod__ = _arithmetic(operator.mod, reflected=True)
    __pow__ = _arithmetic(operator.pow)
    __rpow__ = _arithmetic(operator.pow, reflected=True)

    def __neg__(self) -> float:
        return -self._double

    def __pos__(self) -> float:
        return self._double

    def __abs__(self) -> float:
        return abs(self._double)

    def __float__(self) -> float:
        return float(self.value)

    def __int__(self) -> int:
        return int(self._number)

    __trunc__ = __int__

    def __floor__(self) -> int:
        return math.floor(self._number)

    def __ceil__(self) -> int:
        return math.ceil(self._number)

    def __round__(self, places: int | None = None) -> int | float:
        if places is None:
            return round(self._number)
        return round(self.value if isinstance(self.value, int) else self._double, places)

    def __format__(self, spec: str) -> str:
        """As a float would be written, unless a double would lose what is asked for."""
        value = self.value
        if not spec or isinstance(value, str):
            return format(str(self), spec)
        if isinstance(value, int) and (abs(value) < 2**53 or spec[-1] not in "eEfFgG%"):
            return format(value, spec)
        decimal = value if isinstance(value, Decimal) else round_to(Fraction(value), MAX_DIGITS)
        asked = re.search(r"\.(\d+)", spec)
        few = asked is None or int(asked[1]) < sys.float_info.dig
        within = sys.float_info.min < abs(float(decimal)) < 2**53
        as_float = few and (within or _same_double(decimal) is not None)
        return format(float(decimal) if as_float else decimal, spec)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy as np

        value = self.value
        whole = isinstance(value, int) and abs(value) < 2**63
        return np.array(value if whole or isinstance(value, str) else as_double(value), dtype)


numbers.Real.register(AsNumber)
