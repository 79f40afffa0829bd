"""Binary, narrow-sense, primitive BCH codes: the message first, the highest degree first."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property, reduce
from typing import TYPE_CHECKING

from codegain.codes.fields import Field, conjugates
from codegain.codes.polynomials import multiply

if TYPE_CHECKING:
    from codegain.codes.base import Symbols
    from codegain.codes.linear import LinearCode


@cache
def designed_radii(m: int) -> dict[int, int]:
    """Each dimension k that length 2^m - 1 allows, with the largest designed t that gives it.

    >>> designed_radii(4)
    {11: 1, 7: 2, 5: 3, 1: 7}
    """
    n = (1 << m) - 1
    roots: set[int] = set()
    radii = {}
    for t in range(1, n // 2 + 1):
        if 2 * t - 1 not in roots:
            roots.update(conjugates(2 * t - 1, n))
        radii[n - len(roots)] = t
    return radii


@dataclass(frozen=True)
class BchCode:
    """The binary words with the roots α, α², ... α^(2t).

    ``shortened`` leading message bits are left out; ``extended`` appends an overall parity bit.
    """

    field: Field
    t: int
    shortened: int = 0
    extended: bool = False

    @cached_property
    def generator(self) -> int:
        """Bit i is the coefficient of x^i."""
        leaders = {min(conjugates(j, self.field.order)) for j in range(1, 2 * self.t, 2)}
        return reduce(multiply, map(self.field.minimal_polynomial, leaders))

    @property
    def cyclic_length(self) -> int:
        """The length without the overall parity bit."""
        return self.field.order - self.shortened

    @property
    def n(self) -> int:
        return self.cyclic_length + self.extended

    @property
    def k(self) -> int:
        return self.cyclic_length - (self.generator.bit_length() - 1)

    @property
    def symbol_bits(self) -> int:
        return 1

    @cached_property
    def linear(self) -> LinearCode:
        from codegain.codes.cyclic import CyclicCode

        code = CyclicCode(self.cyclic_length, self.generator)
        return code.extended() if self.extended else code

    def encode(self, messages: Symbols) -> Symbols:
        return self.linear.encode(messages)
