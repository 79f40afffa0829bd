"""A way to an answer, and the one function that walks a scheme's ways in order."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from codegain.model.channel import Channel
from codegain.model.point import Measure, Point
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.support.errors import CodegainError, NoAnswerError, TooLargeError
from codegain.support.result import Kind, Result

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Declined:
    """Why a method gives no answer. The next one may."""

    reason: str
    error: CodegainError | None = None
    """Set where the question is the method's own, but lies past its data or its limits."""
    noted: bool = False
    """Whether the reason is told with a later method's answer or refusal."""
    rough: Result | None = None
    """A poor answer, to be given if no method has a better one."""

    @classmethod
    def by(cls, error: CodegainError) -> "Declined":
        return cls(str(error), error)


@dataclass(frozen=True)
class ErrorFormula:
    """An error rate in closed form, on balls and on floats. A diverging bound gives +inf."""

    compute: Callable[[Arithmetic, Point], Number]
    kind: Kind
    method: str
    estimates_bound: bool = False
    """See ``Result``."""

    @property
    def is_bound(self) -> bool:
        """Whether it may lie far above the truth."""
        return self.kind is Kind.UPPER_BOUND or self.estimates_bound

    def result(self, value: Number) -> Result:
        return Result(value, self.kind, self.method, estimates_bound=self.estimates_bound)


NO_FORMULA = Declined("it has no closed form for this")


class Method(ABC):
    """A formula, a bound, a published curve or a simulation, for one scheme.

    It returns ``Declined`` to pass a question on. It raises only if no method could answer, as
    for a target that every Eb/N0 meets.
    """

    name: str
    """As ``--method`` takes it."""
    summary: str
    samples = False
    """Whether it draws random noise, and so comes after every method that does not."""

    @abstractmethod
    def written_for(self, channel: Channel) -> bool:
        """The other functions are called only on such a channel."""

    @abstractmethod
    def rate(self, measure: Measure, point: Point, digits: int) -> Result | Declined:
        """An error rate at one exact point."""

    @abstractmethod
    def required(
        self, measure: Measure, channel: Channel, target: Fraction, digits: int
    ) -> Result | Declined:
        """The Eb/N0 in dB above which the error rate stays under ``target``."""

    def formula(self, measure: Measure, channel: Channel) -> ErrorFormula | Declined:
        """The closed form, for those who build on it."""
        return NO_FORMULA

    def curve(self, measure: Measure, points: Point) -> list[float] | Declined:
        """Many error rates in double precision, for plots and long grids."""
        return NO_FORMULA


def first_answer(
    methods: Iterable[Method],
    channel: Channel,
    ask: Callable[[Method], Answer | Declined],
    refusal: str = "",
) -> Answer | Result | Declined:
    """The answer of the first method that gives one; or else ``refusal``, with every reason."""
    declines: dict[str, Declined] = {}
    for method in methods:
        unsuited = Declined(f"it is not written for the channel {channel}")
        answer = ask(method) if method.written_for(channel) else unsuited
        if isinstance(answer, Result):
            noted = [each.reason for each in declines.values() if each.noted]
            return replace(answer, method="; ".join([answer.method, *noted]))
        if not isinstance(answer, Declined):
            return answer
        declines[method.name] = answer
    noted = []
    for each in declines.values():
        if each.rough:
            return each.rough
        if isinstance(each.error, TooLargeError) and noted:
            return Declined.by(TooLargeError(f"{each.reason} ({'; '.join(noted)})"))
        if each.error:
            return each
        if each.noted:
            noted.append(each.reason)
    reasons = "; ".join(f"{name}: {each.reason}" for name, each in declines.items())
    return Declined(f"{refusal} ({reasons})")


def insist(answer: Result | Declined) -> Result:
    """The result, where there must be one."""
    if isinstance(answer, Declined):
        raise answer.error or NoAnswerError(answer.reason)
    return answer
