"""What sets the 16 turbo codes of CCSDS 131.0-B, section 6, apart."""

from fractions import Fraction

Pattern = tuple[tuple[str, ...], ...]
"""The outputs that are sent at each step of a period. ``"1b"`` is output 1 of encoder b."""

LENGTHS = (1784, 3568, 7136, 8920)
PATTERNS: dict[Fraction, Pattern] = {
    Fraction(1, 2): (("0a", "1a"), ("0a", "1b")),
    Fraction(1, 3): (("0a", "1a", "1b"),),
    Fraction(1, 4): (("0a", "2a", "3a", "1b"),),
    Fraction(1, 6): (("0a", "1a", "2a", "3a", "1b", "3b"),),
}
_PRIMES = (31, 37, 43, 47)
"""The standard lists eight, but its rule reaches only these."""


def permutation(k: int) -> tuple[int, ...]:
    """The message bit that encoder b reads at each step, both counted from 0.

    >>> permutation(1784)[:4]
    (3, 170, 299, 466)
    """
    k2 = k // 8

    def read_at(step: int) -> int:
        pair, m = divmod(step, 2)
        i, j = divmod(pair, k2)
        t = (19 * i + 1) % 4
        c = (_PRIMES[t] * j + 21 * m) % k2
        return 2 * (t + 4 * c + 1) - m - 1

    return tuple(read_at(step) for step in range(k))
