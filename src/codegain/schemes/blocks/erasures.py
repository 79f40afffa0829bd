"""A bounded-distance decoder on the erasure channel: it fills d - 1 erasures, and fails on more."""

from functools import partial

from codegain.formulas.word_sizes import any_part_wrong
from codegain.methods.formula import ClosedForm
from codegain.model.channel import Channel
from codegain.model.media import BEC
from codegain.model.method import ErrorFormula, Method
from codegain.model.point import Measure, Point
from codegain.model.scheme import GENERAL_METHODS, Scheme
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import at_least_one, binomial_tail
from codegain.schemes.blocks.facts import BlockFacts
from codegain.support.result import Kind

NAME = "erasures"


def erasure_formulas(scheme: Scheme) -> Method:
    summary = "the chance of more erasures than the decoder fills, with proved digits"
    return ClosedForm(scheme, NAME, summary, BEC.__eq__, partial(_formula, scheme.coded))


def _reach(scheme: Scheme, code: BlockFacts) -> int | None:
    """The erasures that are always filled, if the decoder never fills more."""
    from codegain.decoders.algebraic.reed_solomon import ReedSolomonDecoder
    from codegain.decoders.base import ErasureDecoder

    decoder = scheme.decoder()
    if isinstance(decoder, ReedSolomonDecoder):
        return code.n - code.k
    if isinstance(decoder, ErasureDecoder) or decoder.input == "soft" or code.q > 2:
        return None
    # It tries all zeros and then all ones, so one trial has at most half the erasures wrong.
    corrects = decoder.guarantee.corrects
    reach = corrects + decoder.guarantee.detects
    return reach if reach // 2 <= corrects else None


def _passes_on(scheme: Scheme, code: BlockFacts) -> bool:
    """Whether a failed word's information bits come out as they were received."""
    from codegain.codes.algebraic.bch import BchCode
    from codegain.codes.linear import LinearCode

    plain = code.mds or isinstance(scheme.decoder().code, LinearCode | BchCode)
    return code.systematic and plain


def _formula(scheme: Scheme, measure: Measure, _: Channel) -> ErrorFormula | None:
    code = scheme.code
    if not isinstance(code, BlockFacts) or (reach := _reach(scheme, code)) is None:
        return None
    blocks, rest = divmod(measure.word_bits or code.block_bits[1], code.block_bits[1])
    if (measure.event == "wer" and rest) or (
        measure.event == "ber" and not _passes_on(scheme, code)
    ):
        return None

    def compute(ar: Arithmetic, point: Point) -> Number:
        p = ar.number(point.value)
        if measure.event == "undetected":
            return 0 * p
        erased = any_part_wrong(ar, p, code.symbol_bits)
        if measure.event == "ber":  # This bit is lost, and enough other symbols; a guess is made.
            return p / 2 * binomial_tail(ar, code.n - 1, reach, erased)
        failed = binomial_tail(ar, code.n, reach + 1, erased)
        return failed if blocks == 1 else at_least_one(ar, blocks, failed)

    return ErrorFormula(compute, Kind.EXACT, f"up to {reach} erasures are filled, and more fail")


GENERAL_METHODS.add(NAME, erasure_formulas)
