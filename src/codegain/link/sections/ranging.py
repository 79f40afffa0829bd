"""Ranging: its share of each link's power, and the jitter and the margin that come of it."""

import math
from collections.abc import Callable
from functools import partial

from codegain.formulas import radio, ranging
from codegain.link.sheet import Sheet, on_floats
from codegain.link.spread import Spread, combine, derive
from codegain.link.topics.ranging import INDICES
from codegain.link.units import UNITS
from codegain.support.errors import InputError
from codegain.support.result import Kind, least_sure

_HANDBOOK = "DSN handbook 810-005, modules 203 and 214, second-hand"
_NO_COMMAND = Spread.fixed(-400)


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
        _margin(sheet, _both_ways(sheet, sheet.less_losses(level, "ranging")))
    elif _turns_around(sheet):
        hertz = derive(_decibels, sheet.use("ranging.bandwidth"))
        sheet.write("ranging_snr", "Ranging SNR in the channel", "dB", 1, level - hertz)
        if "ranging.command_feedthrough" in sheet.budget.words:
            command = sheet.lines["pd_n0"].spread - hertz
            sheet.write("feedthrough_snr", "Command SNR in the channel", "dB", -1, command)


def _decibels(ratio: float) -> float:
    return 10 * math.log10(ratio)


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
        return derive(
            lambda value: share(value * to_peak), index
        ), f"A sine-wave clock; {_HANDBOOK}"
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
        up -= derive(lambda hertz, seconds: _decibels(2 * hertz * seconds), loop, time)
        source = f"With the on-board loop's jitter, none of it averaged on the ground; {_HANDBOOK}"

    def in_series(first: float, second: float) -> float:
        return min(first, second) - _decibels(1 + 10 ** (-abs(first - second) / 10))

    level = combine(in_series, up, down)
    return sheet.write("net_pr_n0", "Pr/N0 of both links", "dB-Hz", 1, level, source)


def _margin(sheet: Sheet, level: Spread) -> None:
    code, clock = sheet.budget.words["ranging.code"], sheet.use("ranging.clock_frequency")
    time = sheet.inputs["ranging.integration_time"]
    energy = level + derive(_decibels, time)
    at_unit_energy = on_floats(ranging.range_jitter, "clock", "energy_db", code=code)(
        clock.design, 0
    )
    jitter = _approximate(combine(lambda db: at_unit_energy * 10 ** (-db / 20), energy))
    signal = "Sequential" if code == "sequential" else code.upper()
    source = f"{signal} ranging; one sigma of the one-way range, from noise alone; {_HANDBOOK}"
    sheet.write("range_jitter", "Range jitter", "m", -1, jitter, source)
    _write_acquisition(sheet, code, level, energy)
    if "ranging.required_pr_n0" in sheet.inputs:
        needed = sheet.show(sheet.inputs["ranging.required_pr_n0"])
    else:
        needed = derive(
            lambda metres, seconds: _decibels((at_unit_energy / metres) ** 2 / seconds),
            *(sheet.use("ranging.required_jitter"), time),
        )
        sheet.write("required_pr_n0", "Required Pr/N0", "dB-Hz", -1, needed)
    sheet.write("ranging_margin", "Ranging margin", "dB", 1, level - needed)


def _write_acquisition(sheet: Sheet, code: str, level: Spread, energy: Spread) -> None:
    chance: Callable[[float], float]
    if code != "sequential":
        chance = partial(ranging.pn_acquisition, code)
    elif "ranging.components" in sheet.inputs:
        count = sheet.use("ranging.components").design
        if count != int(count):
            raise InputError(f"ranging.components must be a whole number, got {count:g}")
        chance = partial(ranging.sequential_acquisition, count)
        energy = level + derive(_decibels, sheet.use("ranging.component_time"))
    else:
        return
    ends = (UNITS["%"].from_base(chance(x)) for x in (energy.design, energy.low, energy.high))
    percent = Spread(next(ends), next(ends), next(ends), energy.shifts, Kind.APPROXIMATION)
    source = f"The chance that the ground resolves the whole range; {_HANDBOOK}"
    sheet.write("acquisition", "Chance of acquisition", "%", 1, percent, source)
