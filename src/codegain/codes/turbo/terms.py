"""What the search for a turbo code's light words covers, and its answer."""

from collections import Counter
from typing import NamedTuple

ALL_ONES = 4
"""Every message with up to this many ones is covered."""
MOST_ONES = 9
"""Messages with up to this many are covered where their shape repeats along the frame."""

Message = frozenset[int]
"""The places of its ones."""


class Term(NamedTuple):
    weight: int
    words: int
    information_weight: int
    """The ones in the messages of all these words together."""


def terms(words: dict[Message, int]) -> list[Term]:
    """The words of each weight, lightest first."""
    counts, ones = Counter(words.values()), Counter[int]()
    for message, weight in words.items():
        ones[weight] += len(message)
    return [Term(weight, counts[weight], ones[weight]) for weight in sorted(counts)]
