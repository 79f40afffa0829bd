"""Bounds at a finite block length."""

import math
from fractions import Fraction
from typing import Any

from codegain.formulas.limits import closed_forms, exponents, finite_length
from codegain.formulas.limits.channels import Memoryless
from codegain.limits import bpsk
from codegain.limits.beside_schemes import sphere_packing_db
from codegain.limits.channel_models import CHANNEL, GAUSSIAN, QUANTISER, WER, ChannelModel
from codegain.limits.effort import MAX_CONE_LENGTH, MAX_SUMMED_LENGTH, limit_digits, limit_length
from codegain.model.catalogue import Labelled, quantity
from codegain.model.parameters import Choice, Integer
from codegain.numerics.arithmetic import BALLS, SYMBOLS, Arithmetic, Number
from codegain.numerics.concave import falling_root
from codegain.numerics.decibels import ratio_db
from codegain.support.errors import InputError, NoAnswerError
from codegain.support.parsing import show_number
from codegain.support.result import Kind, Result

MAX_BITS_PER_SYMBOL = 4
_SOURCE = "Polyanskiy, Poor and Verdu (2010), recalled"
_N = Integer("n", "real channel symbols per word", 1, MAX_CONE_LENGTH)
_K = Integer("k", "information bits per word", 1, MAX_BITS_PER_SYMBOL * MAX_CONE_LENGTH)
_NO_CODE = "The formula is negative here: at this length it promises no code"
_BEYOND_FANO = "the approximation fails here: it gives a rate that Fano's inequality bars"


@quantity(
    "sphere_packing_limit",
    "The Eb/N0 below which no (n, k) code reaches a word error rate in Gaussian noise",
    [_N, _K, WER],
    source="Shannon (1959), in its exact form, recalled",
    kind=Kind.LOWER_BOUND,
    unit="dB",
    assumptions="Words of equal energy in n real dimensions, of any amplitudes, so it holds for "
    "BPSK too. It is -inf where a guess errs no more often than wer.",
)
def _sphere_packing_limit(_: Arithmetic, n: int, k: int, wer: Fraction) -> Number:
    _check_bits(k, n, MAX_BITS_PER_SYMBOL * n if n > 1 else 1)
    return sphere_packing_db(n, k, wer)


@quantity(
    "blocklength.converse",
    "The rate that no code of a given length and word error rate exceeds",
    [*CHANNEL, _N, WER],
    source=_SOURCE,
    kind=Kind.UPPER_BOUND,
    unit="bit/symbol",
    assumptions="For bsc, bec and biawgn, where it is the meta-converse, to six digits. It is "
    "log2(M) / n, and M need not be a power of two.",
)
def _converse(_: Arithmetic, n: int, wer: Fraction, **settings: Any) -> Number:
    model = ChannelModel(**settings)
    if model.channel == "biawgn":
        return bpsk.converse_rate(n, _unquantised_level(model), wer)
    p = _summed_channel(model, n, "the converse", "use sphere_packing_limit for any amplitudes")
    bound = {"bsc": finite_length.bsc_converse_size, "bec": finite_length.bec_converse_size}
    return bound[model.channel](n=n, p=p, wer=wer) / n


@quantity(
    "blocklength.converse_limit",
    "The Eb/N0 below which no (n, k) code over BPSK reaches a word error rate",
    [_N, _K, WER],
    source=_SOURCE,
    kind=Kind.LOWER_BOUND,
    unit="dB",
    assumptions="The meta-converse in Gaussian noise, to five decimals. For a very short code or a "
    "low rate, sphere_packing_limit may be higher, and both hold.",
)
def _converse_limit(_: Arithmetic, n: int, k: int, wer: Fraction) -> Result:
    _check_bits(k, n, n - 1)
    return bpsk.converse_limit(n, k, wer)


@quantity(
    "blocklength.achievable_limit",
    "An Eb/N0 at which some (n, k) code over BPSK reaches a word error rate",
    [
        _N,
        _K,
        WER,
        Choice(
            "method",
            "rcu (random-coding union) or dt (dependence testing)",
            ("rcu", "dt"),
            default="rcu",
        ),
    ],
    source=_SOURCE,
    kind=Kind.APPROXIMATION,
    unit="dB",
    measured={"n": (32, 256), "k": (2, 224), "wer": (1e-9, 0.1)},
    assumptions="Gaussian noise, and maximum-likelihood decoding. rcu is the tighter, but is "
    "approximated; dt is a bound.",
)
def _achievable_limit(_: Arithmetic, n: int, k: int, wer: Fraction, method: str) -> Result:
    _check_bits(k, n, n - 1)
    return bpsk.achievable_limit(n, k, wer, method)


