"""Ranging: its share of each link's power, and the jitter and the margin that come of it."""

import math
from functools import cache
from typing import NamedTuple

from codegain.formulas import radio, ranging
from codegain.link.floats import decibels, on_floats
from codegain.link.inputs import Input, built_in
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, combine, derive
from codegain.link.topics.ranging import INDICES
from codegain.numerics.search import edge
from codegain.support.errors import InputError
from codegain.support.result import Kind, least_sure

_HANDBOOK = "DSN handbook 810-005, modules 203 and 214, second-hand"
_NO_COMMAND = Spread.fixed(-400)
_LIKELY = built_in("ranging.required_acquisition", 0.99, "A customary figure")


def ranging_suppression(sheet: Sheet) -> Spread:
    """What ranging takes from the carrier and from the data."""
    loss, source = _share(sheet, "carrier")
    return sheet.write("ranging_suppression", "Ranging suppression", "dB", -1, loss, source)


def ranging_channel(sheet: Sheet, pt_n0: Spread) -> None:
    """Pr/N0 on either link, and on the downlink all that follows from both."""
    sheet.section = "ranging"
    loss, source = _share(sheet, "ranging")
    sheet.write("ranging_modulation_loss", "Modulation loss", "dB", -1, loss, source)
    if data := sheet.lines.get("carrier_suppression"):
        loss += sheet.write("ranging_data_suppression", "Data suppression", "dB", -1, data.spread)
    level = sheet.write("pr_n0", "Pr/N0", "dB-Hz", 1, pt_n0 - loss)
    if sheet.budget.link == "down":
        down = sheet.less_losses(level, "ranging")
        net = _both_ways(sheet, down)
        # A regenerated code is clean: the craft's loop moves it in time, but adds no noise to it.
        _margin(sheet, net, net if _turns_around(sheet) else down)
    elif _turns_around(sheet):
        hertz = derive(decibels, sheet.use("ranging.bandwidth"))
        sheet.write("ranging_snr", "Ranging SNR in the channel", "dB", 1, level - hertz)
        if "ranging.command_feedthrough" in sheet.budget.words:
            command = sheet.lines["pd_n0"].spread - hertz
            sheet.write("feedthrough_snr", "Command SNR in the channel", "dB", -1, command)


def _turns_around(sheet: Sheet) -> bool:
    return sheet.budget.words["ranging.mode"] == "turnaround"


def _share(sheet: Sheet, part: str) -> tuple[Spread, str]:
    """The total power over that of the ``carrier`` or of the ``ranging``, and its source."""
    name = next(name for name in INDICES[sheet.budget.link] if name in sheet.inputs)
    to_peak = math.sqrt(2) if name.endswith("rms_index") else 1
    index = sheet.use(name)
    if sheet.budget.link == "up" or not _turns_around(sheet):
        formula = radio.carrier_loss_db if part == "carrier" else radio.data_loss_db
        share = on_floats(formula, "index", waveform="sine")
        loss = derive(lambda value: share(value * to_peak), index)
        return loss, f"A sine-wave clock; {_HANDBOOK}"
    command = sheet.uplink.get("feedthrough_snr")
    waveform = sheet.budget.words.get("uplink.carrier.subcarrier", "sine")
    share = on_floats(
        ranging.turnaround_loss_db, "index", "tone_db", "command_db", part=part, waveform=waveform
    )
    loss = combine(
        share,
        derive(lambda value: value * to_peak / math.sqrt(2), index),
        sheet.uplink["ranging_snr"].spread,
        command.spread if command else _NO_COMMAND,
    )
    others = "the commands and noise" if command else "noise"
    source = (
        f"The channel holds the ranging signal with {others} at one RMS level (a recalled model, "
        "checked by simulation)"
    )
    if not command and "pd_n0" in sheet.uplink:
        source += "; set ranging.command_feedthrough if the commands pass too"
    return _approximate(loss), source


def _approximate(spread: Spread) -> Spread:
    spread.kind = least_sure([spread.kind, Kind.APPROXIMATION])
    return spread


def _both_ways(sheet: Sheet, down: Spread) -> Spread:
    """The Pr/N0 that alone would give the jitter of both links, whose variances add."""
    up = sheet.uplink["pr_n0"].spread
    time = sheet.use("ranging.integration_time")
    source = "With the uplink's noise, which the transponder sends back"
    if not _turns_around(sheet):
        loop = sheet.use("ranging.loop_bandwidth")
        up -= derive(lambda hertz, seconds: decibels(2 * hertz * seconds), loop, time)
        source = f"With the on-board loop's jitter, none of it averaged on the ground; {_HANDBOOK}"

    def in_series(first: float, second: float) -> float:
        return min(first, second) - decibels(1 + 10 ** (-abs(first - second) / 10))

    level = combine(in_series, up, down)
    return sheet.write("net_pr_n0", "Pr/N0 of both links", "dB-Hz", 1, level, source)


