"""The system noise temperature: given, a station's, or an antenna's and a receiver's."""

from codegain.formulas import radio
from codegain.link.floats import attenuated_temperature, on_floats
from codegain.link.ground import figures_in_use, needed_figure
from codegain.link.inputs import built_in
from codegain.link.sections.sky import antenna_temperature
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread
from codegain.link.terms import Term, term, total
from codegain.link.topics.sky import PARTS_OF_THE_NOISE
from codegain.link.units import UNITS
from codegain.support.errors import InputError

_WHOLE = "receiver.system_temperature"
_MICROWAVE = "receiver.microwave_temperature"
_ROOM = built_in(
    "receiver.line_temperature",
    radio.REFERENCE_TEMPERATURE,
    "The standard room temperature",
)

_of_figure = on_floats(radio.figure_temperature, "noise_figure_db")


def system_temperature(sheet: Sheet) -> Spread:
    """The system temperature in dBK, at the LNA's input."""
    if _WHOLE in sheet.inputs:
        noise = term(float, sheet.use(_WHOLE))
    elif _WHOLE in figures_in_use(sheet.budget):
        refuse_unused_noise(sheet, "system_temperature")
        noise = needed_figure(sheet, _WHOLE)
    else:
        noise = _whole_receiver(sheet)
        sheet.write("system_temperature", "System temperature", "K", -1, noise.spread())
    level = term(_decibels, noise).spread()
    return sheet.write("system_temperature_db", "System temperature", "dBK", -1, level)


def refuse_unused_noise(sheet: Sheet, figure: str) -> None:
    """A station's figure for all of its noise leaves no place for a part of it."""
    for key in (_WHOLE, *PARTS_OF_THE_NOISE):
        if key in sheet.inputs or key in sheet.budget.words:
            raise InputError(
                f"the station's {figure} already counts {key}; remove it, or describe the station "
                "by its antenna_gain and microwave_temperature"
            )


def _decibels(kelvins: float) -> float:
    if kelvins <= 0:
        raise InputError("the receiver's temperatures add up to 0 K; at least one must be above 0")
    return UNITS["dBK"].from_base(kelvins)


def _whole_receiver(sheet: Sheet) -> Term:
    noise = antenna_temperature(sheet)
    if _MICROWAVE in sheet.inputs:
        return total(noise, sheet.use(_MICROWAVE))
    if "receiver.station" in sheet.budget.words:
        return total(noise, needed_figure(sheet, _MICROWAVE))
    if "receiver.line_loss" in sheet.inputs:
        noise = term(
            attenuated_temperature, noise, sheet.use("receiver.line_loss"), sheet.given_or(_ROOM)
        )
    noise = total(noise, _amplifier(sheet, "lna"))
    if "receiver.lna_gain" not in sheet.inputs:
        return noise
    return term(
        lambda before, gain_db, second: before + second / 10 ** (gain_db / 10),
        *(noise, sheet.use("receiver.lna_gain"), _amplifier(sheet, "second_stage")),
    )


def _amplifier(sheet: Sheet, stage: str) -> Term:
    if f"receiver.{stage}_temperature" in sheet.inputs:
        return term(float, sheet.use(f"receiver.{stage}_temperature"))
    return term(_of_figure, sheet.use(f"receiver.{stage}_noise_figure"))
