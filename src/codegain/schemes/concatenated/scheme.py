"""The scheme ``outer+inner``."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from codegain.methods.formula import ClosedForm
from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.where_tight import where_tight
from codegain.methods.whole_frames import WholeFrames
from codegain.model.channel import BPSK, Channel
from codegain.model.facts import CodeFacts
from codegain.model.method import Method
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.concatenated.checked import CheckedFrame, checked_frame, framing_advice
from codegain.schemes.concatenated.closed_forms import Pair, rarely_miscorrects
from codegain.schemes.concatenated.measured import Bursts, UnderStrongCode
from codegain.schemes.concatenated.overhead import overheads
from codegain.schemes.convolutional.scheme import ConvolutionalScheme
from codegain.schemes.convolutional.viterbi import ViterbiScheme
from codegain.support.errors import InputError
from codegain.support.report import Report, Row
from codegain.support.result import Kind

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.codes.base import Symbols
    from codegain.decoders.base import Decoded
    from codegain.decoders.concatenated import ConcatenatedDecoder
    from codegain.schemes.concatenated.parts import Parts

_HEADINGS = {
    "n": "Channel bits per outer word, n",
    "k": "Information bits per outer word, k",
    "d": "Minimum distance d",
    "d_kind": "Kind of d",
    "rate": "Rate",
    "outer": "Outer code",
    "inner": "Inner code",
    "interleave": "Interleaving depth",
}


def concatenate(spec: Spec, outer: Scheme, inner: Scheme, *, offset: int = 0) -> ConcatenatedScheme:
    """The outer scheme's code words, sent as the inner scheme's data."""
    for part in (outer, inner):
        if isinstance(part, ConcatenatedScheme):
            raise InputError(f"a concatenation takes two codes, but {part.name} is two already")
        if part.modulation != BPSK:
            raise InputError(f"{part.name} has its own modulation, so it cannot be concatenated")
    code = CodeFacts(spec.text, outer.rate * inner.rate, depth=outer.code.depth)
    if outer.code.block_bits:
        n, k = outer.code.block_bits
        code.block_bits = math.ceil(n / inner.rate), k
        inner_bits = inner.code.block_bits[1] if inner.code.block_bits else 0
        whole_words = inner_bits > 0 and n % inner_bits == 0 and not offset
        shared = whole_words and code.depth > 1 and outer.code.symbol_bits % inner_bits != 0
        code.decoded_alone = whole_words and not shared
    code.framing, code.tail = overheads(outer.code, inner.code)
    return ConcatenatedScheme(spec, code, outer, inner, offset, quantiser=inner.quantiser)


@dataclass(frozen=True, eq=False)
class ConcatenatedScheme(Scheme):
    """A word is one outer word. The outer decoder works on the inner decoder's hard decisions."""

    outer: Scheme
    inner: Scheme
    offset: int
    """The bits by which the outer words start after the inner words."""

    @property
    def summary(self) -> str:
        parts = [f"Outer code: {self.outer.summary}", f"Inner code: {self.inner.summary}"]
        if self._is_over_frames:
            parts.append("Here its frame length is changed as need be, to fit the outer frames.")
        if self.offset:
            parts.append(f"The outer words start {self.offset} bits after the inner words.")
        return " ".join(parts)

    @property
    def notes(self) -> Sequence[str]:
        """The parts' own, but for a block decoder's, which hold only without bursts."""
        parts = [x.code if isinstance(x, BlockScheme) else x for x in (self.outer, self.inner)]
        own = [note for part in parts for note in part.notes]
        return [*own, *framing_advice(self.outer, self.inner)]

    @property
    def quantities(self) -> Sequence[str]:
        """The inner code's formulas, but not a union bound, on which nothing here rests."""
        return () if self._is_over_frames or self._checked else self.inner.quantities

    def list_methods(self) -> Sequence[Method]:
        outer, inner = self.outer, self.inner
        for part in (outer, inner):
            if isinstance(part, ConvolutionalScheme):
                part.code.refuse_if_catastrophic("have an error rate")
        if not isinstance(outer, BlockScheme):
            return [MonteCarlo(self)]
        pair = Pair(outer, inner, self.code.depth, self.offset)
        summary = "the inner code's exact errors, carried onto the outer code's symbols"
        formula = ClosedForm(self, "closed-form", summary, Channel.flips_bits, pair.formula)
        methods: list[Method] = [formula] if pair.has_formulas else []
        if self._checked:
            methods += where_tight(self._checked.bounds(self), MonteCarlo(self))
        if not rarely_miscorrects(outer):
            return [*methods, MonteCarlo(self)]
        frames: list[Method] = []
        if isinstance(inner, ViterbiScheme):
            methods.append(Bursts(self, outer))
            frames.append(WholeFrames(self.code, methods[-1:]))
        return [*methods, UnderStrongCode(self), *frames]

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        if weights and self._checked:
            return self._checked.describe_weights(self.name)
        if weights or spectrum is not None:
            raise self.cannot(
                f"give weights or a spectrum as a whole; ask for {self.outer.name} or "
                f"{self.inner.name}"
            )
        n, k = self.code.block_bits or (None, None)
        distance = self._distance_bound()
        row: Row = {"n": n, "k": k, "d": distance, "d_kind": distance and Kind.LOWER_BOUND}
        row |= {"rate": self.rate, "outer": self.outer.name, "inner": self.inner.name}
        row["interleave"] = self.code.depth
        notes = [self.summary]
        if n and k and Fraction(k, n) != self.rate:
            notes.append("n and k are those of one outer word; the rate is that of whole frames.")
        return Report([row], notes, self.name, _HEADINGS, upright=True)

    def decoder(self) -> ConcatenatedDecoder:
        return self.parts.decoder

    def encode(self, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
        from codegain.schemes.concatenated.streams import encode

        return encode(self.parts, chunks)

    def decode(self, chunks: Iterable[NDArray[Any]], *, soft: bool) -> Iterator[Decoded]:
        from codegain.schemes.concatenated.streams import decode

        return decode(self.parts, chunks, soft=soft)

    @cached_property
    def parts(self) -> Parts:
        from codegain.schemes.concatenated.parts import fit

        return fit(self.code, self.outer, self.inner, self.offset)

    @cached_property
    def _checked(self) -> CheckedFrame | None:
        return checked_frame(self.outer, self.inner)

    @property
    def _is_over_frames(self) -> bool:
        return isinstance(self.inner, ConvolutionalScheme)

    def _distance_bound(self) -> int | None:
        """The inner distance, once for each inner word that an outer word must touch."""
        outer, inner = (part.describe().rows[0].get("d") for part in (self.outer, self.inner))
        if not (isinstance(outer, int) and isinstance(inner, int)):
            return None
        if not isinstance(self.inner, BlockScheme):
            return inner
        m, size = self.outer.code.symbol_bits, self.inner.code.block_bits[1]
        step = math.gcd(m, size, self.offset)
        symbols_touched = (size + m - step - 1) // m + 1
        return -(-outer // -(-symbols_touched // self.code.depth)) * inner
