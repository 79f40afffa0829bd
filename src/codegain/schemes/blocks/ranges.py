"""Where a block code's approximations are known to be good, and the bounds that serve elsewhere.

The accuracy page gives the measured error inside each range.
"""

from fractions import Fraction
from math import comb

from codegain.model.point import Event
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import binomial_tail
from codegain.schemes.blocks.facts import BlockFacts


def why_not_estimated(code: BlockFacts, t: int, event: Event, *, bitwise: bool) -> str:
    """Empty if wrong words may be taken as typical ones.

    A symbol that is sent ``bitwise`` is mostly wrong in one bit. Such errors deceive a decoder
    of one error, or one that keeps checks for detection, far more often than random ones do.
    """
    if event == "ber" and not code.systematic:
        return "the encoder is not systematic"
    if code.q == 2:
        return "" if code.binomial_weights else "its wrong words cannot be counted"
    if event != "ber" and bitwise and (t < 2 or code.n - code.k > 2 * t + 1):
        return "single wrong bits are no random symbols to this decoder"
    return ""


def estimated_radius(code: BlockFacts, t: int) -> int | None:
    """A symbol code's full radius, if that has an estimate. A smaller t > 0 miscorrects less."""
    full = (code.n - code.k) // 2
    known = (
        code.mds and code.q > 2 and not why_not_estimated(code, full, "undetected", bitwise=True)
    )
    return full if known and 0 < t < full else None


def caution(code: BlockFacts, event: Event) -> str:
    """What an estimate's method adds where its measured error is above a factor of 2."""
    rough = event == "undetected" and code.q == 2 and 2 * code.k <= code.n
    return "; at so low a code rate, the true value may be several times higher" if rough else ""


def advice(code: BlockFacts, t: int, event: Event) -> str:
    """What to do with a bound that may be very loose."""
    if event == "ber" or t or code.q > 2:
        return "'simulate' measures it"
    return f"a good code stays near or below 2^-{code.n - code.k}, but this one is not shown to"


def most_bit_errors(ar: Arithmetic, code: BlockFacts, t: int, p: Number, bit: Number) -> Number:
    """The channel's errors in words with more than t, and t more in each; or else every bit."""
    beyond = binomial_tail(ar, code.n, t + 1, p)
    if not code.systematic:
        return beyond
    passed = ar.number(bit) * binomial_tail(ar, code.n - 1, t, p)
    return ar.minimum(passed + ar.number(Fraction(t, code.k)) * beyond, beyond)


def most_undetected(ar: Arithmetic, code: BlockFacts, t: int, d: int, p: Number) -> Number:
    """It takes d - t errors. A binary code that only detects has two further bounds."""
    enough = binomial_tail(ar, code.n, d - t, p)
    if t or code.q > 2:
        return enough
    p = ar.number(p)
    return ar.minimum(enough, ar.minimum(_packed(ar, code.n, d, p), _all_checks_hold(ar, code, p)))


def _packed(ar: Arithmetic, n: int, d: int, p: Number) -> Number:
    """No two code words share a pattern within e of them, so A_w C(d, e) <= C(n, w - e)."""
    e = (d - 1) // 2
    lighter, right = p**e * binomial_tail(ar, n, d - e, p) / comb(d, e), (1 - p) ** e
    return lighter / (right + lighter - ar.minimum(right, lighter))  # Their ratio, or 1.


def _all_checks_hold(ar: Arithmetic, code: BlockFacts, p: Number) -> Number:
    """((1 + |1 - 2p|^s) / 2)^r, if s disjoint sets of r positions can each serve as the checks.

    It is Hölder's inequality, applied to the sum over the dual code. The polynomial x^r + 1
    reaches it.
    """
    bias = 1 - 2 * ar.minimum(p, 1 - p)
    return ((1 + bias**code.check_sets) / 2) ** (code.n - code.k)
