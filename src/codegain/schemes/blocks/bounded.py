"""Bounded-distance decoding: every pattern within a radius is corrected, and no other."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from codegain.model.spec import Spec
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.blocks.weights import QUICK, weights_of
from codegain.support.digits import format_decimal, round_to
from codegain.support.errors import InputError, TooLargeError

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

Algorithm = Callable[[Any, int], "Decoder"]
"""Builds a decoder from a code's facts and a radius."""

_SMALL_TABLE = 1 << 20
_SHORT_DENOMINATOR = 10_000
_MAX_NOTED_RADIUS = 256


def general_decoder(code: BlockFacts, t: int) -> Decoder:
    """For any binary linear code: a table of syndromes, or a search for the nearest word."""
    from codegain.decoders.base import Guarantee
    from codegain.decoders.nearest import MAX_BRANCHES, NearestWordDecoder, WordSearch
    from codegain.decoders.syndrome import MAX_PATTERNS, SyndromeDecoder, table_size

    weights = weights_of(code)
    assert weights.linear is not None
    distance = weights.assured_distance if t else code.distance_bound()
    patterns = table_size(code.n, t)
    if patterns > _SMALL_TABLE:
        search = WordSearch(weights.linear)
        if search.steps <= (MAX_BRANCHES if patterns > MAX_PATTERNS else _SMALL_TABLE >> 6):
            return NearestWordDecoder(search, Guarantee(t, distance - 1 - t), "hard")
    if patterns > MAX_PATTERNS:
        most = max(radius for radius in range(t) if table_size(code.n, radius) <= MAX_PATTERNS)
        raise TooLargeError(
            f"{code.name} is too large for a general decoder of {t} errors: its table would "
            f"hold over {MAX_PATTERNS:,} patterns; t={most} fits"
        )
    return SyndromeDecoder(weights.linear, t, distance)


@dataclass(frozen=True, eq=False)
class BoundedDistance(BlockScheme):
    build: Algorithm = general_decoder
    how: str = ""
    """A sentence on the algorithm."""
    caution: str = ""
    """A note in place of the usual one on miscorrection."""

    @property
    def summary(self) -> str:
        if self.how:
            how = self.how
        elif self.radius == 0:
            how = "The decoder only detects: a word with a bad check fails."
        else:
            errors = "1 error" if self.radius == 1 else f"up to {self.radius} errors"
            how = f"The decoder corrects {errors}, and fails on any other word."
        return f"{self.code.construction} {how}"

    @property
    def notes(self) -> Sequence[str]:
        return [*super().notes, *([self.caution] if self.caution else self._miscorrection())]

    @property
    def quantities(self) -> Sequence[str]:
        return ["block.outcomes"]

    def decoder(self) -> Decoder:
        return self._decoder

    @cached_property
    def _decoder(self) -> Decoder:
        return self.build(self.code, self.radius)

    def _miscorrection(self) -> list[str]:
        """How often the lightest pattern that can deceive the decoder does, if cheap to say."""
        if self.weights.cost > QUICK or self.radius > _MAX_NOTED_RADIUS:
            return []
        errors = int(self.weights.distance.value) - self.radius
        try:
            chance = self.counts.decoder_error(errors)
        except TooLargeError:
            return []
        shown = format_decimal(round_to(chance, 3))
        if 1 < chance.denominator <= _SHORT_DENOMINATOR:
            shown = f"{chance} ({shown})"
        unit = "symbol" if self.code.symbol_bits > 1 else "bit"
        fate = "miscorrected" if self.radius else "accepted as good"
        word = f"{self.name}: a word with {errors} {unit} {'errors' if errors > 1 else 'error'}"
        if chance == 1:
            return [f"{word} is always {fate}."]
        return [
            f"{word} is {fate} with probability {shown}, if all such patterns are equally likely."
        ]


def chosen_radius(spec: Spec, code: BlockFacts, reach: int | None = None) -> int | None:
    """The key ``t``, if it is given. ``reach`` is a decoder's own limit, where it has one."""
    radius = spec.integer("t", None, 0, code.n)
    if not radius:
        return radius
    if spec.decoder == "detect" and spec.get("decoder"):
        raise InputError(f"{spec.family}: decoder=detect corrects nothing, got t={radius}")
    if 2 * radius >= (distance := weights_of(code).assured_distance):
        raise InputError(
            f"{spec.family}: t must be at most {(distance - 1) // 2}, under half the distance "
            f"of {distance}, got {radius}"
        )
    if reach is not None and radius > reach:
        raise InputError(
            f"{spec.family}: t must be at most {reach}, the errors that this decoder always "
            f"corrects, got {radius}"
        )
    return radius


def stopping_at(decoder: Decoder, code: BlockFacts, radius: int) -> Decoder:
    """A decoder of a message-first code, which now fails on more than ``radius`` errors."""
    from codegain.decoders.radius import WithinRadius

    return WithinRadius(decoder, radius, weights_of(code).assured_distance)


def correcting(spec: Spec, code: BlockFacts, build: Algorithm = general_decoder) -> BoundedDistance:
    """As far as the distance allows, or to the key ``t``."""
    return BoundedDistance(spec, code, build, corrects=chosen_radius(spec, code))


def detecting(spec: Spec, code: BlockFacts, build: Algorithm = general_decoder) -> BoundedDistance:
    """Where detection is only the family's default, the key ``t`` turns correction on."""
    return BoundedDistance(spec, code, build, corrects=chosen_radius(spec, code) or 0)