class _Acquisition(NamedTuple):
    """How the range's ambiguity is resolved: by a PN code, or by so many components."""

    code: str
    components: int = 0

    def chance(self, energy_db: float) -> float:
        if self.code == "sequential":
            return ranging.sequential_acquisition(self.components, energy_db)
        return ranging.pn_acquisition(self.code, energy_db)


@cache
def _energy_db_for(acquisition: _Acquisition, chance: float) -> float:
    return edge(lambda energy_db: acquisition.chance(energy_db) - chance, 60, -30)[0]


def _margin(sheet: Sheet, level: Spread, heard: Spread) -> None:
    """The Pr/N0 of ``level`` sets the jitter, and that of ``heard`` the acquisition."""
    code, clock = sheet.budget.words["ranging.code"], sheet.use("ranging.clock_frequency")
    time = sheet.inputs["ranging.integration_time"]
    scale = on_floats(ranging.range_jitter, "clock", "energy_db", code=code)(clock.design, 0)
    jitter = combine(lambda db: scale * 10 ** (-db / 20), level + derive(decibels, time))
    signal = "Sequential" if code == "sequential" else code.upper()
    source = f"{signal} ranging; one sigma of the one-way range, from noise alone; {_HANDBOOK}"
    sheet.write("range_jitter", "Range jitter", "m", -1, _approximate(jitter), source)
    acquisition = _write_acquisition(sheet, code, heard)
    if "ranging.required_pr_n0" in sheet.inputs:
        margin = level - sheet.show(sheet.inputs["ranging.required_pr_n0"])
    else:
        needed, source = _for_the_jitter(sheet, scale)
        margin = level - needed
        if acquisition is None:
            source += "; give ranging.components to count the acquisition too"
        else:
            to_acquire = _for_the_acquisition(sheet, *acquisition)
            if (heard - to_acquire).design < margin.design:
                source = "For the chance of acquisition, which needs more than the jitter does"
            margin = combine(min, margin, heard - to_acquire)
            needed = combine(max, needed, to_acquire - Spread.fixed(heard.design - level.design))
        sheet.write("required_pr_n0", "Required Pr/N0", "dB-Hz", -1, needed, source)
    sheet.write("ranging_margin", "Ranging margin", "dB", 1, margin)


def _write_acquisition(sheet: Sheet, code: str, level: Spread) -> tuple[_Acquisition, Input] | None:
    """With the time that each decision takes; nothing if the budget does not say enough."""
    acquisition, time = _Acquisition(code), sheet.inputs["ranging.integration_time"]
    if code == "sequential":
        if "ranging.components" not in sheet.inputs:
            return None
        count = sheet.use("ranging.components").design
        if count != int(count):
            raise InputError(f"ranging.components must be a whole number, got {count:g}")
        acquisition, time = _Acquisition(code, int(count)), sheet.use("ranging.component_time")
    energy = level + derive(decibels, time)
    design, low, high = (
        100 * acquisition.chance(x) for x in (energy.design, energy.low, energy.high)
    )
    percent = Spread(design, low, high, energy.shifts, Kind.APPROXIMATION)
    basis = "" if _turns_around(sheet) else ", at the downlink's own Pr/N0"
    source = f"The chance that the ground resolves the whole range{basis}; {_HANDBOOK}"
    sheet.write("acquisition", "Chance of acquisition", "%", 1, percent, source)
    return acquisition, time


def _for_the_jitter(sheet: Sheet, scale: float) -> tuple[Spread, str]:
    """The Pr/N0 that it needs, and why. ``scale`` is the jitter in metres at a T Pr/N0 of 1."""
    correlation = float(ranging.CORRELATIONS[sheet.budget.words["ranging.code"]][0])
    least = ranging.LEAST_CLOCK_SNR / correlation**2
    allowed, time = sheet.use("ranging.required_jitter"), sheet.inputs["ranging.integration_time"]
    needed = derive(lambda m, s: decibels(max((scale / m) ** 2, least) / s), allowed, time)
    if (scale / allowed.design) ** 2 < least:
        return needed, "For a range clock that stands 10 dB above its noise"
    return needed, "For the jitter allowed"


def _for_the_acquisition(sheet: Sheet, acquisition: _Acquisition, time: Input) -> Spread:
    energy_db = _energy_db_for(acquisition, sheet.given_or(_LIKELY).design)
    return derive(lambda seconds: energy_db - decibels(seconds), time)
