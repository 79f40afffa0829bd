"""The finite fields GF(2^m). An element is an integer whose bit i is its coefficient of α^i."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, reduce
from operator import xor
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

MIN_DEGREE = 2
MAX_DEGREE = 16

_DEFAULT_POLYNOMIALS = (
    *(0x7, 0xB, 0x13, 0x25, 0x43, 0x89, 0x11D, 0x211),
    *(0x409, 0x805, 0x1053, 0x201B, 0x4443, 0x8003, 0x1100B),
)


def default_polynomial(m: int) -> int:
    """The primitive polynomial that MATLAB uses for GF(2^m), top bit written."""
    return _DEFAULT_POLYNOMIALS[m - MIN_DEGREE]


def _powers_of_x(polynomial: int) -> list[int]:
    """1, x, x^2, ... modulo a polynomial with a constant term, until they repeat."""
    top = 1 << polynomial.bit_length() - 1
    powers, element = [1], 2
    while element != 1:
        powers.append(element)
        element <<= 1
        if element & top:
            element ^= polynomial
    return powers


def is_primitive(polynomial: int) -> bool:
    """Whether x generates every non-zero element modulo a polynomial of degree 2 or more.

    >>> is_primitive(0x11D), is_primitive(0x11B)
    (True, False)
    """
    if polynomial % 2 == 0 or polynomial.bit_count() % 2 == 0:
        return False
    return len(_powers_of_x(polynomial)) == (1 << polynomial.bit_length() - 1) - 1


def conjugates(exponent: int, order: int) -> list[int]:
    """The cyclotomic coset of an exponent: itself, doubled again and again modulo ``order``."""
    coset = [exponent % order]
    while (following := 2 * coset[-1] % order) != coset[0]:
        coset.append(following)
    return coset


@dataclass(frozen=True)
class Field:
    """GF(2^m) built on a root α of a primitive polynomial.

    >>> field = Field(0x13)
    >>> field.power(4), field.multiply(3, 7), hex(field.minimal_polynomial(3))
    (3, 9, '0x1f')
    """

    polynomial: int

    @property
    def m(self) -> int:
        return self.polynomial.bit_length() - 1

    @property
    def size(self) -> int:
        return 1 << self.m

    @property
    def order(self) -> int:
        """The number of non-zero elements."""
        return self.size - 1

    @property
    def exp(self) -> tuple[int, ...]:
        """α^i for i below ``order``."""
        return _tables(self.polynomial)[0]

    @property
    def log(self) -> tuple[int, ...]:
        """The inverse of ``exp``. Zero gets 2 × ``order``; see ``arrays``."""
        return _tables(self.polynomial)[1]

    @property
    def arrays(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """``exp`` and ``log`` such that exp[log[a] + log[b]] = ab, even if a or b is zero."""
        return _arrays(self.polynomial)

    def power(self, exponent: int) -> int:
        """α to any whole power."""
        return self.exp[exponent % self.order]

    def multiply(self, a: int, b: int) -> int:
        return self.power(self.log[a] + self.log[b]) if a and b else 0

    def divide(self, a: int, b: int) -> int:
        if b == 0:
            raise ZeroDivisionError("division by the zero of a finite field")
        return self.power(self.log[a] - self.log[b]) if a else 0

    def products(self, a: NDArray[Any] | int, b: NDArray[Any] | int) -> NDArray[Any]:
        """``multiply`` on arrays, which broadcast."""
        exp, log = self.arrays
        product: NDArray[Any] = exp.take(log.take(a) + log.take(b))
        return product

    def trace(self, a: int) -> int:
        """a + a^2 + a^4 + ... + a^(2^(m-1)), which is 0 or 1."""
        return reduce(xor, (self.power(self.log[a] << i) for i in range(self.m))) if a else 0

    def polynomial_with_roots(self, exponents: list[int]) -> list[int]:
        """The product of (x + α^e) over the exponents, highest degree first."""
        exp, log, order = self.exp, self.log, self.order
        product = [1]
        for exponent in exponents:
            scaled = [exp[(log[term] + exponent) % order] if term else 0 for term in product]
            product = [a ^ b for a, b in zip([*product, 0], [0, *scaled], strict=True)]
        return product

    def minimal_polynomial(self, exponent: int) -> int:
        """The least binary polynomial with α^exponent as a root; bit i is its term in x^i."""
        terms = self.polynomial_with_roots(conjugates(exponent, self.order))
        return reduce(lambda high, term: high << 1 | term, terms)

    def evaluate(self, binary_polynomial: int, exponent: int) -> int:
        """A binary polynomial's value at α^exponent."""
        degrees = range(binary_polynomial.bit_length())
        terms = (self.power(exponent * i) for i in degrees if binary_polynomial >> i & 1)
        return reduce(xor, terms, 0)


@cache
def _tables(polynomial: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    if not is_primitive(polynomial):
        raise ValueError(f"{polynomial:#x} is not primitive")
    exp = _powers_of_x(polynomial)
    log = [2 * len(exp)] * (len(exp) + 1)
    for exponent, element in enumerate(exp):
        log[element] = exponent
    return tuple(exp), tuple(log)


@cache
def _arrays(polynomial: int) -> tuple[NDArray[Any], NDArray[Any]]:
    import numpy as np

    exp, log = _tables(polynomial)
    padded = exp + exp + (0,) * (2 * len(exp) + 1)
    return np.array(padded, np.uint16), np.array(log, np.uint32)
