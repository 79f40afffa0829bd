"""What every decoder of a block code shares."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from codegain.methods.formula import ClosedForm
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import Channel
from codegain.model.method import ErrorFormula, Method
from codegain.model.point import Measure
from codegain.model.scheme import Scheme
from codegain.model.verification import Verification
from codegain.schemes.blocks.counts import PatternCounts
from codegain.schemes.blocks.description import describe_code, describe_weights
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.rates import BlockRates, SymbolFormula
from codegain.schemes.blocks.weights import CodeWeights, weights_of
from codegain.support.report import Report, Row

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder
    from codegain.schemes.blocks.prediction import Prediction


@dataclass(frozen=True, eq=False)
class BlockScheme(Scheme):
    """A decoder that always corrects ``radius`` symbols; 0 only detects."""

    code: BlockFacts
    corrects: int | None = field(default=None, kw_only=True)
    """The radius, unless it is just under half the distance."""
    bounded: ClassVar[bool] = True
    """False for a decoder that also decodes some words beyond its radius."""

    @cached_property
    def weights(self) -> CodeWeights:
        return weights_of(self.code)

    @cached_property
    def counts(self) -> PatternCounts:
        return PatternCounts(self.weights, self.radius)

    @cached_property
    def rates(self) -> BlockRates:
        return BlockRates(self.counts, self.bounded, self.word_decoder)

    @cached_property
    def rates_of_whole_symbols(self) -> BlockRates:
        """Where a symbol is sent as one waveform, so that its wrong values are alike."""
        return BlockRates(self.counts, self.bounded, self.word_decoder, bitwise=False)

    @property
    def notes(self) -> Sequence[str]:
        return [*self.code.notes, *self.weights.notes]

    @property
    def radius(self) -> int:
        return (self.weights.assured_distance - 1) // 2 if self.corrects is None else self.corrects

    @property
    def detects(self) -> int:
        """Up to this many errors are corrected or reported, never passed on as good."""
        return int(self.weights.distance.value) - 1 - self.radius if self.bounded else self.radius

    def list_methods(self) -> Sequence[Method]:
        summary = "a formula for independent errors, with proved digits"
        formula = ClosedForm(self, "closed-form", summary, self.has_formula_on, self.closed_form)
        return [formula, MonteCarlo(self)]

    def has_formula_on(self, channel: Channel) -> bool:
        return channel.flips_bits() or channel.flips_symbols

    def symbol_formula(self, measure: Measure) -> SymbolFormula | None:
        """An error rate from the symbol and bit error rates at the decoder's input."""
        return self.rates.formula(measure)

    def closed_form(self, measure: Measure, channel: Channel) -> ErrorFormula | None:
        formula = self.symbol_formula(measure)
        if formula and channel.flips_symbols:
            return formula.on_symbols(self.code, channel.modulation.bits)
        return formula.on_bits(self.code) if formula else None

    def details(self) -> Row:
        return self.code.details()

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        if spectrum is not None:
            raise self.cannot("give a --spectrum, which is for convolutional codes; use --weights")
        if weights:
            return describe_weights(self.weights)
        decoding: Row = {"corrects": self.radius, "detects": self.detects}
        return describe_code(self.weights, decoding | self.details(), self.summary)

    def word_decoder(self) -> Decoder:
        """The decoder that ``verify`` tries: that of one word, on input of any scale."""
        return self.decoder()

    def predicted(self, weight: int) -> Prediction:
        """What the formulas say of the error patterns of one weight."""
        from codegain.schemes.blocks.prediction import predict

        return predict(self.counts, weight, bounded=self.bounded)

    def verification(self) -> Verification:
        from codegain.schemes.blocks.prediction import WordPatterns

        return WordPatterns(self.name, self.word_decoder(), self.predicted)
