"""Any scheme's error rate, threshold and gain, so that a claim can name them."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

from codegain.calc.overhead import with_overhead
from codegain.calc.required import Question
from codegain.calc.settings import MAX_WORD_BITS, SOFT_KEYS, parse_method, through_quantiser
from codegain.calc.word_errors import CODEWORD, WORD_ERRORS, ask_wrong_information
from codegain.model.catalogue import quantity
from codegain.model.channel import AWGN, Axis
from codegain.model.method import insist
from codegain.model.parameters import Choice, Integer, Parameter, Real, decibels, probability
from codegain.model.point import EVENTS, Event, Measure, Point
from codegain.model.registry import SchemeParameter
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import Arithmetic
from codegain.numerics.proof import GUARD_BITS, precision
from codegain.numerics.quantiser import MAX_SOFT_BITS
from codegain.support.digits import MAX_DIGITS
from codegain.support.errors import InputError
from codegain.support.result import Result, difference

_SCHEME = SchemeParameter("scheme", "a scheme, such as bch:127,113")
_EVENT = Choice("event", "the error rate", EVENTS, default="ber")
_TARGET = Real("target", "the error rate to be met", 0, 1, True, True)
_WORD_BITS = Integer("word_bits", "count words of this many bits", 1, MAX_WORD_BITS, default=None)
_CHANNEL = Parameter("channel", "as --channel takes it", default=None)
_SOURCE = "The scheme's own method; see 'codegain explain SCHEME'"


def _digits() -> int:
    """The digits that the catalogue is proving, and one or two more."""
    return min(int((precision() - GUARD_BITS) * math.log10(2)), MAX_DIGITS)


def _measure(event: Event, word_bits: int | None) -> Measure:
    if event == "ber" and word_bits is not None:
        raise InputError(f"word_bits goes with event=wer or undetected, not ber; got {word_bits}")
    return Measure(event, word_bits)


@quantity(
    "scheme.error_rate",
    "A scheme's error rate at one point, as 'ber' gives it",
    [
        _SCHEME,
        _EVENT,
        decibels("ebn0_db", "Eb/N0 in dB", None),
        decibels("esn0_db", "or Es/N0 in dB", None),
        probability("p", "or the error rate of a binary symmetric channel", None),
        _WORD_BITS,
        _CHANNEL,
        Integer("soft_bits", "as --soft-bits of 'simulate'", 1, MAX_SOFT_BITS, default=None),
        Parameter("step", "as --step of 'simulate'", default=None),
        Parameter("method", "as --method of 'ber'", default=None),
        Choice("word_error", "as --word-error of 'check'", WORD_ERRORS, default=CODEWORD),
    ],
    source=_SOURCE,
)
def _error_rate(
    _: Arithmetic,
    scheme: Scheme,
    event: Event,
    word_bits: int | None,
    channel: str | None,
    soft_bits: int | None,
    step: str | None,
    method: str | None,
    word_error: str,
    **where: Any,
) -> Result:
    point = Point.given(cast(dict[Axis, Any], where), channel)
    point = replace(point, channel=through_quantiser(point.channel, SOFT_KEYS, soft_bits, step))
    if word_error == CODEWORD:
        method = parse_method(method, [scheme], point.channel)
        return scheme.error_rate(_measure(event, word_bits), point, _digits(), method)
    if event != "wer" or method:
        raise InputError(f"word_error={word_error} goes with event=wer, and with no method")
    return insist(ask_wrong_information(scheme, word_bits, point, _digits()))


@quantity(
    "scheme.required_ebn0",
    "The Eb/N0 that a scheme needs, as 'required' gives it",
    [_SCHEME, _EVENT, _TARGET, _WORD_BITS],
    source=_SOURCE,
    outputs={"ebn0_db": "Eb/N0 in dB", "gain_db": "dB saved over uncoded BPSK"},
)
def _required(
    _: Arithmetic, scheme: Scheme, event: Event, target: Fraction, word_bits: int | None
) -> dict[str, Result | None]:
    question = Question([(_measure(event, word_bits), target)], AWGN, _digits())
    needs = question.threshold(scheme)
    total = with_overhead(scheme.code, needs, _digits())
    return {"ebn0_db": needs, "gain_db": difference(question.uncoded(scheme), total, _digits())}


@quantity(
    "scheme.gain",
    "The Eb/N0 that one scheme saves over another",
    [
        _SCHEME,
        SchemeParameter("over", "the scheme that it is compared with"),
        _EVENT,
        _TARGET,
        _WORD_BITS,
    ],
    source=_SOURCE,
    unit="dB",
)
def _gain(
    _: Arithmetic,
    scheme: Scheme,
    over: Scheme,
    event: Event,
    target: Fraction,
    word_bits: int | None,
) -> Result | None:
    measure, digits = _measure(event, word_bits), _digits()
    worse, better = (
        with_overhead(each.code, each.required_ebn0(measure, target, digits), digits)
        for each in (over, scheme)
    )
    return difference(worse, better, digits)
