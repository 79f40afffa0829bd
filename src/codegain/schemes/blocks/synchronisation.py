"""Finding where a block code's words begin: comma freedom, and the discard rate."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from codegain.formulas.block_sync import discard_rate
from codegain.methods.sampling import SEED, measured
from codegain.model.catalogue import Labelled, quantity
from codegain.model.parameters import Integer, Parameter, probability
from codegain.model.registry import SchemeParameter
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import Arithmetic
from codegain.schemes.blocks.bounded import BoundedDistance
from codegain.simulation.intervals import binomial_interval
from codegain.support.errors import InputError, TooLargeError, quoted
from codegain.support.result import Kind, Result

if TYPE_CHECKING:
    from codegain.codes.overlaps import Overlaps

_SOURCE = "Dorsch and Miller (1970), Synchronization"
_MAX_BLOCK_BITS = 256
_MAX_SEARCHED_CHECKS = 26
_DEFAULT_TRIES = 10_000
_MAX_DECODED_SYMBOLS = 10**9
_CODE = SchemeParameter("code", "a block code of up to 64 bits, such as biorthogonal:32,6")
_DISCARDING = SchemeParameter("code", "a bounded-distance scheme, such as ghamming:6,4")
_COSET = Parameter(
    "coset", "a word added to each code word: its bits as sent, or 0x and hex digits", default=None
)
_P = probability("p", "the probability that a symbol is wrong")
_STREAM = (
    "Random data, with the symbols' boundaries known. Symbols err independently, and their wrong "
    "values are equally likely."
)


def _bits(code: Scheme, most: int) -> int:
    if code.code.block_bits is None:
        raise InputError(f"code must be a block code, got {quoted(code)}")
    bits = code.code.block_bits[0]
    if bits < 2 or code.code.depth > 1:
        raise InputError(f"code must have 2 or more bits and no interleaving, got {quoted(code)}")
    if bits > most:
        raise TooLargeError(f"code may have words of at most {most} bits, got {bits:,}")
    return bits


def _coset(text: str | None, bits: int) -> int:
    if text is None:
        return 0
    digits = text.strip().lower()
    if re.fullmatch(f"[01]{{{bits}}}", digits):
        return int(digits, 2)
    if re.fullmatch("0x[0-9a-f]+", digits) and int(digits, 16) < 1 << bits:
        return int(digits, 16)
    raise InputError(
        f"coset must be a word of {bits} bits, as 0s and 1s or as 0x and hex digits, "
        f"got {quoted(text)}"
    )


@quantity(
    "sync.comma_freedom",
    "The index of comma freedom of a block code, or of a coset of it",
    [_CODE, _COSET],
    source=_SOURCE,
    outputs={
        "index": "the least Hamming distance from a word to an overlap of two words",
        "shift": "the first shift, in bits, at which an overlap comes that near",
        "mistaken": "the share of overlaps that are words themselves, at the worst shift",
    },
    assumptions="An overlap is the end of one word and the start of the next. A code that holds "
    "the word of zeros has index 0.",
)
def _comma_freedom(_: Arithmetic, code: Scheme, coset: str | None) -> dict[str, Any]:
    from codegain.codes.comma_freedom import MAX_BITS, distances_by_shift
    from codegain.codes.overlaps import Overlaps, generator_words

    n = _bits(code, MAX_BITS)
    rows, zero = generator_words(code.decoder().code)
    distances = distances_by_shift(rows, n, zero ^ _coset(coset, n))
    ranks = [len(Overlaps(rows, n, s).basis) for s, d in enumerate(distances, 1) if d == 0]
    return {
        "index": min(distances),
        "shift": distances.index(min(distances)) + 1,
        "mistaken": Fraction(2 ** len(rows), 2 ** min(ranks)) if ranks else 0,
    }


@quantity(
    "sync.best_coset",
    "Search for the coset of a block code with the highest index of comma freedom",
    [_CODE, Integer("tries", "how many random cosets to try", 1, 10**6, default=None)],
    source=_SOURCE,
    outputs={
        "index": "the highest index found; a lower bound unless every coset was tried",
        "coset": "a word that gives it, as sync.comma_freedom takes it",
        "tried": "the cosets tried",
    },
    assumptions=f"Without tries, it tries every coset if there are at most 2^{_MAX_SEARCHED_CHECKS}"
    f", and otherwise {_DEFAULT_TRIES:,} random ones (seed {SEED}).",
)
def _best_coset(_: Arithmetic, code: Scheme, tries: int | None) -> dict[str, Any]:
    from codegain.codes import comma_freedom
    from codegain.codes.overlaps import generator_words

    n = _bits(code, comma_freedom.MAX_BITS)
    rows, zero = generator_words(code.decoder().code)
    tried = 1 << n - len(rows)
    if tried <= (tries or 1 << _MAX_SEARCHED_CHECKS):
        kind, cosets = Kind.EXACT, comma_freedom.every_coset(rows, n)
    else:
        tried = tries or _DEFAULT_TRIES
        kind, cosets = Kind.LOWER_BOUND, comma_freedom.random_cosets(n, tried, SEED)
    index, word = comma_freedom.best_coset(rows, n, cosets)
    return {
        "index": Labelled(index, kind),
        "coset": f"0x{word ^ zero:0{-(-n // 4)}x}",
        "tried": tried,
    }


def _discarding(code: Scheme) -> BoundedDistance:
    if not isinstance(code, BoundedDistance):
        raise InputError(
            "code must have a bounded-distance decoder, which discards the blocks that it cannot "
            f"correct, such as ghamming:6,4; got {quoted(code)}"
        )
    if code.code.block_bits[0] != code.code.n * code.code.symbol_bits:
        raise InputError(f"code must have no filler bit, got {quoted(code)}")
    return code


@lru_cache(maxsize=4)
def _misaligned(code: BoundedDistance) -> tuple[list[Overlaps], int]:
    """The overlaps at each wrong offset, and the word that is sent for a message of zeros."""
    from codegain.codes.overlaps import Overlaps, generator_words

    n, size = _bits(code, _MAX_BLOCK_BITS), code.code.symbol_bits
    rows, zero = generator_words(code.decoder().code)
    return [Overlaps(rows, n, shift) for shift in range(size, n, size)], zero


@quantity(
    "sync.discard_rate",
    "The share of blocks that a decoder discards in step, and out of step",
    [
        _DISCARDING,
        _P,
        _COSET,
        Integer("offset", "symbols out of step; the worst offset if absent", 1, default=None),
    ],
    source=_SOURCE,
    outputs={
        "in_step": "the discard rate at the right offset",
        "out_of_step": "the rate at the wrong offset",
        "at_offset": "that offset: the one given, or the first with the lowest rate",
        "margin": "out_of_step less in_step; the search needs it to be above 0",
    },
    assumptions=_STREAM,
)
def _discard_rate(
    _: Arithmetic, code: Scheme, p: Fraction, coset: str | None, offset: int | None
) -> dict[str, Any]:
    scheme = _discarding(code)
    facts, (shifts, zero) = scheme.code, _misaligned(scheme)
    n, q, word = facts.n, facts.q, zero ^ _coset(coset, facts.block_bits[0])
    if offset is not None and offset >= n:
        raise InputError(f"offset must be under the {n} symbols of a block, got {offset}")

    def rate(weights: dict[int, int]) -> Fraction:
        return discard_rate(weights, n=n, k=facts.k, q=q, t=scheme.radius, p=p)

    out_of_step, at_offset = min(
        (rate(shifts[each - 1].check_weights(word, facts.symbol_bits)), each)
        for each in ([offset] if offset else range(1, n))
    )
    in_step = rate(dict(scheme.weights.dual()))
    return {
        "in_step": in_step,
        "out_of_step": out_of_step,
        "at_offset": at_offset,
        "margin": out_of_step - in_step,
    }


@quantity(
    "sync.acquisition",
    "How often the offset with the fewest discards is not the right one, with the real decoder",
    [
        _DISCARDING,
        _P,
        Integer("blocks", "the blocks decoded at each offset", 1, 10**4),
        _COSET,
        Integer("trials", "how many searches to simulate", 1, 10**7, default=10_000),
    ],
    source=_SOURCE,
    kind=Kind.SIMULATED,
    outputs={
        "missed": "the right offset does not have the fewest discards alone",
        "false_lock": "a wrong offset has fewer than the right one",
    },
    assumptions=_STREAM,
)
def _acquisition(
    _: Arithmetic, code: Scheme, p: Fraction, blocks: int, coset: str | None, trials: int
) -> dict[str, Result]:
    from codegain.codes.binary_map import from_integers
    from codegain.codes.symbols import from_bits
    from codegain.simulation.block_sync import count_discards

    facts, bits = _discarding(code).code, _bits(code, _MAX_BLOCK_BITS)
    if trials > (most := _MAX_DECODED_SYMBOLS // (blocks * facts.n**2)):
        raise TooLargeError(f"trials may be at most {most:,} for {blocks:,} blocks, got {trials:,}")
    word = from_bits(from_integers([_coset(coset, bits)], bits), facts.symbol_bits)
    counts = count_discards(
        code.decoder(), word, p=float(p), blocks=blocks, trials=trials, seed=SEED
    )
    lead = counts[:, 1:].min(axis=1) - counts[:, 0]
    method = f"simulated with the real encoder and decoder (seed {SEED}), with a 95% interval"
    return {
        name: measured(binomial_interval(int(bad.sum()), trials), method)
        for name, bad in (("missed", lead <= 0), ("false_lock", lead < 0))
    }
