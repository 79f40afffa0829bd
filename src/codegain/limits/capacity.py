"""Capacity, the cutoff rate and Shannon's limit."""

from fractions import Fraction
from typing import Any

from codegain.formulas.limits import closed_forms, shannon
from codegain.limits.channel_models import (
    CHANNEL,
    CHOSEN_OUTPUTS,
    GAUSSIAN,
    MAX_QUANTISER_BITS,
    QUANTISER,
    STEP_OUTPUT,
    ChannelModel,
)
from codegain.model.catalogue import quantity
from codegain.model.parameters import EBN0_DB, Integer, Real
from codegain.numerics.arithmetic import BALLS, SYMBOLS, Arithmetic, Number
from codegain.numerics.concave import falling_root
from codegain.numerics.decibels import from_db, ratio_db
from codegain.support.errors import InputError
from codegain.support.parsing import show_number

PER_SYMBOL = "Rates are in bits per real symbol; a complex (QPSK) symbol is two of them."
_SURVEY = "Shannon (1948), as in the coding survey (about 1970)"
_RATE = Real("rate", "information bits per real channel symbol; 0 is infinite bandwidth", 0, 1000)
_BER = Real(
    "ber", "the bit error rate that is tolerated", 0, Fraction(1, 2), False, True, default=0
)


def _capacities() -> dict[str, Any]:
    p, esn0 = SYMBOLS.symbol("p"), SYMBOLS.symbol("E_s") / SYMBOLS.symbol("N_0")
    return {
        "C_bsc": closed_forms.bsc_capacity(SYMBOLS, p=p),
        "C_bec": 1 - p,
        "C_awgn": closed_forms.awgn_capacity(SYMBOLS, esn0=esn0),
        "C_wideband": closed_forms.wideband_capacity(SYMBOLS, p_n0=esn0),
    }


@quantity(
    "capacity",
    "Capacity of a memoryless channel",
    CHANNEL,
    source=f"{_SURVEY}, equations 3-1 and 3-6",
    unit="bit/symbol",
    outputs={"value": "capacity in bits per symbol", **CHOSEN_OUTPUTS},
    equations=_capacities,
    assumptions=f"{PER_SYMBOL} A step that is not given is the one that maximises capacity.",
)
def _capacity(_: Arithmetic, **settings: Any) -> dict[str, Any]:
    model = ChannelModel(**settings)
    channel = model.build(aim="capacity")
    return {"value": channel.capacity(), **model.chosen(channel, rho=0)}


@quantity(
    "cutoff_rate",
    "Cutoff rate R0, which is R_comp of sequential decoding",
    CHANNEL,
    source="The coding survey (about 1970), equations 3-9 and 4-16, after Gallager (1968)",
    unit="bit/symbol",
    outputs={"value": "R0 in bits per symbol", **CHOSEN_OUTPUTS},
    equations=lambda: {
        "R_0": closed_forms.binary_cutoff_rate(SYMBOLS, distance=-SYMBOLS.log(SYMBOLS.symbol("Z")))
    },
    assumptions=f"{PER_SYMBOL} A step that is not given is the one that maximises R0. For two "
    "inputs Z is the sum of sqrt(P(y|0) P(y|1)); awgn draws its words from a shell.",
)
def _cutoff_rate(_: Arithmetic, **settings: Any) -> dict[str, Any]:
    model = ChannelModel(**settings)
    channel = model.build()
    return {"value": channel.cutoff_rate(), **model.chosen(channel, rho=1)}


@quantity(
    "capacity.bandlimited",
    "Capacity of the Gaussian channel in bit/s, at a finite or an infinite bandwidth",
    [
        Real("pt_n0_dbhz", "received power over noise density, in dB-Hz", -100, 200),
        Real("bandwidth_hz", "W in Hz; infinite if not given", 0, 10**20, True, default=None),
    ],
    source=f"{_SURVEY}, equations 3-1 and 3-2",
    unit="bit/s",
    equations=lambda: {
        "C": closed_forms.bandlimited_capacity(
            SYMBOLS, p_n0=SYMBOLS.symbol("P") / SYMBOLS.symbol("N_0"), bandwidth=SYMBOLS.symbol("W")
        )
    },
    assumptions="The signal lies between -W and W, which carries 2W real symbols per second.",
    float_cases=[
        {"pt_n0_dbhz": "-100:200:5"},
        {"bandwidth_hz": "1e-3,1,1e4,1e9,1e18", "pt_n0_dbhz": "-100:200:10"},
    ],
)
def _bandlimited(ar: Arithmetic, pt_n0_dbhz: Fraction, bandwidth_hz: Fraction | None) -> Number:
    p_n0 = from_db(ar, pt_n0_dbhz)
    if bandwidth_hz is None:
        return closed_forms.wideband_capacity(ar, p_n0=p_n0)
    return closed_forms.bandlimited_capacity(ar, p_n0=p_n0, bandwidth=bandwidth_hz)


