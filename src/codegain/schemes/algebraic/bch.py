"""The schemes ``bch`` and ``ebch``."""

from __future__ import annotations

from functools import partial
from math import comb
from typing import TYPE_CHECKING

from codegain.codes.algebraic.bch import BchCode, designed_radii
from codegain.codes.fields import MAX_DEGREE
from codegain.model.spec import Spec
from codegain.schemes.algebraic.field_keys import describe_field, field_of_degree
from codegain.schemes.blocks.bounded import BoundedDistance, chosen_radius, stopping_at
from codegain.schemes.blocks.census import Census
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.tabulated.bch_weights import published_bch_weights
from codegain.support.errors import InputError, TooLargeError
from codegain.support.report import Row

if TYPE_CHECKING:
    from codegain.codes.linear import LinearCode
    from codegain.decoders.base import Decoder

MAX_DECODER_SIZE = 1 << 21
"""n × t, which the decoder's tables grow with."""
_LEAST_DEGREE = 3
_LEAST_PUBLISHED = 40
"""With a smaller dimension, the code or its dual is enumerated."""
_DVB_S2_DEGREES = {168: 14, 128: 16, 160: 16, 192: 16}
"""The degree of the field, by the number of check bits (ETSI EN 302 307-1)."""
_DVB_S2_GROUP = 360


class BchFacts(BlockFacts):
    binomial_weights = True

    def __init__(self, name: str, code: BchCode, k: int) -> None:
        changes = f", shortened by {code.shortened}" if code.shortened else ""
        if code.extended:
            changes += ", with an overall parity bit last"
        designed = 2 * code.t + 1 + code.extended
        super().__init__(
            name,
            code.n,
            k,
            f"The narrow-sense binary BCH code with the roots α to α^{2 * code.t} in "
            f"{describe_field(code.field)}{changes}; message first, highest degree first.",
            distance=designed if _meets_design(code, k) else None,
            designed_distance=designed,
            uniform=not code.shortened,
            even=code.extended,
        )
        self.encoder = code

    def details(self) -> Row:
        code = self.encoder
        return {"field": hex(code.field.polynomial), "generator": hex(code.generator)}

    def binary_code(self) -> LinearCode:
        return self.encoder.linear

    def census(self) -> Census | None:
        code = self.encoder
        if code.shortened or min(self.k, self.n - self.k) < _LEAST_PUBLISHED:
            return None
        if found := published_bch_weights(self.n, self.k, extended=code.extended):
            weights, source = found
            return Census(f"The weights are those published by {source}.", lambda: weights)
        return None


def algebraic(spec: Spec, code: BchFacts) -> BoundedDistance:
    """``decoder=algebraic``, which takes the trace test where it can; berlekamp; or detect."""
    t = code.encoder.t
    radius = chosen_radius(spec, code, t)
    if spec.decoder == "detect" or radius == 0:
        return BoundedDistance(spec, code, _decoder, corrects=0)
    by_trace = spec.decoder == "algebraic" and t <= 2
    how = "the trace test" if by_trace else "Berlekamp-Massey and Chien's search"
    build = partial(_decoder, by_trace=by_trace)
    t = radius or t
    return BoundedDistance(spec, code, build, f"Decoded by {how}, up to t = {t}.", corrects=t)


def _decoder(facts: BchFacts, radius: int, by_trace: bool = False) -> Decoder:
    from codegain.decoders.algebraic.bch import BchDecoder
    from codegain.decoders.algebraic.trace import TraceDecoder
    from codegain.decoders.syndrome import SyndromeDecoder

    code = facts.encoder
    if (size := code.n * code.t) > MAX_DECODER_SIZE:
        raise TooLargeError(
            f"a BCH code can be run if n × t is at most {MAX_DECODER_SIZE:,}; "
            f"({facts.n},{facts.k}) has {size:,}"
        )
    if radius == 0:
        return SyndromeDecoder(code.linear, 0, 2 * code.t + 1 + code.extended)
    decoder = TraceDecoder(code) if by_trace else BchDecoder(code)
    return decoder if radius == code.t else stopping_at(decoder, facts, radius)


