"""The schemes ``rs`` and ``ccsds-rs``."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING

from codegain.codes.algebraic.reed_solomon import ReedSolomonCode
from codegain.codes.fields import MAX_DEGREE, MIN_DEGREE, Field
from codegain.model.spec import Spec
from codegain.schemes.algebraic.field_keys import describe_field, read_field
from codegain.schemes.blocks.bounded import BoundedDistance, chosen_radius
from codegain.schemes.blocks.facts import BlockFacts
from codegain.support.errors import InputError, TooLargeError
from codegain.support.report import Row

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

MAX_DEPTH = 256
MAX_DECODER_SIZE = 1 << 24
"""n × (n - k), which the codec's matrices grow with."""
_LONGEST_GENERATOR_SHOWN = 256

_CCSDS_FIELD = Field(0x187)
_CCSDS_MARKER_BITS = 32
_CCSDS_ROOT_STEP = 11
_CCSDS_DUAL_EXPONENT = 117
_CCSDS_FIRST_ROOTS = {32: 112, 16: 120}
"""By the number of check symbols. These centre the roots, so the generator is a palindrome."""


class ReedSolomonFacts(BlockFacts):
    """Error rates are those of one word; streams hold interleaved frames."""

    def __init__(self, name: str, code: ReedSolomonCode, depth: int) -> None:
        n, k, field = code.n, code.k, code.field
        root = "α^j" if code.root_step == 1 else f"α^({code.root_step}j)"
        changes = f", shortened by {field.order - n}" if n < field.order else ""
        if code.dual_exponent is not None:
            changes += ", in the dual basis"
        if depth > 1:
            changes += f", interleaved to depth {depth}"
        words = (
            f"The Reed-Solomon code over {describe_field(field)} with the roots {root} for "
            f"j = {code.first_root} to {code.first_root + n - k - 1}{changes}; message first, "
            "highest degree first."
        )
        super().__init__(name, n, k, words, symbol_bits=field.m, depth=depth, distance=n - k + 1)
        self.encoder = code

    @property
    def notes(self) -> Sequence[str]:
        code = self.encoder
        first_root = _CCSDS_FIRST_ROOTS.get(code.n - code.k)
        standard = (code.first_root, code.root_step) == (first_root, _CCSDS_ROOT_STEP)
        if code.field != _CCSDS_FIELD or first_root is None or standard:
            return ()
        return [
            f"This is CCSDS's field but not its code, which has first_root={first_root} and "
            f"root_step={_CCSDS_ROOT_STEP}: ccsds-rs:{code.n},{code.k}.",
        ]

    def details(self) -> Row:
        code = self.encoder
        shown = code.n - code.k <= _LONGEST_GENERATOR_SHOWN
        return {
            "field": hex(code.field.polynomial),
            "first_root": code.first_root,
            "root_step": code.root_step,
            "basis": "conventional" if code.dual_exponent is None else "dual",
            "interleave": self.depth,
            "generator": ", ".join(map(str, code.generator)) if shown else None,
        }


def algebraic(spec: Spec, code: ReedSolomonFacts) -> BoundedDistance:
    """``decoder=algebraic`` or ``detect``."""
    chosen = chosen_radius(spec, code)

    def build(_: object, radius: int) -> Decoder:
        from codegain.decoders.algebraic.reed_solomon import ReedSolomonDecoder

        if (size := code.n * (code.n - code.k)) > MAX_DECODER_SIZE:
            raise TooLargeError(
                f"a Reed-Solomon code can be run if n × (n - k) is at most {MAX_DECODER_SIZE:,}; "
                f"({code.n},{code.k}) has {size:,}"
            )
        return ReedSolomonDecoder(code.encoder, radius)

    if spec.decoder == "detect" or chosen == 0:
        return BoundedDistance(spec, code, build, corrects=0)
    how = f"Decoded by Berlekamp-Massey while 2 × errors + erasures ≤ {code.n - code.k}."
    if chosen:
        how += f" A word with more than t = {chosen} errors fails."
    return BoundedDistance(spec, code, build, how, corrects=chosen)


def build_rs(spec: Spec) -> ReedSolomonFacts:
    """``rs:n,k``, by default over the smallest field that is large enough."""
    n, k = spec.integers("n", "k", high=(1 << MAX_DEGREE) - 1)
    if k >= n:
        raise InputError(f"rs: k must be less than n, got {n},{k}")
    least_m = max(n.bit_length(), MIN_DEGREE)
    field = read_field(spec, least_m, least_m)
    if n > field.order:
        raise InputError(
            f"rs: n must be at most {field.order} over {describe_field(field)}, got {n}, "
            f"which needs m={least_m}"
        )
    first_root = spec.integer("first_root", 1, 0, field.order - 1)
    root_step = spec.integer("root_step", 1, 1, field.order - 1)
    if n > (period := field.order // gcd(root_step, field.order)):
        raise InputError(
            f"rs: root_step must give {n} distinct powers, as any step prime to {field.order} "
            f"does; got {root_step}, which gives {period}"
        )
    dual = spec.choice("basis", ("conventional", "dual")) == "dual"
    if dual and field != _CCSDS_FIELD:
        raise InputError(
            f"rs: basis=dual is CCSDS's, and needs field={_CCSDS_FIELD.polynomial:#x}; got "
            f"{field.polynomial:#x} (ccsds-rs sets every key of the standard)"
        )
    return _facts(spec, field, n, k, first_root, root_step, dual)


def build_ccsds_rs(spec: Spec) -> ReedSolomonFacts:
    """``ccsds-rs``, or ``ccsds-rs:n,k`` with 32 or 16 check symbols."""
    order = _CCSDS_FIELD.order
    n, k = spec.integers("n", "k", high=order) if spec.values() else (order, order - 32)
    if n - k not in _CCSDS_FIRST_ROOTS:
        raise InputError(
            f"ccsds-rs: n - k must be 32 or 16, as in ccsds-rs:255,223 or ccsds-rs:255,239; "
            f"got {n},{k}"
        )
    dual = spec.choice("basis", ("dual", "conventional")) == "dual"
    facts = _facts(spec, _CCSDS_FIELD, n, k, _CCSDS_FIRST_ROOTS[n - k], _CCSDS_ROOT_STEP, dual)
    facts.framing = Fraction(_CCSDS_MARKER_BITS, facts.depth * facts.encoder.k * _CCSDS_FIELD.m)
    return facts


def _facts(
    spec: Spec, field: Field, n: int, k: int, first_root: int, root_step: int, dual: bool
) -> ReedSolomonFacts:
    cut = spec.integer("shorten", 0, 0, k - 1)
    exponent = _CCSDS_DUAL_EXPONENT if dual else None
    code = ReedSolomonCode(field, n - cut, k - cut, first_root, root_step, exponent)
    return ReedSolomonFacts(spec.text, code, spec.integer("interleave", 1, 1, MAX_DEPTH))
