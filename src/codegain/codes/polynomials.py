"""Polynomials over GF(2), each held as an int whose bit i is the coefficient of x^i."""

from math import lcm


def degree(a: int) -> int:
    """The degree; -1 for zero."""
    return a.bit_length() - 1


def multiply(a: int, b: int) -> int:
    """The product.

    >>> bin(multiply(0b11, 0b111))
    '0b1001'
    """
    if a.bit_count() > b.bit_count():
        a, b = b, a
    product = 0
    while a:
        product ^= b << degree(a)
        a ^= 1 << degree(a)
    return product


def divide(a: int, b: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    if b == 0:
        raise ZeroDivisionError("division by the zero polynomial")
    quotient = 0
    while (shift := a.bit_length() - b.bit_length()) >= 0:
        quotient |= 1 << shift
        a ^= b << shift
    return quotient, a


def remainder(a: int, b: int) -> int:
    return divide(a, b)[1]


def power_mod(a: int, exponent: int, modulus: int) -> int:
    result = remainder(1, modulus)
    for bit in f"{exponent:b}":
        result = remainder(multiply(result, result), modulus)
        if bit == "1":
            result = remainder(multiply(result, a), modulus)
    return result


def reciprocal(a: int) -> int:
    """The polynomial with its coefficients in reverse order."""
    return int(f"{a:b}"[::-1], 2)


def factors(a: int) -> list[tuple[int, int]]:
    """The irreducible factors in ascending order, each with its multiplicity.

    >>> [(show(factor), times) for factor, times in factors(0b10010)]
    [('x', 1), ('x + 1', 1), ('x^2 + x + 1', 1)]
    """
    from flint import nmod_poly

    _, found = nmod_poly([int(bit) for bit in f"{a:b}"[::-1]], 2).factor()
    return sorted(
        (sum(int(bit) << power for power, bit in enumerate(factor.coeffs())), int(times))
        for factor, times in found
    )


def order(a: int, irreducible: int) -> int:
    """The least e with a^e = 1 modulo an irreducible polynomial that does not divide ``a``."""
    from flint import fmpz

    exponent = (1 << degree(irreducible)) - 1
    for prime in (int(prime) for prime, _ in fmpz(exponent).factor()):
        while exponent % prime == 0 and power_mod(a, exponent // prime, irreducible) == 1:
            exponent //= prime
    return exponent


def period(a: int) -> int:
    """The least e for which ``a``, whose constant term is 1, divides x^e + 1.

    >>> period(0x11021)
    32767
    """
    return lcm(*(order(0b10, factor) << (times - 1).bit_length() for factor, times in factors(a)))


def show(a: int) -> str:
    """The polynomial as text, highest degree first.

    >>> show(0x13)
    'x^4 + x + 1'
    """
    names = {0: "1", 1: "x"}
    powers = (power for power in range(degree(a), -1, -1) if a >> power & 1)
    return " + ".join(names.get(power, f"x^{power}") for power in powers) or "0"
