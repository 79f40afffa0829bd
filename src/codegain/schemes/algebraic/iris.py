"""The scheme ``iris-frame``."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from codegain.codes.algebraic.iris import DATA_WORDS, FIELD, SPARE_WORDS, IrisFrame
from codegain.methods.formula import ClosedForm
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import Channel
from codegain.model.facts import CodeFacts
from codegain.model.method import ErrorFormula, Method
from codegain.model.point import Measure
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.model.verification import Verification
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import binomial_tail
from codegain.schemes.algebraic.generalized_hamming import GeneralizedHammingFacts, bounded
from codegain.schemes.blocks.bounded import BoundedDistance
from codegain.schemes.blocks.rates import SymbolFormula
from codegain.support.errors import InputError
from codegain.support.report import Report, Row

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

_USUAL_CODED_WORDS = 512
_BLOCK = "ghamming:6,4,m=6"


class IrisFacts(CodeFacts):
    def __init__(self, name: str, frame: IrisFrame) -> None:
        super().__init__(name, Fraction(frame.k, frame.n), symbol_bits=FIELD.m)
        self.frame = frame

    @property
    def notes(self) -> Sequence[str]:
        first, last = self.frame.start, self.frame.start + self.frame.coded - 1
        return [
            f"Only data words {first} to {last} of an IRIS frame are coded (keys start and coded); "
            "the report says only that it is the interferogram's centre."
        ]


@dataclass(frozen=True, eq=False)
class IrisScheme(Scheme):
    """Its word, for ``wer``, is a pair of 12-bit data words, coded or not."""

    code: IrisFacts
    block: BoundedDistance

    @property
    def summary(self) -> str:
        return (
            f"Mariner 71's IRIS frame: {DATA_WORDS} data words of 12 bits, sent as they are, then "
            f"{SPARE_WORDS} spare words that hold the complemented checks of {_BLOCK}, one word "
            "for each coded pair, and zeros."
        )

    def list_methods(self) -> Sequence[Method]:
        summary = "the mean over the coded and the uncoded pairs, for independent hard decisions"
        mean = ClosedForm(self, "closed-form", summary, Channel.flips_bits, self._formula)
        return [mean, MonteCarlo(self)]

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        if weights or spectrum is not None:
            raise self.cannot(f"list its weights; those of its blocks are under {_BLOCK}")
        frame = self.code.frame
        row: Row = {"n": frame.n, "k": frame.k, "d": 1, "rate": self.rate, "symbol_bits": FIELD.m}
        row |= {"start": frame.start, "coded": frame.coded, "check_words": frame.coded // 2}
        return Report([row], [self.summary], self.name, upright=True)

    def verification(self) -> Verification:
        return self.block.verification()

    def decoder(self) -> Decoder:
        from codegain.decoders.algebraic.iris import IrisDecoder

        return IrisDecoder(self.code.frame, correct=self.block.radius > 0)

    def _formula(self, measure: Measure, _: Channel) -> ErrorFormula | None:
        if not measure.counts_words_of(self.block.code):
            return None
        coded, share = (
            self.block.rates.formula(measure),
            Fraction(self.code.frame.coded, DATA_WORDS),
        )

        def compute(ar: Arithmetic, symbol_error: Number, bit_error: Number) -> Number:
            bare = bit_error if measure.event == "ber" else binomial_tail(ar, 4, 1, symbol_error)
            protected = coded.compute(ar, symbol_error, bit_error)
            return ar.number(share) * protected + ar.number(1 - share) * ar.number(bare)

        method = f"{coded.method}; coded and uncoded words alike"
        return SymbolFormula(compute, coded.kind, method).on_bits(self.code)


def iris_decoder(spec: Spec, code: IrisFacts) -> IrisScheme:
    """The frame's keys choose the decoder of its blocks."""
    block = bounded(spec, GeneralizedHammingFacts(_BLOCK, FIELD, 6))
    return IrisScheme(spec, code, replace(block, spec=Spec.parse(_BLOCK).nameless()))


def build_iris_frame(spec: Spec) -> IrisFacts:
    coded = _even(spec, "coded", _USUAL_CODED_WORDS, 2, 2 * SPARE_WORDS)
    start = _even(spec, "start", (DATA_WORDS - coded) // 4 * 2, 0, DATA_WORDS - coded)
    return IrisFacts(spec.text, IrisFrame(start, coded))


def _even(spec: Spec, key: str, default: int, low: int, high: int) -> int:
    value = spec.integer(key, default, low, high)
    if value % 2:
        raise InputError(
            f"iris-frame: {key} must be even, as words are coded in pairs; got {value}"
        )
    return value
