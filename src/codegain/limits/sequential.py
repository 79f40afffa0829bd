"""Sequential decoding by formula, and the Viterbi decoder's storage."""

from fractions import Fraction
from typing import Any

from codegain.formulas.limits import closed_forms, exponents, sequential
from codegain.formulas.limits.channels import Memoryless
from codegain.limits.channel_models import (
    CHANNEL_AT_RATE,
    GAUSSIAN,
    QUANTISER,
    STEP_OUTPUT,
    ChannelModel,
)
from codegain.limits.effort import limit_digits
from codegain.model.catalogue import Labelled, quantity
from codegain.model.parameters import Choice, Integer, Real
from codegain.numerics.arithmetic import BALLS, SYMBOLS, Arithmetic, Number
from codegain.numerics.binomial import at_least_one
from codegain.numerics.decibels import ratio_db
from codegain.support.errors import InputError, NoAnswerError
from codegain.support.parsing import show_number
from codegain.support.result import Kind

_SURVEY = "The coding survey (about 1970)"
_OVERFLOW_SOURCE = f"{_SURVEY}, equations 4-14 to 4-18, after Blustein and Jordan"
_MODELS = (
    "blustein-jordan is a fit to the Fano decoder near R_comp, reconstructed from a damaged copy; "
    "pareto has the true slope, but takes the coefficient as 1. Expect the order of magnitude "
    "near R_comp and up to 256 computations; further out, the error has not been measured."
)
_UNBOUNDED = "The rate is not below R_comp, so the mean effort is unbounded"

_RATE = Real("rate", "information bits per real channel symbol", 0, 1000, True)
_MODEL = Choice(
    "model", "the tail of computation", ("blustein-jordan", "pareto"), default="blustein-jordan"
)
_SPEED = Real("speed", "computations in the time that a branch takes to arrive", 1, 10**15)
_BUFFER = Real("buffer", "branches that the buffer holds", 1, 10**15)
_FRAME = Integer("frame", "branches per frame; an overflow deletes it", 1, 10**12, default=1)
_DELETION = Real("deletion", "the share of frames that may be lost", 0, 1, True, True)


def _tail_equations() -> dict[str, Any]:
    load, computations = SYMBOLS.symbol("R") / SYMBOLS.symbol("R_comp"), SYMBOLS.symbol("U")
    tail = sequential.blustein_jordan(SYMBOLS, load=load)
    return {"P_1": sequential.tail_probability(SYMBOLS, tail, computations=computations)}


@quantity(
    "pareto_exponent",
    "The slope of the tail of a sequential decoder's computation",
    [*CHANNEL_AT_RATE, _RATE],
    source=f"{_SURVEY}, equations 4-14 to 4-16",
    outputs={"value": "the rho at which E0(rho) = rho R, in base 2", **STEP_OUTPUT},
    assumptions="P(computations > U) falls as U to minus this power. It is 1 at R_comp and 0 from "
    "capacity up. A step that is not given maximises R_comp.",
)
def _pareto_exponent(_: Arithmetic, rate: Fraction, **settings: Any) -> dict[str, Any]:
    model = ChannelModel(**settings)
    channel = model.build_for_search(rate)
    value = Labelled(exponents.pareto(channel, rate), Kind.EXACT, _warning(channel, rate))
    return {"value": value, **model.chosen(channel)}


@quantity(
    "cutoff_limit",
    "The Eb/N0 at which R_comp reaches a rate: the least for sequential decoding",
    [
        Real("rate", "information bits per real channel symbol; 0 is infinite bandwidth", 0, 16),
        GAUSSIAN,
        *QUANTISER,
        Real("exponent", "the Pareto exponent wanted", Fraction(1, 1000), 1000, default=1),
    ],
    source=f"{_SURVEY}, equations 4-15 and 4-19",
    unit="dB",
    outputs={"value": "Eb/N0 in dB", **STEP_OUTPUT},
    equations=lambda: {
        "gamma_biawgn": closed_forms.biawgn_cutoff_esn0(SYMBOLS, rate=SYMBOLS.symbol("R"))
        / SYMBOLS.symbol("R")
    },
    assumptions="Rates are in bits per real symbol. A step that is not given maximises R_comp.",
)
def _cutoff_limit(
    _: Arithmetic, rate: Fraction, exponent: Fraction, **settings: Any
) -> dict[str, Any]:
    model = ChannelModel(**settings)
    if model.is_wideband_at(rate):
        return {"value": ratio_db(BALLS.number(1 + exponent) * BALLS.log(2))}
    return _level(model, rate, BALLS.number(exponent), BALLS.number(exponent * rate))


