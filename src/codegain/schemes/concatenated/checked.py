"""A CRC, or any code that only detects, over one frame of a convolutional code.

The inner decoder is of maximum likelihood, and every frame that it gets wrong is a word error. The
error is undetected only if the wrong path passes the checks. So both rates are bounded over the
inner code's words: all of them, or those that pass.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from codegain.methods.cache import cached
from codegain.model.method import Declined, Method
from codegain.model.point import Measure
from codegain.model.scheme import Scheme
from codegain.schemes.blocks.census import Distribution
from codegain.schemes.blocks.counts import MAX_COUNTED_LENGTH
from codegain.schemes.blocks.ml_bounds import Rivals, ml_bounds
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.blocks.soft import measure_blocks
from codegain.schemes.blocks.weights import NEEDED, CodeWeights, weights_of
from codegain.schemes.concatenated.overhead import fitted_length
from codegain.schemes.convolutional.as_block import FrameFacts, TailBitingScheme
from codegain.schemes.convolutional.viterbi import ViterbiScheme
from codegain.support.errors import TooLargeError
from codegain.support.report import Report, Row

MAX_CHECKS = 64
_MAX_SEARCHED_NODES = 1 << 26
_HEADINGS = {"weight": "Weight", "inner_count": "Inner code words", "count": "That pass the checks"}


def only_detects(outer: Scheme) -> bool:
    """Whether it is a binary block code whose decoder passes on just what meets its checks."""
    if not (isinstance(outer, BlockScheme) and outer.bounded):
        return False
    code = outer.code
    plain = code.q == 2 and code.depth == 1 and code.block_bits == (code.n, code.k)
    small = 0 < code.n - code.k <= MAX_CHECKS and code.n <= MAX_COUNTED_LENGTH
    return plain and small and outer.radius == 0 and outer.weights.linear is not None


def framing_advice(outer: Scheme, inner: Scheme) -> list[str]:
    """Where the inner frames are all that keeps the bounds away."""
    if not (isinstance(inner, ViterbiScheme) and only_detects(outer) and outer.code.block_bits):
        return []
    n = outer.code.block_bits[0]
    if (words := fitted_length(inner.code.frame.length, n) // n) < 2:
        return []
    return [
        f"Each frame of {inner.name} holds {words} outer words. Give it length={n} to send each "
        "word alone, which also brings a bound on undetected errors."
    ]


def checked_frame(outer: Scheme, inner: Scheme) -> CheckedFrame | None:
    """None unless each inner frame holds one outer word, and is decoded as a whole."""
    if not (isinstance(inner, ViterbiScheme | TailBitingScheme) and only_detects(outer)):
        return None
    assert isinstance(outer, BlockScheme)
    n = outer.code.n
    if isinstance(inner, TailBitingScheme):
        return CheckedFrame(outer, inner.code) if inner.code.k == n else None
    taps = inner.code.taps
    whole = inner.traceback is None or inner.traceback >= n
    alone = fitted_length(inner.code.frame.length, n) == n and n % taps.inputs == 0
    if not (whole and alone) or taps.symbols(n + taps.tail) > MAX_COUNTED_LENGTH:
        return None
    return CheckedFrame(outer, FrameFacts(inner.name, taps, n, tail_biting=False))


@dataclass(frozen=True)
class CheckedFrame:
    outer: BlockScheme
    frame: FrameFacts

    def bounds(self, scheme: Scheme) -> list[Method]:
        return ml_bounds(scheme, self.frame.n, self._rivals)

    def describe_weights(self, name: str) -> Report:
        """The inner code's lightest words, and those of them that are words of the whole."""
        inner = self._inner.all()
        passing, last = self._passing
        rows: list[Row] = [
            {"weight": weight, "inner_count": count, "count": passing.get(weight, int(not weight))}
            for weight, count in sorted(inner.items())
            if weight <= last
        ]
        note = f"Every inner code word up to weight {last} was put to the outer code's checks."
        if last < max(inner):
            note += " The heavier ones are too many to try."
        return Report(rows, [note], f"Weights of {name}", _HEADINGS)

    @property
    def _inner(self) -> CodeWeights:
        return weights_of(self.frame)

    @cached_property
    def _passing(self) -> tuple[Distribution, int]:
        from codegain.codes.convolutional.passing import passing_words

        block, code = self.frame.block, self.outer.weights.linear
        assert code is not None
        if self._nodes > _MAX_SEARCHED_NODES:
            raise TooLargeError(f"the trellis of {self.frame.name} is too large to search")
        checks, weights = code.check_matrix, sorted(self._inner.all())[1:]

        def search() -> list[object]:
            counts, last = passing_words(block, checks, weights)
            return [list(counts.items()), last]

        counts, last = cached(["passing_words", repr(block), checks.tobytes().hex()], search)
        return dict(counts), last

    @property
    def _nodes(self) -> int:
        block = self.frame.block
        starts = block.code.period + (1 << block.memory if block.tail_biting else 0)
        return starts * block.steps << block.memory

    def _rivals(self, measure: Measure) -> Rivals | Declined:
        if self._inner.cost > NEEDED or self._nodes > _MAX_SEARCHED_NODES:
            return Declined("the inner code's frames are too large to count their weights")
        code, subject = self.outer.code, "any wrong path of the inner decoder"
        counts: dict[int, int | Fraction] = {w: a for w, a in self._inner.all().items() if w}
        if measure.event == "undetected":
            passing, last = self._passing
            subject = f"the inner decoder's wrong paths that pass the checks, to weight {last}"
            if last < max(counts):
                subject += ", and every heavier path as if it passed"
            most = (1 << code.k) - 1
            counts = {
                w: passing.get(w, 0) if w <= last else min(a, most) for w, a in counts.items()
            }
        elif measure.event == "ber" and code.systematic and self._inner.counts_message_bits:
            ones = self._inner.information or {}
            counts = {w: min(a, Fraction(ones[w], code.k)) for w, a in counts.items()}
        radius = (self._inner.least - 1) // 2
        return Rivals(counts, measure_blocks(code, measure), radius, subject=subject)
