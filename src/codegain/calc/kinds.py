"""The kind of an answer that rests on values of several kinds."""

from collections.abc import Iterable

from codegain.support.result import Kind


def least_sure(kinds: Iterable[Kind]) -> Kind:
    """Exact values add no doubt, and two sorts of doubt leave an approximation.

    >>> print(least_sure([Kind.EXACT, Kind.UPPER_BOUND]))
    upper-bound
    >>> print(least_sure([Kind.LOWER_BOUND, Kind.UPPER_BOUND]))
    approximation
    """
    doubts = set(kinds) - {Kind.EXACT}
    if Kind.SIMULATED in doubts:
        return Kind.SIMULATED
    return Kind.APPROXIMATION if len(doubts) > 1 else next(iter(doubts), Kind.EXACT)
