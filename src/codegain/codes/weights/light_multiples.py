"""The lightest multiples of a polynomial, which are the errors that a CRC misses."""

from math import comb

import numpy as np
from numpy.typing import NDArray

from codegain.codes.polynomials import degree, period
from codegain.numerics.jit import kernel
from codegain.support.errors import TooLargeError
from codegain.support.interrupts import run_interruptibly

MAX_STORED = 1 << 22
MAX_PROBES = 2_500_000_000
_ENUMERATED_BITS = 20
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_POLYNOMIALS_AT_ONCE = 256


def longest_message(generator: int, distance: int) -> int:
    """The most data bits at which a CRC keeps a minimum distance of 3 or more; 0 if at none.

    That is fixed by the lowest degree of a multiple with fewer terms. Such a multiple has the
    terms 1 and x^D, and the rest are found by meeting in the middle.
    """
    r = degree(generator)
    terms = distance - 1
    if generator.bit_count() % 2 == 0:  # Every multiple has an even number of terms.
        terms -= terms % 2
    most = period(generator)
    if terms <= 2:
        return most - r
    words = np.zeros(1, np.uint64)
    power = low = generator ^ 1 << r
    for bits in range(_ENUMERATED_BITS):
        words = np.concatenate([words, words ^ np.uint64(power)])
        weights = np.bitwise_count(words) + np.bitwise_count(np.arange(len(words)))
        if weights[1:].min() <= terms:
            return bits
        power = power << 1 ^ (generator if power >> (r - 1) else 0)
    stored = max((terms - 2) // 2, 1)
    reach = _reach(stored, terms - 2 - stored, most)
    found, limit = [0], min(2 * (r + _ENUMERATED_BITS), reach)

    def search(_: int) -> None:
        size = sum(comb(limit, each) for each in range(stored + 1))
        found[0] = _lowest_degree(np.uint64(low), r, stored, terms - 2 - stored, limit, size)

    while True:  # A small table is faster, so the limit grows by steps.
        run_interruptibly(search, 1)
        if found[0]:
            return found[0] - r
        if limit >= reach:
            raise TooLargeError(
                f"the distance of {distance} holds up to {max(reach + 1 - r, _ENUMERATED_BITS):,} "
                "data bits at least, and a search of longer words would take too long"
            )
        limit = reach if 4 * limit > reach else 2 * limit


def _reach(stored: int, probed: int, most: int) -> int:
    """The highest degree that can be searched within the limits of memory and time."""
    low, high = 1, min(most, MAX_STORED)
    while low < high:
        middle = (low + high + 1) // 2
        size = sum(comb(middle, each) for each in range(stored + 1))
        if size <= MAX_STORED and comb(middle, probed + 1) <= MAX_PROBES:
            low = middle
        else:
            high = middle - 1
    return low


@kernel()
def _lowest_degree(low: np.uint64, r: int, stored: int, probed: int, limit: int, size: int) -> int:
    """The least D at which 1 + x^D is a sum of up to ``stored`` + ``probed`` lower powers; or 0.

    ``sums`` lists those of up to ``stored`` powers, in the order of their highest. ``probed`` is
    0, ``stored``, or one more. A power that is used twice only makes the multiple lighter.
    """
    bits = 10
    while 1 << bits < 2 * size:
        bits += 1
    one, shift, wrap = np.uint64(1), np.uint64(64 - bits), np.uint64((1 << bits) - 1)
    table = np.zeros(1 << bits, np.uint64)
    seen = np.zeros(4 << bits, np.bool_)  # A finer index, which turns most probes away.
    sums, terms = np.zeros(size, np.uint64), np.zeros(size, np.uint8)
    powers, before = np.zeros(limit + 1, np.uint64), np.ones(limit + 1, np.int64)
    top, fine = one << np.uint64(r - 1), shift - np.uint64(2)
    seen[0], power, count = True, one, 1
    for highest in range(1, limit + 1):
        power = (power ^ top) << one ^ low if power & top else power << one
        for extra in range(highest if probed > stored else 1):
            target = power ^ one ^ powers[extra]
            among = before[extra] if extra else count if probed else 1
            for index in range(np.uint64(among)):
                wanted = target ^ sums[index]
                if seen[wanted * _GOLDEN >> fine]:
                    slot = wanted * _GOLDEN >> shift
                    while table[slot] and table[slot] != wanted:
                        slot = (slot + one) & wrap
                    if table[slot] == wanted:
                        return highest
        powers[highest], before[highest] = power, count
        for earlier in range(count if stored > 1 else 1):
            if terms[earlier] < stored:
                new = sums[earlier] ^ power
                sums[count], terms[count] = new, terms[earlier] + 1
                count += 1
                slot = new * _GOLDEN >> shift
                while table[slot] and table[slot] != new:
                    slot = (slot + one) & wrap
                table[slot], seen[new * _GOLDEN >> fine] = new, True
    return 0


def rank_polynomials(r: int, n: int) -> list[tuple[int, int, int]]:
    """Each CRC of degree r at length n, best first: its generator, distance and lightest words.

    A polynomial and its reciprocal have the same weights, and only the smaller is listed.
    """
    every = range((1 << r) + 1, 2 << r, 2)
    generators = np.array([each for each in every if each <= int(f"{each:b}"[::-1], 2)])
    # Krawtchouk's numbers, modulo 2^64. The first count above zero is small enough to be exact.
    krawtchouk = np.ones((r + 2, n + 1), np.uint64)
    weights = np.arange(n + 1, dtype=object)
    earlier, row = 0 * weights, 0 * weights + 1
    for w in range(1, r + 2):
        earlier, row = row, ((n - 2 * weights) * row - (n - w + 2) * earlier) // w
        krawtchouk[w] = row % (1 << 64)
    found = np.zeros((len(generators), 2), np.int64)

    def step(index: int) -> None:
        part = slice(index * _POLYNOMIALS_AT_ONCE, (index + 1) * _POLYNOMIALS_AT_ONCE)
        _lightest(generators[part], r, krawtchouk, found[part])

    run_interruptibly(step, -(-len(generators) // _POLYNOMIALS_AT_ONCE))
    rows = zip(generators.tolist(), *found.T.tolist(), strict=True)
    return sorted(rows, key=lambda row: (-row[1], row[2], row[0]))


@kernel()
def _lightest(
    generators: NDArray[np.int64], r: int, krawtchouk: NDArray[np.uint64], found: NDArray[np.int64]
) -> None:
    """By MacWilliams' identity. The dual's words are windows on the shift register's cycles."""
    n = krawtchouk.shape[1] - 1
    ones, dual = np.zeros((1 << r) + 1, np.int32), np.zeros(n + 1, np.uint64)
    visited = np.zeros(1 << r, np.bool_)
    for row in range(len(generators)):
        taps = generators[row] >> 1
        visited[:], dual[:] = False, 0
        for first in range(1 << r):
            state, length, total = first, 0, 0
            while not visited[np.uint64(state)]:
                visited[np.uint64(state)] = True
                total += state & 1
                length += 1
                ones[np.uint64(length)] = total
                state = state >> 1 ^ (taps & -(state & 1))
            if length:
                whole, rest = n // length * total, n % length
                for start in range(length):
                    stop = start + rest
                    upto = ones[stop] if stop <= length else total + ones[stop - length]
                    dual[np.uint64(whole + upto - ones[start])] += np.uint64(1)
        for weight in range(2, r + 2):
            count = (dual * krawtchouk[weight]).sum() >> np.uint64(r)
            if count:
                found[row, 0], found[row, 1] = weight, count
                break
