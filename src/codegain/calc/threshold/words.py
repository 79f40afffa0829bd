"""Errors in short words: by their place in a block, and under an outer parity check."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.calc.cache import cached_result, scheme_key
from codegain.calc.catalogue import find_quantity
from codegain.calc.packets import METHOD, THRESHOLD_ERRORS, packet_rates
from codegain.calc.point import Measure, Point
from codegain.calc.registry import parse_scheme
from codegain.calc.required import difference
from codegain.calc.scheme import Scheme
from codegain.calc.threshold.experiments import (
    CYCLIC,
    check_cost,
    decoder_of,
    noise_at,
    noise_batches,
)
from codegain.formulas.threshold import rate_loss_db
from codegain.numerics.arithmetic import FLOATS
from codegain.simulation.intervals import Estimate
from codegain.simulation.packets.scores import ParityWords
from codegain.simulation.search import find_threshold
from codegain.simulation.threshold.isolated import output_errors
from codegain.support.errors import InputError
from codegain.support.result import Result

DIGITS = 8


@lru_cache(maxsize=8)
def wrong_words(scheme: str, p: Fraction, word_bits: int, blocks: int) -> NDArray[Any]:
    """For each block, which of its whole words are wrong, in the order of decoding."""
    decoder = decoder_of(scheme, CYCLIC)
    n, k = decoder.code.n, decoder.code.k
    if word_bits > n:
        raise InputError(f"word_bits must be at most the {n} bits of a block, got {word_bits}")
    check_cost("blocks", blocks, k, decoder)
    words = []
    for noise in noise_batches(noise_at(decoder, p), n, blocks):
        wrong = np.roll(
            output_errors(decoder, noise), 0 if decoder.order == "first" else -k, axis=1
        )
        words.append(wrong[:, : n - n % word_bits].reshape(len(wrong), -1, word_bits).any(axis=2))
    return np.concatenate(words)


def parity_rates(scheme: Scheme, point: Point, data_bits: int, errors: int) -> dict[str, Estimate]:
    """Words of ``data_bits`` and a parity bit, sent through ``scheme`` (Appendix D).

    Gives the share ``deleted``, and ``undetected`` errors for each word accepted. Eb/N0 is for a
    data bit, so the parity bit's rate loss comes off it.
    """
    if point.axis == "ebn0_db":
        loss = rate_loss_db(FLOATS, rate=Fraction(data_bits, data_bits + 1))
        point = Point("ebn0_db", float(point.value) - float(loss))
    rates = packet_rates(scheme, point, ParityWords(data_bits + 1), errors)
    accepted = max(1 - rates["deleted"].value, 0.5)  # Pure noise fails the check half the time.
    return {
        "deleted": Estimate(*(min(x, 1) for x in rates["deleted"])),
        "undetected": Estimate(*(min(x / accepted, 1) for x in rates["missed"])),
    }


def parity_threshold(text: str, data_bits: int, target: Fraction) -> Result:
    """The Eb/N0 in dB at which ``undetected`` of ``parity_rates`` falls to ``target``."""
    scheme = parse_scheme(text)

    def undetected(ebn0_db: float, effort: float) -> Estimate:
        errors = round(THRESHOLD_ERRORS * effort)
        return parity_rates(scheme, Point("ebn0_db", ebn0_db), data_bits, errors)["undetected"]

    def compute() -> Result:
        what = f"the undetected error rate of a parity check over {text}"
        return Result.estimate(*find_threshold(undetected, float(target), what), METHOD)

    return cached_result(["parity required", scheme_key(scheme), data_bits, str(target)], compute)


def word_gains(text: str, data_bits: int, target: Fraction) -> dict[str, Result | None]:
    """A scheme's threshold for words of ``data_bits``, and its gains as the report states them."""
    measure = Measure("wer", data_bits)
    needs, uncoded = (
        parse_scheme(each).required_ebn0(measure, target, DIGITS) for each in (text, "uncoded")
    )
    arguments = {"code": f"parity:{data_bits + 1},{data_bits}", "target": target}
    parity = find_quantity("block.accepted_threshold").evaluate(arguments, DIGITS)["ebn0_db"]
    return {
        "ebn0_db": needs,
        "over_uncoded": difference(uncoded, needs, DIGITS),
        "over_parity": difference(parity, needs, DIGITS),
    }
