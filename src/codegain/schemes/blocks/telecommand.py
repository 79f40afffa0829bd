"""The BCH code of CCSDS telecommand (CCSDS 231.0-B, section 3), as it is sent."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from codegain.model.spec import Spec
from codegain.schemes.blocks.bounded import BoundedDistance, chosen_radius
from codegain.schemes.blocks.cyclic import CyclicFacts
from codegain.support.errors import InputError

if TYPE_CHECKING:
    from codegain.codes.linear import LinearCode
    from codegain.decoders.base import Decoder
    from codegain.schemes.blocks.prediction import Prediction

GENERATOR = 0xC5
SENT_BITS, DATA_BITS = 64, 56
_COMPLEMENT = 0x7F


class TelecommandFacts(CyclicFacts):
    """``n`` is 63, the bits that the decoder reads. The filler bit only takes energy."""

    def __init__(self, name: str) -> None:
        super().__init__(name, SENT_BITS - 1, GENERATOR, "BCH code", distance=4)
        self.rate, self.block_bits = Fraction(DATA_BITS, SENT_BITS), (SENT_BITS, DATA_BITS)
        self.construction = (
            "The CCSDS telecommand code: 56 data bits, the 7 check bits of the (63,56) BCH code "
            "complemented, and a filler bit of 0, which the decoder does not read."
        )

    def binary_code(self) -> LinearCode:
        from codegain.codes.cyclic import OffsetCode

        return OffsetCode(self.n, GENERATOR, 0, _COMPLEMENT)


@dataclass(frozen=True, eq=False)
class TelecommandScheme(BoundedDistance):
    def decoder(self) -> Decoder:
        from codegain.decoders.filler import FillerDecoder

        return FillerDecoder(super().decoder())

    def predicted(self, weight: int) -> Prediction:
        """A pattern spares the filler bit, or has one error fewer in the other 63."""
        from codegain.schemes.blocks.prediction import Prediction

        read = super().predicted
        parts = [astuple(read(each)) for each in (weight, weight - 1) if 0 <= each <= self.code.n]
        return Prediction(*map(sum, zip(*parts, strict=True)))


def build_telecommand(spec: Spec) -> TelecommandScheme:
    """``t=1`` corrects one error, and ``t=0`` detects three."""
    if spec.values() and spec.integers("n", "k") not in ([63, 56], [64, 56]):
        raise InputError(f"{spec.family} has one size, 64,56; got {','.join(spec.values())}")
    code = TelecommandFacts(spec.text)
    return TelecommandScheme(spec, code, corrects=chosen_radius(spec, code))
