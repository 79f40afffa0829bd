"""The radio formulas of a link budget, one at a time."""

from fractions import Fraction
from typing import Any

from codegain.formulas import radio, ranging
from codegain.model.catalogue import quantity
from codegain.model.parameters import Choice, Real
from codegain.numerics.arithmetic import SYMBOLS, Arithmetic, Number
from codegain.numerics.decibels import to_db
from codegain.support.errors import InputError
from codegain.support.parsing import show_number

_SOURCE = "Textbook equations, held against published design control tables"
_HUGE = 10**30


def _positive(name: str, meaning: str, high: int = _HUGE, **details: Any) -> Real:
    return Real(name, meaning, 0, high, open_low=True, **details)


def _symbols(**names: str) -> dict[str, Any]:
    return {argument: SYMBOLS.symbol(name) for argument, name in names.items()}


_FREQUENCY = _positive("frequency_hz", "the carrier's frequency, in Hz")


@quantity(
    "link.path_loss",
    "Free-space loss between isotropic antennas",
    [_positive("range_m", "the distance, in metres"), _FREQUENCY],
    source=_SOURCE,
    unit="dB",
    equations=lambda: {"L": radio.path_loss_db(SYMBOLS, **_symbols(distance="d", frequency="f"))},
    assumptions="The far field.",
    float_cases=[{"range_m": "1e3,1e6,1e9,1e13", "frequency_hz": "1e8,8.4e9,3e11"}],
)
def _path_loss(ar: Arithmetic, range_m: Fraction, frequency_hz: Fraction) -> Number:
    return radio.path_loss_db(ar, distance=range_m, frequency=frequency_hz)


@quantity(
    "link.slant_range",
    "Distance from a ground station to a craft in orbit",
    [
        _positive("altitude_m", "the height above the surface, in metres"),
        Real("elevation_deg", "the angle above the horizon, in degrees", 0, 90),
        _positive("radius_m", "the body's radius, in metres", default=radio.EARTH_RADIUS),
    ],
    source=_SOURCE,
    unit="m",
    equations=lambda: {
        "d": radio.slant_range(SYMBOLS, **_symbols(altitude="h", elevation="theta", radius="R"))
    },
    assumptions="A spherical body, and no refraction.",
    float_cases=[{"altitude_m": "1,4e5,3.6e7", "elevation_deg": "0:90:5"}],
)
def _slant_range(
    ar: Arithmetic, altitude_m: Fraction, elevation_deg: Fraction, radius_m: Fraction
) -> Number:
    elevation = ar.number(elevation_deg) * ar.pi / 180
    return radio.slant_range(ar, altitude=altitude_m, elevation=elevation, radius=radius_m)


@quantity(
    "link.dish_gain",
    "Gain of a dish",
    [
        _positive("diameter_m", "the diameter, in metres"),
        _positive("efficiency", "the aperture efficiency", 1),
        _FREQUENCY,
    ],
    source=_SOURCE,
    unit="dBi",
    equations=lambda: {
        "G": radio.dish_gain_db(SYMBOLS, **_symbols(diameter="D", efficiency="eta", frequency="f"))
    },
    assumptions="A circular aperture many wavelengths wide.",
    float_cases=[{"diameter_m": "1,3.7,70", "efficiency": "0.55", "frequency_hz": "2e9,3.2e10"}],
)
def _dish_gain(
    ar: Arithmetic, diameter_m: Fraction, efficiency: Fraction, frequency_hz: Fraction
) -> Number:
    return radio.dish_gain_db(
        ar, diameter=diameter_m, efficiency=efficiency, frequency=frequency_hz
    )


def _split_equations() -> dict[str, Any]:
    shares = {"carrier": radio.carrier_loss_db, "data": radio.data_loss_db}
    return {
        f"L_{part}_{waveform}": formula(SYMBOLS, waveform, index=SYMBOLS.symbol("beta"))
        for waveform in radio.CARRIER_NULL
        for part, formula in shares.items()
    }


@quantity(
    "link.power_split",
    "How a phase-modulating subcarrier splits the power between carrier and data",
    [
        _positive("index_rad", "the peak modulation index, in radians"),
        Choice("subcarrier", "its waveform", tuple(radio.CARRIER_NULL), default="square"),
    ],
    source=_SOURCE,
    unit="dB",
    outputs={
        "carrier_loss_db": "the total power over the carrier's",
        "data_loss_db": "the total power over the data's",
    },
    equations=_split_equations,
    assumptions="Of a sine subcarrier, only the first sidebands are received.",
)
def _power_split(ar: Arithmetic, index_rad: Fraction, subcarrier: str) -> dict[str, Number]:
    null = radio.CARRIER_NULL[subcarrier]
    if index_rad >= null:
        raise InputError(
            f"index_rad must be below {null:.5g}, where a {subcarrier} wave leaves no carrier, "
            f"got {show_number(index_rad)}"
        )
    return {
        "carrier_loss_db": radio.carrier_loss_db(ar, subcarrier, index=index_rad),
        "data_loss_db": radio.data_loss_db(ar, subcarrier, index=index_rad),
    }


@quantity(
    "link.range_jitter",
    "Jitter of the one-way range, from noise",
    [
        Real("pr_n0_dbhz", "the ranging power over the noise density, in dB-Hz", -100, 200),
        _positive("time_s", "the integration time, or 1 / (2 BL) for a loop, in seconds"),
        _positive("clock_hz", "the range clock's frequency, half the chip rate, in Hz"),
        Choice("code", "the ranging signal", tuple(ranging.CORRELATIONS), default="sequential"),
    ],
    source="DSN handbook 810-005, modules 203 and 214, second-hand",
    unit="m",
    equations=lambda: {
        "sigma": ranging.range_jitter(SYMBOLS, "sequential", **_symbols(clock="f", energy_db="E"))
    },
    assumptions="A sine-wave clock, 10 dB or more above its noise. E is T Pr/N0 in dB.",
)
def _range_jitter(
    ar: Arithmetic, pr_n0_dbhz: Fraction, time_s: Fraction, clock_hz: Fraction, code: str
) -> Number:
    energy_db = ar.number(pr_n0_dbhz) + to_db(ar, ar.number(time_s))
    return ranging.range_jitter(ar, code, clock=clock_hz, energy_db=energy_db)
