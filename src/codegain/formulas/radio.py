"""The radio side of a link: geometry, antennas, noise, and the power left in a carrier.

Units are SI and angles are in radians. A name that ends in ``_db`` is in decibels, and a loss
is positive. These are the textbook equations, as recalled; the published tables that they
reproduce are among the bundled budgets.
"""

import math
from fractions import Fraction

from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.decibels import from_db, to_db

SPEED_OF_LIGHT = 299_792_458
BOLTZMANN = Fraction("1.380649e-23")
REFERENCE_TEMPERATURE = 290
"""The kelvins against which a noise figure is defined."""
EARTH_RADIUS = 6_378_137
"""At the equator, in WGS 84."""
CARRIER_NULL = {"square": math.pi / 2, "sine": 2.404825557695773}
"""The peak index at which no carrier is left: the first zero of cos and of J0."""
SINE_DATA_PEAK = 1.841183781340659
"""The peak index at which a sine's first sidebands are strongest: the first maximum of J1."""
GALAXY_AT_250_MHZ = (80, 380)
"""The kelvins of the coldest and of the warmest sky, in King's AMSAT-IARU link model."""
SCALE_HEIGHT = 8000
"""The metres over which the air thins by a factor of e. Whatever absorbs lies no higher."""


def path_loss_db(ar: Arithmetic, *, distance: Number, frequency: Number) -> Number:
    """The free-space loss between isotropic antennas, (4 pi d f / c)^2, in the far field.

    >>> from codegain.numerics.arithmetic import FLOATS
    >>> float(round(path_loss_db(FLOATS, distance=1e3, frequency=1e9), 2))
    92.45
    """
    wavelengths = ar.number(distance) * ar.number(frequency) / SPEED_OF_LIGHT
    return 2 * to_db(ar, 4 * ar.pi * wavelengths)


def slant_range(ar: Arithmetic, *, altitude: Number, elevation: Number, radius: Number) -> Number:
    """The distance from the surface of a sphere to a craft at ``altitude``; elevation 0 to pi/2.

    sqrt((R + h)^2 - (R cos e)^2) - R sin e, written without the subtraction.
    """
    h, r = ar.number(altitude), ar.number(radius)
    rise = r * ar.sin(elevation)
    horizon_squared = h * (2 * r + h)
    return horizon_squared / (ar.sqrt(rise * rise + horizon_squared) + rise)


def altitude(ar: Arithmetic, *, distance: Number, elevation: Number, radius: Number) -> Number:
    """The inverse of ``slant_range``: sqrt(R^2 + d^2 + 2 R d sin e) - R, with no subtraction."""
    d, r = ar.number(distance), ar.number(radius)
    excess = d * (d + 2 * r * ar.sin(elevation))
    return excess / (ar.sqrt(r * r + excess) + r)


def share_on_sphere(ar: Arithmetic, *, gain_db: Number, altitude: Number, radius: Number) -> Number:
    """The share of an antenna's noise that comes from a sphere at whose centre it is aimed.

    A beam cos^n over a hemisphere has the gain G = 2 (n + 1), and 1 - cos(a)^(G/2) of it lies
    within the angle a. For a small disc of solid angle W this is G W / 4 pi, as for any antenna.
    A gain under 0 dBi is taken as 0 dBi.
    """
    sine = ar.number(radius) / (ar.number(radius) + ar.number(altitude))
    gain = from_db(ar, ar.maximum(ar.number(gain_db), 0))
    return -ar.expm1(gain * ar.log1p(-sine * sine) / 4)


def squaring_loss_db(ar: Arithmetic, *, order: Number, esn0_db: Number) -> Number:
    """What a loop on the Mth power of M-PSK loses beside one on a plain carrier.

    With x = Es/N0, the noise is the sum over k from 1 to M of C(M, k)^2 k! / (M^2 x^(k-1)) times
    as great: 1 + 1/(2x) for BPSK. A Costas loop with matched arm filters is the same.
    """
    m, x = int(order), from_db(ar, esn0_db)
    terms = (math.comb(m, k) ** 2 * math.factorial(k) / x ** (k - 1) for k in range(1, m + 1))
    return to_db(ar, ar.total(terms) / m**2)


