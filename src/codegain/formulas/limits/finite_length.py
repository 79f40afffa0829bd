"""The most that n channel uses can carry at a given word error rate.

After Polyanskiy, Poor and Verdu, "Channel coding rate in the finite blocklength regime" (2010;
the theorems are recalled). A size is log2 M, for M words. Each bound is piecewise linear in M or
1/M, so it is inverted exactly, as the largest of its lines. ``p`` lies strictly between 0 and 1,
and on the binary symmetric channel it is at most 1/2.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import accumulate, repeat
from operator import mul

from codegain.numerics.arithmetic import BALLS, Arithmetic, Number


def bsc_converse_size(*, n: int, p: Fraction, wer: Fraction) -> Number:
    """Sphere packing: each word needs its own ball that holds 1 - wer of the noise."""
    allowed = BALLS.number(wer)
    lines = zip(_ball_shares(n), _tails(_binomial(n, p)), _bsc_ratios(n, p), strict=True)
    return -BALLS.log2(_largest(share + (tail - allowed) * ratio for share, tail, ratio in lines))


def bsc_least_word_error(*, n: int, k: int, p: Fraction) -> Number:
    """The same bound, solved for the word error rate. A perfect code meets it.

    >>> from codegain.numerics.proof import prove
    >>> prove(lambda: bsc_least_word_error(n=3, k=1, p=Fraction(1, 10)), 6)
    Decimal('0.0280000')
    """
    room = BALLS.number(2) ** -k
    lines = zip(_ball_shares(n), _tails(_binomial(n, p)), _bsc_ratios(n, p), strict=True)
    return _largest(tail + (share - room) / ratio for share, tail, ratio in lines)


def bsc_achievable_size(*, n: int, p: Fraction, wer: Fraction, method: str) -> Number:
    """A random code errs with probability at most E min(1, (M - 1) g(T)), for T wrong bits.

    For the random-coding union bound (``rcu``), g(t) is the share of words within t of the
    received one. For dependence testing (``dt``) it is half the inverse likelihood ratio.
    """
    confusion = _ball_shares(n) if method == "rcu" else (r / 2 for r in _bsc_ratios(n, p))
    return _random_code_size(_binomial(n, p), confusion, wer)


def bec_converse_size(*, n: int, p: Fraction, wer: Fraction) -> Number:
    """With T erasures, at most 2^(n - T) words are told apart: wer >= E max(0, 1 - 2^(n-T) / M)."""
    masses = _binomial(n, p)[::-1]
    allowed = BALLS.number(wer)
    outputs = accumulate(map(mul, masses, _powers(1, 2, n)))
    lines = zip(accumulate(masses), outputs, strict=True)
    return -BALLS.log2(_largest((mass - allowed) / count for mass, count in lines))


def bec_achievable_size(*, n: int, p: Fraction, wer: Fraction, method: str) -> Number:
    """As ``bsc_achievable_size``, with g(t) = 2^(t - n) for ``rcu`` and half that for ``dt``."""
    first = BALLS.number(2) ** (-n if method == "rcu" else -n - 1)
    return _random_code_size(_binomial(n, p), _powers(first, 2, n), wer)


def normal_size(
    ar: Arithmetic,
    *,
    n: Number,
    capacity: Number,
    dispersion: Number,
    sigmas: Number,
    third: Number,
) -> Number:
    """n C - sqrt(n V) x + t log2 n, where Q(x) is the word error rate and x is ``sigmas``.

    The third-order coefficient t is 1/2, but 0 on the erasure channel.
    """
    n = ar.number(n)
    backoff = ar.sqrt(n) * ar.sqrt(dispersion) * sigmas
    return n * ar.number(capacity) - backoff + ar.number(third) * ar.log2(n)


def sigmas_for(wer: Fraction) -> Number:
    """The x with Q(x) = ``wer``."""
    if wer > Fraction(1, 2):
        return -sigmas_for(1 - wer)
    return BALLS.sqrt(2) * BALLS.number(2 * wer).erfcinv()


def _random_code_size(masses: list[Number], confusion: Iterable[Number], wer: Fraction) -> Number:
    allowed = BALLS.number(wer)
    lines = zip(_tails(masses), accumulate(map(mul, masses, confusion)), strict=True)
    return BALLS.log2(1 + _largest((allowed - tail) / weight for tail, weight in lines))


def _binomial(n: int, p: Fraction) -> list[Number]:
    """P(T = t) for t = 0 to n."""
    odds, first = BALLS.number(p / (1 - p)), BALLS.number(1 - p) ** n
    return list(accumulate((odds * (n - t) / (t + 1) for t in range(n)), mul, initial=first))


def _tails(masses: list[Number]) -> list[Number]:
    """P(T > t) for t = 0 to n."""
    return list(accumulate(masses[:0:-1], initial=BALLS.number(0)))[::-1]


def _ball_shares(n: int) -> Iterator[Number]:
    """The share of all words within distance t of one, for t = 0 to n."""
    return accumulate(_binomial(n, Fraction(1, 2)))


def _bsc_ratios(n: int, p: Fraction) -> Iterator[Number]:
    """2^-n over the probability of one pattern of t errors, for t = 0 to n."""
    return _powers(BALLS.number(2 * (1 - p)) ** -n, (1 - p) / p, n)


def _powers(first: Number, ratio: Number, n: int) -> Iterator[Number]:
    return accumulate(repeat(BALLS.number(ratio), n), mul, initial=BALLS.number(first))


def _largest(balls: Iterable[Number]) -> Number:
    def larger(x: Number, y: Number) -> Number:  # Arb's own max would keep the wider radius.
        return x if x > y else y if y > x else x.max(y)

    return reduce(larger, balls)
