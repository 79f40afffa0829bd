"""Proved digits: raise the precision until a ball settles every digit asked for."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import MIN_EMIN, Decimal
from typing import Any

from codegain.numerics.arithmetic import Number
from codegain.support.digits import context
from codegain.support.errors import NoAnswerError
from codegain.support.progress import pulse

GUARD_BITS = 32
SETTLED_BITS = 8
"""A ball is settled when its radius is this many bits below the last digit."""
MAX_EXTRA_BITS = 4096
"""The most bits that cancellation may cost before the search gives up."""
_LONG_BITS = 200
_first_attempt: ContextVar[int | None] = ContextVar("first_attempt", default=None)


def show_life(bits: int) -> None:
    """Let the user know that a proof at a high precision is still running."""
    if bits > _LONG_BITS:
        pulse("still working")  # The time that it gives is the whole command's, not this proof's.


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Run ball arithmetic at ``bits`` bits."""
    from flint import ctx

    show_life(bits)
    before, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = before


def precision() -> int:
    """The bits at which ball arithmetic is running."""
    from flint import ctx

    return int(ctx.prec)


def first_precision() -> int:
    """The bits at which the running proof began: those asked for, and the guard."""
    return _first_attempt.get() or precision()


@contextmanager
def _attempt(needed: int, extra: int) -> Iterator[None]:
    token = _first_attempt.set(needed + GUARD_BITS)
    try:
        with working_precision(needed + extra):
            yield
    finally:
        _first_attempt.reset(token)


def prove_all(
    compute: Callable[[], Mapping[str, Number]], digits: int, what: str = "the value"
) -> dict[str, Any]:
    """Run ``compute`` until each ball that it returns has ``digits`` proved digits.

    Balls come back as decimals, right to within one unit of the last digit (a rounding tie is
    never waited for). Other values pass through. A ball never settles on an inexact zero: give
    a known zero an exact path.
    """
    from flint import arb

    needed = math.ceil(digits * math.log2(10)) + SETTLED_BITS
    extra = GUARD_BITS
    while extra <= MAX_EXTRA_BITS:
        with _attempt(needed, extra):
            values = dict(compute())
            balls = {name: value for name, value in values.items() if isinstance(value, arb)}
            if all(_settled(ball, needed) for ball in balls.values()):
                return values | {name: _decimal(ball, digits) for name, ball in balls.items()}
        extra *= 2 if extra >= 512 else 4
    raise NoAnswerError(
        f"cannot prove {digits} digits of {what}: it is undefined here, or zero, "
        f"or loses more than {MAX_EXTRA_BITS} bits to cancellation"
    )


def prove(compute: Callable[[], Number], digits: int, what: str = "the value") -> Any:
    """``prove_all`` for a single value.

    >>> from codegain.numerics.arithmetic import BALLS
    >>> prove(lambda: BALLS.q(40), 10)
    Decimal('3.655893541E-350')
    """
    return prove_all(lambda: {"value": compute()}, digits, what)["value"]


def _settled(ball: Number, bits: int) -> bool:
    if ball.is_exact():
        return not ball.is_nan()
    return bool(ball.is_finite() and ball.rel_accuracy_bits() >= bits)


def _decimal(ball: Number, digits: int) -> Decimal:
    if not ball.is_finite():
        return Decimal("inf" if ball > 0 else "-inf")
    if ball.is_zero():
        return Decimal(0)
    middle, radius, exponent = (int(part) for part in ball.mid_rad_10exp(digits + 5))
    if abs(exponent) > -MIN_EMIN // 2:
        raise NoAnswerError("the value's exponent has more than 17 digits, too many to print")
    arithmetic = context(digits)
    rounded = arithmetic.scaleb(Decimal(middle), exponent)
    if radius == 0 and context(2 * digits + 50).scaleb(Decimal(middle), exponent) == rounded:
        whole = rounded.adjusted() < digits and rounded == rounded.to_integral_value()
        return Decimal(int(rounded)) if whole else arithmetic.normalize(rounded)
    return rounded
