"""The noise of the Sun, the Moon or a planet in a ground antenna's beam."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from codegain.formulas import sky
from codegain.link.dsn import HANDBOOK
from codegain.link.ground import station_of
from codegain.link.inputs import Input, Limit, built_in
from codegain.link.keys import KEYS
from codegain.link.sections.atmosphere import absorption
from codegain.link.sheet import Sheet
from codegain.link.terms import Term, term
from codegain.link.topics.base import Range
from codegain.link.units import UNITS
from codegain.numerics.polyline import Polyline
from codegain.support.errors import InputError
from codegain.support.result import Kind

_AU = UNITS["AU"].scale
_NOISE = "receiver.body_noise"
_BRIGHTNESS = "receiver.body_temperature"
_DIAMETER = "receiver.body_diameter"
_VENUS = Polyline.of((4.86e9, 8.44e9, 14.94e9, 22.46e9, 37.5e9), (679.9, 657.5, 565.9, 505.2, 495))


class Body(NamedTuple):
    radius: float
    distances: Range
    """From the Earth. A craft at such a range is taken to be at the body."""
    mean_distance: float | None
    hertz: Range
    brightness: Callable[[float], tuple[float, float]]
    """The kelvins at a frequency, and their tolerance either way."""
    source: str


BODIES = {
    "sun": Body(
        *(6.957e8, (0, 0), _AU, (3e7, 4e11)),
        lambda hertz: (sky.quiet_sun_temperature(hertz), 0),
        "The quiet Sun at sunspot minimum, recalled from Benz (2009); an active Sun is brighter",
    ),
    "moon": Body(
        *(1.7374e6, (3.5e8, 4.15e8), 3.844e8, (1e9, 5e10)),
        sky.moon_temperature,
        "The mean over the Moon's phases, from the RATAN-600 handbook, first-hand",
    ),
    "venus": Body(
        *(6.0518e6, (0.25 * _AU, 1.75 * _AU), None, (_VENUS.xs[0], _VENUS.xs[-1])),
        lambda hertz: (_VENUS(hertz), 0),
        "Venus, by Butler and others (2001) and Yefanov and others (1970), second-hand",
    ),
    "mars": Body(
        *(3.3895e6, (0.36 * _AU, 2.7 * _AU), None, (1e9, 5e10)),
        lambda _: (190, 12),
        "Mars at its mean distance from the Sun, by Dent (1965), second-hand",
    ),
    "jupiter": Body(
        *(6.9911e7, (3.9 * _AU, 6.5 * _AU), None, (8e9, 5e10)),
        lambda _: (157, 14),
        "Jupiter at 14.5 GHz, by Baars and others (1965), second-hand, without its radiation belts",
    ),
    "saturn": Body(
        *(5.8232e7, (7.9 * _AU, 11.2 * _AU), None, (8e9, 5e10)),
        lambda _: (0.94 * 157, 0.94 * 14),
        "Saturn, as 0.94 of Jupiter, by Welch (1966), second-hand",
    ),
}
_SUN_BESIDE_34_M = (
    ((8.2e9, 8.6e9), (5000, 6.6), (100, 1.4)),
    ((31.8e9, 32.3e9), (1400, 5.1), (86, 1.4)),
)
"""A band, and A and b of A exp(-b offset) K up to ``_SUN_KNEE_DEG`` and beyond it."""
_SUN_NEAREST_DEG, _SUN_KNEE_DEG = 0.35, 0.75

_CENTRED = built_in("receiver.body_offset", 0, "The body is right behind the craft")
_EFFICIENCY = built_in(
    "receiver.beam_efficiency",
    0.7,
    f"That which gives the Moon's 150 K in the {HANDBOOK}, module 105 Rev E, second-hand",
    limits=(Limit(offset=-0.1), Limit(offset=0.2)),
)

_disc_share = lru_cache(maxsize=64)(sky.disc_share)


def body_noise(sheet: Sheet) -> Input | Term | None:
    """The kelvins that the body adds at the antenna's terminals."""
    if (name := sheet.budget.words.get("receiver.in_beam")) is None:
        return sheet.use(_NOISE) if _NOISE in sheet.inputs else None
    offset = sheet.given_or(_CENTRED)
    in_vacuum, source = _sun_beside_the_dsn(sheet, name, offset) or _disc(sheet, name, offset)
    noise = term(
        lambda kelvins, loss_db: kelvins / math.pow(10, loss_db / 10),
        *(in_vacuum, absorption(sheet)),
        kind=Kind.APPROXIMATION,
    )
    label = f"Noise of {'the ' if name in ('sun', 'moon') else ''}{name.title()}"
    sheet.write(KEYS[_NOISE].line, label, "K", -1, noise.spread(), source)
    return noise


