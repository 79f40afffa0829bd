"""The detector and corrector of Dorsch and Miller (1970), "Basic Equations".

A block holds n elements of s bits, k of them data. Each is wrong with probability p. The
detector passes blocks whose checks hold (a share A2, with bit error rate P_A) and hands the rest
(A1) to the corrector. That discards A3 and passes A4, with bit error rate P_B. Together the user
gets A5, with bit error rate P_C.

The report has m = n - k = 2t. For odd m, t is rounded down and its 2t + 1 is read as m + 1.
"""

from fractions import Fraction
from functools import lru_cache

from codegain.formulas.weight_enumerators import decodable_counts, mds_weights, word_probability
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import binomial_tail, binomials, pattern_sum
from codegain.numerics.decibels import to_db

Outputs = dict[str, Number | None]


def rate_loss_db(ar: Arithmetic, *, n: int, k: int) -> Number:
    """10 log(k / (m + k)): what the check elements cost the inner code."""
    return to_db(ar, ar.number(k) / n)


def passed_fraction(n: int, k: int, s: int) -> Fraction:
    """H: the share of non-zero syndromes that the corrector takes for a correctable error.

    >>> passed_fraction(6, 4, 6)
    Fraction(6, 65)
    """
    patterns = binomials(n, 1, (n - k) // 2)
    correctable = sum(count * (2**s - 1) ** weight for weight, count in patterns.items())
    return Fraction(correctable, 2 ** ((n - k) * s) - 1)


def report_model(ar: Arithmetic, *, n: int, k: int, s: int, p: Number) -> Outputs:
    """The report's equations: a bad block has a random syndrome, and m + 1 half-wrong elements."""
    counts = _error_counts(ar, n, k, p)
    return counts | report_shares(
        ar,
        **counts,
        h=passed_fraction(n, k, s),
        chance=Fraction(1, 2 ** ((n - k) * s)),
        wrong_bits=Fraction(n - k + 1, 2 * n),
    )


def report_shares(
    ar: Arithmetic,
    *,
    p0: Number,
    p1: Number,
    p2: Number,
    p3: Number,
    h: Number,
    chance: Number,
    wrong_bits: Number,
) -> Outputs:
    """The shares and error rates from P0 to P3; ``chance`` is 2^(-ms)."""
    corrects = h != 0
    discarded, h, wrong_bits = ar.number(1 - h), ar.number(h), ar.number(wrong_bits)
    p4 = ar.number(chance) * p3
    a1 = p1 + p2 - p4  # The report's 1 - A2, free of cancellation.
    a2 = p0 + p4
    a4 = a1 * (p1 + h * p2) / (p1 + p2)
    pa = p4 / a2 * wrong_bits
    pb = h * p2 / (p1 + h * p2) * wrong_bits if corrects else None
    pc = pa if pb is None else (pa * a2 + pb * a4) / (a2 + a4)
    a3 = a1 * discarded * p2 / (p1 + p2)
    shares = {"a1": a1, "a2": a2, "a3": a3, "a4": a4, "a5": a2 + a4}
    return {"p4": p4, "h": h, **shares, "pa": pa, "pb": pb, "pc": pc}


def exact_model(ar: Arithmetic, *, n: int, k: int, s: int, p: Number) -> Outputs:
    """The same outputs from the code's weight enumerator, wrong elements being equally likely.

    H becomes the share of uncorrectable blocks reaching the corrector that it passes.
    """
    q = 2**s
    counts = _error_counts(ar, n, k, p)
    p4, miscorrected, a3, passed_weight, miscorrected_weight = (
        word_probability(ar, words, n, q, p) for words in _outcomes(n, k, q)
    )
    wrong_bits = ar.number(Fraction(q, 2 * (q - 1) * n))  # For each wrong element.
    a2, a4 = counts["p0"] + p4, counts["p1"] + miscorrected
    return counts | {
        "p4": p4,
        "h": miscorrected / (miscorrected + a3),
        "a1": a3 + a4,
        "a2": a2,
        "a3": a3,
        "a4": a4,
        "a5": a2 + a4,
        "pa": wrong_bits * passed_weight / a2,
        "pb": wrong_bits * miscorrected_weight / a4 if n - k > 1 else None,
        "pc": wrong_bits * (passed_weight + miscorrected_weight) / (a2 + a4),
    }


def _error_counts(ar: Arithmetic, n: int, k: int, p: Number) -> dict[str, Number]:
    """P0 to P3: no wrong element, 1 to t of them, more than t, and more than m."""
    t = (n - k) // 2
    return {
        "p0": (1 - ar.number(p)) ** n,
        "p1": pattern_sum(ar, binomials(n, 1, t), n, p),
        "p2": binomial_tail(ar, n, t + 1, p),
        "p3": binomial_tail(ar, n, n - k + 1, p),
    }


@lru_cache(maxsize=32)
def _outcomes(n: int, k: int, q: int) -> tuple[dict[int, int], ...]:
    """The error words that are passed unseen, miscorrected and discarded, by weight.

    Then the first two again, each word counted once for every element that it leaves wrong.
    """
    t = (n - k) // 2
    unseen = {weight: count for weight, count in mds_weights(n, k, q).items() if weight}
    weighted = {weight: weight * count for weight, count in unseen.items()}

    def around(centres: dict[int, int]) -> dict[int, int]:
        spheres = decodable_counts(centres, n, q, t)
        return {u: count - centres.get(u, 0) for u, count in spheres.items()}

    miscorrected = around(unseen)
    discarded = {
        u: count * (q - 1) ** u - unseen.get(u, 0) - miscorrected.get(u, 0)
        for u, count in binomials(n, t + 1).items()
    }
    return unseen, miscorrected, discarded, weighted, around(weighted)
