"""A block scheme's error rates: exact where its weights are known, and labelled where not."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import comb, gcd
from typing import TYPE_CHECKING

from codegain.calc.blocks.weights import NEEDED
from codegain.calc.point import Measure
from codegain.formulas import bounded_distance
from codegain.formulas.bounded_distance import WrongSymbols, more_errors_than
from codegain.formulas.weight_enumerators import decodable_counts, decodable_words
from codegain.numerics.arithmetic import FLOATS, Arithmetic, Number
from codegain.numerics.binomial import at_least_one, binomials, pattern_sum
from codegain.numerics.proof import working_precision
from codegain.support.errors import TooLargeError
from codegain.support.result import Kind

if TYPE_CHECKING:
    from codegain.calc.blocks.scheme import BlockScheme

MAX_COUNTING_BITS = 1 << 31
"""Counting the decodable words takes t + 1 passes over a whole distribution."""
MAX_RATE_LENGTH = 4096
"""Past this length a sum over every weight is too slow for a curve."""
MAX_DECODED_LENGTH = 20
"""Up to this length the bit errors of a code that is not systematic are counted by decoding."""
_DIRECT_RADIUS = 8

Compute = Callable[[Arithmetic, Number, Number], Number]


@dataclass(frozen=True)
class SymbolFormula:
    """``compute(ar, symbol_error, bit_error)``, from the error rates at the decoder's input."""

    compute: Compute
    kind: Kind
    method: str


@dataclass(frozen=True)
class Spectrum:
    """A_w and I_w (see ``wrong_symbols``), both multiplied by ``scale``."""

    weights: Mapping[int, int]
    information: Mapping[int, int]
    scale: int = 1
    guess: str = ""
    """What had to be assumed; empty if the counts are exact."""


def overlapped_blocks(word_bits: int, block_bits: int) -> Fraction:
    """How many blocks a word overlaps, on average, when both are laid end to end.

    >>> overlapped_blocks(6, 12), overlapped_blocks(6, 7)
    (Fraction(1, 1), Fraction(12, 7))
    """
    return Fraction(word_bits + block_bits - gcd(word_bits, block_bits), block_bits)


def _labelled(compute: Compute, method: str, *guesses: str) -> SymbolFormula:
    assumed = " and ".join(filter(None, guesses))
    if assumed:
        return SymbolFormula(compute, Kind.APPROXIMATION, f"{method}, taking {assumed}")
    return SymbolFormula(compute, Kind.EXACT, method)


