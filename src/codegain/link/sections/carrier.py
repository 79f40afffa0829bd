"""The carrier: how the power is split, and the margin of the loop that tracks it."""

import math
from dataclasses import replace

from codegain.formulas import radio
from codegain.link.floats import decibels, on_floats
from codegain.link.inputs import Input, Limit, built_in
from codegain.link.keys import KEYS
from codegain.link.modulation import modulation_of
from codegain.link.sections.ranging import ranging_suppression
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, combine, derive
from codegain.link.topics.carrier import INDICES
from codegain.link.units import show_value
from codegain.support.errors import InputError

_TWICE_DB = decibels(2)
_LEAST_LOOP_SNR_DB = {1: 10, 2: 17, 4: 23}
"""In BL, by the number of phases at which the loop can lock."""

_squaring_loss = on_floats(radio.squaring_loss_db, "order", "esn0_db")


def carrier_margin(sheet: Sheet, pt_n0: Spread) -> None:
    sheet.section = "carrier"
    budget, locks = sheet.budget, 1
    if budget.has_carrier or not budget.has_data:
        level = _residual_carrier(sheet, pt_n0)
    else:
        level, locks = _suppressed_carrier(sheet, pt_n0)
    level = sheet.less_losses(level - _loop_bandwidth(sheet), "carrier")
    sheet.write("carrier_snr", "Carrier SNR in 2BL", "dB", 1, level)
    if "carrier.radio_loss" in budget.words:
        sheet.write("loop_snr", "Loop SNR in BL", "dB", 1, level + Spread.fixed(_TWICE_DB))
    level -= sheet.show(sheet.inputs.get("carrier.required_snr") or _least_snr(locks))
    sheet.write("carrier_margin", "Carrier margin", "dB", 1, level)


def _least_snr(locks: int) -> Input:
    name, least = "carrier.required_snr", _LEAST_LOOP_SNR_DB[locks]
    source = f"{least} dB in BL, the least in the DSN handbook 810-005, module 207, second-hand"
    return built_in(name, least - _TWICE_DB, source)


def _residual_carrier(sheet: Sheet, pt_n0: Spread) -> Spread:
    """Pc/N0 in dB-Hz."""
    loss = Spread.fixed(0)
    if sheet.budget.has_carrier:
        waveform = sheet.budget.words["carrier.subcarrier"]
        index = _index(sheet, waveform)
        sheet.use(index.name)
        _hold_to_limit(sheet, index, waveform)
        label = f"Carrier suppression ({waveform})"
        loss = sheet.write("carrier_suppression", label, "dB", -1, _suppression(index, waveform))
    loss += _ranging_suppression(sheet)
    _write_power(sheet, "carrier", loss)
    return sheet.write("pc_n0", "Pc/N0", "dB-Hz", 1, pt_n0 - loss)


def _suppressed_carrier(sheet: Sheet, pt_n0: Spread) -> tuple[Spread, int]:
    """The Pc/N0 that a Costas loop recovers, and the number of phases at which it can lock."""
    scheme = sheet.budget.scheme
    assert scheme is not None
    modulation = modulation_of(scheme, sheet.budget.stage)
    signals = float(scheme.code.symbols_per_bit) / modulation.bits
    rate_db = derive(lambda rate: decibels(rate * signals), sheet.inputs["data.bit_rate"])
    loss = combine(lambda es_n0: _squaring_loss(modulation.order, es_n0), pt_n0 - rate_db)
    source = f"A Costas loop on {modulation.name}, at its Es/N0 (recalled, checked by simulation)"
    sheet.write("squaring_loss", "Squaring loss", "dB", -1, loss, source)
    return pt_n0 - loss, modulation.order


