"""The distances, transfer function and union bound of a convolutional code."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.formulas.convolutional import plotkin_bound
from codegain.model.catalogue import Labelled, quantity
from codegain.model.channel import AWGN
from codegain.model.parameters import EBN0_DB, Integer
from codegain.model.point import Measure, Point
from codegain.model.registry import SchemeParameter
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import SYMBOLS, Arithmetic, Number, exceeds
from codegain.schemes.convolutional.as_block import FrameFacts
from codegain.schemes.convolutional.scheme import ConvolutionalFacts
from codegain.support.errors import InputError, NoAnswerError, quoted
from codegain.support.report import Row
from codegain.support.result import Kind

_CODE = SchemeParameter("code", "a convolutional scheme, such as conv:171,133")
_ARTICLE = "Cheung and Pollara (1988), sections II and III"
_VITERBI = (
    "Viterbi (1971), Convolutional Codes and Their Performance in Communication Systems (recalled)"
)
_PARAMETERS = {
    "n": "symbols per branch, or per period if the branches differ",
    "k": "information bits in those symbols",
    "d": "the free distance",
    "rate": "k/n",
    "constraint_length": "the cells of the longest register, with the newest input",
    "period": "the information bits after which the taps repeat",
    "paths": "error events at the free distance, in one period",
    "bit_errors": "their wrong bits",
    "plotkin_bound": "the most free distance that a code of this shape can have",
    "catastrophic": "whether a few channel errors can cause endless decoding errors",
    "transparent": "whether complementing the input complements the output",
}


def convolutional(scheme: Scheme, what: str = "") -> ConvolutionalCode:
    """A scheme's code. Given ``what`` it is for, a catastrophic one is refused."""
    if isinstance(scheme.code, FrameFacts):
        raise InputError(
            f"code must be an endless or terminated code with a decoder of its trellis or tree; "
            f"{quoted(scheme)} is a block code here, so ask block.weight or block.ml_bounds"
        )
    if not isinstance(scheme.code, ConvolutionalFacts):
        raise InputError(f"code must be convolutional, such as conv:171,133; got {quoted(scheme)}")
    if what:
        scheme.code.refuse_if_catastrophic(what)
    return scheme.code.taps


@lru_cache(maxsize=32)
def _described(code: Scheme) -> Row:
    convolutional(code)
    return code.describe().rows[0]


@quantity(
    "conv.parameters",
    "The shape, free distance and properties of a convolutional code, as 'code' gives them",
    [_CODE],
    source=_ARTICLE,
    outputs=_PARAMETERS,
)
def _parameters(_: Arithmetic, code: Scheme) -> dict[str, Any]:
    row = _described(code)
    values = {name: row.get(name) for name in _PARAMETERS} | {"period": row.get("period", row["k"])}
    return values | {"d": Labelled(row["d"], Kind(str(row.get("d_kind", Kind.EXACT))))}


@quantity(
    "conv.spectrum",
    "The error events of a convolutional code at one distance",
    [
        _CODE,
        Integer("distance", "symbols in which the wrong path differs", 0, 2000),
        Integer("phase", "only events that start at this bit of the period", 1, 64, default=None),
    ],
    source=_VITERBI,
    outputs={"paths": "error events that start in one period", "bit_errors": "their wrong bits"},
    assumptions="The scheme's key events says where an event of a periodic code ends.",
)
def _spectrum(_: Arithmetic, code: Scheme, distance: int, phase: int | None) -> dict[str, int]:
    from codegain.codes.convolutional.spectrum import term_at

    built = convolutional(code, "have a distance spectrum")
    if phase is not None and phase > built.period:
        raise InputError(f"phase must be from 1 to the period, {built.period}; got {phase}")
    term, phases = term_at(built, distance), slice(phase and phase - 1, phase)
    return {"paths": sum(term.paths[phases]), "bit_errors": sum(term.bit_errors[phases])}


@quantity(
    "conv.decision_depth",
    "The truncation length, in bits, past which a Viterbi decoder loses nothing at high Eb/N0",
    [_CODE],
    source="Hemmati and Costello (1977), on truncation in Viterbi decoding (recalled)",
    assumptions="Every path that is still apart from the right one after this many bits is "
    "heavier than the free distance. At low Eb/N0 a decoder needs more.",
)
def _decision_depth(_: Arithmetic, code: Scheme) -> int | None:
    from codegain.codes.convolutional.search import decision_depth
    from codegain.codes.convolutional.spectrum import first_term

    built = convolutional(code, "have a decision depth")
    branches = decision_depth(built, first_term(built).distance)
    return branches and branches * built.inputs


