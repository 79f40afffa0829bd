"""Where the noise, the atmosphere or a station's figures may be wrong by half a decibel or more."""

import math
from collections.abc import Iterator

from codegain.formulas import radio
from codegain.link.absorption import absorbing_losses, hardware_losses, unplaced_losses
from codegain.link.budget import Budget
from codegain.link.dsn import LOWEST_TRANSMIT_DEG
from codegain.link.floats import attenuated_temperature, on_floats
from codegain.link.ground import figures_in_use, station_of
from codegain.link.inputs import Input
from codegain.link.sections.sky import GALAXY_HZ, MAN_MADE_MEASURED_HZ, galaxy_range
from codegain.link.table import Table, work_out
from codegain.link.topics.base import DEGREE

MATTERS_DB = 0.5
LARGE_LOSS_DB = 1
WIDE_BEAM_DBI = 20
WIDE_BEAM_DEG = 15
_COLDEST_ABSORBER_K = 240
_NOISE_THAT_MATTERS_K = 6
"""Half a decibel, in a receiver of 50 K."""

_flat_excess = on_floats(radio.flat_atmosphere_excess, "elevation")


def _sky_is_worked_out(table: Table) -> bool:
    return "background_temperature" in table


def _matters(given: Input, table: Table) -> bool:
    """Whether a loss is large, or would add noise that counts if it absorbed."""
    loss = given.highest
    added = attenuated_temperature(0, loss, radio.REFERENCE_TEMPERATURE)
    rise = 10 * math.log10(1 + added / table["system_temperature"].spread.design)
    return loss >= LARGE_LOSS_DB or rise >= MATTERS_DB


def _silent_losses(budget: Budget, table: Table) -> Iterator[str]:
    if _sky_is_worked_out(table):
        for given in unplaced_losses(budget):
            if _matters(given, table):
                yield (
                    f"{given.name} adds no noise; if it absorbs, give it as path.rain, or under "
                    "path.losses with rain, cloud or gas in its name"
                )
    if budget.first("receiver.lna_temperature", "receiver.lna_noise_figure"):
        for given in hardware_losses(budget):
            if _matters(given, table):
                yield (
                    f"{given.name} adds no noise; if it lies before the LNA, count it in "
                    "receiver.line_loss instead"
                )


def _galactic_noise(budget: Budget, table: Table) -> Iterator[str]:
    frequency = budget.inputs["frequency"].design
    given = budget.first("receiver.sky_temperature", "receiver.system_temperature")
    if given is None or frequency >= GALAXY_HZ[1]:
        return
    cold, warm = galaxy_range(frequency)
    if given.design < cold:
        yield (
            f"{given.name} = {given.design:g} K leaves out galactic noise: the galaxy alone gives "
            f"about {cold:.0f} to {warm:.0f} K at {frequency / 1e6:g} MHz"
        )


def _noise_in_the_beam(budget: Budget, table: Table) -> Iterator[str]:
    if not _sky_is_worked_out(table) or "receiver.station" in budget.words:
        return
    if budget.first("path.background_temperature", "receiver.spillover"):
        return
    gain = table["receiver_antenna_gain"].spread.design
    beam, sent = table.get("receiver_beamwidth"), table.get("transmitter_antenna_gain")
    if gain < WIDE_BEAM_DBI or (beam and beam.spread.design > WIDE_BEAM_DEG):
        cause = "so wide a beam also takes in noise from the ground or, on a craft, from"
    elif sent and sent.spread.design > gain:
        cause = "the smaller antenna receives here, and on a craft it takes in noise from"
    else:
        return
    yield (
        f"the sky temperature is that of a narrow beam that looks up from the Earth, but {cause} "
        "the Earth or another warm body, at up to 290 K; give receiver.spillover or "
        "receiver.sky_temperature"
    )


def _absorbed(budget: Budget, table: Table) -> float:
    lines = ["path_atmosphere_loss"] if "zenith_attenuation" in table else []
    lines += ["gas_loss", "cloud_loss", "rain_loss"] if "availability" in table else []
    named = sum(each.design for each in absorbing_losses(budget))
    return named + sum(table[name].spread.design for name in lines)


def _too_cold_for_its_losses(budget: Budget, table: Table) -> Iterator[str]:
    given = budget.first("receiver.sky_temperature", "receiver.system_temperature")
    if given is None or budget.link == "up":
        return
    loss = _absorbed(budget, table)
    least = attenuated_temperature(0, loss, _COLDEST_ABSORBER_K)
    if given.design < least:
        yield (
            f"{given.name} = {given.design:.4g} K cannot include the noise of {loss:.3g} dB of "
            f"absorption, which is at least {least:.0f} K for a receiver on the ground"
        )


def _flat_atmosphere(budget: Budget, table: Table) -> Iterator[str]:
    if "zenith_attenuation" in table:
        elevation = budget.inputs["path.elevation"].design
        excess = table["path_atmosphere_loss"].spread.design * _flat_excess(elevation)
        if excess > MATTERS_DB:
            yield (
                f"a flat atmosphere overstates the loss this low by up to {excess:.1f} dB; "
                "give path.losses.atmosphere in place of path.zenith_attenuation"
            )


