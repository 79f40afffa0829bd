"""An antenna at either end: its gain and its pointing loss."""

from codegain.formulas import radio
from codegain.link.floats import on_floats
from codegain.link.ground import needed_line, station_of
from codegain.link.inputs import Input, built_in
from codegain.link.sections.patterns import pattern_gain, pattern_pointing_loss
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, derive
from codegain.link.units import UNITS, show_value
from codegain.support.errors import InputError
from codegain.support.result import Kind

_dish_gain = on_floats(radio.dish_gain_db, "diameter", "efficiency", "frequency")
_dish_beamwidth = on_floats(radio.dish_beamwidth, "diameter", "frequency")
_pointing_loss = on_floats(radio.pointing_loss_db, "error", "beamwidth")
_DEGREES = UNITS["deg"]


def antenna_gain(sheet: Sheet, end: str) -> Spread:
    """The gain in dBi of the ``transmitter``'s or the ``receiver``'s antenna."""
    if f"{end}.pattern" in sheet.budget.words:
        return pattern_gain(sheet, end)
    if f"{end}.diameter" in sheet.inputs:
        dish = sheet.use(f"{end}.diameter"), sheet.use(f"{end}.efficiency")
        gain = derive(_dish_gain, *dish, sheet.inputs["frequency"])
        return sheet.write(f"{end}_antenna_gain", "Antenna gain", "dBi", 1, gain)
    if f"{end}.antenna_gain" in sheet.inputs:
        return sheet.show(sheet.inputs[f"{end}.antenna_gain"])
    return needed_line(sheet, f"{end}.antenna_gain")


def pointing_loss(sheet: Sheet, end: str) -> Spread:
    """The loss that a pointing error costs; nothing if none is given."""
    if f"{end}.pointing_error" not in sheet.inputs:
        return Spread.fixed(0)
    if f"{end}.pattern" in sheet.budget.words:
        return pattern_pointing_loss(sheet, end)
    error = sheet.use(f"{end}.pointing_error")

    def within_beam(angle: float, beamwidth: float) -> float:
        if angle > beamwidth:
            raise InputError(
                f"{error.name} = {show_value(angle, _DEGREES)} is more than the beamwidth of "
                f"{show_value(beamwidth, _DEGREES, 3)}, past the main lobe's model; reduce it, "
                f"or give {end}.losses.pointing instead"
            )
        return _pointing_loss(angle, beamwidth)

    def off_dish(angle: float, diameter: float, frequency: float) -> float:
        return within_beam(angle, _dish_beamwidth(diameter, frequency))

    if f"{end}.beamwidth" in sheet.inputs:
        loss = derive(within_beam, error, sheet.use(f"{end}.beamwidth"), kind=Kind.APPROXIMATION)
    else:
        dish = _diameter(sheet, end), sheet.inputs["frequency"]
        width = derive(lambda *each: _DEGREES.from_base(_dish_beamwidth(*each)), *dish)
        width.kind = Kind.APPROXIMATION
        source = f"70 deg × wavelength / diameter; set {end}.beamwidth to override"
        sheet.write(f"{end}_beamwidth", "Half-power beamwidth", "deg", 1, width, source)
        loss = derive(off_dish, error, *dish, kind=Kind.APPROXIMATION)
    source = "A Gaussian main lobe: 12 (error / beamwidth)² dB"
    return sheet.write(f"{end}_pointing_loss", "Pointing loss", "dB", -1, loss, source)


def _diameter(sheet: Sheet, end: str) -> Input:
    name = f"{end}.diameter"
    if name in sheet.inputs:
        return sheet.inputs[name]
    station = station_of(sheet.budget)
    if station is None or station.diameter is None:
        raise InputError(f"{end}.pointing_error needs {end}.beamwidth, or the station's diameter")
    return built_in(name, station.diameter, station.name)
