"""A CCSDS turbo code, before it has a decoder."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from codegain.codes.turbo.ccsds import LENGTHS, PATTERNS
from codegain.codes.turbo.component import MEMORY, STATES
from codegain.model.facts import CodeFacts
from codegain.model.spec import Spec
from codegain.support.errors import InputError, quoted

if TYPE_CHECKING:
    from codegain.codes.turbo.code import TurboCode

_MARKER_BITS = 32
"""The sync marker has this many bits, divided by the rate (CCSDS 131.0-B, section 9)."""


class TurboFacts(CodeFacts):
    """The rate is the nominal one. The tail and the marker count as framing."""

    def __init__(self, spec: Spec) -> None:
        (self.k,) = spec.integers("k")
        rate = spec.number("rate")
        rate = Fraction(1, 2) if rate is None else rate
        if self.k not in LENGTHS or rate not in PATTERNS:
            lengths, rates = (" or ".join(map(str, each)) for each in (LENGTHS, PATTERNS))
            raise InputError(
                f"{spec.family} takes k = {lengths} with rate={rates}, got {quoted(spec.text)}"
            )
        self.n = int((self.k + MEMORY) / rate)
        framing = (MEMORY + _MARKER_BITS) / rate / self.k
        super().__init__(spec.text, rate, (self.n, self.k), framing=framing)

    @property
    def standard(self) -> str:
        """Its name in full."""
        return f"ccsds-turbo:{self.k},rate={self.rate}"

    @property
    def construction(self) -> str:
        return (
            f"The CCSDS turbo code of rate {self.rate} on frames of {self.k} information bits: two "
            f"{STATES}-state recursive encoders, each with a tail of {MEMORY} steps."
        )

    @property
    def turbo(self) -> TurboCode:
        """The encoder."""
        from codegain.codes.turbo.code import ccsds_turbo

        return ccsds_turbo(self.k, self.rate)
