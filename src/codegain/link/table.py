"""The design control table of a budget."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from codegain.link.budget import Budget
from codegain.link.directions import full_key, on_the_uplink, qualified
from codegain.link.keys import UPLINK
from codegain.link.sections.carrier import carrier_margin
from codegain.link.sections.data import data_margin
from codegain.link.sections.flux import write_flux_density
from codegain.link.sections.path import after_path
from codegain.link.sections.ranging import ranging_channel
from codegain.link.sections.receiver import power_over_noise
from codegain.link.sections.transmitter import eirp
from codegain.link.sheet import Line, Sheet

Table = dict[str, Line]
"""The lines by name. Beside a downlink's, the uplink's are named ``uplink.NAME``."""

MARGINS = ("carrier_margin", "data_margin", "ranging_margin")
_ALL_MARGINS = (*(UPLINK + name for name in MARGINS), *MARGINS)


def work_out(budget: Budget) -> Table:
    """Every line, in the order of the signal's way: up, if there is an uplink, and then down."""
    if budget.uplink is None:
        return _one_link(budget, {})
    with on_the_uplink():
        up = {name: _of_uplink(line) for name, line in _one_link(budget.uplink, {}).items()}
    return {UPLINK + name: line for name, line in up.items()} | _one_link(budget, up)


def _one_link(budget: Budget, uplink: Mapping[str, Line]) -> Table:
    sheet = Sheet(budget, uplink)
    pt_n0 = power_over_noise(sheet, after_path(sheet, eirp(sheet)))
    if budget.has_loop:
        carrier_margin(sheet, pt_n0)
    if budget.has_data:
        data_margin(sheet, pt_n0)
    if budget.has_ranging:
        ranging_channel(sheet, pt_n0)
    if budget.link == "down":
        write_flux_density(sheet)
    return sheet.lines


def _of_uplink(line: Line) -> Line:
    """With each key in full, so that a tolerance of its own is not taken for the downlink's."""
    shifts = {full_key(name): shift for name, shift in line.spread.shifts.items()}
    line.link, line.summed, line.spread = "up", line.spread, replace(line.spread, shifts=shifts)
    line.source, line.supplied = qualified(line.source), line.supplied and full_key(line.supplied)
    return line


def margins(table: Table) -> list[Line]:
    return [table[name] for name in _ALL_MARGINS if name in table]


def margin_names(budget: Budget) -> list[str]:
    """The margins that a budget's table will have."""
    has = (budget.has_loop, budget.has_data, budget.has_ranging and budget.link == "down")
    up = margin_names(budget.uplink) if budget.uplink else []
    return [*(UPLINK + name for name in up), *(x for x, y in zip(MARGINS, has, strict=True) if y)]


def of_each_link(
    remarks: Callable[[Budget, Table], Iterable[str]], budget: Budget, table: Table
) -> list[str]:
    """What a function that knows of one link says of the downlink, and then of the uplink."""
    if budget.uplink is None:
        return list(remarks(budget, table))
    down, up = ({x.name: x for x in table.values() if x.link == link} for link in ("down", "up"))
    said = list(remarks(budget, down))
    more = [text for text in remarks(budget.uplink, up) if qualified(text) not in said]
    return [*said, *map(said_of_uplink, more)]


def said_of_uplink(remark: str) -> str:
    """A sentence, or a part of one, that is marked as the uplink's."""
    text = qualified(remark)
    if text.startswith(UPLINK):
        return text
    return f"Uplink. {text}" if text.endswith(".") else f"on the uplink, {text}"
