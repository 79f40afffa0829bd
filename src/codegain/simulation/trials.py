"""Error patterns through a decoder that may be neither linear nor right."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols
from codegain.codes.symbols import symbol_type
from codegain.decoders.base import Decoder
from codegain.simulation.exhaustive import BATCH_SYMBOLS, Positions, error_patterns
from codegain.support.errors import InputError

CORRECTED, DETECTED, MISCORRECTED = range(3)
"""What becomes of a word, from the best to the worst."""

Patterns = tuple[Positions, Positions]
"""For each of some patterns, its ascending positions and the values that are added there."""


@dataclass(frozen=True)
class Case:
    """One error pattern on one code word."""

    positions: list[int]
    values: list[int]
    message: list[int]
    outcome: int = MISCORRECTED


class RaisedError(InputError):
    """The decoder raised an exception, or gave a malformed answer, on this one word."""

    def __init__(self, message: str, case: Case) -> None:
        super().__init__(message)
        self.case = case


@dataclass(frozen=True)
class Trials:
    """Each of some patterns, on each of some code words."""

    patterns: Patterns
    messages: Symbols
    """Shape (patterns, words, k)."""
    outcomes: NDArray[np.intp]
    """Shape (patterns, words), as is ``bit_errors``."""
    bit_errors: NDArray[np.intp]

    def first(self, least: int) -> Case | None:
        """The first case with that outcome or a worse one."""
        if not len(found := np.argwhere(self.outcomes >= least)):
            return None
        pattern, word = found[0]
        positions, values = (each[pattern].tolist() for each in self.patterns)
        message = self.messages[pattern, word].tolist()
        return Case(positions, values, message, int(self.outcomes[pattern, word]))


def message_count(code: Code) -> int:
    return 1 << code.k * code.symbol_bits


def every_pattern(decoder: Decoder, weight: int, words: int) -> Iterator[Trials]:
    """Each on so many random code words, or on all of them if that is their number."""
    rng, batch = np.random.default_rng(weight), BATCH_SYMBOLS // (decoder.code.n * words)
    for positions, values in error_patterns(decoder.code, weight, max(batch, 1), symmetric=False):
        yield _try(decoder, (positions, np.broadcast_to(values, positions.shape)), words, rng)


def random_patterns(decoder: Decoder, weight: int, count: int) -> Iterator[Trials]:
    """Each on one random code word. Half are bursts, which a convolutional code finds hardest."""
    code, rng = decoder.code, np.random.default_rng(weight)
    batch = max(BATCH_SYMBOLS // code.n, 1)
    for start in range(0, count, batch):
        size = min(batch, count - start)
        span, bursts = min(4 * weight, code.n), size // 2
        spread = _supports(rng, size - bursts, code.n, weight)
        starts = rng.integers(0, code.n - span + 1, (bursts, 1))
        positions = np.vstack([spread, starts + _supports(rng, bursts, span, weight)])
        values = np.asarray(rng.integers(1, 1 << code.symbol_bits, positions.shape))
        yield _try(decoder, (positions, values), 1, rng)


def _supports(rng: np.random.Generator, count: int, length: int, weight: int) -> Positions:
    return np.sort(rng.random((count, length)).argpartition(weight - 1, axis=1)[:, :weight])


def _try(decoder: Decoder, patterns: Patterns, words: int, rng: np.random.Generator) -> Trials:
    code, (positions, values) = decoder.code, patterns
    m, shape = code.symbol_bits, (len(positions), words, code.k)
    if words == message_count(code):
        digits = np.arange(words)[:, None] >> m * np.arange(code.k)[::-1] & (1 << m) - 1
        messages = np.broadcast_to(digits.astype(symbol_type(m)), shape)
    else:
        messages = rng.integers(0, 1 << m, shape, symbol_type(m))
    sent = np.ascontiguousarray(messages).reshape(-1, code.k)
    errors = np.zeros((len(positions), code.n), sent.dtype)
    np.put_along_axis(errors, positions, values.astype(sent.dtype), axis=1)
    received = code.encode(sent) ^ np.repeat(errors, words, axis=0)
    try:
        decoded = decoder.decode(received)
    except InputError as error:
        if (row := _culprit(decoder, received)) is None:
            raise
        pattern = row // words
        case = Case(positions[pattern].tolist(), values[pattern].tolist(), sent[row].tolist())
        raise RaisedError(str(error), case) from error.__cause__
    bit_errors = np.bitwise_count(decoded.messages ^ sent).sum(axis=1, dtype=np.intp)
    outcomes = np.where(decoded.failed, DETECTED, np.where(bit_errors, MISCORRECTED, CORRECTED))
    return Trials(patterns, messages, outcomes.reshape(-1, words), bit_errors.reshape(-1, words))


def _culprit(decoder: Decoder, received: Symbols) -> int | None:
    """The first word of a batch on which the decoder raises, unless it takes more than one."""

    def raises(start: int, stop: int) -> bool:
        try:
            decoder.decode(received[start:stop])
        except InputError:
            return True
        return False

    start, stop = 0, len(received)
    while stop - start > 1:
        middle = (start + stop) // 2
        start, stop = (start, middle) if raises(start, middle) else (middle, stop)
    return start if raises(start, stop) else None
