"""A ground station: where it stands, and its gain, noise and weather in each of its bands."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from codegain.link.inputs import Input, Limit, built_in
from codegain.link.keys import plain_name
from codegain.link.topics.base import Range
from codegain.support.errors import InputError, unknown_name
from codegain.support.result import Kind

ZENITH = "path.zenith_attenuation"


class Site(NamedTuple):
    """Radians north and east, and metres above the ellipsoid if that is known."""

    latitude: float
    longitude: float
    height: float | None
    source: str


class StationFigure(NamedTuple):
    """One of a station's figures, against the elevation in degrees."""

    at: Callable[[float], float]
    source: str
    elevations: Range = (0, 90)
    """Outside these it is refused."""
    good_from: float = 0
    """Below this elevation it gets a warning."""
    limits: tuple[Limit, ...] = ()


@dataclass(frozen=True)
class Band:
    """One way to set a station up. ``figures`` are named as the keys that they stand in for."""

    name: str
    end: str
    hertz: Range
    figures: Mapping[str, StationFigure]
    reference: float | None = None
    """The frequency of its gain, which then grows with the square of the frequency."""

    def gain_change(self, frequency: float) -> float:
        return 0 if self.reference is None else 20 * math.log10(frequency / self.reference)


class WeatherRow(NamedTuple):
    """The zenith attenuation that is not exceeded for a share of the year."""

    share: float
    zenith_db: float


@dataclass(frozen=True)
class Climate:
    """The published weather of one site in one band."""

    hertz: Range
    rows: Sequence[WeatherRow]
    source: str

    def zenith_attenuation(self, weather: float) -> Input:
        """The attenuation that is not exceeded for the share ``weather`` of the year."""
        rows = self.rows_around(weather)
        if len(rows) == 1:
            value = rows[0].zenith_db
            return built_in(ZENITH, value, self.source, kind=Kind.TABULATED)
        low, high = rows
        # Attenuation grows far more evenly with the logarithm of the time left than with the time.
        part = math.log((1 - weather) / (1 - low.share)) / math.log(
            (1 - high.share) / (1 - low.share)
        )
        value = low.zenith_db + part * (high.zenith_db - low.zenith_db)
        off = max(value - low.zenith_db, high.zenith_db - value)
        source = (
            f"{self.source}, interpolated between {low.zenith_db:g} dB at {low.share:.0%} and "
            f"{high.zenith_db:g} dB at {high.share:.0%}, so it may be off by up to {off:.2g} dB"
        )
        return built_in(ZENITH, value, source, kind=Kind.APPROXIMATION)

    def rows_around(self, weather: float) -> Sequence[WeatherRow]:
        """The published row for this weather, or the two that it lies between."""
        for place, row in enumerate(self.rows):
            if abs(weather - row.share) < 1e-12:
                return [row]
            if place and self.rows[place - 1].share < weather < row.share:
                return self.rows[place - 1 : place + 1]
        low, high = (f"{100 * self.rows[end].share:g} %" for end in (0, -1))
        span = low if low == high else f"from {low} to {high}"
        raise InputError(
            f"path.weather must be {span}, which the station's figures cover in this band, got "
            f"{100 * weather:g} %; or give {ZENITH} too, or path.availability in its place"
        )


@dataclass(frozen=True)
class Station:
    name: str
    site: Site | None
    diameter: float | None
    bands: Sequence[Band]
    climates: Sequence[Climate] = ()

    def bands_at(self, end: str, frequency: float) -> list[Band]:
        """The set-ups of its ``receiver`` or its ``transmitter``, the default first."""
        return [band for band in self.bands if band.end == end and _holds(band.hertz, frequency)]

    def band(self, end: str, frequency: float, configuration: str | None) -> Band | None:
        bands = self.bands_at(end, frequency)
        if configuration is None:
            return next(iter(bands), None)
        for band in bands:
            if plain_name(band.name) == plain_name(configuration):
                return band
        names = ", ".join(band.name for band in bands) or "no set-up"
        hint = f"at {frequency / 1e9:g} GHz, {self.name} has {names}"
        raise unknown_name(f"{end}.configuration", configuration, [], hint)

    def climate(self, frequency: float) -> Climate | None:
        return next((each for each in self.climates if _holds(each.hertz, frequency)), None)

    def lacks(self, key: str, frequency: float) -> InputError:
        """The refusal of a figure that it does not have."""
        end, _, name = key.partition(".")
        known = [band.hertz for band in self.bands if band.end == end and name in band.figures]
        known = known if end != "path" else [climate.hertz for climate in self.climates]
        spans = [f"{low / 1e9:g} to {high / 1e9:g} GHz" for low, high in sorted(set(known))]
        aside = "" if any(_holds(each, frequency) for each in known) else " and ".join(spans)
        return InputError(
            f"{self.name} has no figure for {key} at {frequency / 1e9:g} GHz"
            + (f", only from {aside}" if aside else " in this set-up")
            + f"; give {key} yourself"
        )


def _holds(hertz: Range, frequency: float) -> bool:
    return hertz[0] * (1 - 1e-12) <= frequency <= hertz[1] * (1 + 1e-12)
