"""The three fates of a word under a bounded-distance decoder: right, deleted or wrong."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from codegain.formulas.word_sizes import accepted_yet_wrong, in_any_block
from codegain.model.method import ErrorFormula
from codegain.model.point import Measure
from codegain.numerics.arithmetic import BALLS, Arithmetic, Number
from codegain.schemes.blocks.rates import BlockRates, SymbolFormula
from codegain.support.result import Kind


@lru_cache(maxsize=4)
def outcome_formulas(rates: BlockRates, blocks: int = 1) -> dict[str, ErrorFormula]:
    """Each is summed by itself, so that none loses digits when another is near 1.

    A frame of several ``blocks`` is deleted if one of them fails.
    """
    word = rates.formula(Measure("undetected"))
    word, failed = word.sharper or word, rates.deleted()

    def correct(ar: Arithmetic, p: Number, bit_error: Number) -> Number:
        return rates.correct(ar, p, bit_error) ** blocks

    def deleted(ar: Arithmetic, p: Number, bit_error: Number) -> Number:
        return in_any_block(ar, Fraction(blocks), failed.compute(ar, p, bit_error))

    def wrong(ar: Arithmetic, p: Number, bit_error: Number) -> Number:
        each = word.compute(ar, p, bit_error)
        if blocks == 1:
            return each
        return accepted_yet_wrong(
            ar, Fraction(blocks), rates.correct(ar, p, bit_error) + each, each
        )

    def per_accepted(ar: Arithmetic, p: Number, bit_error: Number) -> Number:
        undetected = wrong(ar, p, bit_error)
        accepted = undetected + correct(ar, p, bit_error)
        return None if ar is BALLS and accepted.is_zero() else undetected / accepted

    formulas = {
        "correct": SymbolFormula(correct, Kind.EXACT, ""),
        "deleted": replace(failed, compute=deleted),
        "undetected": replace(word, compute=wrong),
        "undetected_per_accepted": SymbolFormula(per_accepted, word.kind, word.method),
    }
    return {name: formula.on_bits(rates.code) for name, formula in formulas.items()}
