"""Weight enumerators, and what a bounded-distance decoder does with a word of each weight.

A distribution maps each weight to its number of words, and leaves out zero counts. All counting
is in exact integers. The notation is that of Cheung and Pollara (1988), Appendix B.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import comb

from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import pattern_sum

Weights = Mapping[int, int]


def macwilliams(weights: Weights, n: int, q: int = 2, size: int = 0) -> dict[int, int]:
    """The distribution of the dual of a linear code over GF(q).

    A(z) = (1 + (q-1) z)^n B((1 - z) / (1 + (q-1) z)) / |B|, which for q = 2 is Cheung and
    Pollara's equation (B-2). It is worked as two shifts of a polynomial and a reversal.
    Give ``size``, which is |B|, to transform a sum of the distributions of several codes.

    >>> macwilliams({0: 1, 4: 7}, 7)
    {0: 1, 3: 7, 4: 7, 7: 1}
    """
    from flint import fmpz_poly

    reverse = fmpz_poly([weights.get(n - power, 0) for power in range(n + 1)])
    shifted = reverse(fmpz_poly([1 - q, q]))
    scaled = fmpz_poly([shifted[n - power] for power in range(n + 1)])(fmpz_poly([1, -1]))
    size = size or sum(weights.values())
    counts = {weight: divmod(int(count), size) for weight, count in enumerate(scaled.coeffs())}
    if any(count < 0 or remainder for count, remainder in counts.values()):
        raise ArithmeticError("these are not the weights of a linear code")
    return {weight: count for weight, (count, _) in counts.items() if count}


def mds_weights(n: int, k: int, q: int, last: int | None = None) -> dict[int, int]:
    """The distribution of a maximum-distance-separable code, such as a Reed-Solomon code.

    A_w = C(n, w) (q-1) S_w with S_w = sum over j <= w - d of (-1)^j C(w-1, j) q^(w-d-j), and
    d = n - k + 1. Pascal's rule gives S_w = (q-1) S_(w-1) + (-1)^(w-d) C(w-2, d-2).
    Give ``last`` for the counts up to that weight alone.

    >>> mds_weights(6, 4, 64)[3]
    1260
    """
    d = n - k + 1
    weights, positions, inner, step = {0: 1}, comb(n, d), 1, 1
    for weight in range(d, min(n, n if last is None else last) + 1):
        if inner:
            weights[weight] = positions * (q - 1) * inner
        positions = positions * (n - weight) // (weight + 1)
        step = -step * (weight - 1) // (weight + 1 - d)
        inner = (q - 1) * inner + step
    return weights


def sphere_overlap(n: int, q: int, weight: int, u: int, distance: int) -> int:
    """How many words of weight ``u`` lie at exactly ``distance`` from one word of ``weight``."""
    total = 0
    for cleared in range(max(weight - u, 0), min(weight, distance) + 1):
        raised = u - weight + cleared
        changed = distance - cleared - raised
        if changed >= 0:
            inside = comb(weight, cleared) * comb(weight - cleared, changed) * (q - 2) ** changed
            total += inside * comb(n - weight, raised) * (q - 1) ** raised
    return total


def decodable_words(weights: Weights, n: int, q: int, radius: int, u: int) -> int:
    """D_u: the words of weight ``u`` within ``radius`` of a code word other than zero.

    The spheres must not overlap: ``radius`` is less than half the minimum distance.

    >>> decodable_words({0: 1, 3: 7, 4: 7, 7: 1}, 7, 2, 1, 2)
    21
    """
    return sum(
        weights[weight] * sphere_overlap(n, q, weight, u, distance)
        for weight in range(max(u - radius, 1), u + radius + 1)
        if weight in weights
        for distance in range(abs(u - weight), radius + 1)
    )


def decodable_counts(weights: Weights, n: int, q: int, radius: int) -> dict[int, int]:
    """D_u for every u at once, in n * radius steps. It is linear in ``weights``.

    The words at distance j + 1 follow from those at j and j - 1 by the three-term recurrence
    of the Hamming scheme, so this is a second route to ``decodable_words``.
    """
    shell = [weights.get(u, 0) if u else 0 for u in range(n + 1)]
    inner, total = [0] * (n + 1), shell
    for j in range(radius):
        padded = [0, *shell, 0]
        outer = [
            (
                (q - 1) * (n - u + 1) * padded[u]
                + (q - 2) * (u - j) * shell[u]
                + (u + 1) * padded[u + 2]
                - (q - 1) * (n - j + 1) * inner[u]
            )
            // (j + 1)
            for u in range(n + 1)
        ]
        inner, shell = shell, outer
        total = [before + more for before, more in zip(total, shell, strict=True)]
    return {u: count for u, count in enumerate(total) if count}


def decoder_error(weights: Weights, n: int, q: int, radius: int, u: int) -> Fraction:
    """P_E(u) = D_u / (C(n, u) (q-1)^u), equation (B-1): ``u`` errors give a wrong code word."""
    return Fraction(decodable_words(weights, n, q, radius, u), comb(n, u) * (q - 1) ** u)


def word_probability(ar: Arithmetic, counts: Weights, n: int, q: int, p: Number) -> Number:
    """The probability that the error is one of a set of words, given their distribution.

    Symbols are wrong independently with probability ``p``, and wrong values equally likely.
    """
    return pattern_sum(ar, {u: Fraction(count, (q - 1) ** u) for u, count in counts.items()}, n, p)
