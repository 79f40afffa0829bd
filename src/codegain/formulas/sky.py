"""Noise from outside a receiver: towns, the Sun, the Moon and the planets.

Units are SI, angles are in radians, and all is in double precision.
"""

import math

from codegain.formulas.radio import BOLTZMANN, REFERENCE_TEMPERATURE, SPEED_OF_LIGHT

MAN_MADE = {
    "city": (76.8, 27.7, 11.0),
    "residential": (72.5, 27.7, 10.6),
    "rural": (67.2, 27.7, 9.2),
    "quiet_rural": (53.6, 28.6, 9.2),
}
"""c, d and the upper decile in dB of ITU-R P.372, first-hand from its study group's program."""
SUN_DIAMETER = math.radians(0.533)
"""From the Earth's mean distance."""
_SOLAR_FLUX_UNIT = 1e-22
_QUIET_SUN = ((350, 1.94e-4, 1.992), (6000, 0.845, 0.5617), (math.inf, 2.79e-5, 1.748))
_REACH = 9
"""The standard deviations past which a Gaussian beam holds nothing."""
_STEPS = 200


def man_made_temperature(environment: str, frequency: float) -> float:
    """The median at a short vertical monopole: c - d log10(f / MHz) dB above 290 K.

    ITU-R P.372 gives it from 0.3 to 250 MHz.

    >>> round(man_made_temperature("rural", 146e6), 1)
    1538.7
    """
    c, d, _ = MAN_MADE[environment]
    return REFERENCE_TEMPERATURE * math.pow(10, (c - d * math.log10(frequency / 1e6)) / 10)


def quiet_sun_temperature(frequency: float) -> float:
    """The brightness of the visible disc that gives the Sun's flux at sunspot minimum.

    The flux is three power laws from 30 MHz to 400 GHz, recalled from Benz (2009), "Radio emission
    of the quiet Sun", Landolt-Boernstein VI/4B.
    """
    megahertz = frequency / 1e6
    flux = next(scale * math.pow(megahertz, n) for top, scale, n in _QUIET_SUN if megahertz <= top)
    solid_angle = math.pi * SUN_DIAMETER**2 / 4
    wavelength = SPEED_OF_LIGHT / frequency
    return flux * _SOLAR_FLUX_UNIT * wavelength**2 / (2 * float(BOLTZMANN) * solid_angle)


def moon_temperature(frequency: float) -> tuple[float, float]:
    """The Moon's mean brightness from 1 GHz up, and how far its phase moves that either way.

    First-hand from the RATAN-600 handbook. Its swing is fitted up to 12 cm, and is held there.
    """
    w = 100 * SPEED_OF_LIGHT / frequency
    mean = 206.06 + 1.6308 * w - 0.043774 * w**2 + 0.00043042 * w**3
    w = min(w, 12)
    return mean, mean / (1.2207 + 5.3788 * w - 0.26528 * w**2 + 0.0064374 * w**3)


def gaussian_beamwidth(gain_db: float, efficiency: float) -> float:
    """The half-power width of a Gaussian lobe of this gain that holds ``efficiency`` of the power.

    Its solid angle is pi width^2 / (4 ln 2), and also 4 pi efficiency / gain.
    """
    return math.sqrt(16 * math.log(2) * efficiency / math.pow(10, gain_db / 10))


def disc_share(diameter: float, offset: float, beamwidth: float) -> float:
    """The share of a Gaussian lobe that falls on a disc, ``offset`` from its axis. Small angles.

    On the axis it is 1 - 2^-(diameter / beamwidth)^2. Elsewhere the lobe is summed over the disc's
    chords.

    >>> round(disc_share(0.01, 0, 0.01), 9), round(disc_share(1, 0.5, 0.001), 3)
    (0.5, 0.5)
    """
    sigma = beamwidth / math.sqrt(8 * math.log(2))
    radius, centre = diameter / 2 / sigma, offset / sigma
    widest = math.asin(min(1, _REACH / radius))
    total = 0.0
    for step in range(_STEPS):
        angle = widest * (step + 0.5) / _STEPS
        height, half = radius * math.sin(angle), radius * math.cos(angle)
        near, far = ((centre + side * half) / math.sqrt(2) for side in (-1, 1))
        total += math.exp(-(height**2) / 2) * (math.erfc(near) - math.erfc(far)) * half
    return total * widest / _STEPS / math.sqrt(2 * math.pi)
