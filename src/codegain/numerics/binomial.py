"""Sums over error patterns. A small tail is summed term by term, never taken as 1 - CDF."""

from collections.abc import Mapping
from fractions import Fraction

from codegain.numerics.arithmetic import BALLS, FLOATS, Arithmetic, Number
from codegain.numerics.proof import precision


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


def binomial_tail(ar: Arithmetic, n: int, first: int, p: Number) -> Number:
    """The probability of at least ``first`` errors in n independent trials, for any n.

    >>> float(round(binomial_tail(FLOATS, 3, 2, 0.1), 12))
    0.028
    """
    p = ar.number(p)
    if not 0 < first <= n:
        return 0 * p + int(first <= 0)
    if ar is FLOATS:
        from scipy.special import betainc

        return betainc(first, n - first + 1, p)
    if ar is not BALLS:
        return pattern_sum(ar, binomials(n, first), n, p)
    if (n + 1) * p.mid() > first:  # Past the mode the other tail is the one whose terms fall.
        return 1 - _falling_tail(n, n - first + 1, 1 - p)
    return _falling_tail(n, first, p)


def _falling_tail(n: int, first: int, p: Number) -> Number:
    """The tail on balls, stopped when the rest cannot matter."""
    total = term = p.bin_uiui(n, first) * p**first * (1 - p) ** (n - first)
    for u in range(first, n):
        rest = term * (n - u)  # No later term is larger than this one.
        if rest <= total / 2 ** precision():
            return total.union(total + rest)
        term *= (n - u) * p / ((u + 1) * (1 - p))
        total += term
    return total


def at_least_one(ar: Arithmetic, n: Number, p: Number) -> Number:
    """1 - (1 - p)**n without cancellation."""
    if ar is BALLS and ar.number(p) > 0.5:  # A ball's logarithm of zero is undefined.
        return 1 - (1 - ar.number(p)) ** ar.number(n)
    return -ar.expm1(ar.number(n) * ar.log1p(-ar.number(p)))
