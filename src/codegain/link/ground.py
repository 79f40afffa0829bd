"""A budget's ground end: its station, its site, and the lowest elevation that it can work at."""

import math

from codegain.link.budget import Budget
from codegain.link.dsn import dsn_stations
from codegain.link.inputs import built_in
from codegain.link.keys import KEYS, plain_name
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread
from codegain.link.station_file import read_stations
from codegain.link.stations import ZENITH, Band, Site, Station, StationFigure
from codegain.link.terms import Term, term
from codegain.link.topics.antennas import ENDS
from codegain.readers.antenna_pattern import read_pattern
from codegain.support.errors import InputError, unknown_name
from codegain.support.result import Kind

LOWEST_ELEVATION_DEG = 5
"""Below this, a flat atmosphere is no model of the real one."""

_INSTEAD = {
    "antenna_gain": ("antenna_gain", "pattern", "diameter", "eirp"),
    "microwave_temperature": ("microwave_temperature", "system_temperature"),
    "system_temperature": ("microwave_temperature", "system_temperature"),
    "g_over_t": ("antenna_gain", "pattern"),
}
"""The keys of a budget that override each of a station's figures."""


def station_of(budget: Budget) -> Station | None:
    """The station by its name, however that is spaced or capitalised."""
    key = f"{budget.ground}.station"
    if (typed := budget.words.get(key)) is None:
        return None
    own = "site.stations" in budget.words
    known = budget.read("site.stations", read_stations) if own else dsn_stations()
    if typed in known:
        return known[typed]
    if own:
        known = known | {name: each for name, each in dsn_stations().items() if name not in known}
    for name, station in known.items():
        if plain_name(name).replace("_", "") == plain_name(typed).replace("_", ""):
            return station
    hint = f"choose from {', '.join(known)}"
    raise unknown_name(key, typed, [], hint if own else f"{hint}, or a file's in site.stations")


def band_of(budget: Budget) -> Band | None:
    """The station's set-up at the link's frequency."""
    if (station := station_of(budget)) is None:
        return None
    configuration = budget.words.get(f"{budget.ground}.configuration")
    return station.band(budget.ground, budget.inputs["frequency"].design, configuration)


def site_of(budget: Budget) -> Site | None:
    """Where the ground antenna stands: by ``[site]``, or else by its station."""
    if "site.latitude" not in budget.inputs:
        station = station_of(budget)
        return station.site if station else None
    north, east = (budget.inputs[f"site.{name}"].design for name in ("latitude", "longitude"))
    height = budget.first("site.height")
    return Site(north, east, height.design if height else None, "")


def figures_in_use(budget: Budget) -> dict[str, StationFigure]:
    """The figures of the station's antenna that the budget does not override, by their keys."""
    band, end = band_of(budget), budget.ground
    return {
        f"{end}.{name}": figure
        for name, figure in (band.figures.items() if band else ())
        if name in _INSTEAD
        and not any(
            f"{end}.{key}" in budget.inputs or f"{end}.{key}" in budget.words
            for key in _INSTEAD[name]
        )
    }


def lowest_elevation(budget: Budget) -> float:
    """The least ``path.elevation`` in radians at which this link's models give an answer."""
    degrees = [0.0, *(figure.elevations[0] for figure in figures_in_use(budget).values())]
    band = band_of(budget)
    if budget.first(ZENITH, "path.weather", "path.availability") or (
        band and "zenith_attenuation" in band.figures
    ):
        degrees.append(LOWEST_ELEVATION_DEG)
    for end in ENDS:
        if f"{end}.pattern" in budget.words:
            pattern = budget.read(f"{end}.pattern", read_pattern)
            if pattern.by_elevation:
                degrees.append(pattern.span[0])
            elif budget.words.get(f"{end}.aim") == "zenith":
                degrees.append(90 - pattern.span[1])
    return math.radians(max(degrees))


def station_figure(sheet: Sheet, key: str) -> Term | None:
    """The station's figure for ``key`` at the budget's elevation, shown on its line."""
    band, figure = band_of(sheet.budget), figures_in_use(sheet.budget).get(key)
    if band is None or figure is None:
        return None
    low, high = figure.elevations

    def at(elevation: float) -> float:
        degrees = round(math.degrees(elevation), 12)  # Fewer places would roughen a long sweep.
        if not low <= degrees <= high:
            raise InputError(
                f"path.elevation must be from {low:g} to {high:g} deg for the station's figures, "
                f"got {degrees:.6g} deg; or give {key} yourself"
            )
        return figure.at(degrees)

    elevation = sheet.inputs["path.elevation"]
    design = here = at(elevation.design)
    if key.endswith(("antenna_gain", "g_over_t")):
        design += band.gain_change(sheet.inputs["frequency"].design)
    own = built_in(key, design, figure.source, limits=figure.limits, kind=Kind.TABULATED)
    sheet.show(own)
    if not elevation.limits:
        return term(float, own)
    moved = term(lambda value, angle: value + at(angle) - here, own, elevation)
    sheet.lines[own.key.line].spread = moved.spread()
    return moved


def needed_line(sheet: Sheet, key: str) -> Spread:
    """A needed figure in decibels, as its line shows it."""
    needed_figure(sheet, key)
    return sheet.lines[KEYS[key].line].spread


def needed_figure(sheet: Sheet, key: str) -> Term:
    """The station's figure for a key that the budget leaves out; a refusal if it has none."""
    if found := station_figure(sheet, key):
        return found
    if (station := station_of(sheet.budget)) is None:
        raise InputError(f"the budget lacks {key}; add it")
    raise station.lacks(key, sheet.inputs["frequency"].design)
