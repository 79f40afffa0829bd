"""The keys of a ``conv:`` scheme."""

import re
from typing import get_args

from codegain.codes.convolutional.code import ConvolutionalCode, Events, Order, build_code
from codegain.codes.convolutional.encoder import Frame
from codegain.model.channel import QuantiserRule
from codegain.model.spec import Spec
from codegain.numerics.quantiser import Quantiser
from codegain.support.errors import InputError, quoted
from codegain.support.parsing import parse_integer

DEFAULT_LENGTH = 2048
MAX_LENGTH = 1 << 20
TAIL_BITING = "tail-biting"
_POLYNOMIAL = r"0[xX][0-9a-fA-F]+|(0[oO])?[0-7]+"
_QUANTISER = QuantiserRule("bits", "step", widest=16)


def parse_code(spec: Spec) -> ConvolutionalCode:
    """The generators, and the keys order, invert, puncture, schedule, events and feedback."""
    if not spec.values():
        raise InputError(f"conv needs its generators in octal, as in {spec.example}")
    rows = _typed_rows(spec)
    invert = spec.get("invert")
    schedule = _digit_rows(spec, "schedule", "[1-9]", "generator numbers, such as 12/23/34/41")
    return build_code(
        [[_generator(text, rows) for text in row] for row in rows],
        order=spec.choice("order", get_args(Order)),
        invert=[parse_integer("conv: invert", x, 1) - 1 for x in invert.split("/")]
        if invert
        else [],
        puncture=_digit_rows(spec, "puncture", "[01]", "0s and 1s, such as 110/101"),
        schedule=schedule and [[number - 1 for number in row] for row in schedule],
        events=spec.choice("events", get_args(Events)),
        feedback=_feedback(spec),
    )


def parse_frame(spec: Spec) -> Frame:
    """The code, and the keys length and termination."""
    code = parse_code(spec)
    length = spec.integer("length", default_length(code), 1, MAX_LENGTH)
    if length % code.inputs:
        raise InputError(
            f"conv: length must be a multiple of the {code.inputs} bits of a branch, got {length}"
        )
    return Frame(code, length, termination(spec) != "none")


def termination(spec: Spec) -> str:
    return spec.choice("termination", ("zero", "none", TAIL_BITING))


def default_length(code: ConvolutionalCode) -> int:
    return DEFAULT_LENGTH - DEFAULT_LENGTH % code.inputs


def parse_quantiser(spec: Spec) -> Quantiser | None:
    """The keys bits and step; None for unquantised input."""
    return _QUANTISER.parse(spec.get("bits"), spec.get("step"))


def binary_notes(spec: Spec) -> list[str]:
    """Generators of nothing but 0s and 1s are more often binary than octal."""
    rows = _typed_rows(spec)
    texts = [text for row in rows for text in row]
    if max(map(len, texts)) < 3 or not all(re.fullmatch("[01]+", text) for text in texts):
        return []
    meant = Spec.of("conv", _in_octal(rows, 2), **spec.keys).text
    return [f"The generators are read as octal. If they are binary, write {meant}."]


def _typed_rows(spec: Spec) -> list[list[str]]:
    return [[text.strip() for text in row.split(",")] for row in ",".join(spec.values()).split("/")]


def _in_octal(rows: list[list[str]], base: int) -> str:
    return "/".join(",".join(f"{abs(int(text, base)):o}" for text in row) for row in rows)


def _generator(text: str, rows: list[list[str]]) -> int:
    if re.fullmatch(_POLYNOMIAL, text):
        return int(text, 16 if "x" in text.lower() else 8)
    hint = ""
    texts = [each for row in rows for each in row]
    if all(re.fullmatch(r"-?[0-9]{1,20}", each) for each in texts):
        negated = [str(place) for place, each in enumerate(rows[0], 1) if each.startswith("-")]
        meant = Spec.of("conv", _in_octal(rows, 10), invert="/".join(negated) or None)
        hint = (
            f"; if the generators are decimal, write {meant.text}, and if they are GNU Radio's, "
            f"whose lowest bit taps the newest input, {meant.with_keys(order='lsb').text}"
        )
    elif all(re.fullmatch(r"0[bB][01]+", each) for each in texts):
        hint = f"; in octal these are conv:{_in_octal(rows, 2)}"
    raise InputError(f"conv: generator {quoted(text)} is not octal (digits 0 to 7){hint}")


def _feedback(spec: Spec) -> list[int]:
    text = spec.get("feedback")
    texts = [each.strip() for each in text.split("/")] if text else []
    if not all(re.fullmatch(_POLYNOMIAL, each) for each in texts):
        raise InputError(f"conv: feedback must be in octal, such as 13; got {quoted(text)}")
    return [_generator(each, []) for each in texts]


def _digit_rows(spec: Spec, key: str, digit: str, what: str) -> list[list[int]] | None:
    text = spec.get(key)
    if text is None:
        return None
    if not re.fullmatch(f"{digit}+(/{digit}+)*", text):
        raise InputError(f"conv: {key} must be rows of {what}; got {quoted(text)}")
    return [[int(each) for each in row] for row in text.split("/")]