@quantity(
    "sequential.computation",
    "The probability that one branch needs more than a number of computations",
    [*CHANNEL_AT_RATE, _RATE, Real("computations", "U", 2, 10**30), _MODEL],
    source=_OVERFLOW_SOURCE,
    kind=Kind.APPROXIMATION,
    outputs={"tail": "P(computations > U)", "exponent": "the model's slope"},
    equations=_tail_equations,
    measured={"computations": (32, 256)},
    assumptions=_MODELS,
)
def _computation(
    _: Arithmetic, rate: Fraction, computations: Fraction, model: str, **settings: Any
) -> dict[str, Any]:
    tail, warning = _tail(settings, rate, model)
    probability = sequential.tail_probability(BALLS, tail, computations=computations)
    return {"tail": _approximate(probability, warning), "exponent": tail.exponent}


@quantity(
    "sequential.overflow",
    "The probability that a sequential decoder's buffer overflows",
    [*CHANNEL_AT_RATE, _RATE, _SPEED, _BUFFER, _FRAME, _MODEL],
    source=_OVERFLOW_SOURCE,
    kind=Kind.APPROXIMATION,
    equations=_tail_equations,
    assumptions=f"A branch overflows with probability P_1 at U = speed x buffer. {_MODELS}",
)
def _overflow(
    _: Arithmetic,
    rate: Fraction,
    speed: Fraction,
    buffer: Fraction,
    frame: int,
    model: str,
    **settings: Any,
) -> Labelled:
    tail, warning = _tail(settings, rate, model)
    share = sequential.tail_probability(BALLS, tail, computations=speed * buffer)
    return _approximate(at_least_one(BALLS, frame, share), warning)


@quantity(
    "sequential.required_buffer",
    "The buffer that a sequential decoder needs for a deletion rate",
    [*CHANNEL_AT_RATE, _RATE, _SPEED, _DELETION, _FRAME, _MODEL],
    source=_OVERFLOW_SOURCE,
    kind=Kind.APPROXIMATION,
    unit="branches",
    equations=_tail_equations,
    assumptions=_MODELS,
)
def _required_buffer(_: Arithmetic, speed: Fraction, **question: Any) -> Labelled:
    return _cofactor(speed, **question)


@quantity(
    "sequential.required_speed",
    "The speed factor that a sequential decoder needs for a deletion rate",
    [*CHANNEL_AT_RATE, _RATE, _BUFFER, _DELETION, _FRAME, _MODEL],
    source=_OVERFLOW_SOURCE,
    kind=Kind.APPROXIMATION,
    unit="computations/branch",
    equations=_tail_equations,
    assumptions=f"The speed must also exceed the mean effort, a few computations. {_MODELS}",
)
def _required_speed(_: Arithmetic, buffer: Fraction, **question: Any) -> Labelled:
    return _cofactor(buffer, **question)


@quantity(
    "sequential.required_ebn0",
    "The Eb/N0 that a sequential decoder needs for a deletion rate",
    [GAUSSIAN, *QUANTISER, _RATE, _SPEED, _BUFFER, _DELETION, _FRAME, _MODEL],
    source=_OVERFLOW_SOURCE,
    kind=Kind.APPROXIMATION,
    unit="dB",
    outputs={"value": "Eb/N0 in dB", **STEP_OUTPUT},
    equations=_tail_equations,
    assumptions=_MODELS,
)
def _required_ebn0(
    _: Arithmetic,
    rate: Fraction,
    speed: Fraction,
    buffer: Fraction,
    deletion: Fraction,
    frame: int,
    model: str,
    **settings: Any,
) -> dict[str, Any]:
    named, cost, computations = ChannelModel(**settings), BALLS.number(rate), speed * buffer
    if computations < 2:
        raise InputError(f"speed x buffer must be at least 2, got {show_number(computations)}")
    share = sequential.branch_share(BALLS, deletion=deletion, frame=frame)
    if model == "pareto":
        rho = -share.log() / BALLS.log(computations)
        outputs, bounded = _level(named, rate, rho, rho * cost), rho > 1
    else:
        load = sequential.blustein_jordan_load(BALLS, computations=computations, probability=share)
        if load <= (cost if named.channel == "biawgn" else 0):
            raise NoAnswerError(
                f"Blustein and Jordan's fit stays above a deletion rate of {show_number(deletion)} "
                "at every Eb/N0, being pessimistic far below R_comp; try model=pareto"
            )
        outputs, bounded = _level(named, rate, BALLS.number(1), cost / load), load < 1
    if "step" in outputs:  # It is the best at an Eb/N0 that is itself approximate.
        outputs["step"] = _approximate(outputs["step"].value, "")
    return outputs | {"value": _approximate(outputs["value"], "" if bounded else _UNBOUNDED)}


