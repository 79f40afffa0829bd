"""The most digits and the longest blocks for which a limit is worked out."""

from codegain.numerics.proof import first_precision, precision
from codegain.support.errors import TooLargeError

MAX_INTEGRAL_DIGITS = 150
"""The most digits of a value that needs a search over integrals or long sums."""
MAX_CONE_LENGTH = 2**32
"""The longest block for Shannon's 1959 bound."""
MAX_SUMMED_LENGTH = 1_000_000
"""The longest block for which a bound sums over every number of errors."""


def limit_digits(what: str, digits: int = MAX_INTEGRAL_DIGITS) -> None:
    """Refuse more than ``digits`` digits. As many again may be lost on the way to them."""
    bits = digits * 10 // 3 + 45
    if first_precision() > bits:
        raise TooLargeError(f"{what} is worked out to at most {digits} digits; ask for fewer")
    if precision() > 2 * bits:
        raise TooLargeError(
            f"{what} loses too many digits to cancellation here; ask for fewer, or for less "
            "extreme values"
        )


def limit_length(n: int, most: int) -> None:
    if n > most:
        raise TooLargeError(f"n may be at most {most:,} for this bound, got {n:,}")
