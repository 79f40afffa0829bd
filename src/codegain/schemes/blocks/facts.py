"""What theory says of a linear block code, binary or over GF(2^m)."""

from __future__ import annotations

from fractions import Fraction
from math import comb
from typing import TYPE_CHECKING

from codegain.model.facts import CodeFacts
from codegain.model.spec import Spec
from codegain.schemes.blocks.census import Census, Filed, checked
from codegain.support.errors import InputError, TooLargeError, located
from codegain.support.report import Row

if TYPE_CHECKING:
    from codegain.codes.linear import LinearCode

MAX_FILED_LENGTH = 4096


class BlockFacts(CodeFacts):
    """An (n, k) code. A family adds ``binary_code``, or a closed form for the weights.

    ``construction`` is a sentence on the code and its conventions. ``distance`` is the true
    minimum distance where theory gives it, and ``designed_distance`` a lower bound. ``uniform``
    says that all positions are alike, as in a cyclic code but not a shortened one; ``even`` that
    every weight is; ``systematic`` that the message's symbols are among those sent.
    """

    block_bits: tuple[int, int]
    binomial_weights = False
    """Whether a test shows that, for this family, unknown weights may be taken as binomial."""
    check_sets = 1
    """How many disjoint sets of n - k positions are known to fix every syndrome."""
    filed: Filed | None = None

    def __init__(
        self,
        name: str,
        n: int,
        k: int,
        construction: str,
        *,
        symbol_bits: int = 1,
        depth: int = 1,
        distance: int | None = None,
        designed_distance: int | None = None,
        uniform: bool = False,
        even: bool = False,
        systematic: bool = True,
    ) -> None:
        bits = n * symbol_bits, k * symbol_bits
        super().__init__(name, Fraction(k, n), bits, symbol_bits, depth)
        self.n, self.k, self.q, self.construction = n, k, 1 << symbol_bits, construction
        self.uniform, self.even, self.systematic = uniform, even, systematic
        self.mds = n - k + 1 in (distance, designed_distance)
        self.distance = n - k + 1 if self.mds else distance
        self.designed_distance = designed_distance

    def binary_code(self) -> LinearCode | None:
        """The code, for its weights to be enumerated and for the general decoders."""
        return None

    def read_keys(self, spec: Spec) -> None:
        """The key ``weights``, for a binary code."""
        if self.symbol_bits > 1 or (path := spec.get("weights")) is None:
            return
        from codegain.readers.weight_table import read_weights

        if self.n > MAX_FILED_LENGTH:
            raise TooLargeError(f"weights= takes n up to {MAX_FILED_LENGTH}, got {self.n}")
        if (code := self.binary_code()) is None:
            raise InputError(f"{spec.family} has no generator matrix to check weights= against")
        counts = read_weights(spec.depend_on(path))
        with located(path):
            self.filed = Filed(path, *checked(counts, code), last=max(counts))
        least = self.filed.distance
        if least < self.distance_bound() or self.distance not in (None, least):
            raise InputError(f"{path} starts at weight {least}, but {self.known_distance}")

    def census(self) -> Census | None:
        """The family's own way to the weights, where it has one."""
        return None

    def closed_form_weights(self) -> dict[int, int] | None:
        return None

    def closed_form_dual_weights(self) -> dict[int, int] | None:
        return None

    def lightest_weights(self) -> dict[int, int]:
        """The few counts that theory gives, zeros included, where the rest are unknown."""
        return {}

    def distance_bound(self) -> int:
        """What is known of the distance without the weights."""
        return self.distance or self.designed_distance or 1

    def details(self) -> Row:
        """Further columns of ``code``."""
        return {}

    @property
    def known_distance(self) -> str:
        """``distance_bound``, in words."""
        if self.distance is not None:
            return f"the minimum distance is {self.distance}"
        if self.designed_distance is not None:
            return f"the designed distance, a lower bound, is {self.designed_distance}"
        return f"the minimum distance is at least {self.distance_bound()}"

    def patterns(self, weight: int) -> int:
        """How many error patterns have this weight."""
        return int(comb(self.n, weight) * (self.q - 1) ** weight)
