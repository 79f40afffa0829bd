"""Orthogonal, biorthogonal and simplex codes, on soft and on hard decisions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from math import gcd
from typing import TYPE_CHECKING

from codegain.formulas import waveforms
from codegain.formulas.nearest_word import losing_patterns
from codegain.formulas.word_sizes import in_any_block, overlapped_blocks, stretches
from codegain.methods.formula import ClosedForm
from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import AWGN, Channel
from codegain.model.method import ErrorFormula, Method
from codegain.model.point import Measure, Point
from codegain.model.spec import Spec
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import pattern_sum
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.support.errors import InputError, TooLargeError
from codegain.support.parsing import parse_integer
from codegain.support.result import Kind

if TYPE_CHECKING:
    from codegain.decoders.correlation import CorrelationDecoder
    from codegain.schemes.blocks.prediction import Prediction

MAX_HARD_LENGTH = 4096
"""The longest code with a formula for hard decisions."""
MAX_SCORED_BITS = 12
_INTEGRAL = "the integral for detection by correlation"
_UNION = (
    "nearest word on hard decisions (decoder=hard, or --p); the union bound, capped at each "
    "number of errors"
)


class HadamardFacts(BlockFacts):
    distance: int

    def __init__(self, name: str, signalling: str, k: int, inverted: bool) -> None:
        n = waveforms.chips(signalling, k)
        words = f"The ({n},{k}) {signalling} code."
        super().__init__(name, n, k, words, distance=(n + 1) // 2, systematic=False)
        self.signalling, self.inverted = signalling, inverted

    def closed_form_weights(self) -> dict[int, int]:
        return {0: 1} | self.rivals()

    def rivals(self) -> dict[int, int]:
        """The other code words, by distance."""
        if self.signalling != "biorthogonal" or self.k == 1:
            return {self.distance: 2**self.k - 1}
        return {self.distance: 2**self.k - 2, self.n: 1}

    def wrong_bits(self) -> dict[int, Fraction]:
        """The same words, each counted by its share of wrong message bits."""
        if len(self.rivals()) == 1:
            return {self.distance: Fraction(2**self.k, 2)}
        return {self.distance: Fraction(2**self.k - 2, 2), self.n: Fraction(1)}

    def span_error(self, ar: Arithmetic, point: Point, size: int) -> Number:
        """The error rate of ``size`` consecutive bits, over every way that they meet the words.

        It is that of detection by correlation, in Gaussian noise.
        """
        ebn0 = point.ebn0(ar, self.rate)

        @cache
        def error(span: int) -> Number:
            return waveforms.span_error(ar, self.signalling, bits=self.k, ebn0=ebn0, span=span)

        def straddling(offset: int) -> Number:
            parts = stretches(offset, size, self.k).items()
            return -ar.expm1(ar.total(ar.log1p(-error(b - a)) * times for (a, b), times in parts))

        if self.k % size == 0:
            return error(size)
        offsets = range(0, self.k, gcd(size, self.k))
        return ar.total(map(straddling, offsets)) / len(offsets)


def build_hadamard(spec: Spec) -> HadamardFacts:
    n, k = spec.integers("n", "k")
    name, most = spec.family, waveforms.MAX_BITS
    chips = partial(waveforms.chips, name)
    if n != chips(parse_integer(f"{name}: k", k, 1, most)):
        fitting = {k, *(bits for bits in range(1, most + 1) if chips(bits) == n)}
        near = " or ".join(f"{name}:{chips(bits)},{bits}" for bits in fitting)
        raise InputError(f"{name}: n must be {chips(k)} for k = {k}, got {n}; try {near}")
    return HadamardFacts(spec.text, name, k, spec.flag("invert"))


def correlation(spec: Spec, code: HadamardFacts) -> Correlation:
    """``decoder=soft`` or ``hard``. Reads the key ``method``."""
    by_score = spec.choice("method", ("transform", "score")) == "score"
    if by_score and code.k > MAX_SCORED_BITS:
        raise TooLargeError(
            f"{code.signalling}: method=score takes k up to {MAX_SCORED_BITS}, got {code.k}"
        )
    return Correlation(spec, code, spec.decoder == "soft", by_score)


@dataclass(frozen=True, eq=False)
class Correlation(BlockScheme):
    """The word that correlates best, which on hard decisions is the nearest."""

    code: HadamardFacts
    soft: bool
    by_score: bool
    bounded = False

    @property
    def summary(self) -> str:
        method = "scoring every word" if self.by_score else "the fast Hadamard transform"
        return (
            f"{self.code.construction} It is decoded from {'soft' if self.soft else 'hard'} "
            f"decisions by {method}. A tie is a failure."
        )

    @property
    def quantities(self) -> Sequence[str]:
        return [f"{self.code.signalling}.bit_error"] if self.soft else []

    @property
    def detects(self) -> int:
        return self.code.distance // 2  # Half way to another word is a tie, which fails.

    def list_methods(self) -> Sequence[Method]:
        @cache  # No word fails, so one formula gives both wer and undetected.
        def integral(size: int) -> ErrorFormula:
            return ErrorFormula(partial(self.code.span_error, size=size), Kind.EXACT, _INTEGRAL)

        def choose(measure: Measure, _: Channel) -> ErrorFormula:
            return integral(measure.bits(self.code.k))

        exact = ClosedForm(self, "integral", _INTEGRAL, lambda channel: channel == AWGN, choose)
        hard = partial(Channel.flips_bits, soft=self.soft)
        others = [
            ClosedForm(self, "union-bound", _UNION, hard, self._union_bound),
            MonteCarlo(self),
        ]
        return [exact, *others] if self.soft else others

    def decoder(self) -> CorrelationDecoder:
        from codegain.codes.hadamard import HadamardCode
        from codegain.decoders.correlation import CorrelationDecoder, ScoreDecoder

        code = HadamardCode(self.code.signalling, self.code.k, self.code.inverted)
        algorithm = ScoreDecoder if self.by_score else CorrelationDecoder
        return algorithm(code, "soft" if self.soft else "hard")

    def predicted(self, weight: int) -> Prediction:
        predicted = super().predicted(weight)
        nearest = 2 * weight == self.code.distance  # No word is nearer than the one sent.
        return replace(predicted, miscorrected=0) if nearest else predicted

    def _union_bound(self, measure: Measure, _: Channel) -> ErrorFormula | None:
        code = self.code
        if code.n > MAX_HARD_LENGTH:
            return None
        blocks = overlapped_blocks(measure.word_bits or code.k, code.k)

        @cache
        def counts() -> dict[int, int | Fraction]:
            rivals = code.wrong_bits() if measure.event == "ber" else code.rivals()
            return losing_patterns(rivals, code.n, ties=measure.event != "undetected")

        def compute(ar: Arithmetic, point: Point) -> Number:
            p = point.crossover(ar, self.rate)
            return in_any_block(ar, blocks, pattern_sum(ar, counts(), code.n, p))

        return ErrorFormula(compute, Kind.UPPER_BOUND, _UNION)
