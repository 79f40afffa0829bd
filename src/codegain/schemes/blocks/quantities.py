"""Quantities of block codes. ``code`` is a scheme, such as ``ebch:128,113``."""

from dataclasses import asdict
from fractions import Fraction
from functools import lru_cache
from typing import Any

from codegain.model.catalogue import Labelled, quantity
from codegain.model.channel import AWGN
from codegain.model.parameters import (
    EBN0_DB,
    Choice,
    Integer,
    Real,
    decibels,
    probability,
)
from codegain.model.point import Event, Measure, Point
from codegain.model.registry import SchemeParameter
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import SYMBOLS, Arithmetic, Number
from codegain.numerics.crossing import crossing
from codegain.numerics.proof import precision
from codegain.schemes.blocks.bounded import BoundedDistance, general_decoder
from codegain.schemes.blocks.outcomes import outcome_formulas
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.blocks.soft import MaximumLikelihood, maximum_likelihood
from codegain.support.digits import FLOAT_DIGITS, last_place
from codegain.support.errors import InputError, TooLargeError, quoted
from codegain.support.parsing import parse_integer
from codegain.support.result import Kind, Result

MAX_DECODING_SECONDS = 20

CODE = SchemeParameter("code", "a block code's scheme, such as ebch:128,113")
WEIGHT = Integer("weight", "the number of non-zero symbols", 0)
RADIUS = Integer("radius", "errors corrected; by default, as the scheme does", 0, default=None)
APPENDIX_B = "Cheung and Pollara (1988), Appendix B"
BOUNDED = "The decoder corrects every pattern within its radius, and fails on any other word."


def block_scheme(code: Scheme) -> BlockScheme:
    if not isinstance(code, BlockScheme):
        raise InputError(
            f"code must be a block code on hard decisions, such as rs:7,5, got {quoted(code)}"
        )
    return code


