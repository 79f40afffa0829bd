"""A track through the rows of a user's table.

Range and elevation turn sharply as a craft passes overhead. The square of the range, and the height
above the site's horizontal plane, are nearly parabolas, so the splines go through those.
"""

import numpy as np
from scipy.interpolate import CubicSpline, PPoly

from codegain.link.orbits.ephemeris_file import Ephemeris
from codegain.link.orbits.track import Look, Track
from codegain.numerics.interpolation import Array
from codegain.support.errors import InputError
from codegain.support.times import show_time

GAP_STEPS = 3.5
"""Rows further apart than this many usual steps have a gap between them."""
MOST_ERROR = 0.002
"""Of the range as a share, or of the elevation's sine: about 0.02 dB, or 0.1 deg."""

_SLACK_SECONDS = 1.0
"""Times are shown to the second, and one that was shown must be taken back."""
_HALVING_GAIN = 16
"""A cubic spline's error falls by this when its step is halved."""


class Tabulated(Track):
    def __init__(self, table: Ephemeris, start: float, stop: float) -> None:
        times, distance = np.array(table.times), np.array(table.ranges)
        if start < times[0] - _SLACK_SECONDS or stop > times[-1] + _SLACK_SECONDS:
            asked = " to ".join(dict.fromkeys(map(show_time, (start, stop))))
            whole = "; leave out --start and --days to take all of it" if stop > start else ""
            raise InputError(
                f"{table.name} covers {show_time(times[0])} to {show_time(times[-1])}, and not "
                f"{asked}{whole}"
            )
        super().__init__(start, stop, f"the {len(times):,} rows of {table.name}")
        values = np.array([distance**2, distance * np.sin(table.elevations)]).T
        steps = np.diff(times)
        usual = float(np.median(steps))
        runs = np.split(np.arange(len(times)), np.flatnonzero(steps > GAP_STEPS * usual) + 1)
        pieces = np.zeros((4, len(times), 2))
        pieces[3] = values  # A row that stands alone has no spline.
        for run in (each for each in runs if len(each) > 1):
            spline = CubicSpline(times[run], values[run])
            pieces[:, run[:-1]] = spline.c
            pieces[2, run[-1]] = spline(times[run[-1]], 1)
        self.curve = PPoly(pieces, np.append(times, times[-1] + usual))
        self.step = usual
        ends = np.array([times[run[[0, -1]]] for run in runs])
        ends = ends[(ends[:, 1] >= start - _SLACK_SECONDS) & (ends[:, 0] <= stop + _SLACK_SECONDS)]
        self.windows = np.clip(ends, start, stop)
        if lone := [run[0] for run in runs if len(run) == 1 and values[run[0], 1] > 0]:
            self.warnings.append(
                f"{len(lone):,} rows of {table.name}, the first at {show_time(times[lone[0]])}, "
                f"are too far from any other to be used; export one even step, such as {usual:g} s"
            )
        self._doubt_coarse_rows(table.name, [(times[run], values[run]) for run in runs])

    def _doubt_coarse_rows(self, name: str, runs: list[tuple[Array, Array]]) -> None:
        """Judge the splines by how well every second row foretells the rows between."""
        worst, when = 0.0, 0.0
        for times, values in (run for run in runs if len(run[0]) >= 7):
            between = slice(1, len(times) - 1, 2)
            miss = abs(CubicSpline(times[::2], values[::2])(times[between]) - values[between])
            square = values[between, 0]
            errors = np.maximum(miss[:, 0] / square / 2, miss[:, 1] / np.sqrt(square))
            worst, when = max((worst, when), (errors.max(), times[between][errors.argmax()]))
        if worst / _HALVING_GAIN > MOST_ERROR:
            self.warnings.append(
                f"the rows of {name} near {show_time(when)} are too far apart, or one is wrong, "
                "so the range and elevation between them are uncertain; export a finer step"
            )
        elif max(len(times) for times, _ in runs) < 7:
            self.warnings.append(
                f"{name} has too few rows in a pass to tell how well they can be joined; "
                "export a finer step"
            )

    def look(self, times: Array) -> Look:
        (square, height), (square_rate, height_rate) = self.curve(times).T, self.curve(times, 1).T
        if (square <= 0).any():
            raise InputError(
                f"{self.source} cannot be joined near {show_time(times[square.argmin()])}: they "
                "are too far apart, or one is wrong"
            )
        distance = np.sqrt(square)
        return Look.of(distance, square_rate / distance / 2, height, height_rate)
