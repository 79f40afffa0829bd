"""The noise that an antenna takes in: the sky, the ground, a town, and a body in its beam."""

import math

from codegain.formulas import radio
from codegain.formulas.sky import MAN_MADE, man_made_temperature
from codegain.link.absorption import absorbing_losses
from codegain.link.dsn import HANDBOOK
from codegain.link.floats import attenuated_temperature, galactic_temperature
from codegain.link.inputs import Input, Limit, built_in
from codegain.link.sections.atmosphere import absorption, has_atmosphere
from codegain.link.sections.bodies import body_noise
from codegain.link.sections.craft import craft_temperature
from codegain.link.sheet import Sheet
from codegain.link.terms import Term, term, total
from codegain.support.errors import InputError
from codegain.support.result import Kind

GALAXY_HZ = (25e6, 1e9)
"""Above these frequencies the galaxy adds a few kelvins, and below them its law fails."""
MAN_MADE_HZ = (3e5, 1e9)
MAN_MADE_MEASURED_HZ = 250e6

_GALAXY = "path.galactic_temperature"
_MAN_MADE = "receiver.man_made_temperature"


_COSMIC = built_in("path.background_temperature", 2.725, "The cosmic microwave background")
_AIR = built_in("path.atmosphere_temperature", 275, "A customary mean radiating temperature")
_GROUND = built_in("receiver.ground_temperature", 290, "A warm ground that reflects nothing")


def antenna_temperature(sheet: Sheet) -> Term:
    """In kelvins, at the antenna's terminals."""
    given = sheet.inputs.get("receiver.sky_temperature")
    if sheet.budget.link == "up":
        return term(float, sheet.given_or(given or craft_temperature(sheet)))
    sky = _sky(sheet) if given is None else term(float, sheet.use(given.name))
    parts = [part for part in (_spillover(sheet, sky), _man_made(sheet), body_noise(sheet)) if part]
    if not parts:
        return sky
    noise = total(sky, *parts)
    sheet.write("receiver_antenna_temperature", "Antenna temperature", "K", -1, noise.spread())
    return noise


def _sky(sheet: Sheet) -> Term:
    """The background, seen through the atmosphere."""
    if not has_atmosphere(sheet.lines):
        raise InputError(
            "the sky's noise needs path.zenith_attenuation or path.availability; add one, or give "
            "receiver.system_temperature"
        )
    air = _air(sheet)
    behind = [sheet.given_or(_COSMIC), *_galactic(sheet)]
    noise = term(
        attenuated_temperature, total(*behind), absorption(sheet), air, kind=Kind.APPROXIMATION
    )
    layers = ["the atmosphere", *(each.name for each in absorbing_losses(sheet.budget))]
    source = f"The background seen through {' and '.join(layers)}"
    if missing := _left_out(sheet):
        source += f", with {' and '.join(missing)}"
    sheet.write("receiver_sky_temperature", "Sky temperature", "K", -1, noise.spread(), source)
    return noise


def _left_out(sheet: Sheet) -> list[str]:
    given = {*sheet.inputs, *sheet.budget.words}
    missing = []
    if not given & {"receiver.in_beam", "receiver.body_noise"}:
        missing.append("no Sun, Moon or planet in the beam (see receiver.in_beam)")
    if not given & {"receiver.station", "receiver.microwave_temperature", "receiver.spillover"}:
        missing.append("no noise from the ground (see receiver.spillover)")
    return missing


def _air(sheet: Sheet) -> Input:
    if "path.weather" not in sheet.inputs:
        return sheet.given_or(_AIR)
    kelvins = 255 + 25 * sheet.inputs["path.weather"].design
    source = f"255 K + 25 K × weather, {HANDBOOK}, second-hand"
    return sheet.given_or(built_in(_AIR.name, kelvins, source))


def galaxy_range(frequency: float) -> tuple[float, float]:
    """The kelvins of the coldest and of the warmest sky, with the cosmic background."""
    cold, warm = radio.GALAXY_AT_250_MHZ
    return galactic_temperature(frequency, cold), galactic_temperature(frequency, warm)


def _galactic(sheet: Sheet) -> list[Input]:
    """The galaxy's noise, unless the frequency is high or the given background may hold it."""
    frequency = sheet.inputs["frequency"].design
    if _GALAXY in sheet.inputs:
        return [sheet.use(_GALAXY)]
    if frequency >= GALAXY_HZ[1] or _COSMIC.name in sheet.inputs:
        return []
    if frequency < GALAXY_HZ[0]:
        raise InputError(
            f"the galaxy's noise is known from {GALAXY_HZ[0] / 1e6:g} MHz up, got a frequency of "
            f"{frequency / 1e6:g} MHz; give {_GALAXY} yourself"
        )
    cold, warm = (each - galactic_temperature(frequency, 0) for each in galaxy_range(frequency))
    middle = math.sqrt(cold * warm)
    source = (
        "Midway in decibels between the coldest and the warmest sky of the AMSAT-IARU link model, "
        "first-hand; a narrow beam on the galactic centre sees more"
    )
    limits = Limit(scale=cold / middle), Limit(scale=warm / middle)
    usual = built_in(_GALAXY, middle, source, limits=limits, kind=Kind.APPROXIMATION)
    return [sheet.given_or(usual)]


def _spillover(sheet: Sheet, sky: Term) -> Term | None:
    """What the ground adds, in the part of the pattern that sees it and not the sky."""
    if "receiver.spillover" not in sheet.inputs:
        return None
    parts = sheet.use("receiver.spillover"), sheet.given_or(_GROUND), sky
    noise = term(lambda share, ground, above: share * (ground - above), *parts)
    source = "Spillover × (ground temperature − sky temperature)"
    sheet.write("receiver_ground_noise", "Noise from the ground", "K", -1, noise.spread(), source)
    return noise


def _man_made(sheet: Sheet) -> Input | None:
    if _MAN_MADE in sheet.inputs:
        return sheet.use(_MAN_MADE)
    if (environment := sheet.budget.words.get("receiver.environment")) is None:
        return None
    frequency = sheet.inputs["frequency"].design
    low, high = MAN_MADE_HZ
    if not low <= frequency < high:
        raise InputError(
            f"receiver.environment holds from {low / 1e6:g} MHz to under {high / 1e9:g} GHz, got "
            f"{frequency / 1e6:g} MHz; give {_MAN_MADE} instead"
        )
    source = (
        f"The median of ITU-R P.372 for a {environment.replace('_', ' ')} site and a short "
        f"monopole, first-hand; a tenth of the time it is {MAN_MADE[environment][2]:g} dB higher, "
        "and a beam that points up takes in less"
    )
    if frequency > MAN_MADE_MEASURED_HZ:
        source += f"; extrapolated past {MAN_MADE_MEASURED_HZ / 1e6:g} MHz"
    kelvins = man_made_temperature(environment, frequency)
    return sheet.given_or(built_in(_MAN_MADE, kelvins, source, kind=Kind.APPROXIMATION))
