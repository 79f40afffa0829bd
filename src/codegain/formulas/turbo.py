"""The error floor of a turbo code."""

from collections.abc import Sequence
from fractions import Fraction

from codegain.formulas.union_bound import gaussian_union_bound
from codegain.numerics.arithmetic import Arithmetic, Number


def error_floor(
    ar: Arithmetic, terms: Sequence[tuple[int, int, int]], *, k: int, esn0: Number
) -> dict[str, Number]:
    """The terms of the union bound that the lightest words give, for BPSK; Es/N0 is a ratio.

        wer = sum of N_d Q(sqrt(2 d Es/N0)),   ber = sum of (W_d / k) Q(sqrt(2 d Es/N0))

    A term (d, N_d, W_d) is N_d words of weight d, whose messages have W_d ones together. The sum
    is no bound, as it is cut short. It is what a maximum-likelihood decoder comes to at high
    Es/N0, and says nothing of the waterfall (Perez, Seghers and Costello 1996, section II).

    >>> from codegain.numerics.arithmetic import FLOATS
    >>> floor = error_floor(FLOATS, [(17, 2, 6)], k=1784, esn0=0.75)
    >>> f"{floor['wer']:.2e} {floor['ber']:.2e}"
    '4.42e-07 7.44e-10'
    """
    words = {weight: count for weight, count, _ in terms}
    bits = {weight: Fraction(ones, k) for weight, _, ones in terms}
    return {
        "ber": gaussian_union_bound(ar, bits, esn0=esn0),
        "wer": gaussian_union_bound(ar, words, esn0=esn0),
    }
