"""Cyclic codes as Neuman and Lumb encode them, and orthogonal checks for any cyclic code.

Position 0 is sent first. A check is a word of the dual code, given by the positions of its ones.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from codegain.codes.base import Code, Symbols
from codegain.codes.polynomials import divide, remainder
from codegain.codes.threshold.orthogonal import (
    Check,
    Checks,
    mask_of,
    orthogonal_sets,
    short_sums,
    terms_of,
)

_DUAL_WORDS = 70_000
_CANDIDATES = 6_000


@dataclass(frozen=True)
class RecurrentCode:
    """A k-stage feedback register: each bit after the k-th is the sum of those ``lags`` before it.

    Equations (B1) and (B6) of Neuman and Lumb 1968. The greatest lag is k.

    >>> RecurrentCode(15, (1, 3, 7)).encode(np.array([[0, 0, 0, 0, 0, 0, 1]], np.uint8))
    array([[0, 0, 0, 0, 0, 0, 1, 1, 1, 0, 1, 0, 0, 0, 1]], dtype=uint8)
    """

    n: int
    lags: tuple[int, ...]
    symbol_bits = 1

    @property
    def k(self) -> int:
        return max(self.lags)

    def encode(self, messages: Symbols) -> Symbols:
        words = np.zeros((self.n, len(messages)), np.uint8)
        words[: self.k] = messages.T
        for position in range(self.k, self.n):
            words[position] = np.bitwise_xor.reduce(words[[position - lag for lag in self.lags]])
        return np.ascontiguousarray(words.T)


def position_name(position: int) -> str:
    """The report counts from 1."""
    return f"e{position + 1}"


def _generator_matrix(code: Code) -> Symbols:
    return code.encode(np.eye(code.k, dtype=np.uint8))


def false_checks(code: Code, checks: Sequence[Check]) -> list[str]:
    """Those of ``checks`` that some code word fails, in words; empty if all hold."""
    generator = _generator_matrix(code)
    return [
        f"A{number} is not a parity check of the code"
        for number, check in enumerate(checks, 1)
        if np.bitwise_xor.reduce(generator[:, list(check)], axis=1).any()
    ]


def shifts_onto_zero(check: Check, n: int) -> Checks:
    """The cyclic shifts of a check that hold position 0."""
    return tuple(tuple(sorted((term - first) % n for term in check)) for first in check)


def find_checks(code: Code) -> Checks:
    """The largest set orthogonal on position 0 that is found among a cyclic code's light checks."""
    n, k = code.n, code.k
    generator = _generator_matrix(code)
    rows = [mask_of([*np.flatnonzero(generator[:, j]).tolist(), j]) for j in range(k, n)]
    candidates: set[int] = set()
    for word in sorted(short_sums(rows, _DUAL_WORDS), key=int.bit_count):
        if len(candidates) > _CANDIDATES:
            break
        candidates.update((word | word << n) >> shift & (1 << n) - 1 for shift in terms_of(word))
    lightest = terms_of(
        min((mask_of(np.flatnonzero(row).tolist()) for row in generator), key=int.bit_count)
    )
    return orthogonal_sets(candidates, mask_of(shifts_onto_zero(lightest, n)[0]))[0]


def generator_from_check(check: Check, n: int) -> int:
    """The generator polynomial of the largest cyclic code that meets every shift of ``check``."""
    common, rest = 1 << n | 1, mask_of(check)
    while rest:
        common, rest = rest, remainder(common, rest)
    return divide(1 << n | 1, common)[0]


@cache
def difference_set(order: int) -> Check:
    """q + 1 residues modulo q^2 + q + 1 whose differences are all distinct, for q = 2, 4, 8...

    Doubling maps some translate of such a set onto itself, so it is a union of cycles of doubling.

    >>> difference_set(4)
    (3, 6, 7, 12, 14)
    """
    n = order * order + order + 1
    cycles = sorted(
        {tuple(sorted({x * pow(2, i, n) % n for i in range(3 * order)})) for x in range(n)}
    )

    def extend(chosen: Check, first: int) -> Iterator[Check]:
        differences = {(a - b) % n for a in chosen for b in chosen if a != b}
        if len(differences) < len(chosen) * (len(chosen) - 1):
            return
        if len(chosen) == order + 1:
            yield tuple(sorted(chosen))
        for index in range(first, len(cycles)):
            yield from extend(chosen + cycles[index], index + 1)

    return next(extend((), 0))
