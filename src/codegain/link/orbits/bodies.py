"""The centre of the Moon or of a planet, by ERFA's series, which need no data files.

The planets are those of Simon and others (1994), and the Moon is that of Meeus (1998).
"""

import math
import warnings

import erfa
import numpy as np
from scipy.interpolate import CubicSpline

from codegain.link.orbits.track import Look, Observer, Track, julian, scan_step
from codegain.link.topics.geometry import TARGET_BODIES
from codegain.numerics.interpolation import Array
from codegain.support.times import DAY, show_time

NEAR_THE_SUN_DEG = 3
"""Nearer than this, the Sun's plasma and noise spoil a link."""

_KNOT_SECONDS = 4 * 3600
"""The series are slow, so they are joined by a spline. Its error is under 1e-7 of the range."""
_TT_LESS_TAI = 32.184


class BodyTrack(Track):
    def __init__(self, name: str, site: Observer, start: float, stop: float) -> None:
        title = "the Moon" if name == "moon" else name.title()
        super().__init__(start, stop, f"the centre of {title}, by ERFA's series")
        self.site, self.step = site, scan_step(0)
        first, last = math.floor(start / _KNOT_SECONDS), math.ceil(stop / _KNOT_SECONDS)
        knots = _KNOT_SECONDS * np.arange(first - 2.0, last + 3)
        with warnings.catch_warnings(action="ignore"):  # Of years with no known leap seconds.
            year, month, day, _ = erfa.jd2cal(*julian(np.array(start)))
            dates = julian(knots + erfa.dat(year, month, day, 0.0) + _TT_LESS_TAI)
            earth = erfa.epv00(*dates)[0]["p"]
            if name == "moon":
                place = erfa.moon98(*dates)["p"]
            else:
                place = erfa.plan94(*dates, TARGET_BODIES.index(name) + 1)["p"] - earth
        of_date = erfa.DAU * erfa.rxp(erfa.c2i00b(*dates), place)
        self.spline = CubicSpline(knots, of_date.T, axis=1)
        inside = (knots > start - _KNOT_SECONDS) & (knots < stop + _KNOT_SECONDS)
        from_sun = np.degrees(erfa.sepp(place, -earth))[inside]
        if (near := from_sun < NEAR_THE_SUN_DEG).any():
            self.warnings.append(
                f"{title} is within {NEAR_THE_SUN_DEG} deg of the Sun for "
                f"{near.sum() * _KNOT_SECONDS / DAY:.1f} days, and {from_sun.min():.1f} deg from "
                f"it on {show_time(knots[inside][from_sun.argmin()])[:10]}; the Sun's noise and "
                "plasma are not counted, and may break the link"
            )

    def look(self, times: Array) -> Look:
        angle = erfa.era00(*julian(times))
        return self.site.look(self.spline(times), self.spline(times, 1), angle)
