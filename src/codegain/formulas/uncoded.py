"""BPSK with no code."""

from codegain.numerics.arithmetic import Arithmetic, Number


def bit_error(ar: Arithmetic, *, ebn0: Number) -> Number:
    """Q(sqrt(2 Eb/N0)), with Eb/N0 as a ratio.

    >>> from codegain.numerics.arithmetic import FLOATS
    >>> print(f"{bit_error(FLOATS, ebn0=1):.6f}")
    0.078650
    """
    return ar.q(ar.sqrt(2 * ar.number(ebn0)))
