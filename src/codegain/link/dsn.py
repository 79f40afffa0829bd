"""The Deep Space Network's stations, by the models of its handbook 810-005."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from codegain import reference_data
from codegain.link.inputs import Limit
from codegain.link.stations import Band, Climate, Site, Station, StationFigure, WeatherRow
from codegain.link.topics.base import Range
from codegain.support.files import read_toml

HANDBOOK = "DSN handbook 810-005"
ELEVATIONS_DEG = (6, 90)
LOWEST_TRANSMIT_DEG = 10
_BY_A_CURVE = "at this elevation, on a curve that few published values check"


@cache
def dsn_stations() -> dict[str, Station]:
    data = read_toml(Path(reference_data.__file__).parent / "dsn_stations.toml")
    return {name: _station(name, data) for name in data["stations"]}


def _station(name: str, data: dict[str, Any]) -> Station:
    place, diameter, *position = data["stations"][name]
    north, east, height = map(float, position)
    source = f"{name}, {HANDBOOK} module 301 Rev O, second-hand"
    site = Site(math.radians(north), math.radians(east), height, source)
    bands = [*_receivers(name, data, data["limits"][str(diameter)]), *_transmitters(name, data)]
    climates = [_climate(place, table) for table in data["weather"] if place in table]
    return Station(name, site, diameter, bands, climates)


def _gain(g0: float, g1: float, gamma: float, elevation: float) -> float:
    return g0 - g1 * (elevation - gamma) ** 2


def _noise(t1: float, t2: float, a: float, elevation: float) -> float:
    return t1 + t2 * math.exp(-a * elevation)


_CURVES: dict[str, tuple[str, Callable[..., float]]] = {
    "gain": ("antenna_gain", _gain),
    "noise": ("microwave_temperature", _noise),
}


def _receivers(name: str, data: dict[str, Any], limits: dict[str, Any]) -> Iterator[Band]:
    tables = [table for table in data["receive"] if name in table["stations"]]
    for table in tables:
        band = table["band"]
        configuration = table.get("configuration", band)
        label = f"{name}, {band} band"
        if "configuration" in table:
            choice = sum(other["band"] == band for other in tables) > 1
            label += f", {configuration}" + (" (see receiver.configuration)" if choice else "")
        figures = {}
        for kind, terms in table["stations"][name].items():
            key, curve = _CURVES[kind]
            how = _BY_A_CURVE if len(terms) > 1 else "not varied with elevation"
            if derived := table.get("derived", {}).get(kind):
                how = f"derived from {derived}, {how}"
            figures[key] = StationFigure(
                partial(curve, *map(float, [*terms, 0, 0][:3])),
                f"{label}, {HANDBOOK} {table['cites']}, second-hand, {how}",
                ELEVATIONS_DEG,
                table.get("good_from_deg", 0),
                tuple(Limit(offset=float(end)) for end in limits[key]) if band == "X" else (),
            )
        hertz = _hertz(data["receive_mhz"][band])
        yield Band(configuration, "receiver", hertz, figures, table["frequency_mhz"] * 1e6)


def _transmitters(name: str, data: dict[str, Any]) -> Iterator[Band]:
    for table in data["transmit"]:
        if name in table["stations"]:
            level = partial(_gain, float(table["stations"][name]), 0, 0)
            source = f"{name}, {table['source']}, not varied with elevation or frequency"
            hertz = _hertz(data["transmit_mhz"][table["band"]])
            yield Band(
                table["band"], "transmitter", hertz, {"antenna_gain": StationFigure(level, source)}
            )


def _climate(place: str, table: dict[str, Any]) -> Climate:
    columns = zip(table["percentiles"], table[place], strict=True)
    rows = [WeatherRow(percent / 100, float(db)) for percent, db in columns]
    return Climate(_hertz(table["mhz"]), rows, f"{place}, {table['source']}")


def _hertz(megahertz: Sequence[int]) -> Range:
    return megahertz[0] * 1e6, megahertz[1] * 1e6
