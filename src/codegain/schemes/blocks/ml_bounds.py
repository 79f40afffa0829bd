"""Bounds on the chance that one of a set of words is likelier than the word that was sent."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from codegain.formulas.union_bound import Counts, binary_union_bound, gaussian_union_bound
from codegain.methods.formula import ClosedForm
from codegain.model.channel import AWGN, Channel
from codegain.model.method import Declined, ErrorFormula, Method
from codegain.model.point import Measure, Point
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import FLOATS, Arithmetic, Number
from codegain.numerics.binomial import binomial_tail
from codegain.numerics.crossing import never_above
from codegain.numerics.decibels import MAX_DB
from codegain.support.digits import round_to
from codegain.support.result import Kind, Result

TANGENTIAL_LENGTHS = range(3, 513)
FLOAT_FLOOR = 1e-100
"""Below this no bound is worked in double precision."""
FLOAT_BOUND_DIGITS = 8
_NO_WEIGHTS = Declined("it needs the code's weights")


@dataclass(frozen=True)
class Rivals:
    """The wrong words of each weight, each counted by the most harm that it can do to a measure."""

    counts: Counts
    blocks: Fraction
    """The blocks that a counted word overlaps."""
    radius: int
    """So many hard-decision errors are always corrected."""
    guess: str = ""
    """What had to be assumed."""
    subject: str = "maximum-likelihood decoding"

    def label(self, bound: str) -> tuple[Kind, str]:
        method = f"{self.subject}, by {bound}"
        if self.guess:
            return Kind.APPROXIMATION, f"{method}, taking {self.guess}"
        return Kind.UPPER_BOUND, method


RivalsOf = Callable[[Measure], Rivals | Declined]


def ml_bounds(scheme: Scheme, n: int, rivals: RivalsOf, *, tangential: bool = True) -> list[Method]:
    """For words of n bits: the union bound, after the tangential-sphere bound if n allows."""
    union = _UnionBound(scheme, n, cache(rivals))
    return [_TangentialSphere(union), union] if tangential and n in TANGENTIAL_LENGTHS else [union]


class FloatBound(Method):
    """A bound for Gaussian noise that is worked in double precision, by its ``curve``."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme

    @abstractmethod
    def label(self, measure: Measure) -> tuple[Kind, str]:
        """The kind and the method of its results."""

    def written_for(self, channel: Channel) -> bool:
        return channel == AWGN

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        rates = self.curve(measure, replace(point, value=[float(point.value)]))
        if isinstance(rates, Declined):
            return rates
        return self.result(measure, max(rates[0], FLOAT_FLOOR), digits)

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        weakest = self.curve(measure, Point(channel, "ebn0_db", [-MAX_DB]))
        if isinstance(weakest, Declined):
            return replace(weakest, noted=False)
        if target < FLOAT_FLOOR:
            return Declined(f"it is worked out only down to {FLOAT_FLOOR:g}")
        if weakest[0] <= target:
            raise never_above(f"the {measure} of {self.scheme}", target)
        from scipy.optimize import brentq

        def excess(ebn0_db: float) -> float:
            rates = self.curve(measure, Point(channel, "ebn0_db", [ebn0_db]))
            assert isinstance(rates, list)
            return math.log(max(rates[0], 1e-300) / target)

        return self.result(measure, brentq(excess, -MAX_DB, MAX_DB), digits)

    def result(self, measure: Measure, value: float, digits: int) -> Result:
        kind, method = self.label(measure)
        shown = round_to(value, min(digits, FLOAT_BOUND_DIGITS))
        return Result(shown, kind, method, estimates_bound=kind is Kind.APPROXIMATION)


def _is_hard(channel: Channel) -> bool:
    """Whether a soft decoder sees only independent bit errors."""
    one_bit = channel.quantiser is not None and channel.quantiser.bits == 1
    return channel.flips_bits(soft=not one_bit)


class _UnionBound(ClosedForm):
    def __init__(self, scheme: Scheme, n: int, rivals: RivalsOf) -> None:
        def suits(channel: Channel) -> bool:
            return channel == AWGN or _is_hard(channel)

        summary = "the union bound over the code's weights"
        super().__init__(scheme, "union-bound", summary, suits, self._bound)
        self.n, self.rivals = n, rivals

    def formula(self, measure: Measure, channel: Channel) -> ErrorFormula | Declined:
        if isinstance(rivals := self.rivals(measure), Declined):
            return rivals
        return super().formula(measure, channel)

    def known_rivals(self, measure: Measure) -> Rivals:
        rivals = self.rivals(measure)
        assert isinstance(rivals, Rivals)
        return rivals

    def _bound(self, measure: Measure, channel: Channel) -> ErrorFormula:
        rivals, rate = self.known_rivals(measure), self.scheme.rate

        def gaussian(ar: Arithmetic, point: Point) -> Number:
            return gaussian_union_bound(ar, rivals.counts, esn0=point.esn0(ar, rate))

        def binary(ar: Arithmetic, point: Point) -> Number:
            p = point.crossover(ar, rate)
            beyond = binomial_tail(ar, self.n, rivals.radius + 1, p)
            return ar.minimum(binary_union_bound(ar, rivals.counts, p=p), beyond)

        bound, words = gaussian, "the union bound"
        if _is_hard(channel):
            bound = binary
            words = (
                f"the lesser of the union bound and the chance of more than {rivals.radius} errors"
            )

        def compute(ar: Arithmetic, point: Point) -> Number:
            return ar.minimum(ar.number(rivals.blocks) * bound(ar, point), 1)

        return ErrorFormula(compute, *rivals.label(words), estimates_bound=bool(rivals.guess))


class _TangentialSphere(FloatBound):
    name = "tangential-sphere"
    summary = "Poltyrev's bound over the code's weights, where it is under the union bound"

    def __init__(self, union: _UnionBound) -> None:
        super().__init__(union.scheme)
        self._union, self._bound = union, cache(self._build_bound)

    def label(self, measure: Measure) -> tuple[Kind, str]:
        return self._union.known_rivals(measure).label("the tangential-sphere and union bounds")

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        if isinstance(union := self._union.rate(measure, point, digits), Declined):
            return _NO_WEIGHTS
        bound = self._bound(measure)(point)
        if not FLOAT_FLOOR <= bound < 1:
            return Declined(f"it is worked out only from {FLOAT_FLOOR:g} to 1")
        if bound > float(union) * (1 + 10.0 ** (1 - digits)):
            return Declined("the union bound is lower here")
        return self.result(measure, bound, digits)

    def curve(self, measure: Measure, points: Point) -> list[float] | Declined:
        union = self._union.curve(measure, points)
        if isinstance(union, Declined):
            return union
        tight = (self._bound(measure)(replace(points, value=x)) for x in points.value)
        return [a if FLOAT_FLOOR <= a < b else b for a, b in zip(tight, union, strict=True)]

    def _build_bound(self, measure: Measure) -> Callable[[Point], float]:
        from codegain.formulas.tangential_sphere import TangentialSphereBound

        rivals, rate = self._union.known_rivals(measure), self.scheme.rate
        bound = TangentialSphereBound(rivals.counts, self._union.n)
        return lambda point: float(rivals.blocks) * bound(float(point.esn0(FLOATS, rate)))
