"""Orthogonal check sets: the test for one, and the search for one.

A check is the set of error terms whose sum it gives. Term 0 is the bit being decoded. Checks are
orthogonal when each holds term 0 and no other term occurs twice (Neuman and Lumb 1968, A16).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from math import comb

Check = tuple[int, ...]
Checks = tuple[Check, ...]

SEARCH_EFFORT = 4_000_000
"""Candidates that a search may look at. A count and not a time, so that results repeat."""


def faults(checks: Sequence[Check], name: Callable[[int], str]) -> list[str]:
    """Why ``checks`` are not orthogonal; empty if they are. ``name`` spells a term.

    >>> faults([(0, 1, 2), (0, 2), (3,)], lambda term: f"e{term + 1}")
    ['e1 is missing from A3', 'e3 is repeated in A1 and A2']
    """
    holders: dict[int, list[str]] = {}
    found = []
    for number, check in enumerate(checks, 1):
        if 0 not in check:
            found.append(f"{name(0)} is missing from A{number}")
        for term in check:
            holders.setdefault(term, []).append(f"A{number}")
    return found + [
        f"{name(term)} is repeated in {' and '.join(places)}"
        for term, places in sorted(holders.items())
        if term != 0 and len(places) > 1
    ]


def mask_of(terms: Iterable[int]) -> int:
    """Distinct terms as the bits of an integer."""
    return sum(1 << term for term in terms)


def terms_of(mask: int) -> Check:
    """The inverse of ``mask_of``."""
    return tuple(term for term in range(mask.bit_length()) if mask >> term & 1)


def short_sums(rows: Sequence[int], limit: int) -> Iterator[int]:
    """Sums modulo 2 of no rows, one row, two rows and so on, while they number under ``limit``."""
    for size in range(len(rows) + 1):
        limit -= comb(len(rows), size)
        if limit < 0:
            return
        for chosen in combinations(rows, size):
            total = 0
            for row in chosen:
                total ^= row
            yield total


def orthogonal_sets(candidates: Iterable[int], codeword: int) -> list[Checks]:
    """The largest orthogonal sets found among ``candidates``, those with fewest terms first.

    Candidates are masks of checks that hold term 0, and ``codeword`` is a light code word that
    holds it too. Every check shares a second bit with that word, so the search branches on its
    bits, taking first the bit that the fewest candidates can still serve.
    """
    best: list[tuple[int, ...]] = [()]
    effort = SEARCH_EFFORT

    def extend(chosen: tuple[int, ...], free: list[int], slots: list[int]) -> None:
        nonlocal effort
        effort -= len(free) * len(slots) + 20
        serving = {slot: [mask for mask in free if mask & slot] for slot in slots}
        slots = sorted(filter(serving.__getitem__, slots), key=lambda slot: len(serving[slot]))
        if len(chosen) + len(slots) < len(best[0]):
            return
        if not slots:
            if len(chosen) > len(best[0]):
                best.clear()
            best.append(chosen)
            return
        for mask in serving[slots[0]]:
            effort -= len(free)
            extend((*chosen, mask), [other for other in free if not other & mask], slots[1:])
            if effort < 0:
                return
        extend(chosen, [other for other in free if not other & slots[0]], slots[1:])

    others = sorted({mask ^ 1 for mask in candidates}, key=lambda mask: (mask.bit_count(), mask))
    extend((), others, [1 << term for term in terms_of(codeword ^ 1)])
    sets = {tuple(sorted(terms_of(mask | 1) for mask in chosen)) for chosen in best}
    return sorted(sets, key=lambda checks: (sum(map(len, checks)), checks))
