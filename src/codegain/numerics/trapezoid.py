"""The trapezoid rule on the whole real line, with a proved error.

Let f be analytic for |Im z| < v, and let the integral of |f| along each horizontal line there be
at most M. The rule with step h then errs by at most 2 M / (exp(2 pi v / h) - 1) (Trefethen and
Weideman 2014, theorem 5.1, recalled). A bell-shaped integrand needs a few dozen points.
"""

import math
from collections.abc import Callable

from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.proof import precision
from codegain.support.errors import TooLargeError

MAX_POINTS = 40_000


def precision_nats() -> float:
    """The natural logarithm of the accuracy that the working precision can hold."""
    return precision() * math.log(2)


def step_and_error(strip: float, loss_nats: float) -> tuple[Number, Number]:
    """A step h, and a ball about zero that holds the rule's error as a share of M.

    ``loss_nats`` estimates log(M / integral). It sets the accuracy, never the validity.
    """
    step = BALLS.number(2 * math.pi * strip / (precision_nats() + loss_nats + 1))
    error = 2 / BALLS.expm1(2 * BALLS.pi * strip / step)
    return step, error.union(-error)


def falling_sum(term: Callable[[int], Number], ratio: Number = 0) -> Number:
    """term(0) + term(1) + ..., for positive terms that may rise before they fall.

    Once a term has fallen, no later ratio of neighbours may exceed both that one and ``ratio``:
    a log-concave sequence will do. A geometric series then bounds the remainder.

    >>> from codegain.numerics.proof import prove
    >>> prove(lambda: falling_sum(lambda j: 1 / BALLS.number(j).fac()), 12)
    Decimal('2.71828182846')
    """
    negligible = BALLS.number(2) ** -precision()
    total = previous = term(0)
    for index in range(1, MAX_POINTS):
        current = term(index)
        total += current
        if not total.is_finite():
            return total
        if current < total * negligible and (fall := (current / previous).max(ratio)) < 1:
            return total + (current * fall / (1 - fall)).union(0)
        previous = current
    raise TooLargeError(
        f"an integral here needs more than {MAX_POINTS:,} points; ask for fewer digits, or for a "
        "less extreme signal level or error rate"
    )
