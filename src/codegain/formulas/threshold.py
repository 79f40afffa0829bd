"""Threshold decoding in closed form: Neuman and Lumb 1968, equations (2) to (12), C and D."""

from collections.abc import Sequence
from math import comb

from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import pattern_sum
from codegain.numerics.decibels import to_db


def unreliability(ar: Arithmetic, *, p: Number) -> Number:
    """c = -ln(1 - 2p) of a bit that is wrong with probability 0 <= p < 1/2. Equation (4)."""
    return -ar.log1p(-2 * ar.number(p))


def weight(ar: Arithmetic, *, c: Number) -> Number:
    """w = 2 ln coth(c/2), for a sum c > 0 of unreliabilities. Equations (5) and (6)."""
    c = ar.number(c)
    return 2 * ar.log1p(2 * ar.exp(-c) / -ar.expm1(-c))


def check_error(ar: Arithmetic, *, c: Number) -> Number:
    """(1 - e^-c)/2: the chance of an odd number of errors in bits whose unreliabilities add to c.

    Equation (C9), in which e^-c is the product of their 1 - 2p.
    """
    return -ar.expm1(-ar.number(c)) / 2


def decision_variable(
    ar: Arithmetic, *, bit: Number, checks: Sequence[Sequence[Number]], failing: Sequence[bool]
) -> Number:
    """x = sum(w_i A_i) - T, the log-odds that the bit is wrong. Equations (2) to (8), (11).

    ``bit`` is its error probability as received, and ``checks`` those of each check's other bits.
    """
    sums = [ar.total(unreliability(ar, p=p) for p in check) for check in checks]
    weights = [weight(ar, c=c) for c in sums]
    threshold = (weight(ar, c=unreliability(ar, p=bit)) + ar.total(weights)) / 2
    return ar.total(w for w, fails in zip(weights, failing, strict=True) if fails) - threshold


def error_given_odds(ar: Arithmetic, *, log_odds: Number) -> Number:
    """1/(1 + e^x): the error probability of a decision whose log-odds of being right are x.

    Equation (12) with |x| for x, and (D4) with x = 2 |V| mean(V) / sigma^2.
    """
    return 1 / (1 + ar.exp(log_odds))


def bit_error_asymptote(ar: Arithmetic, *, esn0: Number) -> Number:
    """exp(-E/N0) / sqrt(4 pi E/N0), above the Gaussian tail at every ratio E/N0. Equation (D3)."""
    esn0 = ar.number(esn0)
    return ar.exp(-esn0) / ar.sqrt(4 * ar.pi * esn0)


def rate_loss_db(ar: Arithmetic, *, rate: Number) -> Number:
    """10 log10(1/R) in dB, for 0 < R <= 1. Equation (D5)."""
    return to_db(ar, 1 / ar.number(rate))


def wrong_votes(sizes: Sequence[int], n: int) -> dict[int, int]:
    """By weight, the error patterns on n bits for which one majority decision is wrong.

    ``sizes`` counts each orthogonal check's bits beside the decoded one. A check misleads when
    these hold an odd number of errors. A right bit is lost to more than half of the J checks, and
    a wrong one to at least half.

    >>> counts = wrong_votes([3, 3, 3, 3], 15)
    >>> counts[2], counts[3]
    (0, 162)
    """
    from flint import fmpz_poly

    def patterns(size: int, parity: int) -> Number:
        return fmpz_poly([comb(size, w) if w % 2 == parity else 0 for w in range(size + 1)])

    misled = [fmpz_poly([1, 1]) ** (n - 1 - sum(sizes))]
    for size in sizes:
        odd, even = patterns(size, 1), patterns(size, 0)
        misled = [
            same * even + fewer * odd
            for same, fewer in zip([*misled, 0], [0, *misled], strict=True)
        ]
    right_bit_lost = sum(misled[len(sizes) // 2 + 1 :])
    wrong_bit_kept = sum(misled[(len(sizes) + 1) // 2 :])
    total = right_bit_lost + fmpz_poly([0, 1]) * wrong_bit_kept
    return {w: int(total[w]) for w in range(n + 1)}


def first_error(ar: Arithmetic, *, sizes: Sequence[int], p: Number) -> Number:
    """The error probability of a majority decision that no earlier wrong decision disturbs.

    It is the bit error rate without feedback, and a convolutional code's probability of first
    error, at a channel error rate 0 <= p <= 1. ``sizes`` are as in ``wrong_votes``.
    """
    n = 1 + sum(sizes)
    return pattern_sum(ar, wrong_votes(sizes, n), n, p)
