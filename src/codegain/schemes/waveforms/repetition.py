"""Uncoded BPSK, and each bit repeated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from codegain.formulas import uncoded
from codegain.model.channel import AWGN, Channel
from codegain.model.method import ErrorFormula
from codegain.model.point import Measure, Point
from codegain.model.spec import Spec
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import at_least_one
from codegain.schemes.blocks.bounded import BoundedDistance, chosen_radius, stopping_at
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.support.result import Kind

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

MAX_COPIES = 4095


def build_uncoded(spec: Spec) -> BlockFacts:
    construction = "BPSK with no code. A word is one bit, unless --word-bits says more."
    return BlockFacts(spec.text, 1, 1, construction, distance=1, uniform=True)


def build_repetition(spec: Spec) -> BlockFacts:
    (n,) = spec.integers("n", high=MAX_COPIES)
    return BlockFacts(spec.text, n, 1, f"Each bit is sent {n} times.", distance=n, uniform=True)


@dataclass(frozen=True, eq=False)
class Vote(BlockScheme):
    """Adding soft copies up is as good as no code, and no better."""

    soft: bool = False

    @property
    def summary(self) -> str:
        if self.code.n == 1:
            return self.code.construction
        vote = "The soft copies are added" if self.soft else "The majority decides"
        return f"{self.code.construction} {vote}, and a drawn vote is a failure."

    @property
    def quantities(self) -> Sequence[str]:
        return ["uncoded.bit_error" if self.soft or self.code.n == 1 else "block.outcomes"]

    def decoder(self) -> Decoder:
        from codegain.codes.repetition import RepetitionCode
        from codegain.decoders.vote import VoteDecoder

        return VoteDecoder(RepetitionCode(self.code.n), "soft" if self.soft else "hard")

    def has_formula_on(self, channel: Channel) -> bool:
        return channel == AWGN or channel.flips_bits(soft=self.soft)

    def closed_form(self, measure: Measure, channel: Channel) -> ErrorFormula | None:
        as_uncoded = channel == AWGN and (self.soft or self.code.n == 1)
        if self.code.n > 1 and not as_uncoded:
            return super().closed_form(measure, channel)

        def compute(ar: Arithmetic, point: Point) -> Number:
            if as_uncoded:
                error = uncoded.bit_error(ar, ebn0=point.ebn0(ar, self.rate))
            else:
                error = point.crossover(ar, self.rate)
            size = measure.word_bits or 1
            return error if size == 1 else at_least_one(ar, size, error)

        method = "Q(sqrt(2 Eb/N0)) for each bit" if as_uncoded else "independent bit errors"
        return ErrorFormula(compute, Kind.EXACT, method)


def majority(spec: Spec, code: BlockFacts) -> BlockScheme:
    """With the key ``t``, a vote fails if more than t copies disagree with it."""
    vote, radius = Vote(spec, code), chosen_radius(spec, code)
    if radius is None:
        return vote
    return BoundedDistance(
        spec, code, lambda *given: stopping_at(vote.decoder(), *given), corrects=radius
    )
