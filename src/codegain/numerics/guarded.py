"""Balls for a user's formula, which refuse the slips that would spoil a proof.

A bare ball takes any float as exact, turns into a float for ``math.sqrt``, and says False where a
comparison is undecided. Each of these would give wrong digits that are called proved.
"""

import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn

from codegain.numerics.arithmetic import BALLS, Arithmetic, Number
from codegain.support.errors import InputError, quoted
from codegain.support.parsing import parse_number
from codegain.support.result import Result

TYPED_DIGITS = 12
"""A float with more digits than this is taken to have been rounded, as 1/3 and math.pi are."""


class UndecidedError(Exception):
    """A comparison that needs a higher precision."""


def _bare(value: object) -> Number:
    if isinstance(value, Ball):
        return value.ball
    if isinstance(value, Result) and isinstance(value.value, Decimal):
        raise InputError(
            f"a formula cannot take the rounded result {value}; to take those digits as exact, "
            "write ar.number(str(result))"
        )
    if isinstance(value, int):
        return BALLS.number(int(value))
    exact = parse_number("each number in a formula", value)
    inexact = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational | Result)
    most = TYPED_DIGITS if getattr(value, "itemsize", 8) >= 8 else 1  # Such as NumPy's float32.
    if inexact and len(Decimal(str(value)).normalize().as_tuple().digits) > most:
        raise InputError(
            f"a formula cannot take the rounded float {value}; work it out with ar, as in "
            f'ar.number(1) / 3 or ar.pi, or give it as text, as in ar.number("{value}")'
        )
    return BALLS.number(exact)


def _operation(apply: Callable[[Any, Any], Any], *, reflected: bool = False) -> Any:
    def operate(self: "Ball", other: object) -> "Ball":
        pair = (_bare(other), self.ball) if reflected else (self.ball, _bare(other))
        return Ball(apply(*pair))

    return operate


def _comparison(holds: Callable[[Any, Any], bool], fails: Callable[[Any, Any], bool]) -> Any:
    def compare(self: "Ball", other: object) -> bool:
        pair = self.ball, _bare(other)
        if holds(*pair) == fails(*pair):
            raise UndecidedError
        return holds(*pair)

    return compare


class Ball:
    """A real number between proved limits."""

    __array_ufunc__ = None  # NumPy's scalars then leave an operation to this class.

    def __init__(self, ball: Number) -> None:
        self.ball = ball

    __add__ = __radd__ = _operation(operator.add)
    __mul__ = __rmul__ = _operation(operator.mul)
    __sub__, __rsub__ = _operation(operator.sub), _operation(operator.sub, reflected=True)
    __truediv__ = _operation(operator.truediv)
    __rtruediv__ = _operation(operator.truediv, reflected=True)
    __pow__, __rpow__ = _operation(operator.pow), _operation(operator.pow, reflected=True)
    __eq__, __ne__ = _comparison(operator.eq, operator.ne), _comparison(operator.ne, operator.eq)
    __lt__, __ge__ = _comparison(operator.lt, operator.ge), _comparison(operator.ge, operator.lt)
    __gt__, __le__ = _comparison(operator.gt, operator.le), _comparison(operator.le, operator.gt)

    def __neg__(self) -> "Ball":
        return Ball(-self.ball)

    def __pos__(self) -> "Ball":
        return self

    def __abs__(self) -> "Ball":
        return Ball(abs(self.ball))

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __float__(self) -> NoReturn:
        raise InputError(
            "a formula must not turn a number into a float; use ar.sqrt, ar.exp and the like in "
            "place of the functions of math, NumPy or SciPy"
        )

    def __index__(self) -> int:
        """A lambda's parameter cannot be annotated, and must still serve in ``range``."""
        if not self.ball.is_integer():
            raise InputError(f"a formula needs an exact whole number here, got {self.ball.str(6)}")
        return int(self.ball.unique_fmpz())

    def __repr__(self) -> str:
        return str(self.ball)


class GuardedBalls(Arithmetic):
    """A number may also be text, or a float as it was typed: 0.1 is exactly 1/10."""

    def number(self, value: Number) -> Ball:
        return Ball(_bare(value))

    @property
    def pi(self) -> Ball:
        return Ball(BALLS.pi)

    def _apply(self, function: str, *arguments: Number) -> Ball:
        return Ball(getattr(BALLS, function)(*map(_bare, arguments)))


GUARDED = GuardedBalls()


def run_guarded(formula: Callable[..., Any], **arguments: object) -> Any:
    """What a formula gives at the working precision: a bare ball, an exact value or a dict."""
    given = {key: GUARDED.number(x) if type(x) is Fraction else x for key, x in arguments.items()}
    try:
        answer = formula(GUARDED, **given)
    except UndecidedError:
        return BALLS.number("nan")  # It never settles, so the precision is raised.
    if isinstance(answer, dict):
        return {str(key): _outcome(value) for key, value in answer.items()}
    return _outcome(answer)


def _outcome(value: object) -> Any:
    if isinstance(value, Ball):
        return value.ball
    if isinstance(value, numbers.Rational):
        return value
    raise InputError(
        "a formula must return a number worked out with ar, an int or a Fraction, "
        f"got {quoted(value)} ({type(value).__name__})"
    )
