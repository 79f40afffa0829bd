"""A threshold with the energy of the frame's tail counted, and its distance from the limit."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from codegain.limits import beside_schemes as limits
from codegain.limits import bpsk
from codegain.limits.effort import MAX_INTEGRAL_DIGITS
from codegain.model.facts import CodeFacts
from codegain.numerics.arithmetic import BALLS
from codegain.numerics.decibels import to_db
from codegain.numerics.proof import prove
from codegain.support.errors import NoAnswerError, TooLargeError
from codegain.support.result import Kind, Result, difference


def overhead(code: CodeFacts, digits: int) -> Result:
    """The energy of the tail, in dB above that of the nominal rate."""
    if not code.tail:
        return Result(Decimal(0))
    return Result(prove(lambda: to_db(BALLS, 1 + code.tail * code.rate), digits))


def with_overhead(code: CodeFacts, needs: Result, digits: int) -> Result:
    """``needs`` is an Eb/N0 at the nominal rate."""
    if not code.tail:
        return needs
    saved = Result(Decimal(str(overhead(code, digits))).copy_negate())
    return difference(needs, saved, digits) or needs


def limit_gaps(
    code: CodeFacts, total: Result, wer: Fraction, carried: int, digits: int
) -> dict[str, Result | None]:
    """By column, the distances from the two limits on a code of this size."""
    assert code.block_bits is not None
    n, k = code.block_bits
    packing = limits.sphere_packing_limit(n, k, wer, min(carried, MAX_INTEGRAL_DIGITS))
    gaps = {"sphere_packing_gap_db": _gap(code, total, packing, digits), "converse_gap_db": None}
    if k < n:
        with suppress(NoAnswerError, TooLargeError):
            gaps["converse_gap_db"] = _gap(code, total, bpsk.converse_limit(n, k, wer), digits)
    return gaps


def _gap(code: CodeFacts, total: Result, limit: Result, digits: int) -> Result | None:
    """None where the limit does not bind this word, or a simulation cannot be told from it."""
    gap = difference(total, Result(limit.value), digits)
    if gap is None or float(gap) >= 0:
        return gap
    within_noise = gap.high is not None and gap.high >= 0
    return None if within_noise or total.kind is Kind.LOWER_BOUND or not code.decoded_alone else gap
