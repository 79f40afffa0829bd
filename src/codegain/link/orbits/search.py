"""When a craft rises, culminates and sets.

Every peak and dip of the elevation is found first. Between two of them it crosses the mask at most
once, so no pass is missed for being short or low.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from codegain.link.orbits.track import Look, Track
from codegain.numerics.interpolation import Array

Indices = NDArray[np.intp]

_BRACKET_SECONDS = 0.5
"""A chord across this finds a crossing to a millisecond."""
_CHUNK = 50_000
_AT_THE_MASK = 1e-3
"""In the elevation's sine. A table that starts this near the mask has lost nothing."""


@dataclass(frozen=True)
class Passes:
    """One entry for each pass, in seconds and radians."""

    rise: Array
    culmination: Array
    set: Array
    max_elevation: Array
    cut: NDArray[np.bool_]
    """Whether the craft was already up when the span began, or still up when it ended."""
    highest: float
    """The highest elevation of the span, even if no pass reaches the mask."""


def look_at(track: Track, times: Array) -> Look:
    """``track.look`` in pieces, which bounds the memory that it needs."""
    parts = np.array_split(times, 1 + len(times) // _CHUNK)
    return Look(*np.concatenate([track.look(part) for part in parts], axis=1))


def spaced(starts: Array, stops: Array, steps: Indices) -> tuple[Array, Indices]:
    """Even steps across each of some stretches, ends included, and the stretch of each time."""
    owner = np.repeat(np.arange(len(starts)), steps + 1)
    share = (np.arange(len(owner)) - np.searchsorted(owner, owner)) / steps[owner]
    return np.minimum(starts[owner] + share * (stops - starts)[owner], stops[owner]), owner


def find_passes(track: Track, mask: float) -> Passes:
    """The stretches in which the elevation is at least ``mask``."""
    starts, stops = track.windows.T
    steps = np.maximum(np.ceil((stops - starts) / track.step), 1).astype(np.intp)
    times, window = spaced(starts, stops, steps)
    scan = look_at(track, times)
    places, turns = _zeros(lambda t: look_at(track, t).sine_rate, times, scan.sine_rate, window)
    times, window = np.insert(times, places, turns), np.insert(window, places, window[places])
    sine = np.insert(scan.sine, places, look_at(track, turns).sine)
    least = math.sin(mask)
    above = sine - least

    places, crossings = _zeros(lambda t: look_at(track, t).sine - least, times, above, window)
    edge = np.diff(window, prepend=-1, append=-1) != 0
    up = above >= 0
    first = np.flatnonzero(up & (edge[:-1] | ~np.roll(up, 1)))
    last = np.flatnonzero(up & (edge[1:] | ~np.roll(up, -1)))
    before = np.append(times, 0)  # The crossing just before each time, if there is one.
    before[places] = crossings
    rise = np.where(edge[first], times[first], before[first])
    sets = np.where(edge[last + 1], times[last], before[last + 1])
    top = np.array([a + sine[a : b + 1].argmax() for a, b in zip(first, last, strict=True)], int)
    clear = above > _AT_THE_MASK
    cut = (edge[first] & clear[first]) | (edge[last + 1] & clear[last])
    kept = sets > rise
    elevation = np.arcsin(np.clip(sine, -1, 1))
    highest = float(elevation.max(initial=-math.pi / 2))
    return Passes(
        rise[kept], times[top][kept], sets[kept], elevation[top][kept], cut[kept], highest
    )


def _zeros(
    function: Callable[[Array], Array], times: Array, values: Array, window: Indices
) -> tuple[Indices, Array]:
    """Each change of sign within a window: the place of the time after it, and its own time."""
    places = np.flatnonzero((np.diff(values >= 0) != 0) & (np.diff(window) == 0)) + 1
    left, right = times[places - 1], times[places]
    at_left, at_right = values[places - 1], values[places]
    while (right - left).max(initial=0) > _BRACKET_SECONDS:
        middle = (left + right) / 2
        value = function(middle)
        later = (value >= 0) == (at_left >= 0)
        left, at_left = np.where(later, middle, left), np.where(later, value, at_left)
        right, at_right = np.where(later, right, middle), np.where(later, at_right, value)
    return places, left + (right - left) * at_left / (at_left - at_right)
