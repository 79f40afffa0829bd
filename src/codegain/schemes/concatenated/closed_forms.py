"""A block code's error rates over an inner code whose words err independently."""

from dataclasses import dataclass, replace

from codegain.formulas import clustered_errors
from codegain.formulas.long_codes import sphere_fraction
from codegain.model.channel import AWGN, Channel
from codegain.model.method import ErrorFormula
from codegain.model.point import Measure, Point
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import BALLS, Arithmetic, Number
from codegain.numerics.binomial import at_least_one
from codegain.numerics.decibels import to_db
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.waveforms.hadamard import Correlation
from codegain.support.result import Kind

MAX_STRADDLED_SIZE = 60_000
"""Bits in an outer word times its radius, past which straddling symbols are simulated."""
_RARELY = 0.01


def rarely_miscorrects(scheme: BlockScheme) -> bool:
    """Whether under 1% of words with too many errors lie within the radius of a code word."""
    code = scheme.code
    share = sphere_fraction(BALLS, n=code.n, k=code.k, q=code.q, t=scheme.radius)
    return scheme.bounded and float(share) < _RARELY


@dataclass(frozen=True)
class Pair:
    """An outer block code, interleaved, ``offset`` bits late against the inner code's words."""

    outer: BlockScheme
    inner: Scheme
    depth: int
    offset: int

    @property
    def has_formulas(self) -> bool:
        """Whether the inner code's words may err independently, at a known rate."""
        block = self.inner.code.block_bits
        return isinstance(self.inner, Correlation) or (block is not None and block[1] == 1)

    def formula(self, measure: Measure, channel: Channel) -> ErrorFormula | None:
        """The closed form, or None."""
        inner_bits = self.inner.code.block_bits[1] if self.inner.code.block_bits else 0
        if inner_bits == 1:
            return self._over_bits(measure, channel)
        if channel != AWGN or not (isinstance(self.inner, Correlation) and self.inner.soft):
            return None
        m = self.outer.code.symbol_bits
        apart = m % inner_bits == 0 or (inner_bits % m == 0 and self.depth * m >= inner_bits)
        if apart and not self.offset:
            return self._over_whole_words(measure, inner_bits)
        return self._straddled(measure, inner_bits)

    def _inner_point(self, ar: Arithmetic, point: Point) -> Point:
        if point.axis != "ebn0_db":
            return point
        return replace(point, value=ar.number(point.value) + to_db(ar, self.outer.rate))

    def _span_error(self, ar: Arithmetic, point: Point, span: int) -> Number:
        """The probability of an error among ``span`` bits of one inner word."""
        formula = self.inner.formula(Measure("wer", span), AWGN)
        assert formula is not None
        return formula.compute(ar, self._inner_point(ar, point))

    def _over_bits(self, measure: Measure, channel: Channel) -> ErrorFormula | None:
        """An inner code of one bit per word leaves a binary symmetric channel."""
        inner, outer = (
            self.inner.formula(Measure("ber"), channel),
            self.outer.symbol_formula(measure),
        )
        if inner is None or outer is None or inner.kind is not Kind.EXACT:
            return None

        def compute(ar: Arithmetic, point: Point) -> Number:
            p = inner.compute(ar, self._inner_point(ar, point))
            return outer.from_bit_error(ar, p, self.outer.code.symbol_bits)

        return ErrorFormula(
            compute, outer.kind, f"inner code: {inner.method}; outer: {outer.method}"
        )

    def _over_whole_words(self, measure: Measure, inner_bits: int) -> ErrorFormula | None:
        """No two symbols of an outer word share an inner word, so they err independently."""
        m = self.outer.code.symbol_bits
        outer = (
            self.outer.rates_of_whole_symbols.formula(measure)
            if 1 < m <= inner_bits
            else self.outer.symbol_formula(measure)
        )
        if outer is None:
            return None

        def compute(ar: Arithmetic, point: Point) -> Number:
            p = self._span_error(ar, point, min(m, inner_bits))
            symbol_error = at_least_one(ar, m // inner_bits, p) if m > inner_bits else p
            bit_error = self._span_error(ar, point, 1) if measure.event == "ber" else p
            return outer.compute(ar, symbol_error, bit_error)

        method = f"the inner code's exact word error rate; then {outer.method}"
        return ErrorFormula(compute, outer.kind, method)

    def _straddled(self, measure: Measure, inner_bits: int) -> ErrorFormula | None:
        """One inner word can spoil several symbols of an outer word."""
        outer = self.outer
        n, m, radius = outer.code.n, outer.code.symbol_bits, outer.radius
        is_word = measure.event == "wer" and measure.counts_words_of(outer.code)
        is_bit = measure.event == "ber" and rarely_miscorrects(outer)
        if not (outer.bounded and (is_word or is_bit)) or n * m * radius > MAX_STRADDLED_SIZE:
            return None
        total = clustered_errors.failure if is_word else clustered_errors.bits_lost
        layouts = [
            (share, clustered_errors.overlaps(n, m, self.depth, inner_bits, start + self.offset))
            for start, share in clustered_errors.starting_bits(n, m, self.depth, inner_bits).items()
        ]

        def compute(ar: Arithmetic, point: Point) -> Number:
            errors = self._word_errors(ar, point, inner_bits)
            kinds = {overlap for _, layout in layouts for overlap in layout}
            moves = {each: clustered_errors.inner_word_moves(ar, each, errors) for each in kinds}
            mean = ar.total(
                ar.number(share) * total(ar, [moves[each] for each in layout], radius)
                for share, layout in layouts
            )
            return mean if is_word else mean / (n * m)

        method = "the inner code's exact word errors, carried onto the outer symbols that they span"
        if is_word:
            return ErrorFormula(compute, Kind.EXACT, method)
        return ErrorFormula(compute, Kind.APPROXIMATION, f"{method}, leaving out miscorrection")

    def _word_errors(self, ar: Arithmetic, point: Point, bits: int) -> clustered_errors.WordErrors:
        """All wrong words but the opposite one are alike, so two rates settle the distribution."""
        word, bit = self._span_error(ar, point, bits), self._span_error(ar, point, 1)
        each = (word - bit) / ((1 << (bits - 1)) - 1)
        return clustered_errors.WordErrors(bits, each, 2 * bit - word)
