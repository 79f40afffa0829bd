"""From the transmitter's power to the EIRP."""

from codegain.link.sections.antennas import antenna_gain, pointing_loss
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread


def eirp(sheet: Sheet) -> Spread:
    """The power in dBW radiated towards the receiver, after every loss of this section."""
    sheet.section = "transmitter"
    if "transmitter.eirp" in sheet.inputs:
        return sheet.show(sheet.inputs["transmitter.eirp"])
    level = sheet.less_losses(sheet.show(sheet.inputs["transmitter.power"]), "transmitter")
    level += antenna_gain(sheet, "transmitter")
    level -= pointing_loss(sheet, "transmitter")
    return sheet.write("eirp", "EIRP", "dBW", 1, level)
