"""The bits that passes bring home, and the fixed rate that brings most."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from codegain.link.keys import KEYS
from codegain.link.orbits.search import Passes, look_at, spaced
from codegain.link.orbits.track import Track
from codegain.link.passes.modes import ERROR_DB, RATE, Mode, places_of
from codegain.link.solve import rounded
from codegain.numerics.interpolation import Array
from codegain.support.times import DAY

RATE_DIGITS = 4

_STEPS = (32, 1024)
"""The fewest and the most in one stretch."""
_STEPS_PER_SCAN = 100
"""About 2 s in a low orbit, in which a margin is straight to 0.002 dB."""
_FINER, _MOST_FINE_SAMPLES = 16, 1_000_000
"""A low craft crosses the null of an antenna in a second, so a pattern gets more steps."""
_PROBE_DB = 0.5
_LONGEST_LEAP_DB = 60
_MOST_LEAPS = 12
_NEAR_ENOUGH = 2e-3


class Samples:
    """Close times through each stretch. A stretch is a pass, or its part of one day."""

    def __init__(self, track: Track, passes: Passes, mask: float, *, fine: bool) -> None:
        first = np.floor(passes.rise / DAY)
        midnights = (np.ceil(passes.set / DAY) - first - 1).astype(np.intp)
        self.pass_of = np.repeat(np.arange(len(first)), midnights + 1)
        later = np.arange(len(self.pass_of)) - np.searchsorted(self.pass_of, self.pass_of)
        self.day_of = (first[self.pass_of] + later).astype(np.intp)
        starts = np.maximum(passes.rise[self.pass_of], self.day_of * DAY)
        stops = np.minimum(passes.set[self.pass_of], (self.day_of + 1) * DAY)
        self.seconds = stops - starts
        steps = np.clip(self.seconds * _STEPS_PER_SCAN / track.step, *_STEPS)
        if fine:
            steps *= np.clip(_MOST_FINE_SAMPLES / steps.sum(), 1, _FINER)
        self.times, self.owner = spaced(starts, stops, steps.astype(np.intp))
        self.firsts = np.searchsorted(self.owner, np.arange(len(starts)))
        self.widths = np.diff(self.times) * (np.diff(self.owner) == 0)
        look = look_at(track, self.times)
        self.places = places_of(look.range, np.maximum(look.elevation, mask))
        self.fastest = np.maximum.reduceat(abs(look.range_rate), self.firsts)
        self.nearest = np.minimum.reduceat(look.range, self.firsts)

    def seconds_closed(self, spare: Array) -> Array:
        """In each stretch, with ``spare`` taken as straight between two samples."""
        closed = spare >= 0
        seconds = self.widths * (closed[:-1] & closed[1:])
        edges = np.flatnonzero(np.diff(closed))
        left, right = spare[edges], spare[edges + 1]
        seconds[edges] = self.widths[edges] * np.maximum(left, right) / abs(left - right)
        return np.add.reduceat(seconds, self.firsts)


@dataclass(frozen=True)
class Volume:
    """What some modes bring home, with an entry for each stretch."""

    modes: Sequence[Mode]
    seconds: Array
    """A row for each mode: how long it is in use."""

    @property
    def bits(self) -> Array:
        bits: Array = np.array([mode.bit_rate for mode in self.modes]) @ self.seconds
        return bits

    @property
    def total(self) -> float:
        return float(self.bits.sum())

    @property
    def top_rate(self) -> Array:
        rates = np.array([[mode.bit_rate] for mode in self.modes])
        top: Array = (rates * (self.seconds > 0)).max(axis=0)
        return top


def volume_of(modes: Sequence[Mode], samples: Samples) -> Volume:
    """At each instant the radio uses the first of ``modes`` that meets every requirement."""
    best = np.full(len(samples.times), -np.inf)
    seconds = np.zeros((len(modes), len(samples.seconds)))
    before = np.zeros(len(samples.seconds))
    for place, mode in enumerate(modes):
        near_open = np.convolve(best < 0, [True] * 3, "same").nonzero()[0]
        if not near_open.size:
            break
        spare = mode.spare(samples.places.take(near_open, axis=1), sign_only=True).min(axis=0)
        best[near_open] = np.maximum(best[near_open], spare)
        closed = samples.seconds_closed(best)
        seconds[place], before = closed - before, closed
    return Volume(modes, seconds)


def best_fixed_rate(mode: Mode, samples: Samples) -> Volume:
    """The one bit rate that brings most home.

    Each requirement is taken as a straight line in the rate's decibels, which gives the rates at
    which each sample closes, and so the best of all rates. Radio loss bends those lines, so the
    step is repeated from the new rate until it foretells the bits that are then found.
    """
    tried = []
    for _ in range(_MOST_LEAPS):
        rate, foretold = _leap(mode, samples)
        for guard_db in (0, 2 * ERROR_DB):  # A margin that never changes may round either way.
            safe = rounded(rate * 10 ** (-guard_db / 10), KEYS[RATE].unit, RATE_DIGITS, -1)
            tried.append(volume_of([mode.at_rate(safe)], samples))
            if foretold and abs(tried[-1].total / foretold - 1) < _NEAR_ENOUGH:
                return max(tried, key=lambda each: each.total)
        if abs(safe / mode.bit_rate - 1) < _NEAR_ENOUGH:
            break
        mode = mode.at_rate(safe)
    return max(tried, key=lambda each: each.total)


def _leap(mode: Mode, samples: Samples) -> tuple[float, float]:
    """The best rate, and its bits, if the requirements were straight lines through this mode's."""
    spare = mode.spare(samples.places)
    slower = mode.at_rate(mode.bit_rate * 10 ** (-_PROBE_DB / 10)).spare(samples.places)
    slope = (spare - slower) / _PROBE_DB
    level = abs(slope) < 4 * ERROR_DB / _PROBE_DB
    limit = -spare / np.where(level, 1, slope)
    highest = np.where(~level & (slope < 0), limit, np.inf).min(axis=0)
    lowest = np.where(~level & (slope > 0), limit, -np.inf).max(axis=0)
    highest = np.clip(highest, -_LONGEST_LEAP_DB, _LONGEST_LEAP_DB)
    usable = ~(level & (spare < 0)).any(axis=0) & (lowest <= highest)
    if not usable.any():
        return mode.bit_rate, 0
    weights = np.convolve(samples.widths, [0.5, 0.5])[usable]
    highest, lowest = highest[usable], lowest[usable]
    trials = np.sort(highest)
    seconds = _total_below(lowest, weights, trials) - _total_below(highest, weights, trials)
    bits = mode.bit_rate * 10 ** (trials / 10) * seconds
    low, high = KEYS[RATE].legal
    rate = mode.bit_rate * math.pow(10, trials[bits.argmax()] / 10)
    return min(max(rate, 2 * low), high), float(bits.max())


def _total_below(values: Array, weights: Array, limits: Array) -> Array:
    order = np.argsort(values)
    totals: Array = np.append(0, np.cumsum(weights[order]))
    return totals[np.searchsorted(values[order], limits)]
