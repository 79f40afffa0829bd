"""Each approximation beside enumeration or simulation, for the accuracy page and for the tests."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr
from short_bounds import union_wer

import codegain
from codegain.codes.turbo.code import ccsds_turbo
from codegain.codes.turbo.search import light_words
from codegain.codes.turbo.terms import terms
from codegain.decoders.turbo.decoder import TurboDecoder
from codegain.formulas.exit import Ensemble, Nodes, threshold
from codegain.formulas.turbo import error_floor
from codegain.formulas.waterfall import Continuation
from codegain.limits.beside_schemes import lowest_wer
from codegain.methods.counted_curve import ESTIMATED_DECADES
from codegain.model.catalogue import value_of
from codegain.model.channel import AWGN
from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme
from codegain.numerics.arithmetic import FLOATS
from codegain.schemes.blocks.counts import PatternCounts
from codegain.schemes.blocks.weights import ASKED, CodeWeights
from codegain.schemes.tabulated.ccsds import floor, simulated, stored_points
from codegain.simulation.channels import Gaussian
from codegain.simulation.modem.signals import modem_for
from codegain.simulation.montecarlo import Experiment, run
from codegain.support.result import Kind

Pairs = Iterator[tuple[float, float]]
"""An approximation, and what it should be."""


@dataclass(frozen=True)
class Approximation:
    """``limit`` is the most that the test allows: a factor either way, or a difference in dB."""

    name: str
    span: str
    against: str
    limit: float
    pairs: Callable[[], Pairs]
    in_db: bool = False
    quick: bool = False

    def errors(self) -> list[float]:
        return [abs(a - b) if self.in_db else max(a / b, b / a) for a, b in self.pairs()]


APPROXIMATIONS: list[Approximation] = []


def approximation(name, span, against, limit, **details):
    def register(pairs):
        APPROXIMATIONS.append(Approximation(name, span, against, limit, pairs, **details))
        return pairs

    return register


class _UnknownWeights(CodeWeights):
    cost = ASKED + 1


class _TooLongToCount(PatternCounts):
    complete = False


def _without_weights(name):
    scheme = parse_scheme(name)
    vars(scheme)["weights"] = _UnknownWeights(scheme.code)
    return scheme


def _as_if_long(name):
    scheme = parse_scheme(name)
    vars(scheme)["counts"] = _TooLongToCount(scheme.weights, scheme.radius)
    return scheme


def _beside_counted(names, handicap) -> Pairs:
    for name in names:
        rough, counted = handicap(name), parse_scheme(name)
        for event, ebn0_db in product(("ber", "undetected"), (2, 6, 10)):
            question = Measure(event), Point(AWGN, "ebn0_db", Fraction(ebn0_db)), 6
            estimate = rough.error_rate(*question)
            if estimate.kind is Kind.APPROXIMATION:
                yield float(estimate), float(counted.error_rate(*question))


def _simulated(name, errors=4000, **where):
    return codegain.simulate(name, errors=errors, max_bits=10**8, workers=1, **where).rows[0]


def _beside_simulated(name, events, errors=4000, **where) -> Pairs:
    (row,), measured = codegain.ber(name, **where).rows, _simulated(name, errors, **where)
    for event in events:
        assert row[f"{event}_kind"] is Kind.APPROXIMATION, (name, event)
        yield float(row[event]), float(measured[event])


_BCH = ("bch:63,39", "ebch:64,45", "bch:127,106", "ebch:128,113", "bch:255,231,shorten=150")
_LOW_RATE_BCH = ("bch:63,18", "ebch:64,24", "bch:127,22", "bch:255,21")


@approximation(
    "Binomial weights, hard decisions: BER, undetected",
    "BCH codes of rate above 1/2, 2 to 10 dB. Other families get a bound",
    "Enumerated weights",
    2,
    quick=True,
)
def _binomial_hard() -> Pairs:
    return _beside_counted(_BCH, _without_weights)


@approximation("The same at a low rate", "BCH codes of rate 0.08 to 0.4", "Enumerated weights", 6)
def _binomial_low_rate() -> Pairs:
    return _beside_counted(_LOW_RATE_BCH, _without_weights)


@approximation(
    "Binomial weights, `decoder=ml`: Eb/N0",
    "BCH codes of any rate, WER 1e-3 to 1e-9. Other families are simulated",
    "The bound from enumerated weights",
    0.2,
    in_db=True,
)
def _binomial_soft() -> Pairs:
    for name, target in product(_BCH + _LOW_RATE_BCH, ("1e-3", "1e-9")):
        both = (build(f"{name},decoder=ml") for build in (_without_weights, parse_scheme))
        yield tuple(float(x.required_ebn0(Measure("wer"), Fraction(target), 6)) for x in both)


@approximation(
    "A word with too many errors as a random word: BER, undetected",
    "Long BCH, Hamming and Reed-Solomon codes, 2 to 10 dB. Others get a bound",
    "A count at every weight",
    2,
    quick=True,
)
def _random_word() -> Pairs:
    names = ("bch:255,239", "ebch:256,239", "hamming:255,247", "rs:63,55", "rs:255,247")
    return _beside_counted(names, _as_if_long)


@approximation(
    "Wrong symbols as equally likely: undetected",
    "Reed-Solomon codes that correct all they can, and two errors or more. Others get a bound",
    "Simulation",
    1.5,
)
def _equal_values() -> Pairs:
    for name, p in (("rs:7,3", 0.02), ("rs:15,11", 0.005), ("rs:15,10", 0.02), ("rs:63,59", 0.002)):
        yield from _beside_simulated(name, ["undetected"], 20_000, p=p)
    yield from _beside_simulated("rs:32,28,m=8", ["undetected"], 50_000, p=0.005)


@approximation("Wrong symbols as equally likely: BER", "Any code over GF(2^m)", "Simulation", 1.5)
def _equal_values_in_bits() -> Pairs:
    for name in ("rs:7,5", "rs:15,11", "rs:63,61,first_root=0", "ghamming:18,16,m=6"):
        yield from _beside_simulated(name, ["ber"], p=0.003)


@approximation(
    "`--word-bits` that cut across blocks: WER, undetected",
    "Systematic cyclic, BCH and Reed-Solomon codes. Others get a bound",
    "Simulation",
    1.5,
)
def _other_words() -> Pairs:
    names = ("parity:7,6", "hamming:7,4", "golay:24,12", "bch:63,51", "rs:15,11")
    for name, bits in product(names, (5, 27)):
        yield from _beside_simulated(name, ["wer", "undetected"], 20_000, p=0.03, word_bits=bits)


@approximation(
    "A concatenation's BER without miscorrection",
    "Outer codes that miscorrect under 1% of words. Others are simulated",
    "Simulation",
    1.15,
)
def _straddled() -> Pairs:
    for name in ("rs:31,19+biorthogonal:32,6", "rs:40,32,m=8+biorthogonal:32,6"):
        yield from _beside_simulated(name, ["ber"], 2000, ebn0_db=3)


@approximation(
    "The union bound without the loss from `traceback`: BER",
    "At least 2.5 K / (1 - R) bits. A shorter one is simulated",
    "Simulation with and without it",
    1.5,
)
def _traceback() -> Pairs:
    cases = (("conv:7,5", 15, 5), ("conv:171,133", 35, 3.5), ("conv:7,5,puncture=101/110", 30, 6))
    for name, late, ebn0_db in cases:
        both = (name, f"{name},traceback={late}")
        yield tuple(float(_simulated(each, 500, ebn0_db=ebn0_db)["ber"]) for each in both)


@approximation(
    "`blocklength.normal`",
    "From 100 symbols; measured at capacity 1/2, WER 1e-3. None where Fano's inequality bars it",
    "The converse and the achievable rate",
    1.2,
    quick=True,
)
def _normal() -> Pairs:
    for (channel, p), n in product((("bsc", "0.11"), ("bec", "0.5")), (100, 300, 1000)):
        where = {"channel": channel, "p": p, "n": n, "wer": "1e-3"}
        for bound in ("blocklength.converse", "blocklength.achievable"):
            yield float(value_of("blocklength.normal", **where)), float(value_of(bound, **where))


@approximation(
    "`blocklength.normal_limit`",
    "From 100 information bits, rates 1/4 to 1/2. None unless k is above log2(n) / 2",
    "Shannon's 1959 bound",
    0.35,
    in_db=True,
)
def _normal_limit() -> Pairs:
    for k, times, wer in product((100, 1000), (2, 4), ("1e-2", "1e-5")):
        size = {"n": k * times, "k": k, "wer": wer}
        estimate = value_of("blocklength.normal_limit", channel="awgn", **size)
        yield float(estimate), float(value_of("sphere_packing_limit", **size))


@approximation(
    "`exponent.*` as error rates and lengths: the logarithm of the rate",
    "n from 1,000, at rate 1/2 and 2 to 3 dB. They are asymptotic laws",
    "Shannon's 1959 bound",
    1.5,
)
def _exponents() -> Pairs:
    for n, ebn0_db, output in product((1000, 10_000), (2, 3), ("achievable", "sphere_packing")):
        where = {"channel": "awgn", "ebn0_db": ebn0_db, "rate": "1/2", "n": n}
        least = lowest_wer(n, n // 2, Point(AWGN, "ebn0_db", Fraction(ebn0_db)))
        estimate = value_of("exponent.block_error", output, **where)
        yield float(estimate.value.ln()), float(least.value.ln())


@approximation(
    "`exponent.random_coding` of an asymmetric channel",
    "Any matrix; measured on a Z channel",
    "A search over rho and the input",
    1.01,
)
def _asymmetric() -> Pairs:
    def gain(rho, ones, rate):
        s = 1 / (1 + rho)
        outputs = (1 - ones + ones * 0.2**s, ones * 0.8**s)
        return -math.log2(sum(each ** (1 + rho) for each in outputs)) - rho * rate

    steps = [step / 400 for step in range(401)]
    with TemporaryDirectory() as folder:
        (path := Path(folder, "z.txt")).write_text("1 0\n0.2 0.8\n")
        for rate in (0.1, 0.4, 0.55):
            found = value_of("exponent.random_coding", channel="matrix", file=path, rate=rate)
            yield float(found), max(gain(*each, rate) for each in product(steps, steps))


@approximation(
    "`conv.truncated_sum`",
    "Seven terms, from 4 dB at rate 1/2. None above 1/2",
    "The whole union bound",
    1.25,
)
def _truncated_sum() -> Pairs:
    for code, ebn0_db in product(("conv:7,5", "conv:171,133"), (4, 6, 9)):
        where = {"code": code, "ebn0_db": ebn0_db}
        whole = value_of("conv.union_bound", "ber", **where)
        yield float(value_of("conv.truncated_sum", terms=7, **where)), float(whole)


@approximation(
    "`packets.bit_error`, which sums the terms of `packets.frequency`",
    "Packets with one error more are under a quarter as common. None beyond",
    "The Markov chain of `massey:24,12`",
    1.5,
)
def _packets() -> Pairs:
    for p in ("0.002", "0.05"):
        where = {"scheme": "massey:24,12", "p": p}
        exact = value_of("threshold.stream_bit_error", **where)
        yield float(value_of("packets.bit_error", packets=5000, **where)), float(exact)


@approximation(
    "`detector_corrector` with `model=report`: the share passed, and its BER",
    "The report's codes, 0 to 6 dB. `model=exact` holds everywhere",
    "`model=exact`",
    1.5,
)
def _report_model() -> Pairs:
    for n, ebn0_db, output in product((6, 18), (0, 3, 6), ("a2", "pa")):
        where = {"n": n, "k": n - 2, "s": 6, "ebn0_db": ebn0_db}
        models = ("report", "exact")
        yield tuple(float(value_of("detector_corrector", output, model=x, **where)) for x in models)


@approximation(
    "`sequential.*`: the tail of computation",
    "Near R_comp, 32 to 256 computations. They are asymptotic laws, with a warning above R_comp",
    "The Fano decoder of `layland-lushbaugh`",
    10,
)
def _sequential() -> Pairs:
    for ebn0_db in ("2.6", "3.2"):
        shares = _simulated_tail(ebn0_db)
        for work, model in product((32, 256), ("pareto", "blustein-jordan")):
            law = {"channel": "biawgn", "rate": "1/2", "model": model, "ebn0_db": ebn0_db}
            estimate = value_of("sequential.computation", "tail", computations=work, **law)
            yield float(estimate), shares[work]


def _simulated_tail(ebn0_db):
    rows = codegain.simulate(
        "layland-lushbaugh", ebn0_db=ebn0_db, max_bits=10**6, distribution=True, workers=1
    ).rows
    return {row["at_least"]: float(row["share"]) for row in rows if row["measure"] == "search"}


@approximation(
    "GMSK as two pulses of Laurent's expansion: Eb/N0",
    "BT from 0.25 to 1, with or without the equaliser, BER 1e-2 to 1e-100",
    "The waveform through the same receiver",
    0.09,
    in_db=True,
)
def _gmsk() -> Pairs:
    def excess(ebn0_db, outputs, target):
        return ndtr(-outputs * math.sqrt(2 * 10 ** (ebn0_db / 10))).mean() / target - 1

    for bt, equaliser in product((0.25, 0.3, 0.5, 1), ("linear", "none")):
        scheme = parse_scheme(f"gmsk:bt={bt},equaliser={equaliser}")
        outputs = modem_for(scheme.modulation)._outputs.real.astype(float)
        for target in (1e-2, 1e-5, 1e-100):
            level = scheme.required_ebn0(Measure("ber"), Fraction(target), 6)
            yield float(level), brentq(excess, 0, 30, args=(outputs, target))


@approximation(
    "A soft decoder's curve on a noisy carrier, or in a fade that lasts for a word: BER",
    "`conv:7,5`, loop SNR from 10 dB, the high-rate and low-rate models",
    "Simulation",
    1.25,
)
def _averaged_curve() -> Pairs:
    for channel, ebn0_db in (
        ("carrier:loop_snr_db=10", 4),
        ("carrier:loop_snr_db=10,hold=symbol", 2),
        ("carrier:loop_snr_db=13,loop=costas,hold=symbol", 3),
        ("rayleigh:hold=word", 10),
    ):
        where = {"ebn0_db": ebn0_db, "channel": channel}
        yield from _beside_simulated("conv:7,5,length=100", ["ber"], 3000, **where)


@approximation(
    "The other rail as noise, on a noisy carrier: BER",
    "QPSK, OQPSK and MSK up to 6 dB. Used for tabulated codes, and measured on `conv:7,5`",
    "Simulation",
    1.5,
)
def _crosstalk() -> Pairs:
    for stage, loop, ebn0_db in (
        ("qpsk", "10", 6),
        ("qpsk", "13", 6),
        ("qpsk", "18,loop=costas", 4),
        ("oqpsk", "13", 4),
        ("msk", "10", 6),
    ):
        where = {"ebn0_db": ebn0_db, "channel": f"carrier:loop_snr_db={loop}"}
        with patch("codegain.methods.averaged._crosstalk_is_noise", return_value=True):
            yield from _beside_simulated(f"conv:7,5,length=100+{stage}", ["ber"], 500, **where)


@approximation(
    "The random-coding union bound for BPSK: WER",
    "n from 32 to 256, k from 2 to n − 8, WER from 1e-9 to 0.1",
    "Importance sampling of the noise and the rival word",
    1.3,
)
def _random_coding_union() -> Pairs:
    sizes = (32, 2), (32, 16), (64, 32), (64, 56), (128, 8), (128, 64), (256, 128), (256, 224)
    for (n, k), wer in product(sizes, (0.1, 1e-2, 1e-5, 1e-9)):
        if wer > 2.0 ** (k - n):
            ebn0_db = float(value_of("blocklength.achievable_limit", n=n, k=k, wer=wer))
            yield wer, union_wer(n, k / n * 10 ** (ebn0_db / 10), k, words=4000)[0]


_DENSITY_EVOLUTION = {
    (3, 4): 1.2667,
    (4, 6): 1.0109,
    (3, 5): 1.0093,
    (3, 6): 0.8809,
    (4, 8): 0.8376,
    (5, 10): 0.7936,
    (4, 10): 0.7481,
    (3, 9): 0.7082,
    (3, 12): 0.6320,
}
"""The greatest noise sigma, by the degrees: Chung, Richardson and Urbanke (2001), as recalled."""


@approximation(
    "`iterative_threshold`: Eb/N0",
    "Regular LDPC ensembles of rate 1/4 to 3/4, with 3 to 5 checks per bit",
    "Published density evolution",
    0.02,
    in_db=True,
)
def _exit_threshold() -> Pairs:
    def regular(degree):
        return Nodes(*np.array([[0], [0], [degree], [1]]))

    for (of_bit, of_check), sigma in _DENSITY_EVOLUTION.items():
        rate = 1 - of_bit / of_check
        ensemble = Ensemble(regular(of_bit), regular(of_check), np.array([True]), rate)
        yield threshold(ensemble), -10 * math.log10(2 * rate * sigma**2)


@approximation(
    "The estimate below a stored curve: WER",
    "Every CCSDS turbo and LDPC code, fitted above 1e-3, for two decades past that",
    "The deeper stored points",
    3,
    quick=True,
)
def _scaling_law() -> Pairs:
    for name in simulated():
        code = parse_scheme(name).code
        points, lightest = stored_points(code, name)["wer"], floor(code, name)
        fitted = [each for each in points if each.value > 1e-3]
        curve = Continuation(fitted, lightest and partial(lightest, "wer"))
        for point in points[len(fitted) :]:
            if point.value > fitted[-1].value / 10**ESTIMATED_DECADES:
                yield curve.at(point.ebn0_db).value, point.value


@approximation(
    "A turbo code's error floor: WER",
    "The CCSDS construction at k = 512, rate 1/2, below the waterfall: 2.3 to 2.8 dB",
    "Simulation",
    3,
)
def _turbo_floor() -> Pairs:
    code = ccsds_turbo(512, Fraction(1, 2))
    lightest = terms(light_words(code, 20))
    for ebn0_db in (2.3, 2.8):
        esn0 = 10 ** (ebn0_db / 10) / 2
        tally = run(Experiment(TurboDecoder(code), Gaussian(esn0)), errors=30, max_bits=10**9)
        least = error_floor(FLOATS, lightest, k=code.k, esn0=esn0)
        yield float(least["wer"]), tally.rate("wer").value
