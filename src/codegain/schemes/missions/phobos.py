"""The outer scheme of the Phobos lander's third mode."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from codegain.methods.formula import ClosedForm
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import Channel
from codegain.model.facts import CodeFacts
from codegain.model.method import ErrorFormula, Method
from codegain.model.point import Measure
from codegain.model.registry import build_scheme
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.model.verification import Verification
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.support.report import Report

if TYPE_CHECKING:
    from codegain.decoders.phobos import PhobosDecoder

FRAME_BITS = 2048
DEPTH = 16
WORD_BITS, DATA_BITS = 128, 113
WORDS = -(-FRAME_BITS // DATA_BITS)
SENT_BITS = WORDS * WORD_BITS


def build_phobos_frame(spec: Spec) -> PhobosFrameScheme:
    code = CodeFacts(
        spec.text, Fraction(FRAME_BITS, SENT_BITS), (WORD_BITS, DATA_BITS), depth=DEPTH
    )
    outer = build_scheme(Spec.of("ebch", WORD_BITS, DATA_BITS, **spec.take("t")))
    assert isinstance(outer, BlockScheme)
    return PhobosFrameScheme(spec, code, outer)


@dataclass(frozen=True, eq=False)
class PhobosFrameScheme(Scheme):
    """A frame of extended BCH words. Its error rates are those of one word."""

    outer: BlockScheme

    @property
    def summary(self) -> str:
        return (
            f"A frame of {FRAME_BITS} bits and {WORDS * DATA_BITS - FRAME_BITS} zeros in {WORDS} "
            f"words of {self.outer.name}, written into {DEPTH} rows and sent by columns."
        )

    @property
    def notes(self) -> Sequence[str]:
        loss_db = 10 * math.log10(self.outer.rate / self.rate)
        return [
            f"Eb counts the Phobos frame's {FRAME_BITS} data bits, so its padding costs "
            f"{loss_db:.2f} dB. The article does not define the interleaver: here the {WORDS} "
            f"words fill {DEPTH} rows of {SENT_BITS // DEPTH} bits, which are sent by columns."
        ]

    def list_methods(self) -> Sequence[Method]:
        """On a channel without memory the interleaver changes nothing; the padding costs energy."""

        def word(measure: Measure, _: Channel) -> ErrorFormula:
            return self.outer.rates.formula(measure).on_bits(self.code)

        summary = "the formula of one word, for independent hard decisions"
        return [
            ClosedForm(self, "closed-form", summary, Channel.flips_bits, word),
            MonteCarlo(self),
        ]

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        report = self.outer.describe(weights=weights, spectrum=spectrum)
        report.notes.insert(0, f"{self.summary} The figures are those of one word.")
        return report

    def decoder(self) -> PhobosDecoder:
        from codegain.decoders.phobos import PhobosDecoder

        return PhobosDecoder(self.outer.decoder(), FRAME_BITS, DEPTH)

    def verification(self) -> Verification:
        return self.outer.verification()
