"""``decoder=ml``: a binary block code under soft maximum-likelihood decoding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from codegain.formulas.word_sizes import overlapped_blocks
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.method import Declined, Method
from codegain.model.point import Measure
from codegain.model.spec import Spec
from codegain.schemes.blocks.counts import MAX_COUNTED_LENGTH
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.ml_bounds import TANGENTIAL_LENGTHS, Rivals, ml_bounds
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.blocks.weights import NEEDED
from codegain.support.errors import InputError, TooLargeError

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

_BOUNDS = ("tangential", "union")


def check_soft(decoder: str, code: BlockFacts) -> None:
    """Refuse a code that no general soft decoder takes."""
    if code.symbol_bits > 1:
        raise InputError(f"decoder={decoder} needs a binary code, got one over GF({code.q})")
    if code.n > MAX_COUNTED_LENGTH:
        raise TooLargeError(f"decoder={decoder} takes n up to {MAX_COUNTED_LENGTH}, got {code.n}")


def is_tangential(spec: Spec, code: BlockFacts) -> bool:
    """The key ``bound``."""
    bound = spec.choice("bound", _BOUNDS if code.n in TANGENTIAL_LENGTHS else _BOUNDS[::-1])
    if bound == "tangential" and code.n not in TANGENTIAL_LENGTHS:
        raise InputError(
            f"bound=tangential takes lengths from 3 to {TANGENTIAL_LENGTHS[-1]}, got {code.n}"
        )
    return bound == "tangential"


def maximum_likelihood(spec: Spec, code: BlockFacts) -> MaximumLikelihood:
    """Reads the key ``bound``."""
    check_soft("ml", code)
    return MaximumLikelihood(spec, code, is_tangential(spec, code))


@dataclass(frozen=True, eq=False)
class MaximumLikelihood(BlockScheme):
    """It has the union bound, which in Gaussian noise the tangential-sphere bound improves."""

    tangential: bool
    bounded = False

    @property
    def summary(self) -> str:
        return (
            f"A binary ({self.code.n},{self.code.k}) code with soft maximum-likelihood decoding, "
            "which fails only where erasures leave a word open."
        )

    @property
    def quantities(self) -> Sequence[str]:
        return ["block.ml_bounds"]

    def list_methods(self) -> Sequence[Method]:
        return [*self.bounds(), MonteCarlo(self)]

    def bounds(self) -> list[Method]:
        return ml_bounds(self, self.code.n, self._rivals, tangential=self.tangential)

    @property
    def has_bounds(self) -> bool:
        return self.code.binomial_weights or self.weights.cost <= NEEDED

    def decoder(self) -> Decoder:
        return self._decoder

    @cached_property
    def _decoder(self) -> Decoder:
        from codegain.decoders.base import Guarantee
        from codegain.decoders.nearest import MAX_BRANCHES, NearestWordDecoder, WordSearch

        code = self.weights.linear
        if code is None or (search := WordSearch(code)).steps > MAX_BRANCHES:
            rest = "'ber' and 'required' still give its bounds"
            raise TooLargeError(
                f"{self.name} cannot be run: its trellis has more than {MAX_BRANCHES:,} branches. "
                + (rest if self.has_bounds else "It has no bounds, as its weights are out of reach")
                + "; decoder=osd can be run, and comes close"
            )
        return NearestWordDecoder(search, Guarantee(self.radius, self.radius, True), "soft")

    def _rivals(self, measure: Measure) -> Rivals | Declined:
        if not self.has_bounds:
            return Declined(
                "the code's weights are out of reach, and binomial ones may be decibels off",
                noted=True,
            )
        return rivals_of(self, measure)


def measure_blocks(code: BlockFacts, measure: Measure) -> Fraction:
    """How many blocks the bit or the word of a measure overlaps, on average."""
    return overlapped_blocks(measure.bits(code.k), code.k)


def rivals_of(scheme: BlockScheme, measure: Measure) -> Rivals:
    """All the words of the code."""
    code, counts = scheme.code, scheme.counts
    blocks = measure_blocks(code, measure)
    share = measure.bits(code.k) / (blocks * code.k)
    by_bits = share < 1 and (code.systematic or scheme.weights.counts_message_bits)
    spectrum = counts.information_spectrum if by_bits else counts.spectrum
    if spectrum.guess and not code.binomial_weights:  # The worst places for its ones.
        spectrum = counts.spectrum
        most = {w: min(w, code.k) * count for w, count in spectrum.weights.items()}
        spectrum = replace(spectrum, information=most)
    harm = {w: Fraction(count) for w, count in spectrum.weights.items() if w}
    if by_bits:
        harm = {w: min(count, share * spectrum.information[w]) for w, count in harm.items()}
    scaled = {w: count / spectrum.scale for w, count in harm.items()}
    return Rivals(scaled, blocks, scheme.radius, spectrum.guess)