def dish_gain_db(
    ar: Arithmetic, *, diameter: Number, efficiency: Number, frequency: Number
) -> Number:
    """The gain in dBi of a circular aperture many wavelengths wide: eta (pi D f / c)^2."""
    wavelengths = ar.number(diameter) * ar.number(frequency) / SPEED_OF_LIGHT
    return to_db(ar, ar.number(efficiency) * (ar.pi * wavelengths) ** 2)


def dish_beamwidth(ar: Arithmetic, *, diameter: Number, frequency: Number) -> Number:
    """The full half-power beamwidth of a dish with the usual taper: 70 degrees x lambda / D."""
    return 70 * ar.pi / 180 * SPEED_OF_LIGHT / (ar.number(diameter) * ar.number(frequency))


def pointing_loss_db(ar: Arithmetic, *, error: Number, beamwidth: Number) -> Number:
    """12 (error / beamwidth)^2: a Gaussian main lobe, 3 dB down at half the full beamwidth."""
    share = ar.number(error) / ar.number(beamwidth)
    return 12 * share * share


def polarisation_loss_db(
    ar: Arithmetic, *, first_db: Number, second_db: Number, angle: Number
) -> Number:
    """The mismatch of two antennas of the same hand, from their axial ratios in dB.

    With voltage ratios a and b, and ``angle`` between the ellipses' major axes, the power lost is
    ((a - b)^2 + (a^2 - 1)(b^2 - 1) sin^2(angle)) / ((a^2 + 1)(b^2 + 1)) of the whole.
    """
    a, b = from_db(ar, ar.number(first_db) / 2), from_db(ar, ar.number(second_db) / 2)
    sine = ar.sin(angle)
    lost = (a - b) * (a - b) + (a * a - 1) * (b * b - 1) * sine * sine
    return -10 * ar.log1p(-lost / ((a * a + 1) * (b * b + 1))) / ar.log(10)


def atmosphere_loss_db(ar: Arithmetic, *, zenith_db: Number, elevation: Number) -> Number:
    """A / sin(elevation): a flat atmosphere, good from about 5 degrees up."""
    return ar.number(zenith_db) / ar.sin(elevation)


def flat_atmosphere_excess(ar: Arithmetic, *, elevation: Number) -> Number:
    """The most by which A / sin(elevation) is too high, as a share of it: (H / R) cot^2(elevation).

    It is the first term of the path through an exponential atmosphere around a sphere.
    """
    cotangent = ar.cos(elevation) / ar.sin(elevation)
    return SCALE_HEIGHT * cotangent * cotangent / EARTH_RADIUS


def galactic_temperature(ar: Arithmetic, *, frequency: Number, at_250_mhz: Number) -> Number:
    """The sky at VHF and UHF: T (f / 250 MHz)^-2.75 + 2.7 K (King's AMSAT-IARU link model)."""
    fall = from_db(ar, -11 * to_db(ar, ar.number(frequency) / 250_000_000) / 4)
    return ar.number(at_250_mhz) * fall + ar.number("2.7")


def attenuated_temperature(
    ar: Arithmetic, *, source: Number, loss_db: Number, physical: Number
) -> Number:
    """The noise temperature seen through a lossy line or sky: g T_source + (1 - g) T_physical."""
    passed = from_db(ar, -ar.number(loss_db))
    return passed * ar.number(source) + (1 - passed) * ar.number(physical)


def figure_temperature(ar: Arithmetic, *, noise_figure_db: Number) -> Number:
    """The noise temperature of a noise figure F: 290 K (F - 1)."""
    return REFERENCE_TEMPERATURE * ar.expm1(ar.number(noise_figure_db) * ar.log(10) / 10)


def carrier_loss_db(ar: Arithmetic, waveform: str, *, index: Number) -> Number:
    """The carrier's share of the power at a peak index: cos^2 (square wave) or J0^2 (sine).

    The index lies below ``CARRIER_NULL``.
    """
    amplitude = ar.cos(index) if waveform == "square" else ar.bessel_j(0, index)
    return -2 * to_db(ar, amplitude)


def data_loss_db(ar: Arithmetic, waveform: str, *, index: Number) -> Number:
    """The data's share of the power: sin^2 (square wave) or 2 J1^2 (a sine's first sidebands)."""
    if waveform == "square":
        return -2 * to_db(ar, ar.sin(index))
    return -to_db(ar, 2 * ar.bessel_j(1, index) ** 2)
