"""The atmosphere's loss: from a zenith attenuation, or from the ITU's statistics."""

import math
from collections.abc import Container
from operator import attrgetter

from codegain.formulas import radio
from codegain.link import itu
from codegain.link.absorption import absorbing_losses
from codegain.link.floats import on_floats
from codegain.link.ground import LOWEST_ELEVATION_DEG, band_of, site_of, station_of
from codegain.link.inputs import Input, built_in
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, derive
from codegain.link.stations import ZENITH
from codegain.link.terms import Term, term, total
from codegain.link.topics.base import DEGREE
from codegain.support.errors import InputError
from codegain.support.result import Kind

AVAILABILITY = "path.availability"

_CIRCULAR = built_in("path.polarisation_tilt", 45 * DEGREE, "Circular polarisation")
_FROM_AFAR = "remove one, or give path.range for a craft that is seen from the Earth"
_USUAL_EFFICIENCY = 0.5
"""What ITU-R P.618 takes for an antenna whose efficiency is not known."""

_flat = on_floats(radio.atmosphere_loss_db, "zenith_db", "elevation")


def atmosphere_loss(sheet: Sheet) -> Spread:
    """The loss of the atmosphere's model, with its lines; nothing if the budget has no model."""
    if AVAILABILITY in sheet.inputs:
        return _weather_loss(sheet)
    if (zenith := _zenith_attenuation(sheet)) is None:
        return Spread.fixed(0)
    loss = derive(_slant, zenith, sheet.inputs["path.elevation"], kind=Kind.APPROXIMATION)
    source = "A flat atmosphere: zenith attenuation / sin(elevation)"
    return sheet.write("path_atmosphere_loss", "Atmosphere loss", "dB", -1, loss, source)


def has_atmosphere(lines: Container[str]) -> bool:
    """Whether a table has either model of the atmosphere."""
    return "zenith_attenuation" in lines or "availability" in lines


def absorption(sheet: Sheet) -> Term:
    """The decibels by which the atmosphere and the named losses absorb, and so add noise."""
    parts: list[Input | Term] = [*absorbing_losses(sheet.budget)]
    if AVAILABILITY in sheet.inputs:
        parts.insert(0, _itu_loss(sheet, _conditions(sheet), "absorbed"))
    elif zenith := _zenith_attenuation(sheet):
        parts.insert(0, term(_slant, zenith, sheet.inputs["path.elevation"]))
    return total(*parts)


def _zenith_attenuation(sheet: Sheet) -> Input | None:
    """The loss straight up: given, or the station's in its weather, or none."""
    station = station_of(sheet.budget)
    has_weather = "path.weather" in sheet.inputs
    if station is not None and station.climates:
        sheet.budget.require_earth(f"the station {station.name}", _FROM_AFAR)
    if station is not None and has_weather:
        if not station.climates:
            raise InputError(
                f"{station.name} has no figures by weather; remove path.weather, and give {ZENITH} "
                f"or {AVAILABILITY}"
            )
        sheet.use("path.weather")
    if ZENITH in sheet.inputs:
        return sheet.use(ZENITH)
    if station is not None and station.climates:
        if not has_weather:
            raise InputError(
                f"receiver.station needs path.weather or {AVAILABILITY}, or else {ZENITH}; add one"
            )
        frequency = sheet.inputs["frequency"].design
        if (climate := station.climate(frequency)) is None:
            raise station.lacks(ZENITH, frequency)
        return sheet.given_or(climate.zenith_attenuation(sheet.inputs["path.weather"].design))
    band = band_of(sheet.budget)
    own = band.figures.get("zenith_attenuation") if band else None
    if own is None or "path.losses.atmosphere" in sheet.inputs:
        return None
    supplied = built_in(ZENITH, own.at(90), own.source, limits=own.limits, kind=Kind.TABULATED)
    return sheet.given_or(supplied)


