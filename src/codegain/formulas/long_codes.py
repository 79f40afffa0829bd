"""Error rates of block codes that are too long for a count at every weight.

The approximations take a word with more errors than the decoder corrects as a random word, which
is decoded with the probability Q of ``sphere_fraction``. Symbols are wrong with probability p.
"""

from fractions import Fraction

from codegain.formulas.bounded_distance import low_weights
from codegain.formulas.weight_enumerators import Weights
from codegain.numerics.arithmetic import BALLS, FLOATS, Arithmetic, Number
from codegain.numerics.binomial import binomial_tail
from codegain.numerics.proof import precision, working_precision


def sphere_fraction(ar: Arithmetic, *, n: int, k: int, q: int, t: int) -> Number:
    """Q = q^(k-n) sum over j <= t of C(n, j) (q-1)^j: the share of words near a code word.

    >>> sphere_fraction(FLOATS, n=8, k=4, q=2, t=1)
    0.5625
    """
    term = total = BALLS.number(q) ** (k - n)  # On balls, for their unlimited exponent.
    for j in range(t):
        term = term * ((n - j) * (q - 1)) / (j + 1)
        total += term
    return float(total) if ar is FLOATS else total


def undetected(ar: Arithmetic, *, n: int, k: int, q: int, t: int, d: int, p: Number) -> Number:
    """Q times the chance of at least d - t errors, the fewest that can deceive the decoder."""
    return sphere_fraction(ar, n=n, k=k, q=q, t=t) * binomial_tail(ar, n, d - t, p)


def bit_error(ar: Arithmetic, *, n: int, k: int, q: int, t: int, p: Number, bit: Number) -> Number:
    """The channel's errors in words with more than t > 0, and t changed symbols in Q of those.

    ``bit`` is the channel's bit error rate.
    """
    bit = ar.number(bit)
    changed = sphere_fraction(ar, n=n, k=k, q=q, t=t) * ar.number(Fraction(t * q, 2 * n * (q - 1)))
    passed = bit * binomial_tail(ar, n - 1, t, p)
    return passed + changed * (1 - 2 * bit) * binomial_tail(ar, n, t + 1, p)


def undetected_by_dual(ar: Arithmetic, dual: Weights, *, n: int, p: Number) -> Number:
    """The exact probability of an error that is a binary code word.

    It is sum of B_j (1 - 2p)^j / |B| - (1 - p)^n, worked with the extra bits that the
    subtraction loses; or, where p is so small that no other counts, the first term A_d p^d.
    """
    if ar is FLOATS:  # Doubles would lose every digit, so each point is worked on balls.
        import numpy as np

        with working_precision(64):
            return np.vectorize(lambda x: float(undetected_by_dual(BALLS, dual, n=n, p=x)))(p)
    p = BALLS.number(p)
    d, lightest = next((w, count) for w, count in enumerate(low_weights(dual, n)) if w and count)
    rest = BALLS.number(n) ** (d + 2) * p  # Bounds the relative size of all other terms.
    if rest < BALLS.number(2) ** -precision():
        return lightest * p**d * (1 - rest).union(1 + rest)
    size = sum(dual.values())
    lost = int(-d * float(BALLS.log2(p.upper()))) + 2 * n.bit_length() + size.bit_length()
    with working_precision(precision() + lost):
        x = p.mid()
        value = BALLS.total(b * (1 - 2 * x) ** j for j, b in dual.items()) / size - (1 - x) ** n
    if p.is_exact():
        return value
    # Each term p^w (1 - p)^(n - w) changes across the ball by no more than these two factors.
    spread = (p / x) ** n * ((1 - p) / (1 - x)) ** n
    return value * spread.union(1 / spread)