@quantity(
    "shannon_limit",
    "The least Eb/N0 at which any code of a given rate can work",
    [_RATE, GAUSSIAN, _BER, *QUANTISER],
    source=f"{_SURVEY}, equation 3-5; with ber, Shannon's rate-distortion theorem",
    unit="dB",
    outputs={"value": "Eb/N0 in dB", **STEP_OUTPUT},
    equations=lambda: {
        "gamma_awgn": closed_forms.awgn_shannon_limit(SYMBOLS, rate=SYMBOLS.symbol("R"))
    },
    assumptions=f"{PER_SYMBOL} Capacity must reach rate x (1 - h(ber)); the length is unlimited.",
)
def _shannon_limit(_: Arithmetic, rate: Fraction, ber: Fraction, **settings: Any) -> dict[str, Any]:
    model = ChannelModel(**settings)
    ebn0 = _least_ebn0(model, rate, ber)
    if not ebn0.is_finite() or model.bits is None:
        return {"value": ratio_db(ebn0)}
    channel = model.by_level("capacity")(ebn0 * BALLS.number(rate))
    return {"value": ratio_db(ebn0), **model.chosen(channel)}


@quantity(
    "shannon_limit.costs",
    "What finite bandwidth, binary input and quantisation each add to Shannon's limit",
    [
        Real("rate", "information bits per real channel symbol", 0, 1, True, True),
        _BER,
        Integer("bits", "bits of the quantiser (1 is hard)", 1, MAX_QUANTISER_BITS, default=1),
        QUANTISER[1],
    ],
    source=f"{_SURVEY}, part III",
    unit="dB",
    outputs={
        "wideband_db": "the limit of Eb/N0 at infinite bandwidth",
        "bandwidth_cost_db": "what this rate adds, with inputs of any amplitude",
        "binary_cost_db": "what BPSK adds to that",
        "quantisation_cost_db": "what the quantiser adds to that",
        "limit_db": "the sum: the limit of the quantised channel",
    },
    assumptions=PER_SYMBOL,
)
def _costs(_: Arithmetic, rate: Fraction, ber: Fraction, **quantiser: Any) -> dict[str, Number]:
    wideband, free = shannon.awgn_limit(Fraction(0), ber), shannon.awgn_limit(rate, ber)
    binary = shannon.binary_limit(rate, ber)
    quantised = _least_ebn0(ChannelModel("biawgn", **quantiser), rate, ber)
    return {
        "wideband_db": ratio_db(wideband),
        "bandwidth_cost_db": ratio_db(free / wideband),
        "binary_cost_db": ratio_db(binary / free),
        "quantisation_cost_db": ratio_db(quantised / binary),
        "limit_db": ratio_db(quantised),
    }


@quantity(
    "shannon_limit.rate",
    "The highest rate that a given Eb/N0 can support",
    [EBN0_DB, GAUSSIAN, *QUANTISER],
    source=f"{_SURVEY}, part III",
    outputs={
        "value": "bits per real symbol",
        "efficiency": "bit/s for each Hz of bandwidth: twice that",
    },
    assumptions="Eb/N0 is held fixed, so Es/N0 grows with the rate. The rate is 0 below the limit.",
)
def _highest_rate(_: Arithmetic, ebn0_db: Fraction, **settings: Any) -> dict[str, Number]:
    channel_at, ebn0 = ChannelModel(**settings).by_level("capacity"), from_db(BALLS, ebn0_db)

    def spare(rate: Number) -> Number:
        return BALLS.number(channel_at(ebn0 * rate).capacity()) / rate - 1

    # Capacity is concave in Es/N0, so what fails at a vanishing rate fails at all.
    rate = BALLS.number(0) if spare(BALLS.number(2) ** -40) < 0 else falling_root(spare, 0.75)
    return {"value": rate, "efficiency": 2 * rate}


def _least_ebn0(model: ChannelModel, rate: Fraction, ber: Fraction) -> Number:
    if model.channel == "awgn" or model.is_wideband_at(rate):
        return shannon.awgn_limit(rate, ber)
    if rate > 1:
        raise InputError(
            f"rate must be at most 1 for channel=biawgn, got {show_number(rate)}; try channel=awgn"
        )
    return shannon.binary_limit(rate, ber, model.by_level("capacity"))
