"""The losses between the two antennas."""

from dataclasses import replace

from codegain.formulas import radio
from codegain.link.absorption import RAIN
from codegain.link.floats import on_floats, slant_range
from codegain.link.inputs import Limit, built_in
from codegain.link.sections.atmosphere import atmosphere_loss
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, derive
from codegain.link.topics.antennas import ENDS
from codegain.link.topics.base import DEGREE
from codegain.support.errors import InputError

_EARTH_RADIUS = built_in("path.body_radius", radio.EARTH_RADIUS, "The Earth's equator, WGS 84")
_ANY_ANGLE = built_in(
    "path.polarisation_angle",
    45 * DEGREE,
    "Any angle is taken as equally likely",
    limits=(Limit(scale=0), Limit(scale=2)),
    distribution="uniform",
)

_free_space = on_floats(radio.path_loss_db, "distance", "frequency")
_polarisation = on_floats(radio.polarisation_loss_db, "first_db", "second_db", "angle")


def after_path(sheet: Sheet, eirp: Spread) -> Spread:
    """The power in dBW that an isotropic antenna would receive."""
    sheet.section = "path"
    level = eirp - _path_loss(sheet) - atmosphere_loss(sheet)
    if RAIN in sheet.inputs:
        level -= sheet.show(sheet.inputs[RAIN])
    if "receiver.axial_ratio" in sheet.inputs:
        level -= _polarisation_loss(sheet)
    return sheet.less_losses(level, "path")


def _path_loss(sheet: Sheet) -> Spread:
    frequency = sheet.use("frequency")
    if "path.elevation" in sheet.inputs:
        sheet.use("path.elevation")
    if "path.range" in sheet.inputs:
        loss = derive(_far_field_loss, sheet.use("path.range"), frequency)
    else:
        orbit = [sheet.use("path.altitude"), sheet.use("path.elevation")]
        orbit.append(sheet.given_or(_EARTH_RADIUS))
        distance = derive(lambda *each: slant_range(*each) / 1000, *orbit)
        sheet.write("range", "Slant range", "km", -1, distance)
        loss = derive(
            lambda hertz, *each: _far_field_loss(slant_range(*each), hertz), frequency, *orbit
        )
    return sheet.write("path_loss", "Free-space loss", "dB", -1, loss)


def _far_field_loss(distance: float, frequency: float) -> float:
    loss = _free_space(distance, frequency)
    if loss < 0:
        raise InputError(
            f"the range of {distance:.6g} m is a small part of one wavelength at a frequency of "
            f"{frequency:.6g} Hz, where free space has no loss to give; check the units of both"
        )
    return loss


def _polarisation_loss(sheet: Sheet) -> Spread:
    ratios = [sheet.inputs[f"{end}.axial_ratio"] for end in ENDS]
    for ratio, label in zip(ratios, ("Transmit axial ratio", "Receive axial ratio"), strict=True):
        sheet.show(replace(ratio, key=replace(ratio.key, label=label)))
    loss = derive(_polarisation, *ratios, sheet.given_or(_ANY_ANGLE))
    source = "Two antennas of the same hand"
    return sheet.write("path_polarisation_loss", "Polarisation loss", "dB", -1, loss, source)
