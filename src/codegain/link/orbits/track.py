"""What every kind of orbit offers, and the view from a site on the turning Earth."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import erfa
import numpy as np

from codegain.numerics.interpolation import Array
from codegain.support.times import DAY

EARTH_SPIN = 7.292115146706979e-5
"""In radians per second."""
JULIAN_1970 = 2440587.5
SAMPLES_PER_TURN = 24
"""The elevation has one peak in each turn of the orbit or of the Earth, so this finds them all."""
_WGS84 = 1


class Look(NamedTuple):
    """The craft at some times, with no refraction and no light time."""

    range: Array
    """In metres."""
    range_rate: Array
    """In metres per second, and positive as the craft recedes."""
    sine: Array
    """Of the elevation. Unlike the angle, it is smooth at the zenith."""
    sine_rate: Array

    @classmethod
    def of(cls, distance: Array, distance_rate: Array, height: Array, height_rate: Array) -> "Look":
        """``height`` is that above the site's horizontal plane."""
        sine = height / distance
        return cls(distance, distance_rate, sine, (height_rate - sine * distance_rate) / distance)

    @property
    def elevation(self) -> Array:
        return np.arcsin(np.clip(self.sine, -1, 1))


class Track(ABC):
    """A craft's path across one site's sky, from ``start`` to ``stop``."""

    step: float
    """Seconds in which the elevation cannot both peak and dip."""

    def __init__(self, start: float, stop: float, source: str) -> None:
        self.start, self.stop, self.source = start, stop, source
        self.windows = np.array([[start, stop]])
        """The stretches of time in which the craft's place is known."""
        self.warnings: list[str] = []

    @abstractmethod
    def look(self, times: Array) -> Look: ...


class Observer:
    """A site by its geodetic latitude and east longitude in radians, and its height in metres."""

    def __init__(self, latitude: float, longitude: float, height: float) -> None:
        self.place = erfa.gd2gc(_WGS84, longitude, latitude, height)
        self.up = erfa.s2c(longitude, latitude)

    def look(self, position: Array, velocity: Array, angle: Array) -> Look:
        """From rows of x, y and z about the Earth's axis, when the Earth has turned by ``angle``.

        Polar motion is left out, and UT1 is taken as UTC, which moves a site by under 0.5 km.
        """
        cos, sin = np.cos(angle), np.sin(angle)
        (x, y, z), (u, v, w) = position, velocity
        x, y = cos * x + sin * y, cos * y - sin * x
        u, v = cos * u + sin * v + EARTH_SPIN * y, cos * v - sin * u - EARTH_SPIN * x
        line, motion = np.array([x, y, z]) - self.place[:, None], np.array([u, v, w])
        distance = np.sqrt((line * line).sum(axis=0))
        receding = (line * motion).sum(axis=0) / distance
        return Look.of(distance, receding, self.up @ line, self.up @ motion)


def julian(times: Array) -> tuple[Array, Array]:
    """Julian dates in two parts, which keeps their precision."""
    days, seconds = np.divmod(times, DAY)
    return JULIAN_1970 + days, seconds / DAY


def scan_step(angular_rate: float) -> float:
    """For a craft that goes round the Earth's centre at up to so many radians per second."""
    return 2 * math.pi / (angular_rate + EARTH_SPIN) / SAMPLES_PER_TURN
