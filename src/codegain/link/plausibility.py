"""Inputs that are legal, but look wrong."""

from codegain.formulas.radio import SPEED_OF_LIGHT
from codegain.link.budget import Budget
from codegain.link.directions import qualified
from codegain.link.keys import UPLINK, own_key
from codegain.link.topics.antennas import ENDS
from codegain.link.units import show_value

_LEAST_WAVELENGTHS = 2
"""A dish narrower than this is no aperture."""
_CLEAR_WEATHER = 0.25
_USE_THE_ELEVATION = {
    *("path.altitude", "path.zenith_attenuation", "path.availability", "policy.pfd"),
    *(f"{end}.{name}" for end in ENDS for name in ("station", "pattern")),
}


def input_warning(budget: Budget, name: str) -> str | None:
    """What to say of an input that is legal but looks wrong."""
    if budget.uplink is not None and name.startswith(UPLINK):
        text = input_warning(budget.uplink, own_key(name))
        return text and (UPLINK + text if text.startswith("frequency") else qualified(text))
    given = budget.inputs[name]
    if name == "path.elevation" and not _USE_THE_ELEVATION & {*budget.inputs, *budget.words}:
        return (
            "path.elevation is shown but changes nothing; it acts through path.altitude, "
            "path.zenith_attenuation or receiver.station"
        )
    if name == "path.weather" and 0 < given.design < _CLEAR_WEATHER:
        return (
            f"path.weather = {100 * given.design:.6g} % is clearer than a clear day: it is the "
            "share of the year for which the link works, so an outage of 1 % is 99 %"
        )
    wavelength = SPEED_OF_LIGHT / budget.inputs["frequency"].design
    if name.endswith(".diameter") and given.design < _LEAST_WAVELENGTHS * wavelength:
        return (
            f"{name} = {show_value(given.design, given.unit)} is only "
            f"{given.design / wavelength:.2g} wavelengths, too few for the gain of a dish to "
            "hold; give the antenna_gain instead"
        )
    return given.warning()
