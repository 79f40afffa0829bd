"""A block scheme's error rates: exact where its weights are known, and labelled where not."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING

from codegain.formulas import long_codes
from codegain.formulas.word_sizes import (
    accepted_yet_wrong,
    any_part_wrong,
    in_any_block,
    overlapped_blocks,
    piece_sizes,
)
from codegain.model.facts import CodeFacts
from codegain.model.method import ErrorFormula
from codegain.model.point import Event, Measure, Point
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import binomial_tail, binomials, pattern_sum
from codegain.schemes.blocks import bit_patterns, ranges
from codegain.schemes.blocks.counts import PatternCounts
from codegain.schemes.blocks.weights import NEEDED
from codegain.support.result import Kind, least_sure

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

MAX_DECODED_LENGTH = 20
"""Up to this length the bit errors of a code that is not systematic are counted by decoding."""
_MAX_PIECE_SIZES = 64
_LARGEST_PERFECT_RADIUS = 3
_RANDOM_WORD = "a word with too many errors as a random one"

Compute = Callable[[Arithmetic, Number, Number], Number]


@dataclass(frozen=True)
class SymbolFormula:
    """``compute(ar, symbol_error, bit_error)``, from the error rates at the decoder's input."""

    compute: Compute
    kind: Kind
    method: str
    estimates_bound: bool = False
    sharper: SymbolFormula | None = None
    """What takes its place where every bit errs independently."""

    def on_bits(self, code: CodeFacts) -> ErrorFormula:
        """For symbols that are sent bit by bit at the code's rate, with hard decisions."""
        if self.sharper:
            return self.sharper.on_bits(code)

        def compute(ar: Arithmetic, point: Point) -> Number:
            return self.from_bit_error(ar, point.crossover(ar, code.rate), code.symbol_bits)

        return ErrorFormula(compute, self.kind, self.method, self.estimates_bound)

    def on_symbols(self, code: CodeFacts, modulation_bits: int) -> ErrorFormula:
        """For symbols that are each sent as a whole number of modulation symbols."""

        def compute(ar: Arithmetic, point: Point) -> Number:
            each, bit = (point.decision_error(ar, code.rate, bits=bits) for bits in (False, True))
            return self.compute(
                ar, any_part_wrong(ar, each, code.symbol_bits // modulation_bits), bit
            )

        return ErrorFormula(compute, self.kind, self.method, self.estimates_bound)

    def from_bit_error(self, ar: Arithmetic, p: Number, symbol_bits: int) -> Number:
        return self.compute(ar, any_part_wrong(ar, p, symbol_bits), p)


class BlockRates:
    """If the decoder is not ``bounded`` by its radius, these are upper bounds.

    ``bitwise`` says that the bits of a symbol are sent apart, and err independently.
    """

    def __init__(
        self,
        counts: PatternCounts,
        bounded: bool,
        decoder: Callable[[], Decoder],
        *,
        bitwise: bool = True,
    ) -> None:
        self._bitwise = bitwise
        self._counts, self._bounded, self._decoder = counts, bounded, decoder
        self.code, self._weights, self.radius = counts.code, counts.weights, counts.radius
        self._formulas: dict[Measure, SymbolFormula] = {}

    def formula(self, measure: Measure) -> SymbolFormula:
        if measure not in self._formulas:
            self._formulas[measure] = self._choose(measure)
        return self._formulas[measure]

    def deleted(self) -> SymbolFormula:
        """The chance that the decoder fails, where every bit errs independently."""
        if self._perfect:
            return self._labelled(self._sum({}))
        wrong = self.formula(Measure("undetected"))
        if wrong.sharper:
            return self._over_bits(lambda: self._bit_patterns.deleted)
        if wrong.kind is Kind.UPPER_BOUND:
            return SymbolFormula(self._excess, wrong.kind, wrong.method)
        if self._counts.complete:
            return self._spoiled({0: 1}, failures=True)
        return SymbolFormula(
            lambda ar, p, bit: self._excess(ar, p, bit) - wrong.compute(ar, p, bit),
            wrong.kind,
            wrong.method,
        )

    def correct(self, ar: Arithmetic, p: Number, _: Number) -> Number:
        """The chance of no more errors than the radius."""
        return pattern_sum(ar, binomials(self.code.n, 0, self.radius), self.code.n, p)

    def _choose(self, measure: Measure) -> SymbolFormula:
        code = self.code
        if measure.event != "ber" and not measure.counts_words_of(code):
            return self._other_words(measure)
        if not self._bounded:
            method = f"the chance of more than the {self.radius} errors that are always corrected"
            return SymbolFormula(self._excess, Kind.UPPER_BOUND, method)
        if measure.event == "wer" or (measure.event == "undetected" and self._perfect):
            return self._labelled(self._excess)
        if code.block_bits[1] == 1 and code.mds and self.radius == (code.n - 1) // 2:
            return self._vote(measure.event)
        if measure.event == "ber":
            found = self._bit_error()
        elif self._counts.complete:
            found = self._spoiled({code.n: 1}, failures=False)
        else:
            found = self._long_undetected()
        return self._in_range(found, measure.event) if found.kind is Kind.APPROXIMATION else found

    def _in_range(self, estimate: SymbolFormula, event: Event) -> SymbolFormula:
        """The estimate where it is known to be good, and what is proved elsewhere."""
        code, t = self.code, self.radius
        if not (doubt := self._doubt(event)):
            return replace(estimate, method=estimate.method + ranges.caution(code, event))
        method = f"{self._method}; only a bound, since {doubt} ({ranges.advice(code, t, event)})"
        bound = SymbolFormula(partial(self._at_most, event), Kind.UPPER_BOUND, method)
        if event != "ber" and (full := ranges.estimated_radius(code, t)):
            share = partial(long_codes.sphere_fraction, n=code.n, k=code.k, q=code.q, t=full)
            bound = SymbolFormula(
                lambda ar, p, bit: share(ar) * self._at_most(event, ar, p, bit),
                Kind.APPROXIMATION,
                f"{self._method}; an estimated bound, taking each word with enough errors to be "
                f"miscorrected as often as at t = {full}",
                estimates_bound=True,
            )
        if event == "ber" or not bit_patterns.countable(code):
            return bound
        return replace(bound, sharper=self._over_bits(lambda: self._bit_patterns.undetected))

    @cached_property
    def _bit_patterns(self) -> bit_patterns.BitPatterns:
        return bit_patterns.count(self._decoder().code, self.radius)

    def _over_bits(self, counts: Callable[[], Mapping[int, int]]) -> SymbolFormula:
        size = self.code.block_bits[0]
        return self._labelled(lambda ar, _, bit: pattern_sum(ar, counts(), size, bit))

    def _doubt(self, event: Event) -> str:
        return ranges.why_not_estimated(self.code, self.radius, event, bitwise=self._bitwise)

    def _at_most(self, event: Event, ar: Arithmetic, p: Number, bit: Number) -> Number:
        if event == "ber":
            return ranges.most_bit_errors(ar, self.code, self.radius, p, bit)
        distance = self._weights.assured_distance
        return ranges.most_undetected(ar, self.code, self.radius, distance, p)

    def _vote(self, event: Event) -> SymbolFormula:
        """One bit, repeated. A drawn vote passes on one copy, as if another had not been sent."""
        n = self.code.n
        voters = n - 1 if event == "ber" and n % 2 == 0 else n
        return self._labelled(lambda ar, p, _: binomial_tail(ar, voters, voters // 2 + 1, p))

    def _excess(self, ar: Arithmetic, p: Number, _: Number) -> Number:
        return binomial_tail(ar, self.code.n, self.radius + 1, p)

    def _spoiled(self, sizes: Mapping[int, int], *, failures: bool) -> SymbolFormula:
        counts = self._counts
        compute = self._sum(counts.spoiling(sizes, failures=failures))
        return self._labelled(compute, counts.spectrum.guess, self._equal_values)

    def _long_undetected(self) -> SymbolFormula:
        code = self.code
        n, k, q, t = code.n, code.k, code.q, self.radius
        if t or q > 2 or self._weights.cost > NEEDED:
            d = self._weights.assured_distance
            return self._labelled(
                lambda ar, p, _: long_codes.undetected(ar, n=n, k=k, q=q, t=t, d=d, p=p),
                _RANDOM_WORD,
            )
        if 2 * k <= n:
            return self._labelled(self._sum({w: a for w, a in self._weights.all().items() if w}))
        dual = self._weights.dual()
        return self._labelled(lambda ar, p, _: long_codes.undetected_by_dual(ar, dual, n=n, p=p))

    def _bit_error(self) -> SymbolFormula:
        code, counts = self.code, self._counts
        n, k, q, t = code.n, code.k, code.q, self.radius
        if not code.systematic and n <= MAX_DECODED_LENGTH:
            return self._decoded_bit_error()
        encoder = "" if code.systematic else "the encoder as systematic, which understates it"
        if t == 0:
            return self._labelled(lambda ar, _, bit: ar.number(bit), encoder)
        if not counts.complete:
            return self._labelled(
                lambda ar, p, bit: long_codes.bit_error(ar, n=n, k=k, q=q, t=t, p=p, bit=bit),
                _RANDOM_WORD,
                encoder,
            )
        scale = k * counts.information_spectrum.scale
        kept = {u - 1: c for u, c in counts.supports(counts.wrong_symbols.kept, scale).items()}
        written = counts.supports(counts.wrong_symbols.written, scale)

        def compute(ar: Arithmetic, p: Number, bit: Number) -> Number:
            # A kept symbol has the channel's share of wrong bits; a written one is wrong at random.
            passed = ar.number(bit) * pattern_sum(ar, kept, n - 1, p)
            return passed + ar.number(Fraction(q, 2 * (q - 1))) * pattern_sum(ar, written, n, p)

        guess = counts.information_spectrum.guess
        return self._labelled(compute, guess, self._equal_values, encoder)

    def _decoded_bit_error(self) -> SymbolFormula:
        from codegain.simulation.exhaustive import count_patterns

        n, k, decoder = self.code.n, self.code.k, self._decoder()
        counts = {u: Fraction(count_patterns(decoder, u).bit_errors, k) for u in range(n + 1)}
        method = f"{self._method}, with every error pattern put through the decoder"
        return SymbolFormula(self._sum(counts), Kind.EXACT, method)

    def _other_words(self, measure: Measure) -> SymbolFormula:
        """Words of another size. One is lost with any failed block that it overlaps."""
        code, bits = self.code, measure.word_bits or 1
        block_bits = code.block_bits[1]
        blocks, whole = overlapped_blocks(bits, block_bits), bits % block_bits == 0
        sizes = piece_sizes(bits, block_bits, code.symbol_bits)
        each = of_block = self.formula(Measure(measure.event))
        kind, how = each.kind, ""
        if self._bounded and not whole:
            if (
                len(sizes) <= _MAX_PIECE_SIZES
                and bits >= code.symbol_bits
                and self._has_typical_pieces
            ):
                each = self._spoiled(sizes, failures=measure.event == "wer")
                kind, how = Kind.APPROXIMATION, ", by their mean overlap with the blocks"
            else:
                kind = least_sure([kind, Kind.UPPER_BOUND])
                how = ", each counted as wrong with any block that it overlaps"
        may_fail = measure.event == "undetected" and self._bounded and not self._perfect

        def compute(ar: Arithmetic, p: Number, bit: Number) -> Number:
            wrong = each.compute(ar, p, bit)
            if not may_fail or blocks == 1:
                return in_any_block(ar, blocks, wrong)
            wrong_block = wrong if each is of_block else of_block.compute(ar, p, bit)
            return accepted_yet_wrong(ar, blocks, self.correct(ar, p, bit) + wrong_block, wrong)

        loose = kind is Kind.APPROXIMATION and each is of_block and not whole
        loose |= each.estimates_bound
        return SymbolFormula(compute, kind, f"{each.method}; {bits}-bit words{how}", loose)

    @property
    def _has_typical_pieces(self) -> bool:
        """Whether a wrong word's errors may be taken to fall at random positions."""
        code = self.code
        if not (code.systematic and self._counts.complete):
            return False
        known = code.q == 2 and code.uniform and self._weights.cost <= NEEDED
        return known or not self._doubt("undetected")

    @property
    def _perfect(self) -> bool:
        """Whether a binary decoder's spheres hold every word, so that it never fails."""
        code = self.code
        if code.q > 2 or self.radius > _LARGEST_PERFECT_RADIUS:
            return False
        return sum(binomials(code.n, 0, self.radius).values()) == 1 << (code.n - code.k)

    @property
    def _method(self) -> str:
        radius = self.radius
        return f"hard decisions, {f'decoded to distance {radius}' if radius else 'detection only'}"

    @property
    def _equal_values(self) -> str:
        return "all wrong values of a symbol as equally likely" if self.code.q > 2 else ""

    def _sum(self, counts: Mapping[int, int | Fraction]) -> Compute:
        return lambda ar, p, _: pattern_sum(ar, counts, self.code.n, p)

    def _labelled(self, compute: Compute, *guesses: str) -> SymbolFormula:
        if assumed := " and ".join(filter(None, guesses)):
            return SymbolFormula(compute, Kind.APPROXIMATION, f"{self._method}, taking {assumed}")
        return SymbolFormula(compute, Kind.EXACT, self._method)
