"""The power flux density at the Earth's surface, against the ITU's limit."""

import math
from functools import lru_cache
from typing import NamedTuple

from codegain.formulas.modulation.worst_band import residual_share, suppressed_share
from codegain.formulas.radio import EARTH_RADIUS
from codegain.link.absorption import feed_losses
from codegain.link.floats import altitude_of, decibels, slant_range
from codegain.link.modulation import modulation_of
from codegain.link.sections.carrier import peak_factor
from codegain.link.sections.patterns import Footprint, footprint, peak_gain
from codegain.link.sheet import Sheet
from codegain.link.spread import Spread, derive
from codegain.link.terms import Term, term
from codegain.link.topics.carrier import INDICES
from codegain.model.scheme import Scheme
from codegain.support.errors import InputError
from codegain.support.result import Kind

UNIT = "dBW/m²"
_LOW, _HIGH = math.radians(5), math.radians(25)
_SCAN = [math.radians(step / 4) for step in range(4 * 90 + 1)]


class FluxLimit(NamedTuple):
    """A band's limits in dBW/m² in ``reference_hz``, up to 5 degrees and from 25 degrees."""

    low_mhz: float
    high_mhz: float
    shallow: float
    steep: float
    reference_hz: float

    def at(self, elevation: float) -> float:
        share = min(max((elevation - _LOW) / (_HIGH - _LOW), 0), 1)
        return self.shallow + share * (self.steep - self.shallow)


LIMITS = (
    FluxLimit(2025, 2110, -154, -144, 4e3),
    FluxLimit(2200, 2300, -154, -144, 4e3),
    FluxLimit(8025, 8500, -150, -140, 4e3),
    FluxLimit(25250, 27500, -115, -105, 1e6),
    FluxLimit(31800, 32300, -120, -105, 1e6),
)
_LAW = "ITU Radio Regulations (2024), Article 21, Table 21-4, second-hand"


def write_flux_density(sheet: Sheet) -> None:
    """The lines of a downlink to the Earth that has an elevation, a scheme and a limit."""
    limit, scheme = _limit(sheet), sheet.budget.scheme
    if limit is None or scheme is None or "path.elevation" not in sheet.inputs:
        return
    sheet.section = "flux"
    altitude = _altitude(sheet)
    gain = footprint(sheet)
    # A pattern is searched, so that is done once for all the instants of a pass.
    worst = _worst_elevation(limit, float(f"{altitude.design:.{3 if gain else 17}g}"), gain)
    sheet.write("pfd_elevation", "Worst elevation", "deg", 1, Spread.fixed(math.degrees(worst)))

    def spread_over_sphere(height: float) -> float:
        distance = slant_range(height, worst, EARTH_RADIUS)
        off_peak = gain(worst, distance) - gain.pattern.peak if gain else 0
        return off_peak - decibels(4 * math.pi * distance**2)

    density = _strongest_eirp(sheet) + term(spread_over_sphere, altitude).spread()
    density += _share(sheet, scheme, limit.reference_hz)
    band = _band_words(limit.reference_hz)
    beam = "through the antenna's pattern" if gain else "at the beam's peak, with no pointing loss"
    source = f"In free space, from the craft's altitude, {beam}"
    counted = {given.name for given in feed_losses(sheet.budget)}
    others = [x for x in sheet.inputs if x.startswith("transmitter.losses.") and x not in counted]
    if others:
        source += f"; only a loss of the circuit or the line lowers it, so not {', '.join(others)}"
    sheet.write("pfd", f"Flux density in {band}", UNIT, -1, density, source)
    most = sheet.write("pfd_limit", "Its limit", UNIT, 1, Spread.fixed(limit.at(worst)), _LAW)
    sheet.write("pfd_margin", "Flux density margin", "dB", 1, most - density)


def _band_words(hertz: float) -> str:
    return f"{hertz / 1e3:g} kHz" if hertz < 1e6 else f"{hertz / 1e6:g} MHz"


