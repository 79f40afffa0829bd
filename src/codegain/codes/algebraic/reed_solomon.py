"""Reed-Solomon codes: the message first, the highest degree first."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from codegain.codes.fields import Field

if TYPE_CHECKING:
    from codegain.codes.algebraic.field_matrix import FieldMatrix
    from codegain.codes.base import Symbols


def dual_basis(field: Field, exponent: int) -> list[int]:
    """Each element x in the basis dual to 1, λ, λ², ... with λ = α^exponent.

    Its bits are Tr(x), Tr(λx), Tr(λ²x) ..., the most significant first.
    """
    return [
        sum(
            field.trace(field.multiply(x, field.power(exponent * i))) << field.m - 1 - i
            for i in range(field.m)
        )
        for x in range(field.size)
    ]


@dataclass(frozen=True)
class ReedSolomonCode:
    """The words of length n with the roots α^(root_step × j), for n - k values of j.

    j counts up from ``first_root``. An n below the field's order shortens the code.

    >>> ReedSolomonCode(Field(0xB), 7, 3).generator
    [1, 3, 1, 2, 3]
    """

    field: Field
    n: int
    k: int
    first_root: int = 1
    root_step: int = 1
    dual_exponent: int | None = None
    """Symbols are written in this ``dual_basis``; None for the powers of α."""

    @property
    def symbol_bits(self) -> int:
        return self.field.m

    @property
    def roots(self) -> list[int]:
        """The generator's roots, as powers of α."""
        js = range(self.first_root, self.first_root + self.n - self.k)
        return [self.root_step * j % self.field.order for j in js]

    @cached_property
    def generator(self) -> list[int]:
        return self.field.polynomial_with_roots(self.roots)

    @cached_property
    def to_symbol(self) -> Symbols:
        """The symbol that stands for each field element."""
        import numpy as np

        if self.dual_exponent is None:
            return np.arange(self.field.size, dtype=np.uint16)
        return np.array(dual_basis(self.field, self.dual_exponent), np.uint16)

    @cached_property
    def to_element(self) -> Symbols:
        return self.to_symbol.argsort().astype(self.to_symbol.dtype)

    def encode(self, messages: Symbols) -> Symbols:
        import numpy as np

        parity = self._parity(messages)
        return np.concatenate([messages.astype(parity.dtype, copy=False), parity], axis=1)

    @cached_property
    def _parity(self) -> FieldMatrix:
        """Row i is x^(n-1-i) modulo the generator."""
        import numpy as np

        from codegain.codes.algebraic.field_matrix import FieldMatrix

        taps = np.array(self.generator[1:], np.uint16)
        rows = np.empty((self.k, len(taps)), np.uint16)
        rows[-1] = taps
        for i in range(self.k - 1, 0, -1):
            rows[i - 1] = self.field.products(rows[i, 0], taps)
            rows[i - 1, :-1] ^= rows[i, 1:]
        return FieldMatrix(self.field, rows, read=self.to_element, write=self.to_symbol)
