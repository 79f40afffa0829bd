"""An antenna by its pattern, at a fixed angle or at one that follows the elevation."""

import math
from typing import NamedTuple

from codegain.formulas.radio import EARTH_RADIUS
from codegain.link.inputs import built_in
from codegain.link.keys import KEYS
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, derive
from codegain.link.terms import Term, term, total
from codegain.readers.antenna_pattern import Pattern, read_pattern
from codegain.support.errors import InputError
from codegain.support.result import Kind

_NORMALISED_DB = 0.05
"""A pattern whose peak is within this of 0 dB may be relative to that peak."""


def pattern_gain(sheet: Sheet, end: str) -> Spread:
    """The gain towards the other end. Of a cut's two sides, the weaker counts."""
    pattern = pattern_of(sheet, end)
    angle = _angle(sheet, end, pattern)
    gain = term(lambda at: min(_gains(pattern, end, at, 0)), angle, kind=Kind.TABULATED)
    source = f"Interpolated in {pattern.name}"
    if pattern.by_elevation:
        source += ", against the elevation at the ground and not the angle from the boresight"
    if len(pattern.sides) > 1:
        source += ", on its weaker side"
    if peak := sheet.inputs.get(f"{end}.antenna_gain"):
        gain = total(gain, peak)
        source += f", below a peak of {peak.design:g} dBi"
        source += f" ({peak.source})" if peak.source else ""
    sheet.write(f"{end}_antenna_gain", "Antenna gain", "dBi", 1, gain.spread(), source)
    line = sheet.lines[f"{end}_antenna_gain"]
    line.assumed = peak is not None and peak.assumed
    return line.spread


def pattern_pointing_loss(sheet: Sheet, end: str) -> Spread:
    pattern = pattern_of(sheet, end)

    def loss(at: float, error: float) -> float:
        return min(_gains(pattern, end, at, 0)) - min(_gains(pattern, end, at, error))

    parts = _angle(sheet, end, pattern), sheet.use(f"{end}.pointing_error")
    spread = term(loss, *parts, kind=Kind.TABULATED).spread()
    source = "The pattern's lowest gain within the pointing error"
    return sheet.write(f"{end}_pointing_loss", "Pointing loss", "dB", -1, spread, source)


class Footprint(NamedTuple):
    """The pattern of a craft's fixed antenna, and its largest pointing error."""

    pattern: Pattern
    error: float

    def __call__(self, elevation: float, distance: float) -> float:
        """The most that it may send towards a place, in the pattern's own decibels."""
        angle = elevation if self.pattern.by_elevation else _off_nadir(elevation, distance)
        try:
            return max(_gains(self.pattern, "transmitter", angle, self.error))
        except InputError:  # What the table leaves out may be as strong as its peak.
            return self.pattern.peak


def footprint(sheet: Sheet) -> Footprint | None:
    """None for an antenna that can be turned, so that its peak may fall anywhere."""
    if "transmitter.pattern" not in sheet.budget.words:
        return None
    pattern = pattern_of(sheet, "transmitter")
    if not pattern.by_elevation and "transmitter.aim" not in sheet.budget.words:
        return None
    error = sheet.inputs.get("transmitter.pointing_error")
    return Footprint(pattern, error.highest if error else 0)


def peak_gain(sheet: Sheet, end: str) -> Spread:
    """The gain in dBi at the peak of an antenna's beam."""
    if f"{end}.pattern" not in sheet.budget.words:
        return sheet.lines[f"{end}_antenna_gain"].spread
    peak = Spread.fixed(pattern_of(sheet, end).peak, Kind.TABULATED)
    given = sheet.inputs.get(f"{end}.antenna_gain")
    return peak + derive(float, given) if given else peak


def pattern_of(sheet: Sheet, end: str) -> Pattern:
    pattern = sheet.budget.read(f"{end}.pattern", read_pattern)
    relative = pattern.relative or (abs(pattern.peak) <= _NORMALISED_DB and not pattern.absolute)
    if relative and f"{end}.antenna_gain" not in sheet.inputs:
        raise InputError(
            f"{pattern.name} peaks at {pattern.peak:g} dB, and may be relative: give the gain at "
            f"0 dB as {end}.antenna_gain, or put dBi in its heading"
        )
    if not relative and f"{end}.antenna_gain" in sheet.inputs:
        raise InputError(
            f"{end}.antenna_gain goes with a pattern in dB that peaks at 0, but {pattern.name} "
            f"peaks at {pattern.peak:g} dBi; remove one"
        )
    return pattern


def _gains(pattern: Pattern, end: str, angle: float, error: float) -> list[float]:
    """The gains within ``error`` of ``angle``, among which are the least and the most."""
    first, last = pattern.span
    most = 90 if pattern.by_elevation else 180
    low = max(0, round(math.degrees(angle - error), 9))
    high = min(most, round(math.degrees(angle + error), 9))
    if low < first or high > last + 1e-3:
        raise InputError(
            f"{end}.pattern runs from {first:g} to {last:g} deg, but the gain is needed at "
            f"{low if low < first else high:.6g} deg; add that angle to {pattern.name}"
        )
    return [gain for side in pattern.sides for gain in side.between(low, high)]


def _off_nadir(elevation: float, distance: float, radius: float = EARTH_RADIUS) -> float:
    """The angle at the craft between the centre of a sphere and a point on its surface."""
    return math.atan2(radius * math.cos(elevation), distance + radius * math.sin(elevation))


def _angle(sheet: Sheet, end: str, pattern: Pattern) -> Term:
    aim, name = sheet.budget.words.get(f"{end}.aim"), f"{end}.off_axis"
    if pattern.by_elevation:
        if aim or name in sheet.inputs or "path.elevation" not in sheet.inputs:
            raise InputError(
                f"{pattern.name} gives the gain against the elevation, so it needs path.elevation, "
                f"and neither {end}.aim nor {name}; if its angle is from the boresight, head the "
                "column 'angle'"
            )
        return term(float, sheet.inputs["path.elevation"])
    if aim is None:
        on_axis = built_in(name, 0, f"It points at the other end; see also {end}.aim")
        return term(float, sheet.given_or(on_axis))
    angle = _aimed(sheet, end, aim)
    source = f"The boresight points at the {aim}"
    sheet.write(KEYS[name].line, KEYS[name].label, "deg", -1, _in_degrees(angle), source)
    return angle


def _in_degrees(angle: Term) -> Spread:
    return term(math.degrees, angle).spread()


def _aimed(sheet: Sheet, end: str, aim: str) -> Term:
    on_ground, elevation = end == sheet.budget.ground, sheet.inputs["path.elevation"]
    if on_ground != (aim == "zenith"):
        where, right = ("on the ground", "zenith") if on_ground else ("on the craft", "nadir")
        raise InputError(f"{end}.aim must be {right} for an antenna {where}, got {aim}")
    if on_ground:
        return term(lambda angle: math.pi / 2 - angle, elevation)
    if "path.range" in sheet.inputs:
        return term(_off_nadir, elevation, sheet.inputs["path.range"])

    def from_orbit(angle: float, altitude: float, radius: float = EARTH_RADIUS) -> float:
        return math.asin(radius * math.cos(angle) / (radius + altitude))

    radii = [sheet.inputs[key] for key in ("path.body_radius",) if key in sheet.inputs]
    return term(from_orbit, elevation, sheet.inputs["path.altitude"], *radii)
