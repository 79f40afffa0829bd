"""The Eb/N0 at which a closed-form error rate falls to a target."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.decibels import MAX_DB
from codegain.numerics.proof import prove, working_precision
from codegain.numerics.roots import ball_root
from codegain.support.errors import NoAnswerError
from codegain.support.parsing import show_number

_LADDER_DB = (
    MAX_DB,
    70,
    50,
    40,
    30,
    24,
    20,
    17,
    14,
    *range(12, -5, -1),
    -7,
    -10,
    -20,
    -50,
    -MAX_DB,
)
_START_DB = 12


def crossing(
    error_rate: Callable[[Number], Number], target: Fraction, digits: int, what: str
) -> Decimal:
    """The highest Eb/N0 in dB at which ``error_rate`` (on balls) equals ``target``, proved.

    The search comes down from the high side, because an undetected error rate may fall again
    at low signal levels.
    """

    def excess(ebn0_db: Number) -> Number:
        rate = BALLS.number(error_rate(ebn0_db))
        if rate.is_exact() and not rate.is_finite():
            return rate
        return BALLS.number("-inf") if rate.is_zero() else rate.log() - BALLS.log(target)

    low, high = _bracket(excess, what, show_number(target))
    root: Decimal = prove(lambda: ball_root(excess, low, high), digits, f"the Eb/N0 for {what}")
    return root


def _bracket(excess: Callable[[Number], Number], what: str, target: str) -> tuple[int, int]:
    def meets(rung: int) -> bool:
        for bits in (64, 256, 2048):
            with working_precision(bits):
                value = excess(BALLS.number(_LADDER_DB[rung]))
            if value < 0 or value >= 0:
                break
        return bool(value < 0)

    rung = _LADDER_DB.index(_START_DB)
    if meets(rung):
        while meets(rung + 1):
            rung += 1
            if rung + 1 == len(_LADDER_DB):
                raise NoAnswerError(f"{what} is below {target} at every Eb/N0")
    else:
        while not meets(rung := rung - 1):
            if rung == 0:
                raise NoAnswerError(f"{what} stays above {target} up to {MAX_DB} dB")
    return _LADDER_DB[rung + 1], _LADDER_DB[rung]
