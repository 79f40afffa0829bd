"""The design control table of a budget."""

from codegain.link.budget import Budget
from codegain.link.sections.carrier import carrier_margin
from codegain.link.sections.data import data_margin
from codegain.link.sections.path import after_path
from codegain.link.sections.receiver import power_over_noise
from codegain.link.sections.transmitter import eirp
from codegain.link.sheet import Line, Sheet
from codegain.link.stations import find_station

Table = dict[str, Line]
MARGINS = ("carrier_margin", "data_margin")


def work_out(budget: Budget) -> Table:
    """Every line, in order, by name."""
    sheet = Sheet(budget)
    name = budget.words.get("receiver.station")
    station = None if name is None else find_station(name)
    pt_n0 = power_over_noise(sheet, after_path(sheet, eirp(sheet), station), station)
    if budget.has_carrier:
        carrier_margin(sheet, pt_n0)
    data_margin(sheet, pt_n0)
    return sheet.lines


def margins(table: Table) -> list[Line]:
    return [table[name] for name in MARGINS if name in table]
