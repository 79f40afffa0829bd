"""What a decoder returns when it corrects up to t errors and passes any other word on unchanged.

Counting is in exact integers.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from codegain.formulas.weight_enumerators import Weights, decodable_counts, macwilliams
from codegain.numerics.binomial import binomials


def random_weights(n: int, q: int, distance: int, even: bool) -> dict[int, int]:
    """q^(n-k) times the weights of a typical code: A_w = C(n, w) (q-1)^w / q^(n-k), w >= d.

    A code with only even weights has twice as many of each.
    """
    return {
        weight: (1 + even) * count * (q - 1) ** weight
        for weight, count in binomials(n, distance).items()
        if not (even and weight % 2)
    }


def low_weights(dual: Weights, n: int) -> Iterator[int]:
    """A_0, A_1, ... of a binary code from its dual, one at a time, for a code of any length.

    A_w = sum of B_j K_w(j) / |B|, where the Krawtchouk polynomials obey
    (w + 1) K_(w+1)(j) = (n - 2j) K_w(j) - (n - w + 1) K_(w-1)(j).

    >>> list(low_weights({0: 1, 4: 7}, 7))
    [1, 0, 0, 7, 7, 0, 0, 1]
    """
    size = sum(dual.values())
    before, terms = dict.fromkeys(dual, 0), dict(dual)
    for w in range(n + 1):
        yield sum(terms.values()) // size
        after = {j: ((n - 2 * j) * terms[j] - (n - w + 1) * before[j]) // (w + 1) for j in dual}
        before, terms = terms, after


def information_weights(dual: Weights, dual_ones: Weights, n: int, k: int) -> dict[int, int]:
    """I_w, the ones in k chosen positions of all the binary code words of weight w.

    ``dual_ones`` is the same count for the dual. The words that are zero in one position form a
    shortened code, whose dual is the dual punctured there; these are summed over the positions.

    >>> information_weights({0: 1, 4: 7}, {4: 16}, 7, 4)
    {3: 12, 4: 16, 7: 4}
    """
    punctured = {
        j: k * dual.get(j, 0) - dual_ones.get(j, 0) + dual_ones.get(j + 1, 0) for j in range(n)
    }
    zeros = macwilliams(punctured, n - 1, size=sum(dual.values()))
    return {w: k * count - zeros.get(w, 0) for w, count in macwilliams(dual, n).items() if w}


@dataclass(frozen=True)
class WrongSymbols:
    """The wrong information symbols in the output, summed over all error patterns, by weight."""

    kept: dict[int, int]
    """Wrong on arrival and left as they were."""
    written: dict[int, int]
    """Given a wrong value by the decoder."""


def wrong_symbols(
    weights: Weights, information: Weights, *, n: int, k: int, q: int, t: int, scale: int = 1
) -> WrongSymbols:
    """Count by position: the decoder changes a symbol when the other n - 1 are within t - 1.

    ``information`` is I_w, the non-zero information symbols of the code words of weight w. Both
    distributions may be multiplied by ``scale``, and the answer then is too.

    >>> found = wrong_symbols({0: 1, 3: 1}, {3: 1}, n=3, k=1, q=2, t=1)
    >>> found.kept, found.written
    ({2: 2, 3: 1}, {2: 1})
    """
    to_zero: dict[int, int] = {}
    to_other: dict[int, int] = {}
    if t:
        zeros = {w: k * count - information.get(w, 0) for w, count in weights.items()}
        to_zero = decodable_counts(zeros, n - 1, q, t - 1)
        to_other = decodable_counts({w - 1: i for w, i in information.items()}, n - 1, q, t - 1)
    kept, written = {}, {}
    for others, supports in binomials(n - 1, t).items():
        u, replaced = others + 1, (q - 2) * to_other.get(others, 0)
        arrived = scale * k * supports * (q - 1) ** u
        kept[u] = arrived - (q - 1) * to_zero.get(others, 0) - replaced
        written[u] = to_other.get(u, 0) + replaced
    return WrongSymbols(kept, {u: count for u, count in written.items() if count})
