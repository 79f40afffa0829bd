"""The ITU-R's statistics of rain, gas, cloud and scintillation, through the package itur."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any, NamedTuple

from codegain.numerics.polyline import Polyline
from codegain.support.errors import InputError, NoAnswerError

FREQUENCIES_HZ = (1e9, 55e9)
_LOWEST_DEG = 5
_STEPS = 3000
_JUMP_DEG = 25
"""In the tropics, P.618's rain has one formula up to this elevation and another above it."""
_RECOMMENDATIONS = (618, 676, 840, 837, 838, 839, 836, 835, 453, 1510, 1511)


class Conditions(NamedTuple):
    """All that sets the losses but the elevation. Units are SI, and angles are in radians."""

    latitude: float
    longitude: float
    height: float | None
    """None for that of the ITU's map."""
    frequency: float
    availability: float
    tilt: float
    aperture: float
    """The ground antenna's diameter times the root of its efficiency."""


class Losses(NamedTuple):
    """Each in dB, exceeded for the rest of an average year."""

    gas: float
    cloud: float
    rain: float
    scintillation: float

    @property
    def total(self) -> float:
        """ITU-R P.618-13, section 2.5."""
        return self.gas + math.hypot(self.rain + self.cloud, self.scintillation)

    @property
    def absorbed(self) -> float:
        """The part that adds noise (section 3)."""
        return self.gas + self.cloud + self.rain


def losses(conditions: Conditions, elevation: float) -> Losses:
    """The losses at an elevation from 5 to 90 degrees."""
    degrees, sine = round(math.degrees(elevation), 12), math.sin(elevation)
    gas, cloud, rain, scintillation = _at_every_elevation(conditions)
    return Losses(gas / sine, cloud / sine, rain(degrees) / sine, scintillation(degrees) / sine)


@cache
def revisions() -> str:
    """The Recommendations in use, and the program that holds them."""
    with _itur() as itur:
        names = [f"P.{n}-{getattr(itur.models, f'itu{n}').get_version()}" for n in _RECOMMENDATIONS]
        return f"ITU-R {', '.join(names)}, through itur {itur.__version__}"


@contextmanager
def _itur() -> Iterator[Any]:
    """itur, less its warnings of ranges that are checked here and its change to NumPy's state."""
    import numpy as np

    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            import itur
        except ImportError:
            raise InputError(
                'path.availability needs the package itur: run pip install ".[itu]" in '
                "codegain's folder, or give path.zenith_attenuation and path.rain instead"
            ) from None
        yield itur


@lru_cache(maxsize=32)
def _at_every_elevation(given: Conditions) -> tuple[float, float, Polyline, Polyline]:
    """Each loss times sin(elevation), which leaves gas and cloud constant and the rest smooth."""
    import numpy as np

    # The points crowd towards the zenith, where the rain's loss follows the root of the angle.
    grid = 90 - (90 - _LOWEST_DEG) * np.linspace(0, 1, _STEPS + 1) ** 3
    degrees = np.unique([*grid, _JUMP_DEG, _JUMP_DEG + 1e-9])
    place = math.degrees(given.latitude), math.degrees(given.longitude), given.frequency / 1e9
    percent = round(100 * (1 - given.availability), 12)
    height = None if given.height is None else given.height / 1000
    off_the_map = NoAnswerError(
        f"the ITU's maps have no value at latitude {place[0]:g} deg, longitude {place[1]:g} deg; "
        "give path.zenith_attenuation and path.rain in place of path.availability"
    )
    try:
        with _itur() as itur:
            gas, cloud, *_ = itur.atmospheric_attenuation_slant_path(
                *(*place, 90, percent, 0),
                hs=height,
                include_rain=False,
                include_scintillation=False,
                return_contributions=True,
            )
            rain = itur.rain_attenuation(
                *place, degrees, height, percent, tau=math.degrees(given.tilt)
            )
            fades = itur.scintillation_attenuation(*place, degrees, percent, given.aperture, eta=1)
    except IndexError:  # At a pole, itur reads past the edge of a map.
        raise off_the_map from None
    if not all(np.isfinite(each.value).all() for each in (gas, cloud, rain, fades)):
        raise off_the_map
    sines = np.sin(np.radians(degrees))
    rain, fades = (Polyline.of(degrees.tolist(), (x.value * sines).tolist()) for x in (rain, fades))
    return float(gas.value), float(cloud.value), rain, fades
