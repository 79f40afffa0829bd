"""The loss of a frame of any size, from that of the code words which carry it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Decimal
from fractions import Fraction

from codegain.model.channel import Channel
from codegain.model.facts import CodeFacts
from codegain.model.method import Declined, Method, first_answer
from codegain.model.point import Measure, Point
from codegain.support.digits import context
from codegain.support.errors import NoAnswerError
from codegain.support.result import Kind, Result

_WORD = Measure("wer")
_OTHER_MEASURE = Declined("it gives only the word error rate for --word-bits")
_HALVINGS = 60


class WholeFrames(Method):
    """For a decoder that fails a word as a whole. Frames follow each other with no padding.

    ``sources`` are the methods that give the error rate of the code's own words. Interleaved words
    may fail together, so for them the value takes the safe case, in which they never do, and the
    interval reaches to the other, in which they always do.
    """

    name = "whole-frames"
    summary = "a frame is lost if any code word that it touches is lost"

    def __init__(self, code: CodeFacts, sources: Sequence[Method]) -> None:
        assert code.block_bits is not None
        self._sources, self._depth = sources, code.depth
        self._block_bits = code.block_bits[1] * self._depth
        self.samples = any(each.samples for each in sources)

    def written_for(self, channel: Channel) -> bool:
        return channel.medium.memoryless and any(x.written_for(channel) for x in self._sources)

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if not (bits := _frame_bits(measure)):
            return _OTHER_MEASURE
        word = first_answer(self._sources, point.channel, lambda m: m.rate(_WORD, point, digits))
        if isinstance(word, Declined):
            return word
        value, method = self._lost(float(word), bits, self._depth), self._method(word, bits)
        if word.low is None or word.high is None:
            shown = len(Decimal(str(word)).as_tuple().digits)
            rounding = ROUND_CEILING if word.kind is Kind.UPPER_BOUND else ROUND_HALF_EVEN
            return Result(context(shown, rounding).plus(Decimal(f"{value:.9g}")), word.kind, method)
        low, high = self._lost(word.low, bits, 1), self._lost(word.high, bits, self._depth)
        return Result.estimate(value, low, high, method, self._kind(word))

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        if not (bits := _frame_bits(measure)):
            return _OTHER_MEASURE

        def needed(depth: int) -> Result | Declined:
            each = self._word_target(target, bits, depth)
            return first_answer(
                self._sources, channel, lambda m: m.required(_WORD, channel, each, digits)
            )

        safe = needed(self._depth)
        if isinstance(safe, Declined):
            if safe.error is None:
                return safe
            each = float(self._word_target(target, bits, self._depth))
            need = f"frames of {bits} bits need a word error rate of {each:.3g}"
            return Declined.by(NoAnswerError(f"{need}, and {safe.reason}"))
        method = self._method(safe, bits)
        if self._depth == 1 or safe.high is None:
            return replace(safe, method=method)
        if isinstance(best := needed(1), Declined):
            return best
        return Result.estimate(float(safe), best.low or 0, safe.high, method, self._kind(safe))

    def _blocks_touched(self, bits: int) -> float:
        """On average over the places at which a frame can start."""
        return (bits + self._block_bits - math.gcd(bits, self._block_bits)) / self._block_bits

    def _lost(self, word_rate: float, bits: int, depth: int) -> float:
        """A frame touches one of the two whole numbers of blocks on each side of the mean."""
        if word_rate >= 1:
            return 1.0
        fewer, share = divmod(self._blocks_touched(bits), 1)
        kept = depth * math.log1p(-word_rate)
        return -(1 - share) * math.expm1(fewer * kept) - share * math.expm1((fewer + 1) * kept)

    def _word_target(self, target: Fraction, bits: int, depth: int) -> Fraction:
        high = float(target)
        low = high / (depth * self._blocks_touched(bits))
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if self._lost(middle, bits, depth) < target else (low, middle)
            )
        return Fraction(f"{low:.6g}")

    def _kind(self, word: Result) -> Kind:
        counted = word.kind is Kind.SIMULATED
        return Kind.APPROXIMATION if self._depth > 1 and counted else word.kind

    def _method(self, word: Result, bits: int) -> str:
        words = self._depth * self._blocks_touched(bits)
        method = f"{word.method}; a frame is lost with any of the {words:.4g} words that it touches"
        if self._depth > 1:
            method += ", taken to fail apart, and the interval allows that they fail together"
        return method


def _frame_bits(measure: Measure) -> int | None:
    return measure.word_bits if measure.event == "wer" else None
