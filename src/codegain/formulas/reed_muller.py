"""The weights of Reed-Muller codes. The dual of RM(r, m) is RM(m - r - 1, m)."""

from math import prod


def reed_muller_weights(r: int, m: int) -> dict[int, int]:
    """The distribution of RM(r, m) for r = 0, 1 or 2, and r < m.

    A quadratic form of rank 2h has a coset of RM(1, m) with 4^h words at each of the weights
    2^(m-1) +- 2^(m-1-h), and all others at 2^(m-1). The forms of that rank number
    2^(h(h-1)) (2^m - 1)(2^(m-1) - 1) ... (2^(m-2h+1) - 1) / ((4 - 1)(4^2 - 1) ... (4^h - 1)).
    (Sloane and Berlekamp, 1970; recalled, and tested against enumeration.)

    >>> reed_muller_weights(2, 4)
    {0: 1, 4: 140, 6: 448, 8: 870, 10: 448, 12: 140, 16: 1}
    """
    half = 1 << (m - 1)
    weights, forms, cosets = {0: 1, 2 * half: 1}, 1, 1
    for h in range(1, m // 2 + 1 if r == 2 else 0):
        forms = forms * 4 ** (h - 1) * (2 ** (m - 2 * h + 2) - 1) * (2 ** (m - 2 * h + 1) - 1)
        forms //= 4**h - 1
        cosets += forms
        weights[half - (half >> h)] = weights[half + (half >> h)] = forms * 4**h
    if r:
        weights[half] = cosets * 4 * half - sum(weights.values())
    return dict(sorted(weights.items()))


def lightest_reed_muller_weights(r: int, m: int) -> dict[int, int]:
    """A_w of RM(r, m) for d <= w < 1.5 d, at any order r > 0.

    The lightest words are the flats of dimension m - r, and the next weight is at least 1.5 d
    (Kasami and Tokura, 1970; recalled, and tested against the closed forms above).

    >>> lightest_reed_muller_weights(2, 4)
    {4: 140, 5: 0}
    """
    d = 1 << (m - r)
    subspaces = prod(2 ** (m - i) - 1 for i in range(r)) // prod(2 ** (i + 1) - 1 for i in range(r))
    return {d: subspaces << r} | dict.fromkeys(range(d + 1, d + d // 2), 0)
