"""The scheme ``ghamming``."""

from __future__ import annotations

from typing import TYPE_CHECKING

from codegain.codes.fields import MAX_DEGREE, Field
from codegain.model.spec import Spec
from codegain.schemes.algebraic.field_keys import describe_field, read_field
from codegain.schemes.blocks.bounded import BoundedDistance, chosen_radius
from codegain.schemes.blocks.facts import BlockFacts
from codegain.support.errors import InputError, TooLargeError
from codegain.support.report import Row

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

MAX_SERIAL_BITS = 4096
_REPORTS_DEGREE = 6


class GeneralizedHammingFacts(BlockFacts):
    def __init__(self, name: str, field: Field, n: int) -> None:
        construction = (
            f"Dorsch and Miller's generalized Hamming code over {describe_field(field)}, "
            f"sent from a{n} down to the check elements a2 and a1."
        )
        super().__init__(name, n, n - 2, construction, symbol_bits=field.m, distance=3)
        self.field = field

    def details(self) -> Row:
        return {"field": hex(self.field.polynomial)}


def _algebraic(code: GeneralizedHammingFacts, radius: int) -> Decoder:
    from codegain.codes.algebraic.generalized_hamming import GeneralizedHammingCode
    from codegain.decoders.algebraic.generalized_hamming import GeneralizedHammingDecoder

    return GeneralizedHammingDecoder(GeneralizedHammingCode(code.field, code.n), correct=radius > 0)


def _serial(code: GeneralizedHammingFacts, _: int) -> Decoder:
    from codegain.codes.algebraic.shift_registers import SerialEncoder
    from codegain.decoders.algebraic.shift_registers import SerialDecoder

    if (bits := code.block_bits[0]) > MAX_SERIAL_BITS:
        raise TooLargeError(
            f"decoder=serial clocks words of at most {MAX_SERIAL_BITS:,} bits, got {bits:,}"
        )
    return SerialDecoder(SerialEncoder(code.field.polynomial, code.n))


def bounded(spec: Spec, code: GeneralizedHammingFacts) -> BoundedDistance:
    """``decoder=correct``, ``detect`` or ``serial``. With ``t=0`` each is the detector."""
    if chosen_radius(spec, code) == 0 or spec.decoder == "detect":
        return BoundedDistance(spec, code, _algebraic, corrects=0)
    if spec.decoder == "serial":
        how = "One wrong element is corrected, by the report's shift registers."
        return BoundedDistance(spec, code, _serial, how)
    return BoundedDistance(spec, code, _algebraic, "One wrong element is corrected.")


DECODERS = dict.fromkeys(("correct", "detect", "serial"), bounded)


def build_ghamming(spec: Spec) -> GeneralizedHammingFacts:
    n, k = spec.integers("n", "k", high=(1 << MAX_DEGREE) + 1)
    field = read_field(spec, _REPORTS_DEGREE)
    if k != n - 2:
        other = f"; for other sizes take rs:{n},{k},m={field.m}" if k < n <= field.order else ""
        raise InputError(f"ghamming: k must be n - 2, got {n},{k}{other}")
    if n > field.size + 1:
        raise InputError(
            f"ghamming: n must be at most 2^m + 1, which is {field.size + 1} for m={field.m}; "
            f"got {n}, which needs m={(n - 2).bit_length()}"
        )
    return GeneralizedHammingFacts(spec.text, field, n)
