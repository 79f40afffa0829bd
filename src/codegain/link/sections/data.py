"""The data channel: its rates, its bandwidth, the Eb/N0 that its code needs, and its margin."""

import math
from functools import lru_cache

from codegain.calc.targets import target_words
from codegain.link.budget import Budget
from codegain.link.modulation import modulation_of
from codegain.link.sections.carrier import data_share
from codegain.link.sections.radio_loss import radio_loss
from codegain.link.sections.spectrum import write_bandwidths
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, derive
from codegain.model.facts import CodeFacts
from codegain.model.scheme import Scheme
from codegain.support.result import interval_words


def data_margin(sheet: Sheet, pt_n0: Spread) -> None:
    sheet.section = "data"
    level = data_share(sheet, pt_n0) if sheet.budget.has_carrier else pt_n0
    bit_rate = sheet.use("data.bit_rate")
    if sheet.budget.scheme is not None:
        _write_symbols(sheet, sheet.budget.scheme, level)
    rate_db = derive(lambda rate: 10 * math.log10(rate), bit_rate)
    level -= sheet.write("bit_rate_db", "Bit rate", "dB-Hz", -1, rate_db)
    sheet.write("ebn0", "Eb/N0", "dB", 1, level)
    level = _less_framing(sheet, level)
    if "carrier.radio_loss" in sheet.budget.words:
        level -= radio_loss(sheet, level)
    level = sheet.less_losses(level, "data")
    if level is not sheet.lines["ebn0"].spread:
        sheet.write("net_ebn0", "Eb/N0 after losses", "dB", 1, level)
    label = "Command margin" if sheet.budget.link == "up" else "Data margin"
    sheet.write("data_margin", label, "dB", 1, level - _required_ebn0(sheet))


def _overhead_words(code: CodeFacts) -> str:
    """What a code sends beside its words; nothing if it sends only those."""
    parts = {"the sync marker": code.framing, "the tail": code.tail}
    return " and ".join(name for name, symbols in parts.items() if symbols)


@lru_cache(maxsize=1)  # A sweep asks again at every point.
def _framing_loss(code: CodeFacts) -> tuple[Spread, str]:
    sent = float(code.symbols_per_bit * code.rate)
    source = f"{1 - 1 / sent:.2%} of the energy goes to {_overhead_words(code)}"
    return Spread.fixed(10 * math.log10(sent)), source


def _less_framing(sheet: Sheet, ebn0: Spread) -> Spread:
    """A scheme's own Eb/N0 is at its nominal rate, but markers and tails take energy too."""
    scheme = sheet.budget.scheme
    if scheme is None or "data.required_ebn0" in sheet.inputs:
        return ebn0
    if not _overhead_words(scheme.code):
        return ebn0
    loss, source = _framing_loss(scheme.code)
    return ebn0 - sheet.write("framing_loss", "Framing loss", "dB", -1, loss, source)


def _write_symbols(sheet: Sheet, scheme: Scheme, pd_n0: Spread) -> None:
    bit_rate = sheet.inputs["data.bit_rate"]
    symbols = float(scheme.code.symbols_per_bit)
    overhead = _overhead_words(scheme.code)
    source = f"{symbols:.6g} binary symbols per bit, with {overhead}" if overhead else ""
    symbol_rate = derive(lambda rate: rate * symbols, bit_rate)
    sheet.write("symbol_rate", "Coded symbol rate", "sym/s", -1, symbol_rate, source)

    modulation = modulation_of(scheme, sheet.budget.stage)
    signals = symbols / modulation.bits
    signal_rate = derive(lambda rate: rate * signals, bit_rate)
    sheet.write("modulation_symbol_rate", "Modulation symbol rate", "sym/s", -1, signal_rate)
    write_bandwidths(sheet, modulation, signals)
    es_n0 = pd_n0 - derive(lambda rate: 10 * math.log10(rate * signals), bit_rate)
    sheet.write("es_n0", "Es/N0", "dB", 1, es_n0)


def _required_ebn0(sheet: Sheet) -> Spread:
    source = required_source(sheet.budget)
    if (needed := sheet.budget.own_threshold()) is not None:
        spread = Spread.fixed(float(needed.ebn0_db), needed.ebn0_db.kind)
        return sheet.write("required_ebn0", "Required Eb/N0", "dB", -1, spread, source)
    spread = sheet.show(sheet.inputs["data.required_ebn0"])
    sheet.lines["required_ebn0"].source = source
    return spread


def required_source(budget: Budget) -> str:
    """By what method the required Eb/N0 was found, or that it was given."""
    scheme = budget.sent(budget.scheme).name if budget.scheme else ""
    target = targets_words(budget)
    if (threshold := budget.own_threshold()) is None:
        source = budget.inputs["data.required_ebn0"].source or "Given in the budget"
        source += f", for {target}" if target else ""
        return source + (f", in place of the figure that {scheme} would give" if scheme else "")
    needed = threshold.ebn0_db
    if threshold.binds and len(budget.targets) > 1:
        target += f", of which {threshold.binds[0].event} binds"
    source = f"{scheme} at {target}, {needed.kind}: {needed.method}"
    return f"{source} ({interval})" if (interval := interval_words(needed)) else source


def targets_words(budget: Budget) -> str:
    return " and ".join(map(target_words, budget.targets))
