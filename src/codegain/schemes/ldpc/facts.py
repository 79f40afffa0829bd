"""What is known of an LDPC code before its graph is built."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from codegain.schemes.blocks.facts import BlockFacts
from codegain.support.errors import TooLargeError

if TYPE_CHECKING:
    from codegain.codes.ldpc.code import LdpcCode
    from codegain.codes.linear import LinearCode

MAX_DENSE_LENGTH = 4096
"""The longest code that is also offered as a dense matrix."""


class LdpcFacts(BlockFacts):
    """``iterations`` and ``scale`` are its decoders' defaults. ``standard`` names its curves."""

    def __init__(
        self,
        name: str,
        n: int,
        k: int,
        construction: str,
        build: Callable[[], LdpcCode],
        *,
        iterations: int = 50,
        scale: str = "0.8",
        standard: str | None = None,
        marker_bits: int = 0,
        systematic: bool = True,
        remarks: Sequence[str] = (),
    ) -> None:
        super().__init__(name, n, k, construction, systematic=systematic)
        self.framing = Fraction(marker_bits, k)
        self.iterations, self.scale, self.standard = iterations, scale, standard
        self._build, self._remarks = build, remarks

    @cached_property
    def sparse(self) -> LdpcCode:
        return self._build()

    @property
    def notes(self) -> Sequence[str]:
        return self._remarks

    def binary_code(self) -> LinearCode:
        if self.n > MAX_DENSE_LENGTH:
            raise TooLargeError(
                f"{self.name} has {self.n:,} bits, and past {MAX_DENSE_LENGTH:,} only "
                "decoder=sum-product and min-sum can be run"
            )
        return self.sparse.linear