@quantity(
    "conv.transfer_function",
    "T(D, N) of a small convolutional code: D marks distance, and N wrong bits",
    [_CODE],
    source=_VITERBI,
    assumptions="Summed over the starting phases. States times phases may be at most 32.",
)
def _transfer_function(_: Arithmetic, code: Scheme) -> str:
    from codegain.codes.convolutional.transfer import transfer_function

    return str(transfer_function(convolutional(code, "have a transfer function")))


def _plotkin_equations() -> Mapping[str, Any]:
    import sympy

    n, length, h = map(SYMBOLS.symbol, "nKh")
    return {"d_max(h)": sympy.floor(n * (length + h - 1) * 2 ** (h - 1) / (2**h - 1))}


@quantity(
    "conv.plotkin_bound",
    "The most free distance that a rate 1/n code of a given constraint length can have",
    [
        Integer(
            "constraint_length", "K, the cells of the register with the newest input", 1, 10**6
        ),
        Integer("n", "symbols for each information bit", 1, 10**6, default=2),
    ],
    source="Cheung and Pollara (1988), section III; the form is Heller's (1968, recalled)",
    kind=Kind.UPPER_BOUND,
    equations=_plotkin_equations,
    assumptions="The least over h, the length of a message; it holds for time-varying codes too.",
)
def _plotkin_bound(_: Arithmetic, constraint_length: int, n: int) -> int:
    return plotkin_bound(lambda bits: n * (constraint_length + bits - 1))


def _union_equations() -> Mapping[str, Any]:
    import sympy

    d, free, period, length, esn0 = map(SYMBOLS.symbol, ("d", "d_free", "T", "L", "Es/N0"))
    a, c, p = (sympy.IndexedBase(name)[d] for name in "acP")
    return {
        "BER_max": sympy.Sum(c * p, (d, free, sympy.oo)) / period,
        "WER_max": sympy.ceiling(length / period) * sympy.Sum(a * p, (d, free, sympy.oo)),
        "P_d": SYMBOLS.q(SYMBOLS.sqrt(2 * d * esn0)),
    }


@quantity(
    "conv.union_bound",
    "The union bound on a Viterbi decoder's error rates, however loose; inf where it diverges",
    [_CODE, EBN0_DB],
    source=_VITERBI,
    kind=Kind.UPPER_BOUND,
    outputs={"ber": "bit error rate", "wer": "error rate of a frame"},
    equations=_union_equations,
    assumptions="In a period of T bits start a[d] events of distance d, with c[d] wrong bits; a "
    "frame has L bits. With the key bits, P_d is that of the quantised channel.",
    float_cases=[
        {"code": "conv:171,133", "ebn0_db": "3:18:1"},
        {"code": "conv:7,5,bits=3", "ebn0_db": "3:18:3"},
        {"code": "conv:171,133,puncture=110/101,bits=1", "ebn0_db": "7:19:2"},
    ],
)
def _union_bound(ar: Arithmetic, code: Scheme, ebn0_db: Number) -> dict[str, Number]:
    convolutional(code)
    bounds = {}
    for measure in (Measure("ber"), Measure("wer")):
        formula = code.formula(measure, AWGN)
        if formula is None or formula.kind is not Kind.UPPER_BOUND:
            raise code.cannot("have a union bound: it is too large, or its decoder is not exact")
        bounds[str(measure.event)] = formula.compute(
            ar, code.received(Point(AWGN, "ebn0_db", ebn0_db))
        )
    return bounds


@quantity(
    "conv.truncated_sum",
    "The union bound on the bit error rate cut to its first terms, as other tools give it",
    [_CODE, Integer("terms", "how many distances with events are summed", 1, 200), EBN0_DB],
    source=_VITERBI,
    kind=Kind.APPROXIMATION,
    measured={"terms": (7, math.inf), "ebn0_db": (4, math.inf)},
    assumptions="A truncated sum is not a bound: it stays finite even where the whole diverges.",
    float_cases=[{"code": "conv:171,133", "terms": "7", "ebn0_db": "2:18:1"}],
)
def _truncated_sum(ar: Arithmetic, code: Scheme, terms: int, ebn0_db: Fraction | Number) -> Number:
    from codegain.codes.convolutional.spectrum import spectrum
    from codegain.schemes.convolutional.bounds import pairwise

    built = convolutional(code, "have an error rate")
    counts = {term.distance: sum(term.bit_errors) for term in spectrum(built, terms)}
    channel = pairwise(ar, code.received(Point(AWGN, "ebn0_db", ebn0_db)), code.rate)
    errors = zip(counts.values(), channel.errors(list(counts)), strict=True)
    rate = ar.total(ar.number(count) * error for count, (error, _) in errors) / built.period
    if exceeds(ar, rate, Fraction(1, 2)):
        raise NoAnswerError("the sum is above 1/2 here, so it is no error rate; raise ebn0_db")
    return rate
