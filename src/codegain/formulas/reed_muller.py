"""The weights of Reed-Muller codes of order up to two. RM(m - r - 1, m) is the dual of RM(r, m)."""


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
