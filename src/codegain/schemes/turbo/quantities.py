"""The error floor of a turbo code."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from codegain.formulas.turbo import error_floor
from codegain.model.catalogue import quantity
from codegain.model.parameters import EBN0_DB
from codegain.model.registry import SchemeParameter
from codegain.model.scheme import Scheme
from codegain.numerics.arithmetic import SYMBOLS, Arithmetic, Number, exceeds
from codegain.numerics.decibels import from_db
from codegain.schemes.turbo.facts import TurboFacts
from codegain.schemes.turbo.spectrum import lightest_terms
from codegain.support.errors import InputError, NoAnswerError, quoted
from codegain.support.result import Kind

_HIGHEST_FLOOR = Fraction(1, 1000)


def _equations() -> Mapping[str, Any]:
    import sympy

    d, least, most, k, esn0 = map(SYMBOLS.symbol, ("d", "d_min", "D", "k", "Es/N0"))
    words, ones, p = (sympy.IndexedBase(name)[d] for name in "NWP")
    return {
        "WER": sympy.Sum(words * p, (d, least, most)),
        "BER": sympy.Sum(ones * p, (d, least, most)) / k,
        "P_d": SYMBOLS.q(SYMBOLS.sqrt(2 * d * esn0)),
    }


@quantity(
    "turbo.error_floor",
    "The error floor that the lightest words of a turbo code imply",
    [SchemeParameter("scheme", "a turbo code, such as ccsds-turbo:1784,rate=1/2"), EBN0_DB],
    source="Perez, Seghers and Costello 1996, section II (recalled)",
    kind=Kind.APPROXIMATION,
    outputs={"ber": "bit error rate", "wer": "error rate of a frame"},
    equations=_equations,
    assumptions="BPSK in Gaussian noise. The search found N[d] words of weight d, whose messages "
    "have W[d] ones. The sum leaves out the waterfall, and a real decoder's floor lies above it.",
)
def _error_floor(ar: Arithmetic, scheme: Scheme, ebn0_db: Number) -> dict[str, Number]:
    code = scheme.code
    if not isinstance(code, TurboFacts) or scheme.coded is not scheme:
        raise InputError(
            f"scheme must be a turbo code alone, such as ccsds-turbo:1784; got {quoted(scheme)}"
        )
    esn0 = ar.number(code.rate) * from_db(ar, ebn0_db)
    floor = error_floor(ar, lightest_terms(code), k=code.k, esn0=esn0)
    if exceeds(ar, floor["wer"], _HIGHEST_FLOOR):
        raise NoAnswerError(
            f"the sum is above {float(_HIGHEST_FLOOR):g} here, far inside the waterfall, so it is "
            "no floor; raise ebn0_db"
        )
    return floor
