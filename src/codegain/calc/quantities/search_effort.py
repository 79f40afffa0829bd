"""The measured effort of the sequential decoders, and the survey's statements about it."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from codegain.calc.catalogue import quantity
from codegain.calc.parameters import Choice, Integer, Parameter, decibels, probability
from codegain.calc.point import Point
from codegain.numerics.arithmetic import Arithmetic
from codegain.support.digits import round_to
from codegain.support.errors import InputError
from codegain.support.result import Kind, Result

if TYPE_CHECKING:
    from codegain.calc.search_effort import Effort

_SOURCE = "The coding survey (about 1970), part IV, tested with real decoders"
_K32 = "layland-lushbaugh"


def _stand_in(stages: int, keys: str) -> str:
    """A systematic code of any length with the Layland-Lushbaugh code's distance profile.

    Its parity taps are the first terms of the quotient of that code's generators.
    """
    divisor, rest, taps = 0xF2D05351, 0xE4613C47, 0
    for delay in range(stages - 1):
        if rest >> delay & 1:
            taps, rest = taps | 1 << delay, rest ^ divisor << delay
    return f"conv:1,{taps | 1 << (stages - 1):#x},order=lsb,{keys}"


def _effort(scheme: str, point: Point, bits: int = 10**7) -> Effort:
    from codegain.calc.search_effort import measure_effort

    return measure_effort(scheme, point, bits)


def _ratio(first: Result | None, second: Result | None) -> Result | None:
    """With the widest interval that those of the two allow."""
    if first is None or second is None:
        return None
    value = float(first) / float(second)
    if first.high is None and second.high is None:
        return Result(round_to(value, 2), Kind.SIMULATED)
    low = (first.low or float(first)) / (second.high or float(second))
    high = (first.high or float(first)) / (second.low or float(second))
    return Result.estimate(value, low, high, "a ratio of simulated values")


@quantity(
    "sequential.measured",
    "Computation, deletions and the Pareto slope of a real Fano or stack decoder",
    [
        Parameter("scheme", f"a scheme with such a decoder, such as {_K32}"),
        decibels("ebn0_db", "Eb/N0 in dB", None),
        probability("p", "or the error rate of a binary symmetric channel", None),
        Integer("information_bits", "how many to decode", 1, 10**8, default=10**7),
    ],
    source=_SOURCE,
    kind=Kind.SIMULATED,
    outputs={
        "computations": "the mean for each bit",
        "deleted": "the share of frames given up",
        "undetected": "the share returned wrong",
        "slope": "the measured Pareto exponent",
        "predicted_slope": "the one that E0 gives",
        "slope_ratio": "measured over predicted",
    },
    assumptions="A computation is one look forward (Fano), or one path extended (stack).",
)
def _measured(
    _: Arithmetic, scheme: str, ebn0_db: Fraction | None, p: Fraction | None, information_bits: int
) -> dict[str, Result | None]:
    if (ebn0_db is None) == (p is None):
        raise InputError("give exactly one of ebn0_db and p")
    point = Point("ebn0_db", ebn0_db) if p is None else Point("p", p)
    effort = _effort(scheme, point, information_bits)
    slope = effort.slope()
    predicted = slope and effort.predicted_slope()
    return {
        "computations": effort.mean(),
        "deleted": effort.rate("failed"),
        "undetected": effort.rate("undetected"),
        "slope": slope,
        "predicted_slope": predicted,
        "slope_ratio": _ratio(slope, predicted),
    }


def _at(ebn0_db: str) -> Point:
    return Point("ebn0_db", Fraction(ebn0_db))


def lumb_effort(stages: int, length: int = 224) -> Effort:
    """The experiment of the survey's Figure 4-19."""
    keys = f"decoder=fano,bits=3,length={length},limit=1024"
    return _effort(_stand_in(stages, keys), _at("2.66"))


def _longer_code(measure: Callable[[Effort], Result], short: int, long: int) -> Result | None:
    runs = (_effort(_stand_in(stages, "decoder=fano"), _at("3")) for stages in (long, short))
    return _ratio(*map(measure, runs))


def _overflow_over_tail() -> Result | None:
    """Both for one branch, at 32 x 128 = 4096 computations."""
    free, buffered = (
        _effort(f"{_K32}:length=512{keys}", _at("2.8"), 2 * 10**7)
        for keys in ("", ",speed=32,buffer=128")
    )
    ratio = _ratio(buffered.tail("overflow", 1), free.tail("search", 4096))
    return _ratio(ratio, Result(buffered.scheme.frame.steps))


def _fano_over_stack(p: str) -> Result | None:
    point = Point("p", Fraction(p))
    runs = (_effort(f"{_K32}:decoder={each}", point) for each in ("fano", "stack"))
    return _ratio(*(run.mean() for run in runs))


def _ng_over_viterbi() -> Result | None:
    from codegain.calc.point import Measure
    from codegain.calc.registry import parse_scheme
    from codegain.calc.simulated import simulated_error_rate

    schemes = (parse_scheme(f"conv:171,133,length=64,decoder={each}") for each in ("ng", "viterbi"))
    return _ratio(*(simulated_error_rate(each, Measure("wer"), _at("3")) for each in schemes))


def _twice_the_branches() -> Result | None:
    """Frames of 258 and of 516 steps, tail included, that take 33,024 computations or more."""
    short, long = lumb_effort(35), lumb_effort(35, 482)
    return _ratio(long.tail("computations", 64), short.tail("computations", 128))


_COMPARISONS: dict[str, Callable[[], Result | None]] = {
    "mean-with-length": lambda: _longer_code(lambda run: run.mean(), 32, 64),
    "errors-with-length": lambda: _longer_code(lambda run: run.rate("undetected"), 15, 25),
    "tail-with-length": lambda: _ratio(
        *(lumb_effort(stages).tail("computations", 128) for stages in (35, 15))
    ),
    "tail-with-branches": _twice_the_branches,
    "overflow": _overflow_over_tail,
    "fano-over-stack": lambda: _fano_over_stack("0.0225"),
    "ng-over-viterbi": _ng_over_viterbi,
}


@quantity(
    "sequential.comparison",
    "A ratio of two measurements that tests one statement of the survey",
    [Choice("statement", "which", tuple(_COMPARISONS))],
    source=_SOURCE,
    kind=Kind.SIMULATED,
    evidence=True,
)
def _comparison(_: Arithmetic, statement: str) -> Result | None:
    return _COMPARISONS[statement]()
