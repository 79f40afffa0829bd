"""The loss of a frame of any size, from that of the code words which carry it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Decimal
from fractions import Fraction
from typing import NamedTuple

from codegain.formulas.word_sizes import overlapped_blocks
from codegain.methods.sampling import upper_limit
from codegain.methods.tabulated import Knot, joined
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


class _Exposure(NamedTuple):
    """What can spoil a frame: a mean number of blocks, each of words that fail apart."""

    blocks: float
    depth: int

    def frame_rate(self, word_rate: float) -> float:
        """A frame has one of the two whole numbers of blocks on each side of the mean."""
        if word_rate >= 1:
            return min(self.blocks, 1.0)
        fewer, share = divmod(self.blocks, 1)
        kept = self.depth * math.log1p(-word_rate)
        return -(1 - share) * math.expm1(fewer * kept) - share * math.expm1((fewer + 1) * kept)

    def word_rate(self, frame_rate: Fraction) -> Fraction:
        low, high = frame_rate / (self.depth * self.blocks), frame_rate / min(self.blocks, 1.0)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.frame_rate(middle) < frame_rate else (low, middle)
        return Fraction(f"{min(low, 1):.6g}")


class WholeFrames(Method):
    """Frames follow each other with no padding. ``sources`` give the rate of the code's own words.

    The value takes the safe case, and the interval reaches to the best one. They differ for
    interleaved words, which may fail together; and for a decoder that ``accepts_wrong_words``,
    since a few wrong bits need not spoil every frame in their word.
    """

    name = "whole-frames"
    summary = "a frame is lost if any code word that it touches is lost"

    def __init__(
        self, code: CodeFacts, sources: Sequence[Method], *, accepts_wrong_words: bool = False
    ) -> None:
        assert code.block_bits is not None
        self._sources, self._depth = sources, code.depth
        self._block_bits = code.block_bits[1] * self._depth
        self._accepts_wrong_words = accepts_wrong_words
        self.samples = any(each.samples for each in sources)

    def written_for(self, channel: Channel) -> bool:
        return channel.medium.memoryless and any(x.written_for(channel) for x in self._sources)

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if not (bits := measure.word_bits) or measure.event == "ber":
            return _OTHER_MEASURE
        own = Measure(measure.event)
        word = first_answer(self._sources, point.channel, lambda m: m.rate(own, point, digits))
        if isinstance(word, Declined):
            return word
        safe, best = self._cases(bits)
        value, method = safe.frame_rate(float(word)), self._method(word, bits)
        low, high = word.interval
        low, high = best.frame_rate(low), safe.frame_rate(high)
        bound = word.kind is Kind.UPPER_BOUND
        if measure.event == "undetected":  # Another word of the frame may fail, and reveal it.
            if word.kind is Kind.APPROXIMATION:
                return _OTHER_MEASURE
            bound = True
        if word.high is None and (bound or safe == best):
            rounded = context(_shown(word), ROUND_CEILING if bound else ROUND_HALF_EVEN)
            return Result(rounded.plus(Decimal(f"{value:.9g}")), word.kind, method)
        if bound:
            return upper_limit(high, method)
        kind = word.kind if safe == best else Kind.APPROXIMATION
        return Result.estimate(value, low, high, method, kind).rounded(_shown(word))

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        if not (bits := _frame_bits(measure)):
            return _OTHER_MEASURE

        def needed(case: _Exposure) -> Result | Declined:
            each = case.word_rate(target)
            found = first_answer(
                self._sources, channel, lambda m: m.required(_WORD, channel, each, digits)
            )
            if isinstance(found, Declined) and found.error:
                need = f"frames of {bits} bits need a word error rate of {float(each):.3g}"
                return Declined.by(NoAnswerError(f"{need}, and {found.reason}"))
            return found

        safe, best = self._cases(bits)
        if isinstance(most := needed(safe), Declined):
            return most
        method = self._method(most, bits)
        if safe == best:
            return replace(most, method=method)
        if isinstance(least := needed(best), Declined):
            return least
        low, high = min(least.interval[0], most.interval[0]), most.interval[1]
        wider = Result.estimate(float(most), low, high, method, Kind.APPROXIMATION)
        return wider.rounded(_shown(most))

    def knots(self, measure: Measure) -> list[Knot]:
        """The curve of its sources, for frames in the safe case."""
        if not (bits := _frame_bits(measure)):
            return []
        safe, _ = self._cases(bits)
        words = joined(self._sources, _WORD)
        return [Knot(x, Decimal(safe.frame_rate(float(rate)))) for x, rate in words]

    def _cases(self, bits: int) -> tuple[_Exposure, _Exposure]:
        """The safe case and the best, on average over the places at which a frame can start."""
        size = self._block_bits
        touched = float(overlapped_blocks(bits, size))
        fewest = bits / size if self._accepts_wrong_words else touched
        return _Exposure(touched, self._depth), _Exposure(fewest, 1)

    def _method(self, word: Result, bits: int) -> str:
        safe, best = self._cases(bits)
        words = safe.depth * safe.blocks
        touched = "the word" if words == 1 else f"any of the {words:.4g} words"
        method = f"{word.method}; a frame is lost with {touched} that it touches"
        if best.depth < safe.depth:
            method += ", taken to fail apart, and the interval allows that they fail together"
        if best.blocks < safe.blocks:
            method += ", and the interval allows that a wrong word spoils only one frame"
        return method


def _frame_bits(measure: Measure) -> int | None:
    return measure.word_bits if measure.event == "wer" else None


def _shown(result: Result) -> int:
    return len(Decimal(str(result)).as_tuple().digits)
