"""Every error pattern of a weight, through a real decoder."""

from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass
from math import comb

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols
from codegain.codes.symbols import symbol_type
from codegain.decoders.base import Decoder
from codegain.support.errors import TooLargeError

MAX_SECONDS = 300
"""The longest count, by the estimate of ``decodings_in``."""
ALL_VALUES = 1 << 20
"""Up to this many q-ary patterns of a weight are all decoded, without using symmetry."""
BATCH_SYMBOLS = 1 << 20
_NANOSECONDS_PER_SYMBOL = 8

Positions = NDArray[np.intp]


@dataclass(frozen=True)
class PatternTotals:
    """What became of some error patterns. Each is counted under one of the three outcomes."""

    patterns: int = 0
    corrected: int = 0
    detected: int = 0
    miscorrected: int = 0
    bit_errors: int = 0
    """Wrong information bits, with a failed word passed on as the decoder left it."""

    def __add__(self, other: "PatternTotals") -> "PatternTotals":
        return PatternTotals(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))


def uses_symmetry(code: Code, weight: int) -> bool:
    """Whether one pattern will stand for its q - 1 scalar multiples."""
    values = (1 << code.symbol_bits) - 1
    return values > 1 and comb(code.n, weight) * values**weight > ALL_VALUES


def decodings(code: Code, weight: int) -> int:
    """How many words ``count_patterns`` decodes."""
    free_values = weight - uses_symmetry(code, weight)
    return int(comb(code.n, weight) * ((1 << code.symbol_bits) - 1) ** free_values)


def decodings_in(seconds: int, decoder: Decoder) -> int:
    """Roughly how many words are decoded in that time; the same number on every machine."""
    code = decoder.code
    declared = (decoder.work or 0) * code.k * code.symbol_bits
    return int(seconds * 1e9 / max(declared, _NANOSECONDS_PER_SYMBOL * code.n))


def count_patterns(
    decoder: Decoder, weight: int, advance: Callable[[float], None] | None = None
) -> PatternTotals:
    """Decode every pattern of ``weight`` wrong symbols, each on a pseudo-random code word.

    A linear code's decoder treats the q - 1 scalar multiples of a pattern alike, and over them
    a wrong information symbol takes each wrong value once. So where there are many patterns,
    one multiple is decoded for all. ``advance`` is told the size of each decoded batch.
    """
    code = decoder.code
    total = decodings(code, weight)
    if total > (most := decodings_in(MAX_SECONDS, decoder)):
        raise TooLargeError(
            f"the error patterns of weight {weight} are too many to decode: "
            f"the limit for this decoder is {most:,} words"
        )
    rng = np.random.default_rng(weight)
    batch = max(min(BATCH_SYMBOLS // code.n, total), 1)
    messages = rng.integers(
        0, 1 << code.symbol_bits, (batch, code.k), symbol_type(code.symbol_bits)
    )
    words = np.ascontiguousarray(code.encode(messages))
    row_starts = code.n * np.arange(batch)[:, np.newaxis]
    totals, symmetric = PatternTotals(), uses_symmetry(code, weight)
    for positions, values in error_patterns(code, weight, batch, symmetric=symmetric):
        rows = len(positions)
        received = words[:rows].copy()
        received.ravel()[positions + row_starts[:rows]] ^= values.astype(received.dtype)
        totals += _outcomes(decoder, received, messages[:rows], symmetric)
        if advance:
            advance(rows)
    return totals


def error_supports(n: int, weight: int, batch: int) -> Iterator[Positions]:
    """Every set of ``weight`` positions out of n, as ascending rows, ``batch`` rows at a time.

    >>> [rows.tolist() for rows in error_supports(3, 2, 2)]
    [[[0, 1], [0, 2]], [[1, 2]]]
    """
    total = comb(n, weight)
    # The combinatorial number system: the set c_1 < c_2 < ... has rank sum of C(c_i, i).
    ranks = [
        np.array([comb(position, i) for position in range(i - 1, n - weight + i)], np.int64)
        for i in range(1, weight + 1)
    ]
    for start in range(0, total, batch):
        rank = np.arange(start, min(start + batch, total))
        rows = np.empty((weight, len(rank)), np.intp)
        for i in reversed(range(weight)):
            step = np.searchsorted(ranks[i], rank, "right") - 1 if i else rank
            rows[i] = step + i
            rank = rank - ranks[i][step]
        yield rows.T


def error_patterns(
    code: Code, weight: int, batch: int, *, symmetric: bool
) -> Iterator[tuple[Positions, Positions]]:
    """Batches of error positions, and the values to add there; see ``uses_symmetry``."""
    base = (1 << code.symbol_bits) - 1
    if base == 1:
        for supports in error_supports(code.n, weight, batch):
            yield supports, np.ones(1, np.intp)
        return
    fixed = int(symmetric)
    per_support = base ** (weight - fixed)
    for supports in error_supports(code.n, weight, max(batch // per_support, 1)):
        total = len(supports) * per_support
        for start in range(0, total, batch):
            which, number = np.divmod(np.arange(start, min(start + batch, total)), per_support)
            positions = supports[which]
            values = np.empty_like(positions)
            # Any first value can stand for the rest; varying it tries more of the decoder.
            values[:, :fixed] = (positions @ 31 ** (np.arange(weight) % 4) % base)[:, np.newaxis]
            for column in range(fixed, weight):
                number, values[:, column] = np.divmod(number, base)
            yield positions, values + 1


def _outcomes(decoder: Decoder, received: Symbols, sent: Symbols, symmetric: bool) -> PatternTotals:
    soft = decoder.input == "soft"
    decoded = decoder.decode(1 - 2 * received.astype(np.float32) if soft else received)
    difference = decoded.messages ^ sent
    wrong_symbols = int(np.count_nonzero(difference))
    detected = int(np.count_nonzero(decoded.failed))
    miscorrected = 0
    if wrong_symbols:
        miscorrected = int(np.count_nonzero(difference.any(axis=1) & ~decoded.failed))
    m = decoder.code.symbol_bits
    if symmetric:
        copies, bit_errors = (1 << m) - 1, wrong_symbols * m << (m - 1)
    else:
        copies, bit_errors = 1, wrong_symbols if m == 1 else int(np.bitwise_count(difference).sum())
    corrected = len(sent) - detected - miscorrected
    return PatternTotals(
        copies * len(sent), copies * corrected, copies * detected, copies * miscorrected, bit_errors
    )