def _sun_beside_the_dsn(sheet: Sheet, name: str, offset: Input) -> tuple[Term, str] | None:
    """What the side lobes of the DSN's 34 m antennas were measured to take in."""
    station, frequency = station_of(sheet.budget), sheet.inputs["frequency"].design
    if name != "sun" or station is None or not station.climates or station.diameter != 34:
        return None
    laws = next((laws for (low, high), *laws in _SUN_BESIDE_34_M if low <= frequency <= high), None)
    if laws is None or math.degrees(min([offset.design, *offset.ends])) < _SUN_NEAREST_DEG - 1e-9:
        return None
    if unused := sheet.budget.first(_BRIGHTNESS, _DIAMETER, _EFFICIENCY.name):
        raise InputError(f"{unused.name} has no effect on the DSN's own figures; remove it")

    def kelvins(angle: float) -> float:
        scale, fall = laws[math.degrees(angle) > _SUN_KNEE_DEG + 1e-9]
        return scale * math.exp(-fall * math.degrees(angle))

    return term(kelvins, offset), f"{HANDBOOK} module 105 Rev E, equations 10-11, second-hand"


def _disc(sheet: Sheet, name: str, offset: Input) -> tuple[Term, str]:
    gain_db = sheet.lines["receiver_antenna_gain"].spread.design

    def kelvins(angle: float, diameter: float, brightness: float, efficiency: float) -> float:
        width = sky.gaussian_beamwidth(gain_db, efficiency)
        if name == "sun" and angle > diameter / 2 + width:
            raise InputError(
                f"{offset.name} = {math.degrees(angle):.6g} deg puts the Sun in the side lobes, "
                f"past {math.degrees(diameter / 2 + width):.3g} deg, and those of this antenna are "
                f"not known; give {_NOISE} in place of receiver.in_beam"
            )
        return efficiency * brightness * _disc_share(diameter, angle, width)

    body = BODIES[name]
    parts = offset, _diameter(sheet, name, body), _brightness(sheet, name, body)
    source = "A uniform disc in a Gaussian main lobe of the antenna's gain, with no side lobes"
    return term(kelvins, *parts, sheet.given_or(_EFFICIENCY)), source


def _brightness(sheet: Sheet, name: str, body: Body) -> Input:
    if _BRIGHTNESS in sheet.inputs:
        return sheet.use(_BRIGHTNESS)
    frequency, (low, high) = sheet.inputs["frequency"].design, body.hertz
    if not low <= frequency <= high:
        raise InputError(
            f"the brightness of receiver.in_beam = {name} is known from {low / 1e9:g} to "
            f"{high / 1e9:g} GHz, got {frequency / 1e9:g} GHz; give {_BRIGHTNESS} yourself"
        )
    kelvins, swing = body.brightness(frequency)
    limits = (Limit(offset=-swing), Limit(offset=swing)) if swing else ()
    usual = built_in(_BRIGHTNESS, kelvins, body.source, limits=limits)
    return sheet.given_or(usual)


def _diameter(sheet: Sheet, name: str, body: Body) -> Input:
    if _DIAMETER in sheet.inputs:
        return sheet.use(_DIAMETER)
    craft, (nearest, farthest) = sheet.inputs.get("path.range"), body.distances
    if craft is not None and nearest <= craft.design <= farthest:
        distance, source = craft.design, "At the craft's range"
    elif body.mean_distance is not None:
        distance, source = body.mean_distance, "At its mean distance"
    else:
        raise InputError(
            f"the size of receiver.in_beam = {name} is known only for a path.range from "
            f"{nearest / _AU:g} to {farthest / _AU:g} AU; give {_DIAMETER}, as an angle"
        )
    angle = 2 * math.asin(body.radius / distance)
    return sheet.given_or(built_in(_DIAMETER, angle, source))