@lru_cache(maxsize=16)  # A table's claims ask for one code's counts one at a time.
def _bounded_scheme(code: Scheme, radius: int | None) -> BlockScheme:
    """The scheme; or, given a radius, its code under a decoder that goes just so far."""
    scheme = block_scheme(code)
    if radius is not None:
        radius = parse_integer("radius", radius, 0, (scheme.weights.assured_distance - 1) // 2)
        build = scheme.build if isinstance(scheme, BoundedDistance) else general_decoder
        return BoundedDistance(scheme.spec.nameless(), scheme.code, build, corrects=radius)
    if not scheme.bounded:
        raise InputError(
            f"the decoder of {code} goes beyond a fixed radius; give radius={scheme.radius} "
            "for one that stops there"
        )
    return scheme


def _weight(scheme: BlockScheme, weight: int) -> int:
    return parse_integer("weight", weight, 0, scheme.code.n)


def _decoder_error_equations() -> dict[str, Any]:
    from sympy import binomial

    n, q, u, words = map(SYMBOLS.symbol, ("n", "q", "u", "D_u"))
    return {"P_E(u)": words / (binomial(n, u) * (q - 1) ** u)}


@quantity(
    "decoder_error",
    "P_E(u): the chance that u errors are decoded to a wrong code word",
    [CODE, WEIGHT, RADIUS],
    source=f"{APPENDIX_B}, equation (B-1)",
    assumptions=f"All error patterns of the weight are equally likely. {BOUNDED}",
    equations=_decoder_error_equations,
)
def decoder_error(_: Arithmetic, *, code: Scheme, weight: int, radius: int | None) -> Fraction:
    scheme = _bounded_scheme(code, radius)
    return scheme.counts.decoder_error(_weight(scheme, weight))


@quantity(
    "block.decodable_words",
    "D_u: the error patterns of weight u that are decoded to a wrong code word",
    [CODE, WEIGHT, RADIUS],
    source=APPENDIX_B,
    assumptions=BOUNDED,
)
def decodable_words(_: Arithmetic, *, code: Scheme, weight: int, radius: int | None) -> int:
    scheme = _bounded_scheme(code, radius)
    return scheme.counts.decodable_words(_weight(scheme, weight))


@quantity(
    "block.parameters",
    "A block code's length, dimension, distance and rate",
    [CODE],
    source="The code's construction, and its weights where they can be enumerated",
    outputs={
        "n": "symbols per word",
        "k": "information symbols per word",
        "d": "the minimum distance, or a lower bound on it",
        "t": "errors corrected",
        "rate": "k / n",
    },
)
def parameters(_: Arithmetic, *, code: Scheme) -> dict[str, Any]:
    each = block_scheme(code)
    n, k = each.code.block_bits[0] // each.code.symbol_bits, each.code.k
    return {"n": n, "k": k, "d": each.weights.distance, "t": each.radius, "rate": each.rate}


@quantity(
    "block.weight",
    "A_w, the code words of one weight; or B_w, those of the dual code",
    [CODE, WEIGHT, Choice("dual", "count in the dual code", ("false", "true"), default="false")],
    source=f"A closed form or enumeration, and MacWilliams' identity: {APPENDIX_B}, equation (B-2)",
)
def weight_count(_: Arithmetic, *, code: Scheme, weight: int, dual: str) -> int:
    scheme = block_scheme(code)
    weight = _weight(scheme, weight)
    counts = scheme.weights.dual() if dual == "true" else scheme.weights.up_to(weight)
    return counts.get(weight, 0)


@quantity(
    "block.patterns",
    "What the real decoder does with every error pattern of one weight",
    [CODE, WEIGHT],
    source="Exhaustive decoding, as in 'verify'",
    outputs={
        "patterns": "error patterns of the weight",
        "corrected": "those that give the message sent",
        "detected": "those on which the decoder fails",
        "miscorrected": "those that give a wrong message as good",
        "bit_errors": "wrong information bits, over all the patterns",
    },
)
def patterns(_: Arithmetic, *, code: Scheme, weight: int) -> dict[str, int]:
    from codegain.simulation.exhaustive import count_patterns, decodings, decodings_in

    decoder = code.word_decoder() if isinstance(code, BlockScheme) else code.decoder()
    weight = parse_integer("weight", weight, 0, decoder.code.n)
    if decodings(decoder.code, weight) > (most := decodings_in(MAX_DECODING_SECONDS, decoder)):
        raise TooLargeError(
            f"block.patterns decodes at most {most:,} words of {code}, "
            f"and weight {weight} has more; 'verify' goes further"
        )
    return asdict(count_patterns(decoder, weight))


def _outcomes(
    ar: Arithmetic, scheme: BlockScheme, point: Point, blocks: int = 1
) -> dict[str, Labelled]:
    return {
        name: Labelled(each.compute(ar, point), each.kind, each.method)
        for name, each in outcome_formulas(scheme.rates, blocks).items()
    }


def _outcome_equations() -> dict[str, Any]:
    from sympy import Sum, binomial

    n, m, t, u, p, wrong, words = map(SYMBOLS.symbol, ("n", "m", "t", "u", "p", "P_s", "D_u"))
    rest = (1 - wrong) ** (n - u)
    return {
        "P_s": 1 - (1 - p) ** m,
        "wer": Sum(binomial(n, u) * wrong**u * rest, (u, t + 1, n)),
        "undetected": Sum(words * (wrong / (2**m - 1)) ** u * rest, (u, t + 1, n)),
    }


@quantity(
    "block.outcomes",
    "The chances that a word, or a frame of words, is right, deleted or wrong",
    [
        CODE,
        decibels("ebn0_db", EBN0_DB.meaning, default=None),
        probability("p", "the error rate of a binary symmetric channel", default=None),
        RADIUS,
        Integer(
            "blocks", "words in a frame, which is rejected if one fails", 1, 1 << 20, default=1
        ),
    ],
    source=f"Sums over the code's weights, with D_u as in {APPENDIX_B}",
    assumptions=f"Hard decisions on symbols of m bits. {BOUNDED} A failed word is deleted.",
    equations=_outcome_equations,
    outputs={
        "correct": "the word sent is returned",
        "deleted": "the decoder fails",
        "undetected": "a wrong word is returned as good",
        "undetected_per_accepted": "the share of wrong words among those not deleted",
    },
    float_cases=[
        {"code": "parity:7,6", "ebn0_db": "-5:20:1"},
        {"code": "ebch:128,113", "ebn0_db": "-2:14:1"},
        {"code": "rs:255,223", "ebn0_db": "3:10:0.5"},
        {"code": "ccsds-tc-bch", "ebn0_db": "0:14:1", "blocks": 37},
    ],
)
def outcomes(
    ar: Arithmetic, *, code: Scheme, ebn0_db: Number, p: Number, radius: int | None, blocks: int
) -> dict[str, Labelled]:
    point = Point.given({"ebn0_db": ebn0_db, "p": p})
    return _outcomes(ar, _bounded_scheme(code, radius), point, blocks)


@quantity(
    "block.accepted_threshold",
    "The Eb/N0 at which the share of wrong words among those accepted falls to a target",
    [CODE, Real("target", "wrong words for each word accepted", 0, 1, True, True)],
    source="Neuman and Lumb (1968), who judge the (7,6) parity code so",
    assumptions=f"Hard decisions. {BOUNDED} Deleted words are not sent again.",
    outputs={"ebn0_db": "Eb/N0 in dB", "deleted": "the share of words deleted there"},
)
def accepted_threshold(ar: Arithmetic, *, code: Scheme, target: Fraction) -> dict[str, Labelled]:
    scheme = _bounded_scheme(code, None)
    formula = outcome_formulas(scheme.rates)["undetected_per_accepted"]
    digits = precision() * 3 // 10 - 6
    root = crossing(
        lambda ebn0_db: formula.compute(ar, Point(AWGN, "ebn0_db", ebn0_db)),
        target,
        digits,
        f"the share of wrong words of {code}",
    )
    last_digit = ar.number(10) ** last_place(root)
    ebn0_db = (ar.number(root) - last_digit).union(ar.number(root) + last_digit)
    deleted = _outcomes(ar, scheme, Point(AWGN, "ebn0_db", ebn0_db))["deleted"]
    return {"ebn0_db": Labelled(ebn0_db, formula.kind, formula.method), "deleted": deleted}


def _bound_equations() -> dict[str, Any]:
    from sympy import IndexedBase, Sum

    w, n, esn0 = map(SYMBOLS.symbol, ("w", "n", "E_s/N_0"))
    return {"union": Sum(IndexedBase("A")[w] * SYMBOLS.q(SYMBOLS.sqrt(2 * w * esn0)), (w, 1, n))}


@quantity(
    "block.ml_bounds",
    "Upper bounds on a binary code's error rate under soft maximum-likelihood decoding",
    [CODE, EBN0_DB, Choice("event", "the error rate bounded", ("wer", "ber"), default="wer")],
    source="The union bound; Poltyrev's tangential-sphere bound (1994; recalled)",
    kind=Kind.UPPER_BOUND,
    assumptions="BPSK in Gaussian noise, unquantised. A bound above 1 is given as 1.",
    outputs={"union": "the union bound", "tangential": "the tangential-sphere bound"},
    equations=_bound_equations,
)
def ml_bounds(ar: Arithmetic, *, code: Scheme, ebn0_db: Fraction, event: Event) -> dict[str, Any]:
    scheme, measure, point = _soft_scheme(code), Measure(event), Point(AWGN, "ebn0_db", ebn0_db)
    union = scheme.formula(measure, AWGN)
    if union is None:
        raise code.cannot("have these bounds: its weights are out of reach")
    tight: Result | None = None
    if scheme.tangential:
        tight = scheme.error_rate(measure, point, FLOAT_DIGITS)
    return {
        "union": Labelled(union.compute(ar, point), union.kind, union.method),
        "tangential": tight,
    }


@lru_cache(maxsize=4)
def _soft_scheme(code: Scheme) -> MaximumLikelihood:
    return maximum_likelihood(code.spec.nameless(), block_scheme(code).code)