class BlockRates:
    """The formulas of one scheme. The exact counts behind them are made on first use."""

    def __init__(self, scheme: BlockScheme) -> None:
        self._scheme = scheme
        self._formulas: dict[Measure, SymbolFormula] = {}

    def formula(self, measure: Measure) -> SymbolFormula:
        if measure not in self._formulas:
            self._formulas[measure] = self._choose(measure)
        return self._formulas[measure]

    # Counts.

    @property
    def countable(self) -> bool:
        """Whether the code is short enough to count the decodable words of every weight."""
        scheme = self._scheme
        bits = scheme.n**2 * scheme.symbol_bits * (scheme.radius + 1)
        short = scheme.n <= MAX_RATE_LENGTH and scheme.code_weights.listable
        return short and bits <= MAX_COUNTING_BITS

    def decodable_words(self, weight: int) -> int:
        """D_u: the patterns of this weight that lie within the radius of a wrong code word."""
        scheme, t = self._scheme, self._scheme.radius
        if weight + t < scheme.assured_distance:
            return 0
        weights = scheme.code_weights.up_to(weight + t)
        if t <= _DIRECT_RADIUS or weight <= t + 2:
            return decodable_words(weights, scheme.n, scheme.q, t, weight)
        if not self.countable:
            raise TooLargeError(f"{scheme.name} is too long to count its patterns of that weight")
        return self._decodable.get(weight, 0)

    @cached_property
    def spectrum(self) -> Spectrum:
        """The weights, or typical ones; I_w is as if all positions were alike."""
        scheme = self._scheme
        if scheme.code_weights.cost <= NEEDED:
            weights, scale, guess = scheme.weights(), 1, ""
        else:
            distance = scheme.assured_distance
            weights = bounded_distance.random_weights(scheme.n, scheme.q, distance, scheme.even)
            scale = scheme.q ** (scheme.n - scheme.k)
            guess = f"the unknown weights as binomial from distance {distance}"
        return Spectrum(
            {weight: scheme.n * count for weight, count in weights.items()},
            {weight: scheme.k * weight * count for weight, count in weights.items()},
            scheme.n * scale,
            guess,
        )

    @cached_property
    def information_spectrum(self) -> Spectrum:
        """``spectrum``, with the true I_w where that can be had."""
        rough, known = self.spectrum, self._scheme.code_weights
        if not rough.guess and known.information is not None:
            return Spectrum(known.all(), known.information)
        guess = rough.guess or "all positions as alike"
        return Spectrum(rough.weights, rough.information, rough.scale, guess)

    @cached_property
    def wrong_symbols(self) -> WrongSymbols:
        scheme, spectrum = self._scheme, self.information_spectrum
        return bounded_distance.wrong_symbols(
            spectrum.weights,
            spectrum.information,
            n=scheme.n,
            k=scheme.k,
            q=scheme.q,
            t=scheme.radius,
            scale=spectrum.scale,
        )

    @cached_property
    def _decodable(self) -> dict[int, int]:
        scheme = self._scheme
        return decodable_counts(scheme.weights(), scheme.n, scheme.q, scheme.radius)

    def _per_support(self, counts: Mapping[int, int], scale: int) -> dict[int, Fraction]:
        """Counts of words as counts of sets of positions, which ``pattern_sum`` takes."""
        return {
            u: Fraction(count, scale * (self._scheme.q - 1) ** u) for u, count in counts.items()
        }

    # Formulas.

    def _choose(self, measure: Measure) -> SymbolFormula:
        scheme = self._scheme
        if measure.event != "ber" and measure.word_bits not in (None, scheme.block_bits[1]):
            return self._other_words(measure)
        if not scheme.bounded:
            method = f"the chance of more than the {scheme.radius} errors that are always corrected"
            return SymbolFormula(self._excess, Kind.UPPER_BOUND, method)
        if measure.event == "wer":
            return _labelled(self._excess, self._method)
        if measure.event == "ber":
            return self._bit_error()
        return self._wrong_words(scheme.n) if self.countable else self._long_undetected()

    @property
    def _method(self) -> str:
        radius = self._scheme.radius
        return f"hard decisions, {f'decoded to distance {radius}' if radius else 'detection only'}"

    @property
    def _equal_values(self) -> str:
        return "all wrong values of a symbol as equally likely" * (self._scheme.q > 2)

    def _excess(self, ar: Arithmetic, symbol_error: Number, _: Number = None) -> Number:
        return more_errors_than(ar, n=self._scheme.n, t=self._scheme.radius, p=symbol_error)

    def _wrong_words(self, size: int, failures: bool = False) -> SymbolFormula:
        """A wrong code word that differs within ``size`` symbols; or, also, a failure."""
        n, q, t, spectrum = self._scheme.n, self._scheme.q, self._scheme.radius, self.spectrum
        scale = spectrum.scale * comb(n, size)
        # The errors of a wrong word miss the chosen symbols in C(n - w, size) ways of C(n, size).
        missed = {w: count * comb(n - w, size) for w, count in spectrum.weights.items()}
        if failures:
            unharmed = decodable_counts(missed, n, q, t)
            everything = binomials(n, t + 1).items()
            words = {u: scale * c * (q - 1) ** u - unharmed.get(u, 0) for u, c in everything}
        else:
            hit = {w: count * comb(n, size) - missed[w] for w, count in spectrum.weights.items()}
            words = decodable_counts(hit, n, q, t)
        counts = self._per_support(words, scale)
        return _labelled(
            lambda ar, p, _: pattern_sum(ar, counts, n, p),
            self._method,
            spectrum.guess,
            self._equal_values,
        )

    def deleted(self) -> SymbolFormula:
        """The chance that the decoder fails."""
        if self.countable:
            return self._wrong_words(0, failures=True)
        wrong = self.formula(Measure("undetected"))
        return SymbolFormula(
            lambda ar, p, bit: self._excess(ar, p) - wrong.compute(ar, p, bit),
            wrong.kind,
            wrong.method,
        )

    def _bit_error(self) -> SymbolFormula:
        scheme = self._scheme
        if not scheme.systematic and scheme.n <= MAX_DECODED_LENGTH:
            return self._decoded_bit_error()
        encoder = "" if scheme.systematic else "the encoder as systematic, which understates it"
        if scheme.radius == 0:
            return _labelled(lambda ar, _, p: ar.number(p), self._method, encoder)
        if not self.countable:
            return _labelled(self._long_bit_error, self._method, _RANDOM_WORD, encoder)
        n, q, scale = scheme.n, scheme.q, scheme.k * self.information_spectrum.scale
        # A kept symbol has the channel's share of wrong bits; a written one is wrong at random.
        kept = {u - 1: c for u, c in self._per_support(self.wrong_symbols.kept, scale).items()}
        written = self._per_support(self.wrong_symbols.written, scale)

        def compute(ar: Arithmetic, p: Number, bit_error: Number) -> Number:
            share = ar.number(Fraction(q, 2 * (q - 1)))
            passed = ar.number(bit_error) * pattern_sum(ar, kept, n - 1, p)
            return passed + share * pattern_sum(ar, written, n, p)

        guesses = (self.information_spectrum.guess, self._equal_values, encoder)
        return _labelled(compute, self._method, *guesses)

    def _decoded_bit_error(self) -> SymbolFormula:
        from codegain.simulation.exhaustive import count_patterns

        n, k, decoder = self._scheme.n, self._scheme.k, self._scheme.word_decoder()
        counts = {u: Fraction(count_patterns(decoder, u).bit_errors, k) for u in range(n + 1)}
        method = f"{self._method}; every error pattern was decoded"
        return _labelled(lambda ar, p, _: pattern_sum(ar, counts, n, p), method)

    def _other_words(self, measure: Measure) -> SymbolFormula:
        """Words of another size. One is lost with any failed block that it overlaps."""
        scheme, bits = self._scheme, measure.word_bits or 1
        block_bits = scheme.block_bits[1]
        blocks = overlapped_blocks(bits, block_bits)
        whole = bits % block_bits == 0
        if whole or not (scheme.bounded and self.countable):
            each = self.formula(Measure(measure.event))
        else:
            symbols = -(-bits // (blocks * scheme.symbol_bits))
            each = self._wrong_words(symbols, failures=measure.event == "wer")

        def compute(ar: Arithmetic, p: Number, bit_error: Number) -> Number:
            rate = each.compute(ar, p, bit_error)
            return rate if blocks == 1 else at_least_one(ar, blocks, rate)

        exact = not scheme.bounded or (whole and measure.event == "wer")
        method = f"{each.method}; {bits}-bit words" + ", from the mean overlap" * (not exact)
        return SymbolFormula(compute, each.kind if exact else Kind.APPROXIMATION, method)

    # Codes too long for a count at every weight.

    def _long_undetected(self) -> SymbolFormula:
        scheme = self._scheme
        if scheme.radius == 0 and scheme.q == 2 and scheme.code_weights.cost <= NEEDED:
            if 2 * scheme.k <= scheme.n:
                weights = scheme.weights().items()
                counts = {weight: count for weight, count in weights if weight}
                return _labelled(
                    lambda ar, p, _: pattern_sum(ar, counts, scheme.n, p), self._method
                )
            dual = scheme.dual_weights()

            def exact(ar: Arithmetic, p: Number, _: Number) -> Number:
                return _by_balls(
                    ar, lambda x: bounded_distance.undetected_by_dual(dual, n=scheme.n, p=x), p
                )

            return _labelled(exact, self._method)

        def compute(ar: Arithmetic, p: Number, _: Number) -> Number:
            harmless = scheme.assured_distance - scheme.radius - 1
            return self._decodable_share(ar) * more_errors_than(ar, n=scheme.n, t=harmless, p=p)

        return _labelled(compute, self._method, _RANDOM_WORD)

    def _long_bit_error(self, ar: Arithmetic, p: Number, bit_error: Number) -> Number:
        n, q, t = self._scheme.n, self._scheme.q, self._scheme.radius
        added = self._decodable_share(ar) * ar.number(Fraction(t * q, 2 * n * (q - 1)))
        passed = ar.number(bit_error) * more_errors_than(ar, n=n - 1, t=t - 1, p=p)
        return passed + added * (1 - 2 * ar.number(bit_error)) * self._excess(ar, p)

    def _decodable_share(self, ar: Arithmetic) -> Number:
        scheme = self._scheme
        share = bounded_distance.sphere_fraction(scheme.n, scheme.k, scheme.q, scheme.radius)
        return float(share) if ar is FLOATS else share


_RANDOM_WORD = "a word with too many errors as a random one"


def _by_balls(ar: Arithmetic, compute: Callable[[Number], Number], p: Number) -> Number:
    """A formula that cancels too much for doubles is run on balls, a point at a time."""
    if ar is not FLOATS:
        return compute(p)
    import numpy as np

    with working_precision(64):
        return np.vectorize(lambda x: float(compute(float(x))))(p)