def _above_the_horizon(elevation: float) -> float:
    if math.degrees(elevation) < LOWEST_ELEVATION_DEG - 1e-9:
        raise InputError(
            f"path.elevation must be at least {LOWEST_ELEVATION_DEG} deg for the atmosphere's "
            f"model, got {math.degrees(elevation):.6g} deg; lower down, give the loss and the "
            "noise yourself, as path.losses.atmosphere and receiver.system_temperature"
        )
    return elevation


def _slant(zenith_db: float, elevation: float) -> float:
    return _flat(zenith_db, _above_the_horizon(elevation))


def _weather_loss(sheet: Sheet) -> Spread:
    conditions = _conditions(sheet)
    parts = {
        name: _itu_loss(sheet, conditions, name).spread() for name in (*itu.Losses._fields, "total")
    }
    height = "the height of the ITU's map" if conditions.height is None else ""
    place = (
        f"latitude {math.degrees(conditions.latitude):.4f} deg, longitude "
        f"{math.degrees(conditions.longitude):.4f} deg and {height or f'{conditions.height:.0f} m'}"
    )
    source = (
        f"Exceeded for {100 * (1 - conditions.availability):.6g}% of an average year at {place}"
    )
    source += f", by {itu.revisions()}"
    for name in ("gas", "cloud", "rain"):
        sheet.write(f"{name}_loss", f"{name.title()} loss", "dB", -1, parts[name], source)
    source = "By ITU-R P.618, section 2.4.1, for a small antenna, which is the worst case"
    if conditions.aperture:
        source = f"By ITU-R P.618, section 2.4.1, over {conditions.aperture:.3g} m of aperture"
    sheet.write("scintillation_loss", "Scintillation", "dB", -1, parts["scintillation"], source)
    source = "Gas + √((cloud + rain)² + scintillation²), by ITU-R P.618, section 2.5"
    return sheet.write("path_atmosphere_loss", "Atmosphere loss", "dB", -1, parts["total"], source)


def _itu_loss(sheet: Sheet, conditions: itu.Conditions, part: str) -> Term:
    def loss(elevation: float) -> float:
        return float(attrgetter(part)(itu.losses(conditions, _above_the_horizon(elevation))))

    return term(loss, sheet.inputs["path.elevation"], kind=Kind.APPROXIMATION)


def _conditions(sheet: Sheet) -> itu.Conditions:
    sheet.budget.require_earth(AVAILABILITY, _FROM_AFAR)
    frequency = sheet.inputs["frequency"].design
    low, high = itu.FREQUENCIES_HZ
    if not low <= frequency <= high:
        raise InputError(
            f"{AVAILABILITY} holds for a frequency from {low / 1e9:g} to {high / 1e9:g} GHz, got "
            f"{frequency / 1e9:g} GHz; give {ZENITH} instead"
        )
    if (site := site_of(sheet.budget)) is None:
        raise InputError(f"{AVAILABILITY} needs site.latitude and site.longitude; add them")
    availability, tilt = sheet.use(AVAILABILITY), sheet.given_or(_CIRCULAR)
    return itu.Conditions(
        *(site.latitude, site.longitude, site.height),
        *(frequency, availability.design, tilt.design, _aperture(sheet, frequency)),
    )


def _aperture(sheet: Sheet, frequency: float) -> float:
    """The ground antenna's effective diameter, over which scintillation averages out."""
    end = sheet.budget.ground
    if diameter := sheet.inputs.get(f"{end}.diameter"):
        return diameter.design * math.sqrt(sheet.inputs[f"{end}.efficiency"].design)
    station = station_of(sheet.budget)
    if station is not None and station.diameter:
        return station.diameter * math.sqrt(_USUAL_EFFICIENCY)
    if gain := sheet.inputs.get(f"{end}.antenna_gain"):
        return math.pow(10, gain.design / 20) * radio.SPEED_OF_LIGHT / frequency / math.pi
    return 0.0
