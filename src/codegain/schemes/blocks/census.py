"""Weights that come from elsewhere than the enumeration of a code: a file, or its family."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import comb
from typing import TYPE_CHECKING

from codegain.formulas.weight_enumerators import macwilliams
from codegain.support.errors import InputError

if TYPE_CHECKING:
    from codegain.codes.linear import LinearCode

Distribution = dict[int, int]


@dataclass(frozen=True)
class Census:
    """A way to a binary code's whole weight distribution."""

    how: str
    """A sentence."""
    weights: Callable[[], Distribution]
    cost: int = 0
    """As a number of words to enumerate. With none, the counts are taken on trust."""
    information: Callable[[], Distribution] | None = None
    """The ones in the messages of all words of each weight."""


@dataclass(frozen=True)
class Filed:
    """The counts of a user's file: the ``whole`` distribution, or those up to weight ``last``."""

    path: str
    counts: Distribution
    whole: bool
    last: int

    @property
    def distance(self) -> int:
        return min(weight for weight in self.counts if weight)

    @property
    def how(self) -> str:
        if self.whole:
            return (
                f"The weights are those of {self.path}. They satisfy MacWilliams' identity, but "
                "were not counted here."
            )
        return (
            f"{self.path} stops at weight {self.last}. Its distance is taken on trust, and a bound "
            "on an error rate needs every weight."
        )

    def compare(self, counted: Distribution) -> None:
        """Refuse a file that differs from the weights that are known."""
        for weight in range(self.last + 1):
            if (given := self.counts.get(weight, 0)) != (true := counted.get(weight, 0)):
                raise InputError(
                    f"{self.path}: this code has {true:,} words of weight {weight}, got {given:,}"
                )


def checked(counts: Distribution, code: LinearCode) -> tuple[Distribution, bool]:
    """The non-zero counts, and whether they are all; or else the rule that they break.

    The mean weight of a code is half the number of positions that are not always zero. So a list
    that stops short of that is the start of a distribution, and any other must be whole.
    """
    n, k, rows = code.n, code.k, code.generator_matrix
    if counts.get(0, 1) != 1:
        raise InputError(f"a code has one word of weight 0, got {counts[0]}")
    even = not (rows.sum(axis=1) % 2).any()
    for weight, count in counts.items():
        if count > comb(n, weight):
            raise InputError(f"{n} bits have only {comb(n, weight):,} patterns of weight {weight}")
        if count and even and weight % 2:
            raise InputError(f"every word of this code has an even weight, got weight {weight}")
    found, last = {0: 1} | {w: a for w, a in sorted(counts.items()) if a}, max(counts)
    total = sum(found.values())
    whole = total >= 1 << k or 2 * last >= rows.any(axis=0).sum()
    if whole and total != 1 << k:
        raise InputError(
            f"the counts must add up to 2^{k} = {1 << k:,}, got {total:,}; give every digit, or "
            "else only the lightest weights"
        )
    if len(found) == 1:
        raise InputError("it must count some words of a weight above 0")
    for weight in map(int, rows.sum(axis=1)):
        if weight not in found and (whole or weight <= last):
            raise InputError(f"this code has a word of weight {weight}, but the file has none")
    if whole:
        _check_dual(found, code)
    return found, bool(whole)


def _check_dual(weights: Distribution, code: LinearCode) -> None:
    try:
        dual = macwilliams(weights, code.n)
    except ArithmeticError:
        raise InputError(
            f"no linear code of length {code.n} has these weights: by MacWilliams' identity, the "
            "counts of its dual would not all be whole numbers of at least 0"
        ) from None
    for weight in map(int, code.check_matrix.sum(axis=1)):
        if weight not in dual:
            raise InputError(
                f"this code has a parity check of weight {weight}, but by MacWilliams' identity a "
                "code with these weights has none"
            )
