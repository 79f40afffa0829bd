"""A user's own stations, from a TOML file."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from codegain.link.inputs import Input, parse_input, plain_fields
from codegain.link.keys import KEYS, plain_name
from codegain.link.stations import ZENITH, Band, Site, Station, StationFigure
from codegain.numerics.polyline import Polyline
from codegain.support.errors import InputError, located, quoted
from codegain.support.files import check_format, read_toml

FORMAT = 1
MAX_BYTES = 200_000

_ENDS = {"receive": "receiver", "transmit": "transmitter"}
_PLACE = ("latitude", "longitude", "height")
_FIGURES = {
    "receiver": ("antenna_gain", "microwave_temperature", "system_temperature", "g_over_t"),
    "transmitter": ("antenna_gain",),
}
_RIVALS = (
    ("g_over_t", "antenna_gain"),
    ("g_over_t", "system_temperature"),
    ("g_over_t", "microwave_temperature"),
    ("system_temperature", "microwave_temperature"),
)


def read_stations(path: str) -> dict[str, Station]:
    """Each top-level table is a station, with a table for each band under receive or transmit."""
    tables = read_toml(path, MAX_BYTES)
    version = next((tables.pop(key) for key in list(tables) if plain_name(key) == "format"), None)
    check_format(version, FORMAT, path)
    with located(path):
        if not tables:
            raise InputError("it holds no station; start one with its name, as in [Svalbard]")
        if len({plain_name(name) for name in tables}) < len(tables):
            raise InputError("it names one station twice, in two spellings; keep one")
        return {name: _station(name, table, path) for name, table in tables.items()}


def _table(name: str, given: object) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"{name} must be a table under a heading [{name}], got {quoted(given)}")
    return given


def _input(name: str, like: str, given: object) -> Input:
    return parse_input(name, KEYS[like], given)


def _station(name: str, table: object, path: str) -> Station:
    fields = plain_fields(name, _table(name, table), (*_PLACE, "diameter", "source", *_ENDS))
    source = f"{name}, from {path}"
    if "source" in fields:
        source += f", {fields['source']}"
    place = {
        key: _input(f"{name}.{key}", f"site.{key}", fields[key]).design
        for key in _PLACE
        if key in fields
    }
    site = diameter = None
    if place:
        if not {"latitude", "longitude"} <= place.keys():
            raise InputError(f"{name} needs both its latitude and its longitude; add them")
        site = Site(place["latitude"], place["longitude"], place.get("height"), source)
    if "diameter" in fields:
        diameter = _input(f"{name}.diameter", "receiver.diameter", fields["diameter"]).design
    return Station(name, site, diameter, list(_bands(name, fields, source)))


def _bands(station: str, fields: Mapping[str, Any], source: str) -> Iterator[Band]:
    for way, end in _ENDS.items():
        for band, table in _table(f"{station}.{way}", fields.get(way, {})).items():
            if not isinstance(table, Mapping):
                raise InputError(
                    f"{station}.{way}.{band} must stand under the name of a band, such as "
                    f"[{station}.{way}.X]"
                )
            yield _band(f"{station}.{way}.{band}", band, end, table, source)


def _band(name: str, band: str, end: str, table: Mapping[str, Any], source: str) -> Band:
    keys = {each: f"{end}.{each}" for each in _FIGURES[end]} | {"zenith_attenuation": ZENITH}
    fields = plain_fields(name, table, ("frequencies", "frequency", "elevations", *keys))
    for first, second in _RIVALS:
        if first in fields and second in fields:
            raise InputError(f"{name} gives both {first} and {second}; keep one")
    hertz = _rising(f"{name}.frequencies", "frequency", fields.get("frequencies"))
    if len(hertz) != 2:
        raise InputError(f"{name}.frequencies must be the band's two edges, got {len(hertz)}")
    reference = None
    if "frequency" in fields:
        reference = _input(f"{name}.frequency", "frequency", fields["frequency"]).design
        if not hertz[0] <= reference <= hertz[1]:
            raise InputError(f"{name}.frequency must lie within its frequencies")
    degrees = [0.0, 90.0]
    if "elevations" in fields:
        radians = _rising(f"{name}.elevations", "path.elevation", fields["elevations"])
        degrees = [round(math.degrees(each), 9) for each in radians]
    figures = {
        each: _figure(f"{name}.{each}", key, fields[each], degrees, source)
        for each, key in keys.items()
        if each in fields
    }
    lists = [each for each in keys if isinstance(fields.get(each), list)]
    if "zenith_attenuation" in lists or (lists and "elevations" not in fields):
        raise InputError(f"{name}.{lists[-1]} must be one value, or a list that follows elevations")
    return Band(band, end, (hertz[0], hertz[1]), figures, reference)


def _rising(name: str, like: str, given: object) -> list[float]:
    if not isinstance(given, list) or len(given) < 2:
        raise InputError(f'{name} must be a list such as ["...", "..."], with two values or more')
    values = [_input(name, like, each).design for each in given]
    if any(low >= high for low, high in pairwise(values)):
        raise InputError(f"{name} must rise from each value to the next")
    return values


def _figure(
    name: str, like: str, given: object, degrees: list[float], source: str
) -> StationFigure:
    """One value, which may have tolerances, or one for each elevation."""
    span = degrees[0], degrees[-1]
    if not isinstance(given, list):
        one = _input(name, like, given)
        source += f", {one.source}" if one.source else ""
        if one.distribution_given or one.assumed:
            raise InputError(f"{name} takes no distribution or assumed; give {like} in the budget")
        return StationFigure(lambda _: one.design, source, span, limits=one.limits)
    if len(given) != len(degrees) or any(isinstance(each, Mapping) for each in given):
        raise InputError(f"{name} must hold one plain value for each of the band's elevations")
    values = [_input(name, like, each).design for each in given]
    return StationFigure(Polyline.of(degrees, values), f"{source}, interpolated in elevation", span)
