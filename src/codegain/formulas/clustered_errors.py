"""The failure of a bounded-distance decoder whose symbol errors come in clusters.

A word is cut into consecutive pieces. Given a state handed on from the piece before, each piece
adds some wrong symbols and some wrong bits, and hands on a state of its own. With the matrix

    T(z)[s, s'] = sum over j of P(j wrong symbols, next state s' | state s) z^j

for each piece, the wrong symbols of the word have the generating function e_0 T_1(z) T_2(z) ... 1.
Every coefficient past the decoder's radius is gathered in one, so the tail is summed directly.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from codegain.numerics.arithmetic import Arithmetic, Number


class Move(NamedTuple):
    """One way in which a piece can turn out."""

    state: int
    next_state: int
    symbols: int
    chance: Number
    bits: Number
    """The chance, times the mean number of wrong bits."""


def failure(ar: Arithmetic, pieces: Iterable[Sequence[Move]], radius: int) -> Number:
    """The probability of more than ``radius`` wrong symbols, starting in state 0.

    >>> from codegain.numerics.arithmetic import FLOATS
    >>> bit = [Move(0, 0, 0, 0.9, 0), Move(0, 0, 1, 0.1, 0.1)]
    >>> float(round(failure(FLOATS, [bit] * 3, 1), 12))
    0.028
    """
    chances: dict[tuple[int, int], Number] = {(0, 0): ar.number(1)}
    for piece in pieces:
        chances = _advance(chances, piece, radius, "chance")
    return ar.total(chance for (_, symbols), chance in chances.items() if symbols > radius)


def bits_lost(ar: Arithmetic, pieces: Iterable[Sequence[Move]], radius: int) -> Number:
    """The mean wrong bits of a word, if only words beyond ``radius`` keep theirs."""
    chances: dict[tuple[int, int], Number] = {(0, 0): ar.number(1)}
    bits: dict[tuple[int, int], Number] = {}
    for piece in pieces:
        bits = _advance(bits, piece, radius, "chance")
        for key, added in _advance(chances, piece, radius, "bits").items():
            bits[key] = bits[key] + added if key in bits else added
        chances = _advance(chances, piece, radius, "chance")
    return ar.total(mean for (_, symbols), mean in bits.items() if symbols > radius)


def _advance(
    masses: dict[tuple[int, int], Number], piece: Sequence[Move], radius: int, factor: str
) -> dict[tuple[int, int], Number]:
    after: dict[tuple[int, int], Number] = {}
    for move in piece:
        weight = getattr(move, factor)
        for (state, symbols), mass in masses.items():
            if state == move.state:
                key = move.next_state, min(symbols + move.symbols, radius + 1)
                after[key] = after[key] + mass * weight if key in after else mass * weight
    return after


class WordErrors(NamedTuple):
    """How an inner word of ``bits`` bits goes wrong.

    With probability ``opposite`` every bit is inverted; each of the other wrong words has the
    probability ``each``.
    """

    bits: int
    each: Number
    opposite: Number


class Overlap(NamedTuple):
    """The parts of one outer word's symbols that an inner word carries."""

    sizes: tuple[int, ...]
    """In bits, in order."""
    goes_on: bool
    """Whether the last of these symbols runs on into the next inner word."""


def overlaps(n: int, symbol_bits: int, depth: int, inner_bits: int, start: int) -> list[Overlap]:
    """The inner words under an outer word whose first bit is bit ``start`` of an inner word.

    >>> [tuple(each) for each in overlaps(2, 8, 1, 6, 0)]
    [((6,), True), ((2, 4), True), ((4,), False)]
    """
    sizes: dict[int, list[int]] = {}
    going_on = set()
    for symbol in range(n):
        first = start + symbol * depth * symbol_bits
        end = first + symbol_bits
        for word in range(first // inner_bits, (end - 1) // inner_bits + 1):
            word_end = (word + 1) * inner_bits
            sizes.setdefault(word, []).append(min(end, word_end) - max(first, word * inner_bits))
            if end > word_end:
                going_on.add(word)
    return [Overlap(tuple(parts), word in going_on) for word, parts in sizes.items()]


def inner_word_moves(ar: Arithmetic, overlap: Overlap, errors: WordErrors) -> list[Move]:
    """One inner word as a piece. State 1 means that the symbol in hand is wrong already."""
    unseen = 1 << (errors.bits - sum(overlap.sizes))
    # By (first part wrong, last part wrong, parts wrong): the error patterns, and their bits.
    patterns = {(False, False, 0): (unseen, 0)}
    for place, size in enumerate(overlap.sizes):
        choices = {False: (1, 0), True: ((1 << size) - 1, size << (size - 1))}
        before, patterns = patterns, {}
        for ((first, _, parts), (ways, bits)), wrong in product(before.items(), choices):
            key = (first if place else wrong, wrong, parts + wrong)
            new_ways, new_bits = choices[wrong]
            ways_so_far, bits_so_far = patterns.get(key, (0, 0))
            patterns[key] = (
                ways_so_far + ways * new_ways,
                bits_so_far + bits * new_ways + ways * new_bits,
            )
    right = 1 - ((1 << errors.bits) - 2) * errors.each - errors.opposite
    moves = []
    for (first, last, parts), (ways, bits) in patterns.items():
        if parts == 0:
            chance, mean = right + (ways - 1) * errors.each, ar.number(0)
        elif parts == len(overlap.sizes):
            every_bit = sum(overlap.sizes)
            chance = errors.opposite + (ways - 1) * errors.each
            mean = every_bit * errors.opposite + (bits - every_bit) * errors.each
        else:
            chance, mean = ways * errors.each, bits * errors.each
        for state in (0, 1):
            in_hand_is_wrong = last or (state == 1 and len(overlap.sizes) == 1)
            next_state = int(overlap.goes_on and in_hand_is_wrong)
            moves.append(Move(state, next_state, parts - (state and first), chance, mean))
    return moves


def starting_bits(n: int, symbol_bits: int, depth: int, inner_bits: int) -> dict[int, Fraction]:
    """The share of outer words that start at each bit of an inner word."""
    shares: dict[int, Fraction] = {}
    for frame, word in product(range(inner_bits), range(depth)):
        start = (frame * n * depth + word) * symbol_bits % inner_bits
        shares[start] = shares.get(start, Fraction(0)) + Fraction(1, inner_bits * depth)
    return shares
