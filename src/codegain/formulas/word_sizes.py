"""How words of one size lie across blocks of another, when both are laid end to end."""

from collections import Counter
from fractions import Fraction
from math import floor, gcd

from codegain.numerics.arithmetic import FLOATS, Arithmetic, Number
from codegain.numerics.binomial import at_least_one


def overlapped_blocks(word_bits: int, block_bits: int) -> Fraction:
    """How many blocks a word overlaps, on average.

    >>> overlapped_blocks(6, 12), overlapped_blocks(6, 7)
    (Fraction(1, 1), Fraction(12, 7))
    """
    return Fraction(word_bits + block_bits - gcd(word_bits, block_bits), block_bits)


def piece_sizes(word_bits: int, block_bits: int, symbol_bits: int) -> Counter[int]:
    """The symbols that a word shares with a block, and how often each number occurs.

    >>> piece_sizes(6, 4, 1)
    Counter({2: 2, 4: 2})
    """
    step = gcd(word_bits, block_bits)
    small, large = sorted((word_bits, block_bits))
    pieces = dict.fromkeys(range(step, small, step), 2) | {small: (large - small) // step + 1}
    alignment, sizes = gcd(step, symbol_bits), Counter[int]()
    for bits, times in pieces.items():
        for start in range(0, symbol_bits, alignment):
            sizes[min(-(-(start + bits) // symbol_bits), block_bits // symbol_bits)] += times
    return sizes


def stretches(start: int, word_bits: int, block_bits: int) -> Counter[tuple[int, int]]:
    """The parts of successive blocks that a word covers from ``start``, and how often each occurs.

    >>> stretches(3, 11, 4)
    Counter({(0, 4): 2, (3, 4): 1, (0, 2): 1})
    """
    head = min(word_bits, block_bits - start)
    whole, tail = divmod(word_bits - head, block_bits)
    rest = Counter({(0, block_bits): whole, (0, tail): int(tail > 0)})
    return Counter({(start, start + head): 1}) + rest


def any_part_wrong(ar: Arithmetic, p: Number, parts: int) -> Number:
    """The chance that a symbol is wrong, summed over which of its parts is the first to be."""
    wrong = p * ar.total((1 - p) ** part for part in range(parts))
    return ar.minimum(wrong, 1) if ar is FLOATS else wrong  # Rounding can lift a double past 1.


def accepted_yet_wrong(ar: Arithmetic, blocks: Fraction, accepted: Number, wrong: Number) -> Number:
    """The chance that no block under a word fails, and one is wrong: a^b - (a - w)^b.

    A word lies on one of the two whole numbers of blocks that are next to the mean.
    """
    if ar is not FLOATS and wrong.is_zero():
        return wrong
    fewer = floor(blocks)
    shares = {fewer: fewer + 1 - blocks, fewer + 1: blocks - fewer}
    return ar.total(
        ar.number(share) * accepted**count * in_any_block(ar, Fraction(count), wrong / accepted)
        for count, share in shares.items()
        if share
    )


def in_any_block(ar: Arithmetic, blocks: Fraction, chance: Number) -> Number:
    """``at_least_one``, for one block or more, also where the chance is all but certain."""
    if blocks == 1:
        return chance
    if ar is FLOATS:
        return at_least_one(ar, blocks, ar.minimum(chance, 1))
    return at_least_one(ar, blocks, chance) if chance < 1 else ar.number(chance).union(1)
