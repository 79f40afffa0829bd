"""The Eb/N0 from which several targets all hold, and the target that sets it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction

from codegain.calc.unanswered import attempt
from codegain.methods.tabulated import EBN0_STEP, OutsideDataError
from codegain.model.channel import AWGN, Channel
from codegain.model.method import Declined
from codegain.model.point import Measure
from codegain.model.scheme import Scheme
from codegain.numerics.crossing import AlwaysMetError, NeverMetError
from codegain.support.parsing import show_number
from codegain.support.result import Kind, Result, least_sure

Target = tuple[Measure, Fraction]
"""An error rate, and the most that it may be."""


@dataclass(frozen=True)
class Threshold:
    """Where a scheme meets its targets. The method of ``ebn0_db`` speaks of each of them."""

    ebn0_db: Result
    binds: Target | None
    """The target that needs the most signal. None if one of them could not be established."""
    each: Mapping[Target, Result]
    """The thresholds of the single targets, where there is one."""
    doubt: str = ""
    """Why a target is not shown to hold. The scheme then needs ``ebn0_db`` or more."""


def threshold_for_all(
    scheme: Scheme,
    targets: Sequence[Target],
    digits: int,
    channel: Channel = AWGN,
    method: str | None = None,
) -> Threshold | Declined:
    """The highest of the targets' thresholds.

    Each is the level above which its rate stays under the target, so all of them hold at every
    higher level, even though an undetected error rate may rise with the signal before it falls.
    """

    def ask(target: Target) -> Result | Declined:
        return attempt(lambda: scheme.ask_required(*target, digits, channel, method))

    answers: dict[Target, Result | Declined] = {}
    for target in targets:
        if any(_implies(other, target) for other in targets):
            continue
        answer = ask(target)
        if _is_unknown(answer) and target[0].event == "undetected" and len(targets) > 1:
            every_error = ask((replace(target[0], event="wer"), target[1]))
            if isinstance(every_error, Result):
                answer = _as_bound(every_error)
        if isinstance(answer, Declined) and isinstance(answer.error, NeverMetError):
            return answer
        answers[target] = answer
    known = {target: each for target, each in answers.items() if isinstance(each, Result)}
    declines = {target: each for target, each in answers.items() if isinstance(each, Declined)}
    unknown = {target: each for target, each in declines.items() if _is_unknown(each)}
    if not known:
        return next(iter((unknown or declines).values()))
    binds = max(known, key=lambda target: known[target])
    if len(targets) == 1:
        return Threshold(known[binds], binds, known)
    story = "; ".join(_account(target, answers.get(target)) for target in targets)
    needs = replace(_highest(known[binds], list(known.values())), method=story)
    if not unknown:
        return Threshold(needs, binds, known)
    doubt = "; ".join(
        f"{target_words(target)} is not established: {each.reason.rstrip('.')}"
        for target, each in unknown.items()
    )
    return Threshold(_at_least(needs, unknown), None, known, doubt)


def target_words(target: Target) -> str:
    """As in ``wer = 1e-5``."""
    measure, rate = target
    words = f" of {measure.word_bits}-bit words" if measure.word_bits else ""
    return f"{measure.event} = {show_number(rate)}{words}"


def _implies(first: Target, second: Target) -> bool:
    """Every undetected error is a word error."""
    (measure, rate), (other, other_rate) = first, second
    same_words = measure.word_bits == other.word_bits
    return (
        same_words and (measure.event, other.event) == ("wer", "undetected") and rate <= other_rate
    )


def _is_unknown(answer: Result | Declined) -> bool:
    settled = AlwaysMetError | NeverMetError
    return isinstance(answer, Declined) and not isinstance(answer.error, settled)


def _as_bound(every_error: Result) -> Result:
    """The threshold of the word error rate, in the place of the undetected rate's."""
    kind = least_sure([every_error.kind, Kind.UPPER_BOUND])
    method = f"{every_error.method.rstrip('.')}, with every word error taken as undetected"
    return replace(every_error, kind=kind, method=method, estimates_bound=kind != Kind.UPPER_BOUND)


def _highest(top: Result, thresholds: Sequence[Result]) -> Result:
    """A simulated threshold a little under the highest may in truth lie above it."""
    highs = [
        (each.high, each.kind)
        for each in thresholds
        if each.high is not None and each.high > float(top)
    ]
    if not highs:
        return top
    low = max(float(each) if each.low is None else each.low for each in thresholds)
    kind = least_sure([top.kind, *(kind for _, kind in highs)])
    return replace(top, kind=kind, low=low, high=max(highs)[0])


def _at_least(needs: Result, unknown: Mapping[Target, Declined]) -> Result:
    """The low end of what is known, or the last level of a curve that ends above its target."""
    least = Result(needs.value, Kind.LOWER_BOUND, needs.method)
    if needs.low is not None:
        least = replace(least, value=Decimal(repr(needs.low)).quantize(EBN0_STEP, ROUND_FLOOR))
    if needs.kind is Kind.UPPER_BOUND or needs.estimates_bound:
        least = replace(least, kind=Kind.APPROXIMATION)
    for (measure, rate), declined in unknown.items():
        if isinstance(declined.error, OutsideDataError):
            event, last = declined.error.nearest
            if event == measure.event and last.rate > rate and last.ebn0_db > float(least):
                level = Decimal(last.ebn0_db).quantize(EBN0_STEP)
                least = Result(level, Kind.LOWER_BOUND, needs.method)
    return least


def _account(target: Target, answer: Result | Declined | None) -> str:
    words = target_words(target)
    if answer is None:
        return f"{words} follows from the word error rate"
    if isinstance(answer, Result):
        return f"{words} from {float(answer):.2f} dB ({answer.kind}: {answer.method.rstrip('.')})"
    return f"{words} is not established" if _is_unknown(answer) else f"{words} at every Eb/N0"
