"""The operations that a formula may use, on floats, on balls and on symbols.

A formula is a plain function of an arithmetic and keyword arguments. It passes each real
argument through ``ar.number`` and then uses Python's operators and the methods below::

    def bit_error(ar, *, ebn0):
        return ar.q(ar.sqrt(2 * ar.number(ebn0)))

``BALLS`` gives proved digits (see ``numerics.proof``), ``FLOATS`` a whole curve at once, and
``SYMBOLS`` the equation itself. Each imports its library on first use.
"""

import importlib
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

Number = Any
"""A NumPy array, an Arb ball or a SymPy expression; as an argument also an int or a Fraction."""


class Arithmetic(ABC):
    """One number system."""

    @abstractmethod
    def number(self, value: Number) -> Number:
        """``value`` in this system; one that is in it already is returned as it is."""

    @property
    @abstractmethod
    def pi(self) -> Number: ...

    @abstractmethod
    def _apply(self, function: str, *arguments: Number) -> Number:
        """Call the library's version of the method named ``function``."""

    def exp(self, x: Number) -> Number:
        return self._apply("exp", x)

    def expm1(self, x: Number) -> Number:
        return self._apply("expm1", x)

    def log(self, x: Number) -> Number:
        return self._apply("log", x)

    def log1p(self, x: Number) -> Number:
        return self._apply("log1p", x)

    def log2(self, x: Number) -> Number:
        return self.log(x) / self.log(2)

    def log10(self, x: Number) -> Number:
        return self.log(x) / self.log(10)

    def sqrt(self, x: Number) -> Number:
        return self._apply("sqrt", x)

    def sin(self, x: Number) -> Number:
        return self._apply("sin", x)

    def cos(self, x: Number) -> Number:
        return self._apply("cos", x)

    def erf(self, x: Number) -> Number:
        return self._apply("erf", x)

    def erfc(self, x: Number) -> Number:
        return self._apply("erfc", x)

    def bessel_j(self, order: int, x: Number) -> Number:
        return self._apply("bessel_j", order, x)

    def minimum(self, x: Number, y: Number) -> Number:
        return self._apply("minimum", x, y)

    def maximum(self, x: Number, y: Number) -> Number:
        return self._apply("maximum", x, y)

    def q(self, x: Number) -> Number:
        """The Gaussian tail, P(N(0, 1) > x)."""
        return self.erfc(self.number(x) / self.sqrt(2)) / 2

    def total(self, terms: Iterable[Number]) -> Number:
        return sum(terms, self.number(0))


class Floats(Arithmetic):
    """NumPy doubles: a curve at a time, and zero below 1e-308."""

    _SPECIAL = {"erf": "erf", "erfc": "erfc", "bessel_j": "jv"}

    def number(self, value: Number) -> Number:
        import numpy

        return numpy.asarray(value, dtype=float)[()]

    @property
    def pi(self) -> Number:
        return math.pi

    def log(self, x: Number) -> Number:
        if isinstance(x, int | Fraction) and x > 0 and not 1e-300 < x < 1e300:
            return self.number(math.log(x.numerator) - math.log(x.denominator))
        return super().log(x)

    def _apply(self, function: str, *arguments: Number) -> Number:
        library = importlib.import_module("scipy.special" if function in self._SPECIAL else "numpy")
        return getattr(library, self._SPECIAL.get(function, function))(*map(self.number, arguments))


class Balls(Arithmetic):
    """Arb's midpoint-radius intervals, at the precision that ``numerics.proof`` has set."""

    _METHODS = {"minimum": "min", "maximum": "max"}

    @cached_property
    def _flint(self) -> Any:
        return importlib.import_module("flint")

    def number(self, value: Number) -> Number:
        flint = self._flint
        if isinstance(value, flint.arb | flint.acb):
            return value
        if isinstance(value, Fraction):
            return flint.arb(flint.fmpq(value.numerator, value.denominator))
        return flint.arb(str(value) if isinstance(value, Decimal) else value)

    @property
    def pi(self) -> Number:
        return self._flint.arb.pi()

    def bessel_j(self, order: int, x: Number) -> Number:
        return self.number(x).bessel_j(order)

    def _apply(self, function: str, *arguments: Number) -> Number:
        first, *rest = map(self.number, arguments)
        return getattr(first, self._METHODS.get(function, function))(*rest)


class Symbols(Arithmetic):
    """SymPy expressions, to print a formula and to prove identities."""

    _NAMES = {"bessel_j": "besselj", "minimum": "Min", "maximum": "Max"}

    @cached_property
    def _sympy(self) -> Any:
        return importlib.import_module("sympy")

    def symbol(self, name: str) -> Number:
        """A positive real unknown."""
        return self._sympy.Symbol(name, positive=True)

    def number(self, value: Number) -> Number:
        return self._sympy.sympify(value, strict=True)

    @property
    def pi(self) -> Number:
        return self._sympy.pi

    def expm1(self, x: Number) -> Number:
        return self.exp(x) - 1

    def log1p(self, x: Number) -> Number:
        return self.log(1 + self.number(x))

    def _apply(self, function: str, *arguments: Number) -> Number:
        call = getattr(self._sympy, self._NAMES.get(function, function))
        return call(*map(self.number, arguments))


FLOATS = Floats()
BALLS = Balls()
SYMBOLS = Symbols()


def exceeds(ar: Arithmetic, value: Number, limit: Number) -> bool:
    """Whether a value surely lies past a formula's range; of an array, whether any does."""
    if ar is SYMBOLS:
        return False
    beyond = ar.number(value) > ar.number(limit)
    return bool(beyond.any() if hasattr(beyond, "any") else beyond)
