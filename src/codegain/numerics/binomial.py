"""Sums over error patterns. Tails are summed term by term, never taken as 1 - CDF."""

from collections.abc import Mapping
from fractions import Fraction

from codegain.numerics.arithmetic import BALLS, FLOATS, Arithmetic, Number


def pattern_sum(ar: Arithmetic, counts: Mapping[int, int | Fraction], n: int, p: Number) -> Number:
    """The sum over w of ``counts[w] * p**w * (1 - p)**(n - w)``, for counts of any size.

    >>> float(round(pattern_sum(FLOATS, {2: 3, 3: 1}, 3, 0.1), 12))
    0.028
    """
    p = ar.number(p)
    terms = [(weight, count) for weight, count in counts.items() if count]
    if ar is FLOATS:  # In logarithms: a count may overflow a double where its term does not.
        from scipy.special import xlog1py, xlogy

        return 0 * p + ar.total(
            ar.exp(ar.log(count) + xlogy(w, p) + xlog1py(n - w, -p)) for w, count in terms
        )
    return ar.total(ar.number(count) * p**w * (1 - p) ** (n - w) for w, count in terms)


def binomials(n: int, first: int = 0, last: int | None = None) -> dict[int, int]:
    """C(n, w) for w from ``first`` to ``last`` (n by default)."""
    row, value = {}, 1
    for weight in range(min(n, n if last is None else last) + 1):
        if weight >= first:
            row[weight] = value
        value = value * (n - weight) // (weight + 1)
    return row


def binomial_tail(ar: Arithmetic, n: int, first: int, p: Number, last: int | None = None) -> Number:
    """The probability of ``first`` to ``last`` (by default n) errors in n independent trials."""
    return pattern_sum(ar, binomials(n, first, last), n, p)


def at_least_one(ar: Arithmetic, n: Number, p: Number) -> Number:
    """1 - (1 - p)**n without cancellation."""
    if ar is BALLS and ar.number(p) > 0.5:  # A ball's logarithm of zero is undefined.
        return 1 - (1 - ar.number(p)) ** ar.number(n)
    return -ar.expm1(ar.number(n) * ar.log1p(-ar.number(p)))
