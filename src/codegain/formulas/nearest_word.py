"""A bound on nearest-word decoding of a binary code from hard decisions.

At each number of channel errors it takes the smaller of the union bound and certainty
(the bound of Poltyrev 1994, as recalled). Up to the first overlaps it is exact.
"""

from collections.abc import Mapping
from fractions import Fraction

from codegain.numerics.binomial import binomials


def losing_patterns(
    rivals: Mapping[int, int | Fraction], n: int, *, ties: bool
) -> dict[int, int | Fraction]:
    """By weight, at most how many error patterns put a rival nearer than the word sent.

    ``rivals`` counts the other code words by distance; weighting each by its share of wrong
    message bits bounds the bit error rate. With ``ties``, a rival as near counts too.

    >>> losing_patterns({3: 1}, 3, ties=True)
    {2: 3, 3: 1}
    """
    from flint import fmpz_poly

    union: dict[int, int | Fraction] = {}
    for distance, count in rivals.items():
        first = (distance + 1) // 2 if ties else distance // 2 + 1
        inside = fmpz_poly([0] * first + list(binomials(distance, first).values()))
        patterns = inside * fmpz_poly([1, 1]) ** (n - distance)
        for weight, ways in enumerate(patterns.coeffs()):
            union[weight] = union.get(weight, 0) + count * int(ways)
    every = binomials(n)
    return {weight: min(count, every[weight]) for weight, count in union.items() if count}
