"""Satellites of the Earth: from two-line elements, or on a circular orbit."""

import math
from collections.abc import Sequence
from typing import Any

import erfa
import numpy as np
from sgp4.api import SGP4_ERRORS, Satrec

from codegain.formulas.radio import EARTH_RADIUS
from codegain.link.orbits.track import (
    EARTH_SPIN,
    JULIAN_1970,
    Look,
    Observer,
    Track,
    julian,
    scan_step,
)
from codegain.numerics.interpolation import Array
from codegain.readers.elements import Elements
from codegain.support.errors import InputError, NoAnswerError, quoted, unknown_name
from codegain.support.times import DAY, show_time

FRESH_DAYS = 14
"""Further from their epoch than this, elements get a warning."""
LOWEST_ALTITUDE = 90e3
"""In metres. No satellite completes an orbit below it."""

_GM, _J2, _POLAR_RADIUS = 3.986004418e14, 1.08263e-3, 6_356_752
"""The Earth's, in WGS 84."""
_LIFE_SAMPLES = 4_000
_DECAYED = (1, 6)
"""SGP4's errors for an orbit that drag has used up."""


def one_satellite(sets: Sequence[Elements], wanted: str | None, file: str) -> list[Elements]:
    """The sets of the satellite with this name or catalogue number, or of the only one."""
    if wanted is not None:
        plain = wanted.lower().lstrip("0")
        found = [x for x in sets if plain in (x.name.lower().lstrip("0"), x.number.lower())]
        if not found:
            names = [each.name.lower() or each.number for each in sets]
            hint = f"give a name or a catalogue number that {file} holds, such as {sets[0].number}"
            raise unknown_name("path.satellite", wanted, names, hint)
        sets = found
    numbers = list(dict.fromkeys(each.number for each in sets))
    if len(numbers) > 1:
        named = "" if wanted is None else f" called {quoted(wanted)}"
        raise InputError(
            f"{file} holds {len(numbers):,} satellites{named}; choose one by its name or its "
            f'catalogue number, as in path.satellite = "{numbers[0]}"'
        )
    return list(sets)


def epoch_of(elements: Elements) -> float:
    model = _model(elements)
    return float((model.jdsatepoch - JULIAN_1970 + model.jdsatepochF) * DAY)


def _model(elements: Elements) -> Any:
    return Satrec.twoline2rv(elements.first, elements.second)


class Satellite(Track):
    """By SGP4 (Vallado and others, "Revisiting Spacetrack Report #3", 2006)."""

    def __init__(self, elements: Elements, site: Observer, start: float, stop: float) -> None:
        self.model, self.site, self.epoch = _model(elements), site, epoch_of(elements)
        self.name = f"satellite {elements.number}"
        super().__init__(start, stop, f"SGP4, {self.name}, elements of {show_time(self.epoch)}")
        if self.model.error or not self.model.no_kozai > 0:
            why = SGP4_ERRORS.get(self.model.error, "the mean motion is zero")
            raise InputError(f"the elements of {self.name} describe no orbit: {why}")
        e = self.model.ecco
        self.step = scan_step(self.model.no_kozai / 60 * math.sqrt(1 + e) / (1 - e) ** 1.5)
        for end in (start, stop):  # Long after a decay, SGP4 gives positions again.
            self._state(np.linspace(self.epoch, end, _LIFE_SAMPLES))
        age = max(abs(end - self.epoch) for end in (start, stop)) / DAY
        if age > FRESH_DAYS:
            self.warnings.append(
                f"the elements are used up to {age:.0f} days from their epoch, "
                f"{show_time(self.epoch)}; past {FRESH_DAYS} days the times of a low orbit's "
                "passes may be minutes off, so get newer elements before you point an antenna"
            )

    def _state(self, times: Array) -> tuple[Array, Array]:
        errors, position, velocity = self.model.sgp4_array(*julian(times))
        high = (position**2).sum(axis=1) > ((_POLAR_RADIUS + LOWEST_ALTITUDE) / 1e3) ** 2
        failed = np.flatnonzero((errors != 0) | ~high)
        if failed.size:
            first = failed[np.argmin(abs(times[failed] - self.epoch))]
            when, code = show_time(times[first]), int(errors[first])
            if times[first] >= self.epoch and code in (0, *_DECAYED):
                raise NoAnswerError(
                    f"{self.name} has decayed by {when}, according to its elements of "
                    f"{show_time(self.epoch)}; ask for earlier dates, or get newer elements"
                )
            raise NoAnswerError(
                f"the elements of {show_time(self.epoch)} give no orbit for {self.name} at {when}; "
                "get elements nearer to the dates"
            )
        return 1e3 * position.T, 1e3 * velocity.T

    def look(self, times: Array) -> Look:
        return self.site.look(*self._state(times), erfa.gmst82(*julian(times)))


class CircularOrbit(Track):
    """With the steady drift that the Earth's oblateness gives it, and no drag.

    At ``epoch`` the craft crosses the equator northwards, at the east longitude ``node``. The rates
    are those of Vallado, "Fundamentals of Astrodynamics and Applications", section 9.6.
    """

    def __init__(
        self,
        altitude: float,
        inclination: float,
        node: float,
        epoch: float,
        site: Observer,
        span: tuple[float, float],
    ) -> None:
        source = (
            f"a circular orbit at {altitude / 1e3:g} km, inclined {math.degrees(inclination):g} "
            f"deg, that crosses the equator northwards at {math.degrees(node):g} deg east at "
            f"{show_time(epoch)}"
        )
        super().__init__(*span, source)
        self.site, self.inclination, self.node, self.epoch = site, inclination, node, epoch
        self.radius = EARTH_RADIUS + altitude
        motion, cos = math.sqrt(_GM / self.radius**3), math.cos(inclination)
        oblate = 1.5 * _J2 * (EARTH_RADIUS / self.radius) ** 2
        self.node_rate = -oblate * motion * cos
        self.rate = motion * (1 + oblate * (4 * cos**2 - 1))
        self.step = scan_step(self.rate)

    def look(self, times: Array) -> Look:
        elapsed = times - self.epoch
        cos, sin = np.cos(self.rate * elapsed), np.sin(self.rate * elapsed)
        tilt = np.array([[1], [math.cos(self.inclination)], [math.sin(self.inclination)]])
        position = self.radius * tilt * np.array([cos, sin, sin])
        velocity = self.radius * self.rate * tilt * np.array([-sin, cos, cos])
        velocity[:2] += self.node_rate * np.array([-position[1], position[0]])
        angle = (EARTH_SPIN - self.node_rate) * elapsed - self.node  # The x axis is the node's.
        return self.site.look(position, velocity, angle)