@quantity(
    "viterbi.storage",
    "The path memory of a Viterbi decoder",
    [
        Integer("register", "L, the stages of the encoder's shift register", 1, 1000),
        Integer("length", "N, the bits of a whole terminated tree", 1, 10**15, default=None),
    ],
    source=f"{_SURVEY}, part IV",
    outputs={
        "survivors": "2^(L-1) paths",
        "practical": "5 L 2^(L-1) bits, deciding five constraint lengths back",
        "ideal": "N 2^(L-1) bits, keeping the whole tree",
    },
    assumptions="One bit per branch. Path metrics are not counted.",
)
def _viterbi_storage(_: Arithmetic, register: int, length: int | None) -> dict[str, int]:
    outputs = {
        "survivors": sequential.survivors(register),
        "practical": sequential.survivor_storage(register),
    }
    return outputs | ({"ideal": sequential.survivor_storage(register, length)} if length else {})


def _level(model: ChannelModel, rate: Fraction, rho: Number, e0: Number) -> dict[str, Any]:
    """The Eb/N0 in dB at which E0(rho) is ``e0``, and the step found there."""
    if model.channel == "biawgn" and rate >= 1:
        raise NoAnswerError(f"R_comp of BPSK stays below rate {show_number(rate)} at every Eb/N0")
    channel_at = model.by_level()
    if model.channel == "biawgn" and model.bits is None and rho == 1:
        esn0 = closed_forms.biawgn_cutoff_esn0(BALLS, rate=e0)
    else:
        limit_digits("this Eb/N0")
        esn0 = sequential.esn0_for_e0(channel_at, rho=rho, e0=e0)
    return {"value": ratio_db(esn0 / BALLS.number(rate)), **model.chosen(channel_at(esn0))}


def _tail(settings: dict[str, Any], rate: Fraction, model: str) -> tuple[sequential.Tail, str]:
    """The tail of computation, and a warning if its mean is unbounded."""
    channel = ChannelModel(**settings).build_for_search(rate)
    if model == "pareto":
        tail = sequential.Tail(BALLS.number(1), exponents.pareto(channel, rate))
    else:
        cutoff = channel.cutoff_rate()
        load = BALLS.number(2) if cutoff.is_zero() else BALLS.number(rate) / cutoff
        tail = sequential.blustein_jordan(BALLS, load=load)
    if tail.exponent <= 0:
        raise NoAnswerError(
            f"rate {show_number(rate)} is so far above R_comp that the tail of computation does "
            "not fall: the mean effort is unbounded, and no buffer is enough"
        )
    return tail, _warning(channel, rate)


def _cofactor(
    known: Fraction, rate: Fraction, deletion: Fraction, frame: int, model: str, **settings: Any
) -> Labelled:
    """Only speed x buffer counts, so each is the computations needed over the other."""
    tail, warning = _tail(settings, rate, model)
    share = sequential.branch_share(BALLS, deletion=deletion, frame=frame)
    needed = sequential.computations_needed(BALLS, tail, probability=share) / BALLS.number(known)
    if needed < 1:
        return _approximate(1, warning or "The formula gives less than the least possible, 1")
    return _approximate(needed, warning)


def _warning(channel: Memoryless, rate: Fraction) -> str:
    return "" if BALLS.number(rate) < channel.cutoff_rate() else _UNBOUNDED


def _approximate(value: Number, warning: str) -> Labelled:
    return Labelled(value, Kind.APPROXIMATION, warning)
