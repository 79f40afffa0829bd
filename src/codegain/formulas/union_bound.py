"""The union bound on maximum-likelihood decoding of a binary block code.

With the weights A_w as ``counts`` it bounds the word error rate. With I_w / k, the wrong
information bits of the words of weight w, it bounds the bit error rate.
"""

from collections.abc import Mapping
from fractions import Fraction

from codegain.numerics.arithmetic import FLOATS, Arithmetic, Number
from codegain.numerics.binomial import binomial_tail

Counts = Mapping[int, int | Fraction]


def gaussian_union_bound(ar: Arithmetic, counts: Counts, *, esn0: Number) -> Number:
    """The sum over w > 0 of A_w Q(sqrt(2 w Es/N0)), for BPSK; Es/N0 is a ratio.

    >>> float(gaussian_union_bound(FLOATS, {3: 1}, esn0=0))
    0.5
    """
    distances = {w: ar.sqrt(2 * w * ar.number(esn0)) for w, count in counts.items() if w and count}
    if ar is FLOATS:  # In logarithms: a count may overflow a double where its term does not.
        from scipy.special import log_ndtr

        return ar.total(ar.exp(ar.log(counts[w]) + log_ndtr(-x)) for w, x in distances.items())
    return ar.total(ar.number(counts[w]) * ar.q(x) for w, x in distances.items())


def binary_union_bound(ar: Arithmetic, counts: Counts, *, p: Number) -> Number:
    """The sum over w > 0 of A_w P(at least w/2 of w bits are wrong): a tie counts as an error."""
    terms = [(w, count) for w, count in counts.items() if w and count]
    halves = [binomial_tail(ar, w, (w + 1) // 2, p) for w, _ in terms]
    pairs = zip((count for _, count in terms), halves, strict=True)
    if ar is FLOATS:
        return ar.total(ar.exp(ar.log(count) + ar.log(half)) for count, half in pairs)
    return ar.total(ar.number(count) * half for count, half in pairs)