def _limit(sheet: Sheet) -> FluxLimit | None:
    megahertz = round(sheet.inputs["frequency"].design / 1e6, 9)
    limit = next((each for each in LIMITS if each.low_mhz <= megahertz <= each.high_mhz), None)
    if "policy.pfd" not in sheet.budget.words:
        return limit if sheet.budget.on_earth else None
    sheet.budget.require_earth("policy.pfd")
    if limit is None:
        bands = ", ".join(f"{each.low_mhz:g}-{each.high_mhz:g}" for each in LIMITS)
        raise InputError(
            f"policy.pfd has limits for {bands} MHz, got a frequency of {megahertz:g} MHz; "
            "remove it"
        )
    return limit


def _altitude(sheet: Sheet) -> Term:
    if "path.range" not in sheet.inputs:
        return term(float, sheet.inputs["path.altitude"])
    sight = sheet.inputs["path.range"], sheet.inputs["path.elevation"]
    return term(lambda *each: altitude_of(*each, EARTH_RADIUS), *sight)


@lru_cache(maxsize=256)
def _worst_elevation(limit: FluxLimit, altitude: float, gain: Footprint | None) -> float:
    def margin(elevation: float) -> float:
        rise = EARTH_RADIUS * math.sin(elevation)
        square = altitude * (2 * EARTH_RADIUS + altitude)
        distance = square / (math.sqrt(rise * rise + square) + rise)
        toward = gain(elevation, distance) if gain else 0
        return limit.at(elevation) + 20 * math.log10(distance) - toward

    # Where the range shrinks as fast as the limit rises, the margin has a least value.
    slope = (limit.steep - limit.shallow) / (_HIGH - _LOW) * math.log(10) / 20
    level = math.acos(min(1, slope * (1 + altitude / EARTH_RADIUS) / math.hypot(1, slope)))
    return min([_LOW, level, math.pi / 2, *(_SCAN if gain else ())], key=margin)


def _strongest_eirp(sheet: Sheet) -> Spread:
    """At the peak of the beam. Pointing and polarisation take nothing from the flux."""
    if "transmitter.eirp" in sheet.inputs:
        return sheet.lines["eirp"].spread
    level = sheet.lines["transmitter_power"].spread
    for given in feed_losses(sheet.budget):
        level -= sheet.lines[given.key.line].spread
    return level + peak_gain(sheet, "transmitter")


def _share(sheet: Sheet, scheme: Scheme, reference: float) -> Spread:
    """The power in the worst reference band over all the power, in dB."""
    modulation = modulation_of(scheme, sheet.budget.stage)
    symbols = sheet.lines["modulation_symbol_rate"].spread.design
    rate = sheet.inputs["data.bit_rate"]
    filtered = sheet.inputs.get("data.roll_off")
    roll_off = filtered and filtered.design
    source = f"From the spectrum of {modulation.name} with random data"

    def in_symbol_rates(hertz: float, bit_rate: float) -> float:
        return hertz * rate.design / (symbols * bit_rate)

    def suppressed(bit_rate: float) -> float:
        return decibels(
            suppressed_share(modulation, roll_off, in_symbol_rates(reference, bit_rate))
        )

    if (index := sheet.budget.first(*INDICES)) is None:
        share = derive(suppressed, rate)
    else:
        waveform = sheet.budget.words["carrier.subcarrier"]
        to_peak = peak_factor(index, waveform)
        subcarrier = sheet.inputs.get("carrier.subcarrier_frequency")

        def residual(bit_rate: float, angle: float) -> float:
            width = in_symbol_rates(reference, bit_rate)
            offset = subcarrier and in_symbol_rates(subcarrier.design, bit_rate)
            return decibels(
                residual_share(modulation, roll_off, width, waveform, angle * to_peak, offset)
            )

        share = derive(residual, rate, index, kind=Kind.APPROXIMATION)
        source += ", beside its residual carrier, with any ranging turned off"
        if subcarrier is None:
            source += "; at most this, until carrier.subcarrier_frequency is given"
    label = f"Share in the worst {_band_words(reference)}"
    return sheet.write("pfd_share", label, "dB", -1, share, source)
