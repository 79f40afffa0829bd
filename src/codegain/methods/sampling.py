"""What the methods that draw random noise share: a seed, a budget, a cache and a search.

The seed is fixed and the budget is counted in bits, so an answer is the same on every machine.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from codegain.methods.cache import cached, cached_result
from codegain.model.channel import Channel
from codegain.model.method import Declined, Method
from codegain.model.point import Measure, Point
from codegain.model.scheme import Scheme
from codegain.simulation.intervals import Estimate
from codegain.simulation.search import Measurer, find_threshold
from codegain.support.digits import context
from codegain.support.errors import TooLargeError
from codegain.support.registry import is_built_in
from codegain.support.result import Kind, Result

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

SEED = 1
BUDGET_NANOSECONDS = 8e9
"""The work spent on one point, by the decoder's own estimate."""
NONE_SEEN = "no error was seen in simulation, so this is the upper limit at 95% confidence"


class Sampling(Method):
    """A subclass measures rates. A ``TooLargeError`` from it declines the question."""

    samples = True

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self._latest: dict[tuple[Any, ...], Mapping[Any, Sequence[float]]] = {}

    @abstractmethod
    def sample(self, point: Point, word_bits: int | None) -> Mapping[Any, Estimate]:
        """Every rate that one run at a point gives."""

    @abstractmethod
    def measurer(self, measure: Measure, channel: Channel, target: Fraction) -> Measurer:
        """What reads one rate for the search of a threshold."""

    @property
    def settings(self) -> list[Any]:
        """What the answers depend on, beside the scheme and the question."""
        return [self.name]

    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        question = (point, measure.word_bits)
        if question not in self._latest:  # One run gives all the rates of a row.
            try:
                rates = cached(self._key(point.channel, *question), lambda: self.sample(*question))
            except TooLargeError as error:
                return Declined.by(error)
            self._latest = {question: rates}
        return measured(self._latest[question][measure.event], self.summary)

    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        def search() -> Result:
            measurer = self.measurer(measure, channel, target)
            found = find_threshold(measurer, float(target), f"the {measure} of {self.scheme}")
            return Result.estimate(*found, self.summary)

        try:
            return cached_result(self._key(channel, measure, target), search)
        except TooLargeError as error:
            return Declined.by(error)

    def _key(self, channel: Channel, *question: object) -> list[Any] | None:
        """The cache knows when codegain's source changes, but not a medium's from elsewhere."""
        if self.scheme.fingerprint is None or not is_built_in(type(channel.medium)):
            return None
        return [self.scheme.fingerprint, self.settings, repr((channel, *question))]


def budget_bits(decoder: Decoder, effort: float = 1, channel_work: float = 0) -> int:
    """The information bits that one point may take.

    A rough reading keeps more of the bits than of the errors, since it must still see some.
    """
    from codegain.decoders.base import work_of

    work = work_of(decoder) + channel_work * decoder.code.n / decoder.code.k
    return int(int(BUDGET_NANOSECONDS / work) * min(4 * effort, 1))


def measured(rate: Sequence[float], method: str) -> Result:
    """A rate and its interval as a result. With no error seen, that is the upper limit."""
    value, low, high = rate
    if value > 0:
        return Result.estimate(value, low, high, method)
    return upper_limit(high, NONE_SEEN)


def upper_limit(high: float, method: str) -> Result:
    """A rate of which simulation gives only the high end of the interval."""
    return Result(context(2, ROUND_CEILING).plus(Decimal(high)), Kind.UPPER_BOUND, method, 0, high)
