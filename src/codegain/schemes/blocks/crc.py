"""Cyclic redundancy checks, by polynomial or by name."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from codegain.codes.polynomials import degree
from codegain.model.parameters import Parameter
from codegain.model.spec import Spec
from codegain.schemes.blocks.crc_catalogue import CATALOGUE, OTHER_NAMES, CrcModel
from codegain.schemes.blocks.cyclic import CyclicFacts, parse_polynomial
from codegain.schemes.blocks.facts import BlockFacts
from codegain.support.errors import InputError, TooLargeError, quoted, unknown_name
from codegain.support.report import Row

if TYPE_CHECKING:
    from codegain.codes.linear import LinearCode

MAX_CRC_DEGREE = 64
MAX_MESSAGE_BITS = 1 << 17
_CHECK_TEXT = b"123456789"


class CrcFacts(CyclicFacts):
    def __init__(self, name: str, model: CrcModel, length: int) -> None:
        r = degree(model.generator)
        super().__init__(name, length + r, model.generator, f"code of a {r}-bit CRC")
        self.model = model
        if model.reflected:
            self.construction = (
                f"The ({self.n},{length}) code of a reflected {r}-bit CRC: message first, and "
                "then the CRC with its lowest byte first."
            )

    @property
    def notes(self) -> list[str]:
        return degree_notes(self.generator)

    def details(self) -> Row:
        model = self.model
        return {
            **super().details(),
            "koopman_notation": hex(self.generator >> 1),
            "catalogue_name": next((x for x, each in CATALOGUE.items() if each == model), None),
            "init": hex(model.initial),
            "reflect": int(model.reflected),
            "xorout": hex(model.final),
            "check": f"{check_value(model):0{-(-degree(self.generator) // 4)}x}",
        }

    def binary_code(self) -> LinearCode:
        from codegain.codes.cyclic import OffsetCode, ReflectedCode

        generator, initial, final, reflected = self.model
        if not (initial or final or reflected):
            return super().binary_code()
        return (ReflectedCode if reflected else OffsetCode)(self.n, generator, initial, final)


def check_value(model: CrcModel) -> int:
    """The CRC of the text 123456789, by which catalogues tell one from another."""
    r, register = degree(model.generator), model.initial
    order = -1 if model.reflected else 1
    for bit in "".join(f"{byte:08b}"[::order] for byte in _CHECK_TEXT):
        register = register << 1 ^ int(bit) << r
        if register >> r:
            register ^= model.generator
    return int(f"{register:0{r}b}"[::order], 2) ^ model.final


def degree_notes(generator: int) -> list[str]:
    """Catalogues leave the top bit out: 0x1021 for 0x11021."""
    r = degree(generator)
    if r % 8 == 0:
        return []
    octets = r + 8 - r % 8
    return [
        f"{generator:#x} is read with its top bit written, as a {r}-bit CRC. If it "
        f"was left out, the {octets}-bit one is {generator | 1 << octets:#x}."
    ]


@dataclass(frozen=True)
class CrcPolynomial(Parameter):
    def parse(self, value: object) -> int:
        return crc_model(self.name, value).generator

    def notes(self, value: int) -> list[str]:
        return degree_notes(value)


def build_crc(spec: Spec) -> BlockFacts:
    """The keys init, xorout and reflect take the place of a named CRC's own."""
    if len(spec.values()) != 1:
        raise InputError(
            f"crc takes one polynomial or name, as in {spec.example}; got {quoted(spec.text)}"
        )
    generator, initial, final, reflected = crc_model("crc: the polynomial", spec.values()[0])
    length = spec.integer("length", None, 1, MAX_MESSAGE_BITS)
    if length is None:
        raise InputError(f"crc needs length=, the data bits of a word, as in {spec.example}")
    ones = (1 << degree(generator)) - 1
    try:
        initial = spec.integer("init", initial, 0, ones)
        final = spec.integer("xorout", final, 0, ones)
    except InputError as error:
        raise InputError(". ".join([str(error), *degree_notes(generator)])) from None
    reflected = spec.flag("reflect", default=reflected)
    return CrcFacts(spec.text, CrcModel(generator, initial, final, reflected), length)


def crc_model(name: str, value: object) -> CrcModel:
    """A polynomial, or a name in any letter case and with any punctuation."""
    if isinstance(value, str) and (plain := _plain(value)).startswith(("crc", "ccsds")):
        names = {each: each for each in CATALOGUE} | OTHER_NAMES
        for each, meant in names.items():
            if _plain(each) == plain:
                return CATALOGUE[meant]
        if plain in ("crc16", "crc16ccitt", "crcccitt"):
            raise InputError(
                f"{quoted(value)} is used for several CRCs; give crc-16/ccitt-false (that of "
                "CCSDS), crc-16/xmodem, crc-16/kermit, crc-16/x-25, crc-16/arc or crc-16/modbus"
            )
        raise unknown_name("CRC", value.lower(), CATALOGUE)
    generator = parse_polynomial(name, value)
    if degree(generator) > MAX_CRC_DEGREE:
        raise TooLargeError(
            f"{name} may have degree {MAX_CRC_DEGREE}, got degree {degree(generator)}"
        )
    return CrcModel(generator)


def _plain(name: str) -> str:
    return re.sub(r"[-_/. ]", "", name.lower())