@quantity(
    "blocklength.achievable",
    "A rate that some code of a given length and word error rate reaches",
    [
        *CHANNEL,
        _N,
        WER,
        Choice(
            "method",
            "rcu (random-coding union), dt (dependence testing), gallager or gallager-average",
            ("rcu", "dt", "gallager", "gallager-average"),
            default="rcu",
        ),
    ],
    source=_SOURCE,
    kind=Kind.LOWER_BOUND,
    unit="bit/symbol",
    assumptions="rcu and dt are for bsc, bec and biawgn, and count whole bits: floor(log2 M) / n. "
    "gallager-average, for any channel, sets 2^(-n Er) to wer; gallager holds for every word, "
    "by halving wer and dropping the worse half of the words.",
)
def _achievable(_: Arithmetic, n: int, wer: Fraction, method: str, **settings: Any) -> Any:
    model = ChannelModel(**settings)
    if method.startswith("gallager"):
        halving = BALLS.number(1 if method == "gallager" else 0) / n
        exponent = halving - BALLS.log2(wer) / n
        rate = exponents.random_coding_rate(model.build_for_search(), exponent) - halving
        rate = 0 if rate < 0 else rate
        return Labelled(rate, Kind.APPROXIMATION if model.channel == "awgn" else Kind.LOWER_BOUND)
    if model.channel == "biawgn":
        return bpsk.achievable_rate(n, _unquantised_level(model), wer, method)
    p = _summed_channel(model, n, f"method={method}", "use method=gallager")
    bound = {"bsc": finite_length.bsc_achievable_size, "bec": finite_length.bec_achievable_size}
    size = bound[model.channel](n=n, p=p, wer=wer, method=method)
    if not size.rad() < 1e-6:
        return BALLS.number("nan")
    return Fraction(max(int(size.lower().floor().unique_fmpz()), 0), n)


def _normal_equation() -> dict[str, Any]:
    n, capacity, dispersion, sigmas = map(SYMBOLS.symbol, "nCVx")
    size = finite_length.normal_size(
        SYMBOLS, n=n, capacity=capacity, dispersion=dispersion, sigmas=sigmas, third=Fraction(1, 2)
    )
    return {"k": size, "wer": SYMBOLS.q(sigmas)}


@quantity(
    "blocklength.normal",
    "The normal approximation to the best rate at a given length and word error rate",
    [*CHANNEL, _N, WER],
    source=_SOURCE,
    kind=Kind.APPROXIMATION,
    unit="bit/symbol",
    equations=_normal_equation,
    measured={"n": (100, math.inf)},
    assumptions="V is the channel's dispersion. The term in log n is left out for bec, wideband "
    "and matrix. It is good from about 100 symbols, unless the rate lies far below capacity or the "
    "channel is nearly noiseless.",
)
def _normal(_: Arithmetic, n: int, wer: Fraction, **settings: Any) -> Any:
    model = ChannelModel(**settings)
    channel = model.build(aim="capacity")
    size = _normal_size(model, channel, n, wer)
    if size < 0:
        return Labelled(0, Kind.APPROXIMATION, _NO_CODE)
    carried = n * BALLS.number(channel.capacity()) + closed_forms.binary_entropy(BALLS, p=wer)
    if size * BALLS.number(1 - wer) > carried:
        raise NoAnswerError(_BEYOND_FANO)
    return size / n


@quantity(
    "blocklength.normal_limit",
    "The Eb/N0 that the best (n, k) code needs, by the normal approximation",
    [_N, _K, WER, GAUSSIAN, *QUANTISER],
    source=_SOURCE,
    kind=Kind.APPROXIMATION,
    unit="dB",
    equations=_normal_equation,
    measured={"k": (100, math.inf)},
    assumptions="V is the channel's dispersion. It is good from about 100 information bits.",
)
def _normal_limit(_: Arithmetic, n: int, k: int, wer: Fraction, **settings: Any) -> Number:
    model = ChannelModel(**settings)
    _check_bits(k, n, MAX_BITS_PER_SYMBOL * n if model.channel == "awgn" else n)
    if 2 * k <= n.bit_length() or wer > Fraction(1, 2) or n == 1:
        raise NoAnswerError(
            "the approximation fails unless k is above log2(n) / 2 and wer at most 1/2; "
            "use sphere_packing_limit"
        )
    channel_at, rate = model.by_level("capacity"), BALLS.number(k) / n
    esn0 = falling_root(lambda esn0: k - _normal_size(model, channel_at(esn0), n, wer), rate)
    return ratio_db(esn0 / rate)


def _check_bits(k: int, n: int, most: int) -> None:
    if k > most:
        raise InputError(f"k must be at most {most} for n = {n}, got {k}")


def _normal_size(model: ChannelModel, channel: Memoryless, n: int, wer: Fraction) -> Number:
    if model.channel == "biawgn":
        limit_digits("the normal approximation")
    dispersion = channel.dispersion()
    logarithmic = model.channel not in ("bec", "matrix", "wideband") and not dispersion.is_zero()
    return finite_length.normal_size(
        BALLS,
        n=n,
        capacity=channel.capacity(),
        dispersion=dispersion.nonnegative_part(),
        sigmas=finite_length.sigmas_for(wer),
        third=Fraction(logarithmic, 2),
    )


def _unquantised_level(model: ChannelModel) -> Fraction:
    if model.bits is not None:
        raise InputError(
            f"this bound takes biawgn without a quantiser, got bits={model.bits}; hard decisions "
            "are channel=bsc"
        )
    esn0_db: Fraction = model.given("esn0_db")
    return esn0_db


def _summed_channel(model: ChannelModel, n: int, what: str, advice: str) -> Fraction:
    """The p of a channel whose bounds are sums over the number of errors or erasures."""
    if model.channel not in ("bsc", "bec"):
        raise InputError(f"{what} is for channel=bsc, bec or biawgn, got {model.channel}; {advice}")
    p: Fraction = model.given("p")
    if p in (0, 1):
        raise InputError(f"p must be above 0 and below 1 for {what}, got {show_number(p)}")
    limit_length(n, MAX_SUMMED_LENGTH)
    limit_digits(what)
    return min(p, 1 - p) if model.channel == "bsc" else p
