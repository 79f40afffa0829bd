"""The single-parity-check code, whose decoder deletes each word of odd weight.

Bits are wrong independently with probability p; n counts the parity bit. Neuman and Lumb (1968)
take the (7,6) code as the standard against which to judge their own.
"""

from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import binomials, pattern_sum


def deletion(ar: Arithmetic, *, n: int, p: Number) -> Number:
    """An odd number of errors: (1 - (1 - 2p)^n) / 2, summed as p * sum of (1 - 2p)^i for i < n.

    >>> from codegain.numerics.arithmetic import FLOATS
    >>> float(round(deletion(FLOATS, n=2, p=0.1), 12))
    0.18
    """
    p = ar.number(p)
    return p * ar.total((1 - 2 * p) ** i for i in range(n))


def undetected(ar: Arithmetic, *, n: int, p: Number) -> Number:
    """An even number of errors, but not none: the sum of C(n, w) p^w (1 - p)^(n - w)."""
    return pattern_sum(ar, {w: count for w, count in binomials(n, 2).items() if w % 2 == 0}, n, p)


def undetected_per_accepted(ar: Arithmetic, *, n: int, p: Number) -> Number:
    """The share of wrong words among those that are not deleted."""
    wrong = undetected(ar, n=n, p=p)
    return wrong / (wrong + (1 - ar.number(p)) ** n)
