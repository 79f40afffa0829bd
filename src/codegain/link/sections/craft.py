"""What the craft's antenna sees: the Earth, and space around it."""

from codegain.formulas import radio
from codegain.link.floats import altitude_of, galactic_temperature, on_floats
from codegain.link.inputs import Input, Limit, built_in
from codegain.link.sections.patterns import peak_gain
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, combine, derive
from codegain.support.result import Kind

_share = on_floats(radio.share_on_sphere, "gain_db", "altitude", "radius")


_EARTH = built_in(
    "receiver.earth_temperature", 290, "A cautious figure, with no interference from transmitters"
)


def craft_temperature(sheet: Sheet) -> Input:
    """The antenna's temperature in kelvins, with its beam aimed at the Earth's centre."""
    warmest = galactic_temperature(sheet.inputs["frequency"].design, radio.GALAXY_AT_250_MHZ[1])
    source = "The cosmic background and the warm part of the galaxy (the AMSAT-IARU link model)"
    space = built_in("receiver.space_temperature", warmest, source)
    earth, space = sheet.given_or(_EARTH), sheet.given_or(space)
    body = sheet.inputs.get("path.body_radius")
    radius = body.design if body else radio.EARTH_RADIUS
    gain = peak_gain(sheet, "receiver")
    altitude, where = _height(sheet, radius)
    share = combine(lambda *each: 100 * _share(*each, radius), gain, altitude)
    share.kind = Kind.APPROXIMATION
    source = f"A cosⁿ beam of this gain, aimed at the Earth's centre{where}"
    sheet.write("earth_share", "Share of the beam on the Earth", "%", -1, share, source)
    kelvins = combine(
        lambda percent, warm, cold: cold + (warm - cold) * percent / 100,
        *(share, derive(float, earth), derive(float, space)),
    )
    limits = tuple(Limit(0, end) for end in (kelvins.low, kelvins.high) if kelvins.shifts)
    name, source = "receiver.sky_temperature", "The Earth and space, with no Sun or planet"
    return built_in(name, kelvins.design, source, limits=limits, kind=share.kind)


def _height(sheet: Sheet, radius: float) -> tuple[Spread, str]:
    if "path.altitude" in sheet.inputs:
        return derive(float, sheet.inputs["path.altitude"]), ""
    distance = sheet.inputs["path.range"]
    if "path.elevation" in sheet.inputs:
        elevation = sheet.inputs["path.elevation"]
        return derive(lambda *each: altitude_of(*each, radius), distance, elevation), ""
    lowest = derive(lambda metres: altitude_of(metres, 0, radius), distance)
    return lowest, ", from a craft on the horizon; give path.elevation if it is higher"