def data_share(sheet: Sheet, pt_n0: Spread) -> Spread:
    """Pd/N0 in dB-Hz, beside a residual carrier."""
    waveform = sheet.budget.words["carrier.subcarrier"]
    index = _index(sheet, waveform)
    to_peak = peak_factor(index, waveform)
    share = on_floats(radio.data_loss_db, "index", waveform=waveform)
    loss = derive(lambda value: share(value * to_peak), index)
    sheet.write("modulation_loss", "Modulation loss", "dB", -1, loss)
    if ranging := sheet.lines.get("ranging_suppression"):
        loss += sheet.write("data_ranging_suppression", ranging.label, "dB", -1, ranging.spread)
    _write_power(sheet, "data", loss)
    return sheet.write("pd_n0", "Pd/N0", "dB-Hz", 1, pt_n0 - loss)


def _index(sheet: Sheet, waveform: str) -> Input:
    """The index. Where a sine is best inside its limits, that place counts as a limit too."""
    index = next(sheet.inputs[key] for key in INDICES if key in sheet.inputs)
    best = radio.SINE_DATA_PEAK / peak_factor(index, waveform)
    if waveform == "sine" and index.limits and index.ends[0] < best < index.ends[1]:
        return replace(index, limits=(*index.limits, Limit(0, best)))
    return index


def _hold_to_limit(sheet: Sheet, index: Input, waveform: str) -> None:
    """The modulator's limit on the design value, which so bounds the search for the best index."""
    if "carrier.max_peak_index" not in sheet.inputs:
        return
    limit = sheet.use("carrier.max_peak_index")
    peak = index.design * peak_factor(index, waveform)
    if peak > limit.design * (1 + 1e-12):
        raise InputError(
            f"{index.name} gives a peak index of {show_value(peak, limit.unit)}, above "
            f"{limit.name} = {show_value(limit.design, limit.unit)}; lower it, or raise the limit"
        )


def peak_factor(index: Input, waveform: str) -> float:
    return math.sqrt(2) if index.name == "carrier.rms_index" and waveform == "sine" else 1.0


def _suppression(index: Input, waveform: str) -> Spread:
    to_peak = peak_factor(index, waveform)
    null = radio.CARRIER_NULL[waveform] / to_peak
    if index.highest > null - 1e-9:
        raise InputError(
            f"{index.name} reaches {show_value(index.highest, index.unit)}, which leaves no "
            f"carrier: keep a {waveform} wave's index below {show_value(null, index.unit, 5)}, "
            "or leave out [carrier] for a suppressed carrier"
        )
    share = on_floats(radio.carrier_loss_db, "index", waveform=waveform)
    return derive(lambda value: share(value * to_peak), index)


def _ranging_suppression(sheet: Sheet) -> Spread:
    if sheet.budget.has_ranging:
        return ranging_suppression(sheet)
    if "carrier.ranging_suppression" in sheet.inputs:
        return sheet.show(sheet.inputs["carrier.ranging_suppression"])
    if "carrier.ranging_peak_index" not in sheet.inputs:
        return Spread.fixed(0)
    waveform = sheet.budget.words.get("carrier.ranging_waveform", "sine")
    loss = _suppression(sheet.use("carrier.ranging_peak_index"), waveform)
    label, source = f"Ranging suppression ({waveform})", ""
    if "carrier.ranging_waveform" not in sheet.budget.words:
        source = "A sine wave; set carrier.ranging_waveform to override"
    return sheet.write("ranging_suppression", label, "dB", -1, loss, source)


def _write_power(sheet: Sheet, part: str, loss: Spread) -> None:
    """The power of the carrier or of the data, which a G/T alone does not tell."""
    if received := sheet.lines.get("received_power"):
        sheet.write(f"{part}_power", f"{part.title()} power", "dBW", 1, received.spread - loss)


def _loop_bandwidth(sheet: Sheet) -> Spread:
    name = "carrier.two_sided_loop_bandwidth"
    if name in sheet.inputs:
        return sheet.show(sheet.inputs[name])
    key = KEYS[name]
    one_sided = sheet.use("carrier.one_sided_loop_bandwidth")
    doubled = derive(lambda hertz: key.unit.from_base(2 * hertz), one_sided)
    return sheet.write(key.line, key.label, key.unit.name, -1, doubled)
