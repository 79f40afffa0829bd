"""Weight enumerators by formula, and the equations of Cheung and Pollara's Appendix B."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, lru_cache
from math import comb
from typing import Any, cast

from codegain.calc.catalogue import quantity
from codegain.calc.parameters import Choice, Integer, Parameter
from codegain.calc.registry import parse_scheme
from codegain.formulas import weight_enumerators as enumerators
from codegain.numerics.arithmetic import SYMBOLS, Arithmetic
from codegain.support.digits import round_to
from codegain.support.errors import InputError, quoted
from codegain.support.parsing import parse_integer

MAX_LENGTH = 4096
_APPENDIX = "Cheung and Pollara (1988), Appendix B"
_N = Integer("n", "symbols a word", 1, MAX_LENGTH)
_Q = Integer("q", "the size of the field", 2, 1 << 16, default=2)
_WEIGHT = Integer("weight", "non-zero symbols", 0, MAX_LENGTH)


def _mds_equation() -> dict[str, Any]:
    import sympy

    n, k, d, q, w, j = map(SYMBOLS.symbol, "nkdqwj")
    inner = sympy.Sum((-1) ** j * sympy.binomial(w - 1, j) * q ** (w - d - j), (j, 0, w - d))
    return {"d": n - k + 1, "A_w": sympy.binomial(n, w) * (q - 1) * inner}


@quantity(
    "mds.weight",
    "Words of one weight in a maximum-distance-separable code",
    [_N, Integer("k", "information symbols", 1, MAX_LENGTH), _Q, _WEIGHT],
    source="The MDS enumerator; Dorsch and Miller's (1970) code is such a code",
    equations=_mds_equation,
)
def _mds_weight(_: Arithmetic, n: int, k: int, q: int, weight: int) -> int:
    parse_integer("k", k, 1, n)
    parse_integer("weight", weight, 0, n)
    if 1 < k < n - 1 and max(k, n - k) >= q:
        raise InputError(f"q must be above {max(k, n - k)} for an ({n},{k}) MDS code, got {q}")
    return _mds_weights(n, k, q).get(weight, 0)


_mds_weights = lru_cache(maxsize=4)(enumerators.mds_weights)


def _identity() -> dict[str, Any]:
    import sympy

    n, q, z = map(SYMBOLS.symbol, "nqz")
    b = sympy.Function("B")
    return {"A(z)": (1 + (q - 1) * z) ** n * b((1 - z) / (1 + (q - 1) * z)) / b(1)}


@quantity(
    "macwilliams",
    "Words of one weight in the dual of a code with given weights",
    [Parameter("weights", "the code's weight:count pairs, such as 0:1,4:7"), _N, _Q, _WEIGHT],
    source=f"{_APPENDIX}, equation (B-2), here for any q",
    equations=_identity,
)
def _macwilliams(_: Arithmetic, weights: str, n: int, q: int, weight: int) -> int:
    return _dual(weights, n, q).get(parse_integer("weight", weight, 0, n), 0)


@lru_cache(maxsize=4)
def _dual(text: str, n: int, q: int) -> dict[int, int]:
    pairs = [item.split(":") for item in text.split(",")]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(f"weights must be weight:count pairs, as in 0:1,4:7; got {quoted(text)}")
    weights = {
        parse_integer("a weight", weight, 0, n): parse_integer("a count", count, 0)
        for weight, count in pairs
    }
    if len(weights) < len(pairs) or weights.get(0) != 1:
        raise InputError(f"weights must hold 0:1, and each weight once; got {quoted(text)}")
    try:
        return enumerators.macwilliams(weights, n, q)
    except ArithmeticError:
        raise InputError(
            f"weights must be those of a linear code of length {n} over GF({q}), got {quoted(text)}"
        ) from None


@quantity(
    "macwilliams.as_printed",
    "Whether equation (B-2) gives the dual of the code {00, 10}, which has a word of weight 1",
    [Choice("reading", "the term in B_1 of B(z)", ("with-z", "without-z"), default="with-z")],
    source=_APPENDIX,
    evidence=True,
)
def _macwilliams_as_printed(_: Arithmetic, reading: str) -> bool:
    code = {0: 1, 1: 1} if reading == "with-z" else {0: 1 + 1}
    dual = [word for word in range(4) if not word & 0b10]
    return enumerators.macwilliams(code, 2) == Counter(word.bit_count() for word in dual)


@cache
def _phobos_weights(digits: int | None) -> dict[int, int]:
    weights: dict[int, int] = cast(Any, parse_scheme("ebch:128,113")).weights()
    if digits is None:
        return weights
    return {weight: int(round_to(Fraction(count), digits)) for weight, count in weights.items()}


@quantity(
    "decoder_error.as_printed",
    "P_E(u) of the (128,113) code, from weights cut to a few digits if asked",
    [
        Integer("weight", "channel errors", 0, 128),
        Integer("weight_digits", "significant digits kept of each A_i", 1, 40, default=None),
    ],
    source=_APPENDIX,
    evidence=True,
)
def _decoder_error(_: Arithmetic, weight: int, weight_digits: int | None) -> Fraction:
    return enumerators.decoder_error(_phobos_weights(weight_digits), 128, 2, 2, weight)


def _printed_decodable_words(a: Mapping[int, int], u: int) -> int:
    """D_u as the appendix writes it, for the weights ``a``."""
    if u == 4:
        return comb(6, 2) * a[6]
    if u == 5:
        return comb(6, 1) * a[6]
    if u == 6:
        return a[6] + comb(6, 1) * comb(122, 1) * a[6] + comb(8, 2) * a[8]
    w = u + u % 2  # The appendix's 2n.
    if u % 2:
        return comb(130 - w, 1) * a[w - 2] + comb(w, 1) * a[w]
    middle = a[w] + comb(128 - w, 1) * comb(w, 1) * a[w]
    return comb(130 - w, 2) * a[w - 2] + middle + comb(w + 2, 2) * a[w + 2]


@quantity(
    "decoder_error.expressions",
    "Whether the appendix's D_u is the general formula, for every u from first to last by twos",
    [Integer("first", "the least u", 4, 128), Integer("last", "the greatest u", 4, 128)],
    source=_APPENDIX,
    assumptions="Both are linear in the weights, so equal coefficients for each A_i are a proof.",
    evidence=True,
)
def _expressions(_: Arithmetic, first: int, last: int) -> bool:
    return all(
        _printed_decodable_words(defaultdict(int, {weight: 1}), u)
        == enumerators.decodable_words({weight: 1}, 128, 2, 2, u)
        for u in range(first, parse_integer("last", last, first) + 1, 2)
        for weight in range(6, 129, 2)
    )