def _meets_design(code: BchCode, k: int) -> bool:
    """Whether the true distance is known to be the designed one, δ = 2t + 1.

    It is if δ divides n, or if δ + 1 is a power of two (both recalled from MacWilliams and
    Sloane, chapter 9). And since the distance is odd, it is if spheres of radius t + 1 cannot
    be packed.
    """
    if code.shortened:
        return False
    n, delta = code.field.order, 2 * code.t + 1
    if n % delta == 0 or (delta + 1).bit_count() == 1:
        return True
    return code.t < 32 and sum(comb(n, i) for i in range(code.t + 2)) > 1 << n - k


def build_bch(spec: Spec) -> BchFacts:
    """``bch:n,k`` or ``ebch:n,k``, whose n and k are those before shortening."""
    extended = spec.family == "ebch"
    n, k = spec.integers("n", "k", high=1 << MAX_DEGREE)
    m = max((n - extended).bit_length(), _LEAST_DEGREE)
    if n - extended != (1 << m) - 1 or k not in designed_radii(m):
        raise _no_such_code(spec.family, n, k)
    field, shortened = field_of_degree(spec, m), spec.integer("shorten", 0, 0, k - 1)
    code = BchCode(field, designed_radii(m)[k], shortened, extended)
    return BchFacts(spec.text, code, k - shortened)


def _has_size(m: int, n: int, k: int) -> bool:
    return 0 < k < n < 1 << m and (1 << m) - 1 - (n - k) in designed_radii(m)


def _shortened(m: int, n: int, k: int) -> str:
    full = (1 << m) - 1
    return Spec.of("bch", full, full - (n - k), shorten=full - n).text


def _standard_code(n: int, k: int) -> str:
    """How to write a standard's code that goes by the name BCH (n, k)."""
    if (n, k) in ((63, 56), (64, 56)):
        return (
            "the CCSDS telecommand code is ccsds-tc-bch, which is built on the even-weight half "
            "of bch:63,57, cyclic:63,56,g=0xc5"
        )
    m = _DVB_S2_DEGREES.get(n - k)
    if m and n % _DVB_S2_GROUP == 0 and _has_size(m, n, k):
        return f"this size is {_shortened(m, n, k)}; DVB-S2's own code is dvb-s2-bch:rate=R,frame=F"
    return ""


def _no_such_code(family: str, n: int, k: int) -> InputError:
    """Names the codes of length n, shortened if need be, whose dimensions lie next to k."""
    rule = "2^m" if family == "ebch" else "2^m - 1"
    extended = n.bit_count() == 1 or (family == "ebch" and (n + 1).bit_count() != 1)
    m = max((n - extended).bit_length(), _LEAST_DEGREE)
    full = (1 << m) - 1 + extended
    cut = full - n
    sizes = [size for size in designed_radii(m) if size > cut]
    below = [size for size in sizes if size - cut <= k][:1]
    above = [size for size in sizes if size - cut > k and k + cut not in sizes][-1:]
    names = [
        f"{Spec.of('ebch' if extended else 'bch', full, size, shorten=cut or None).text} "
        f"(t = {designed_radii(m)[size]})"
        for size in below + above
    ]
    right_length = cut == 0 and extended == (family == "ebch")
    cause = f"no code of length {n} has k = {k}" if right_length else f"n must be {rule}, got {n}"
    if standard := _standard_code(n, k):
        return InputError(f"{family}: {cause}; {standard}")
    if k + cut not in sizes:  # A larger field may give just these check bits.
        larger = [each for each in range(m + 1, MAX_DEGREE + 1) if _has_size(each, n, k)]
        names[:0] = [_shortened(each, n, k) for each in larger[:1]]
    nearest = f"the nearest: {' or '.join(names)}" if names else "the shortest is bch:7,4"
    return InputError(f"{family}: {cause}; {nearest}")