def _station_elevation(budget: Budget, table: Table) -> Iterator[str]:
    if (station := station_of(budget)) is None:
        return
    elevation = round(budget.inputs["path.elevation"].design / DEGREE, 9)
    figures = figures_in_use(budget)
    if doubtful := [key for key, figure in figures.items() if elevation < figure.good_from]:
        yield (
            f"the gain and noise of {station.name} are those of its best elevation, so below "
            f"{figures[doubtful[0]].good_from:g} deg its G/T may be over {MATTERS_DB} dB too high; "
            f"give {' and '.join(doubtful)}"
        )
    if budget.link == "up" and station.climates and elevation < LOWEST_TRANSMIT_DEG:
        yield f"{station.name} does not transmit below an elevation of {LOWEST_TRANSMIT_DEG} deg"


def _weather_between_rows(budget: Budget, table: Table) -> Iterator[str]:
    station, weather = station_of(budget), budget.first("path.weather")
    climate = station.climate(budget.inputs["frequency"].design) if station else None
    if weather is None or climate is None or "path.zenith_attenuation" in budget.inputs:
        return
    if len(rows := climate.rows_around(weather.design)) == 1:
        return
    better, worse = (
        work_out(budget.with_value(weather.name, row.share, weather.unit))["pt_n0"].spread.design
        - table["pt_n0"].spread.design
        for row in rows
    )
    if max(better, -worse) >= MATTERS_DB:
        yield (
            f"path.weather lies between the published rows for {rows[0].share:.0%} and "
            f"{rows[1].share:.0%}, so the margins may be off by {worse:+.2f} to {better:+.2f} dB; "
            "choose one of those rows, or give path.zenith_attenuation"
        )


def _weather_without_its_noise(budget: Budget, table: Table) -> Iterator[str]:
    if budget.link == "up" or "path.availability" not in budget.inputs or _sky_is_worked_out(table):
        return
    loss = _absorbed(budget, table)
    if (added := attenuated_temperature(0, loss, _COLDEST_ABSORBER_K)) >= _NOISE_THAT_MATTERS_K:
        yield (
            f"the {loss:.3g} dB that the weather absorbs adds at least {added:.0f} K of noise, "
            "which is not added to a G/T or a temperature that is given; if yours is for a clear "
            "sky, give the antenna's gain and receiver.microwave_temperature instead"
        )


def _weather_counted_twice(budget: Budget, table: Table) -> Iterator[str]:
    if "availability" in table:
        for given in absorbing_losses(budget):
            if given.name.startswith("path."):
                yield f"{given.name} may repeat the weather of path.availability; if so, remove it"


def _dry_uplink(budget: Budget, table: Table) -> Iterator[str]:
    """Rain is taken to grow with the square of the frequency, only to tell whether it matters."""
    up, rain = budget.uplink, table.get("rain_loss") or table.get("path_rain_loss")
    if up is None or rain is None or "path.availability" in up.inputs:
        return
    if any("rain" in given.name for given in absorbing_losses(up)):
        return
    ratio = up.inputs["frequency"].design / budget.inputs["frequency"].design
    if rain.spread.design * ratio**2 >= MATTERS_DB:
        yield (
            f"the downlink loses {rain.spread.design:.3g} dB in rain, but the uplink on the same "
            "path has none; give uplink.path.rain"
        )


def _man_made_noise(budget: Budget, table: Table) -> Iterator[str]:
    frequency = budget.inputs["frequency"].design
    if "receiver.environment" in budget.words and frequency > MAN_MADE_MEASURED_HZ:
        yield (
            f"the ITU's man-made noise is extrapolated past {MAN_MADE_MEASURED_HZ / 1e6:g} MHz, "
            "and may be off by 10 dB; measure it, and give receiver.man_made_temperature"
        )
    counted = "receiver_man_made_temperature" in table or budget.first(
        "path.background_temperature"
    )
    if _sky_is_worked_out(table) and frequency < GALAXY_HZ[1] and not counted:
        yield (
            "the sky temperature leaves out man-made noise, of which a town can add hundreds of "
            "kelvins; give receiver.environment or receiver.man_made_temperature"
        )


def _flux_density(budget: Budget, table: Table) -> Iterator[str]:
    margin = table.get("pfd_margin")
    if margin and margin.spread.design < 0 and "policy.pfd" not in budget.words:
        yield (
            f"the flux density at the ground is {-margin.spread.design:.2f} dB over the ITU's "
            "limit; set policy.pfd = true to forbid that"
        )


SKY_CHECKS = (
    _silent_losses,
    _galactic_noise,
    _man_made_noise,
    _noise_in_the_beam,
    _too_cold_for_its_losses,
    _weather_without_its_noise,
    _weather_counted_twice,
    _dry_uplink,
    _flat_atmosphere,
    _station_elevation,
    _weather_between_rows,
    _flux_density,
)
