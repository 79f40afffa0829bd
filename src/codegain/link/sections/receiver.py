"""From the power at the receiving antenna to Pt/N0."""

import math

from codegain.formulas.radio import BOLTZMANN
from codegain.link.ground import figures_in_use, needed_line
from codegain.link.sections.antennas import antenna_gain, pointing_loss
from codegain.link.sections.noise import refuse_unused_noise, system_temperature
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread

_BOLTZMANN_DB = Spread.fixed(10 * math.log10(BOLTZMANN))


def power_over_noise(sheet: Sheet, isotropic: Spread) -> Spread:
    """The total received power over the noise density, in dB-Hz."""
    sheet.section = "receiver"
    if "receiver.g_over_t" in sheet.inputs:
        level = _less_losses(sheet, isotropic)
        level += sheet.show(sheet.inputs["receiver.g_over_t"])
    elif "receiver.g_over_t" in figures_in_use(sheet.budget):
        refuse_unused_noise(sheet, "g_over_t")
        level = _less_losses(sheet, isotropic)
        level += needed_line(sheet, "receiver.g_over_t")
    else:
        gain = antenna_gain(sheet, "receiver")
        if "receiver.line_loss" in sheet.inputs:  # Gain and noise both count at the LNA's input.
            gain -= sheet.show(sheet.inputs["receiver.line_loss"])
        power = _less_losses(sheet, isotropic + gain)
        sheet.write("received_power", "Received power", "dBW", 1, power)
        temperature = system_temperature(sheet)
        sheet.write("g_over_t", "G/T", "dB/K", 1, gain - temperature)
        level = power - temperature
    level -= sheet.write("boltzmann", "Boltzmann's constant", "dBW/K/Hz", -1, _BOLTZMANN_DB)
    return sheet.write("pt_n0", "Pt/N0", "dB-Hz", 1, level)


def _less_losses(sheet: Sheet, level: Spread) -> Spread:
    return sheet.less_losses(level - pointing_loss(sheet, "receiver"), "receiver")
