"""How often a bounded-distance decoder returns a wrong information bit.

A word that fails is passed on as it was received. So its information is still right if every
error lies among its check symbols, and a simulator that only compares bits does not count it.
"""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import comb
from typing import Any

import numpy as np
from flint import fmpz_poly

from codegain.formulas.long_codes import sphere_fraction
from codegain.formulas.word_sizes import in_any_block
from codegain.model.point import Point
from codegain.numerics.arithmetic import BALLS, Arithmetic, Number
from codegain.numerics.binomial import at_least_one, binomial_tail, pattern_sum
from codegain.numerics.proof import prove
from codegain.schemes.blocks.bounded import BoundedDistance
from codegain.schemes.blocks.rates import SymbolFormula
from codegain.support.result import Kind, Result

MAX_LISTED_SYMBOLS = 25_000_000
"""In all the code words that are listed, with their messages."""
_MAX_CHECK_BITS = 256


def wrong_information(scheme: BoundedDistance, blocks: int, point: Point, digits: int) -> Result:
    """The chance of a wrong information bit in ``blocks`` words of a systematic code.

    It is the chance of over t errors with one at least in the message, plus that of a pattern in
    the checks alone which is miscorrected. Where there are too many code words to count the
    latter, it lies between none and all of those patterns: the result's ``low`` and ``high``.
    """
    code, t = scheme.code, scheme.radius
    n, k, counted = code.n, code.k, _miscorrected_checks(scheme)

    def total(share: Number) -> Number:
        def compute(ar: Arithmetic, p: Number, bit: Number) -> Number:
            if t == 0:
                return at_least_one(ar, k * blocks, p)
            in_checks = (1 - p) ** k * binomial_tail(ar, n - k, t + 1, p)
            word = binomial_tail(ar, n, t + 1, p) - (1 - share) * in_checks
            word += pattern_sum(ar, counted or {}, n * code.symbol_bits, bit)
            return in_any_block(ar, Fraction(blocks), word)

        formula = SymbolFormula(compute, Kind.EXACT, "").on_bits(code)
        return prove(lambda: formula.compute(BALLS, point), digits, f"the error rate of {scheme}")

    method = f"hard decisions, decoded to distance {t}, counting words with a wrong information bit"
    least = Result(total(0), Kind.EXACT, method)
    if counted is not None or (most := total(1)) == least.value:
        return least
    return replace(
        least,
        value=total(sphere_fraction(BALLS, n=n, k=k, q=code.q, t=t).mid()),
        kind=Kind.APPROXIMATION,
        method=f"{method}, between proved bounds",
        low=float(least),
        high=float(most),
    )


@lru_cache(maxsize=4)
def _miscorrected_checks(scheme: BoundedDistance) -> dict[int, int] | None:
    """By bit weight, the patterns in the check symbols alone that lie near a wrong code word."""
    code, t = scheme.code, scheme.radius
    if t == 0:
        return {}
    words = sum(comb(code.k, i) * (code.q - 1) ** i for i in range(1, min(t, code.k, 32) + 1))
    check_bits = (code.n - code.k) * code.symbol_bits
    if words * (code.n + code.k) > MAX_LISTED_SYMBOLS or check_bits > _MAX_CHECK_BITS:
        return None
    z = fmpz_poly([0, 1])
    any_symbol, patterns = (1 + z) ** code.symbol_bits, fmpz_poly([])
    for (wrong, *checks), count in _light_messages(scheme).items():
        # near[j] counts the patterns that differ from the word in j of the checks so far.
        near = [fmpz_poly([count])] + [fmpz_poly([])] * (t - wrong)
        for bits, symbols in enumerate(checks):
            same, other = z**bits, any_symbol - z**bits
            for _ in range(symbols):
                near = [a * same + b * other for a, b in zip(near, [0, *near], strict=False)]
        patterns += sum(near)
    return {weight: int(count) for weight, count in enumerate(patterns.coeffs()) if count}


def _light_messages(scheme: BoundedDistance) -> Counter[tuple[int, ...]]:
    """The code words whose message has from 1 to t symbols that are not zero.

    They are counted by that number, followed by how many check symbols have 0, 1, ... bits set.
    """
    code, encode = scheme.code, scheme.word_decoder().code.encode
    k, values = code.k, code.q - 1
    symbol: type[np.unsignedinteger[Any]] = np.uint8 if code.symbol_bits <= 8 else np.uint16
    messages = np.zeros((k * values, k), dtype=symbol)
    place, value = np.divmod(np.arange(k * values), values)
    messages[np.arange(k * values), place] = value + 1
    sent = encode(messages) ^ encode(np.zeros_like(messages[:1]))  # Some checks are inverted.
    singles = np.hstack([messages, sent.astype(symbol)])
    ones = np.array([value.bit_count() for value in range(code.q)], dtype=np.uint8)
    found = Counter[tuple[int, ...]]()
    ending_at = np.split(singles, k)  # By the last symbol of the message that is not zero.
    for wrong in range(1, min(scheme.radius, k) + 1):
        if wrong > 1:
            lighter, starts = np.vstack(ending_at), np.cumsum([0, *map(len, ending_at)])
            ending_at = [
                (lighter[: starts[at], None] ^ singles[at * values : (at + 1) * values])
                for at in range(k)
            ]
            ending_at = [each.reshape(-1, k + code.n) for each in ending_at]
        bits = ones[np.vstack(ending_at)]
        checks = np.column_stack(
            [
                (bits[:, k:] == size).sum(axis=1) - (bits[:, :k] == size).sum(axis=1)
                for size in range(code.symbol_bits + 1)
            ]
        )
        rows, counts = np.unique(
            np.ascontiguousarray(checks, np.uint16).view(f"V{2 * checks.shape[1]}"),
            return_counts=True,
        )
        for row, count in zip(rows, counts.tolist(), strict=True):
            found[(wrong, *np.frombuffer(row, np.uint16).tolist())] = count
    return found
