"""Tests of the coding survey's statements on capacity, exponents and sequential decoding."""

from fractions import Fraction
from itertools import pairwise, product
from typing import Any

from codegain.formulas.limits import closed_forms, exponents, finite_length, sequential, shannon
from codegain.formulas.limits.channels import BinaryGaussian, Memoryless
from codegain.formulas.limits.discrete import binary_symmetric
from codegain.formulas.limits.quantiser import Quantised
from codegain.limits.effort import limit_digits
from codegain.model.catalogue import quantity
from codegain.model.parameters import Choice, Real
from codegain.numerics.arithmetic import BALLS, Arithmetic, Number
from codegain.numerics.decibels import ratio_db

_ABOUT: dict[str, Any] = {"source": "The coding survey (about 1970)", "evidence": True}
_P = Fraction(1, 20)
"""The survey's sketches name no channel, so a binary symmetric one stands for it."""


@quantity(
    "survey.uncoded_gap",
    "How far uncoded BPSK lies above Shannon's limit",
    [Real("ber", "the bit error rate", Fraction(1, 10**100), Fraction(1, 100))],
    outputs={
        "gap_db": "above Shannon's limit at infinite bandwidth",
        "power_ratio": "the same as a ratio",
    },
    **_ABOUT,
)
def _uncoded_gap(_: Arithmetic, ber: Fraction) -> dict[str, Number]:
    limit_digits("this gap")
    ebn0 = finite_length.sigmas_for(ber) ** 2 / 2
    ratio = ebn0 / shannon.awgn_limit(Fraction(0))
    return {"gap_db": ratio_db(ratio), "power_ratio": ratio}


@quantity(
    "survey.capacities",
    "The survey's capacity formulas against the mutual information",
    [],
    outputs={
        "equation_3_1": "its value over that of 2W real symbols with Gaussian entropies",
        "equation_3_6": "its value over the mutual information of the transition matrix",
        "bandwidth_saturates": "capacity rises with bandwidth, but stays below (3-2)",
        "coarser_is_worse": "capacity falls with binary input, and at 4, 3, 2 and 1 bits",
        "cutoff_gap_db": "R_comp above Shannon's limit at a vanishing rate",
    },
    **_ABOUT,
)
def _capacities(_: Arithmetic) -> dict[str, Any]:
    limit_digits("this test")

    def entropy(variance: Number) -> Number:
        return BALLS.log2(2 * BALLS.pi * BALLS.exp(1) * BALLS.number(variance)) / 2

    def capacity(bandwidth: int) -> Number:  # With P/N0 = 10 Hz.
        return closed_forms.bandlimited_capacity(BALLS, p_n0=10, bandwidth=bandwidth)

    by_entropy = 6 * (entropy(Fraction(10, 6) + Fraction(1, 2)) - entropy(Fraction(1, 2)))
    widening = [capacity(10**power) for power in range(6)]
    esn0, vanishing = BALLS.number(1), Fraction(1, 2**400)
    coarsening = [closed_forms.awgn_capacity(BALLS, esn0=esn0), BinaryGaussian(esn0).capacity()]
    coarsening += [Quantised(esn0, bits, None, "capacity").capacity() for bits in (4, 3, 2, 1)]
    printed = 1 + BALLS.total(BALLS.number(p) * BALLS.log2(p) for p in (_P, 1 - _P))
    cutoff = closed_forms.biawgn_cutoff_esn0(BALLS, rate=vanishing) / BALLS.number(vanishing)
    return {
        "equation_3_1": capacity(3) / by_entropy,
        "equation_3_6": printed / binary_symmetric(_P).capacity(),
        "bandwidth_saturates": _rises([*widening, closed_forms.wideband_capacity(BALLS, p_n0=10)]),
        "coarser_is_worse": _rises(coarsening[::-1]),
        "cutoff_gap_db": ratio_db(cutoff / shannon.awgn_limit(Fraction(0))),
    }


@quantity(
    "survey.reliability",
    "The survey's statements on reliability functions, on a BSC with p = 0.05",
    [],
    outputs={
        "upper_bound_holds": "the (23,12) Golay code, being perfect, errs less than 2^(-n Er)",
        "lower_exponent": "the exact converse's exponent at n = 8000, rate 1/2, over Esp",
        "bounds_in_order": "each reached exponent is at most the one that cannot be exceeded",
        "zero_at_capacity": "the largest of the four exponents a millionth below capacity",
        "convolutional_above": "reached by convolutional codes > best of block codes, from 0.2 C",
        "except_at_low_rates": "the reverse holds at 0.01 C",
    },
    **_ABOUT,
)
def _reliability(_: Arithmetic) -> dict[str, Any]:
    limit_digits("this test")
    channel, n = binary_symmetric(_P), 8000
    capacity = Fraction(float(channel.capacity()))

    def four(share: Fraction) -> list[Number]:
        block = (exponents.random_coding, exponents.sphere_packing)
        convolutional = (exponents.convolutional_lower, exponents.convolutional_upper)
        return [exponent(channel, capacity * share) for exponent in (*block, *convolutional)]

    curves = [four(Fraction(tenth, 10)) for tenth in range(2, 10)]
    slow = four(Fraction(1, 100))
    golay = finite_length.bsc_least_word_error(n=23, k=12, p=_P)
    converse = -BALLS.log2(finite_length.bsc_least_word_error(n=n, k=n // 2, p=_P)) / n
    return {
        "upper_bound_holds": golay
        < 2 ** (-23 * exponents.random_coding(channel, Fraction(12, 23))),
        "lower_exponent": converse / exponents.sphere_packing(channel, Fraction(1, 2)),
        "bounds_in_order": not any(e[0] > e[1] or e[2] > e[3] for e in [slow, *curves]),
        "zero_at_capacity": max(four(1 - Fraction(1, 10**6)), key=float),
        "convolutional_above": all(each[2] > each[1] for each in curves),
        "except_at_low_rates": slow[2] < slow[1],
    }


@quantity(
    "survey.cutoff_share",
    "The least R_comp / C over a range of channels",
    [],
    assumptions="The binary symmetric channels have p = 0.01, 0.02, ... 0.49.",
    **_ABOUT,
)
def _cutoff_share(_: Arithmetic) -> Number:
    channels: list[Memoryless] = [binary_symmetric(Fraction(step, 100)) for step in range(1, 50)]
    return min((each.cutoff_rate() / each.capacity() for each in channels), key=float)


@quantity(
    "survey.pareto",
    "The Pareto exponent of equations 4-15 and 4-16, with 3 bits at Es/N0 = 0 dB",
    [Choice("e0_unit", "nats is equation 4-16 as printed", ("bits", "nats"), default="bits")],
    outputs={
        "at_cutoff": "the exponent at R = R_comp",
        "above_one_below_cutoff": "it exceeds 1 at just those rates that lie below R_comp",
    },
    **_ABOUT,
)
def _pareto(_: Arithmetic, e0_unit: str) -> dict[str, Any]:
    limit_digits("this test")
    channel = Quantised(1, 3, Fraction(1, 2), "cutoff_rate")
    cutoff = channel.cutoff_rate()

    def exponent(rate: Number) -> Number:  # E0 in nats equals rho R where E0 in bits is larger.
        return exponents.pareto(channel, rate / BALLS.log(2) if e0_unit == "nats" else rate)

    rates = [BALLS.number(twentieth) / 20 for twentieth in range(6, 15)]
    return {
        "at_cutoff": exponent(cutoff),
        "above_one_below_cutoff": all((exponent(r) > 1) == (r < cutoff) for r in rates),
    }


@quantity(
    "survey.blustein_jordan",
    "Equation 4-17 at U = 100 and R = 0.9 R_comp",
    [Choice("reading", "the exponent's", ("reconstructed", "scanned"), default="reconstructed")],
    assumptions="The scan shows the exponent as .9 + 2R/R_comp, with a stray -2 below it.",
    **_ABOUT,
)
def _blustein_jordan(_: Arithmetic, reading: str) -> Number:
    coefficient, exponent = sequential.blustein_jordan(BALLS, load=Fraction(9, 10))
    if reading == "scanned":
        exponent -= BALLS.number(Fraction("2.9") + Fraction("0.9"))
    return coefficient * 100**-exponent


@quantity(
    "survey.path_value",
    "Whether the mutual-information path value on a BSC falls in step with Hamming distance",
    [],
    assumptions="Every path and received word of four bits. The step is log2((1 - p) / p), not 1.",
    **_ABOUT,
)
def _path_value(_: Arithmetic) -> bool:
    def odds(path: tuple[int, ...], received: tuple[int, ...]) -> Fraction:
        """2 to the path value, without the bias."""
        value = Fraction(1)
        for sent, heard in zip(path, received, strict=True):
            given = [1 - _P if heard == bit else _P for bit in (0, 1)]
            value *= 2 * given[sent] / (given[0] + given[1])
        return value

    words = list(product((0, 1), repeat=4))
    step = (1 - _P) / _P
    return len({odds(x, y) * step ** sum(map(int.__ne__, x, y)) for x in words for y in words}) == 1


def _rises(values: list[Number]) -> bool:
    return all(low < high for low, high in pairwise(values))
