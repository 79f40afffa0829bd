"""BPSK in Gaussian noise, unquantised: its information integrals. ``esn0`` is a ratio.

With unit noise the two signals are +a and -a, where a = sqrt(2 Es/N0).
"""

import math

from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.integral import integral
from codegain.numerics.proof import precision, working_precision
from codegain.numerics.trapezoid import falling_sum, precision_nats, step_and_error


def equivocation(esn0: Number) -> Number:
    """1 - C = E log2(1 + exp(-L)), in bits per symbol, to full relative accuracy at any level.

    The log-likelihood ratio L is normal with mean 4 Es/N0 and twice that variance. Expanding the
    logarithm on each side of L = 0 gives an alternating series in the moments
    m(k) = E[exp(-k L); L > 0] = exp(2 a^2 k (k - 1)) Q((2k - 1) a). It is summed by the method of
    Cohen, Rodriguez Villegas and Zagier (2000, recalled), whose error is at most the first term
    over a Chebyshev number that grows as 5.8^terms.
    """
    esn0 = BALLS.number(esn0)
    terms = int(precision() / 2.54) + 2
    with working_precision(precision() + 64):
        a, root = (2 * esn0.mid()).sqrt(), esn0.mid().sqrt()

        def moment(k: int) -> Number:
            return (4 * k * (k - 1) * esn0.mid()).exp() * ((2 * k - 1) * root).erfc() / 2

        density = (-esn0.mid()).exp() / (2 * BALLS.pi).sqrt()
        nats = 2 * a * density + (1 - 2 * a * a) * moment(1)
        nats += _alternating_sum([moment(k + 1) / (k * (k + 1)) for k in range(1, terms + 1)])
    # The slope in Es/N0 is minus the mean square error, at most 2 exp(-Es/N0) and at most 1.
    drift = esn0.rad() * (2 * (-esn0).exp()).min(1)
    return (nats + drift.union(-drift)) / BALLS.log(2)


def _alternating_sum(moments: list[Number]) -> Number:
    """m[0] - m[1] + ... without end, from the first moments of a positive measure on [0, 1]."""
    n = len(moments)
    scale = BALLS.number(3).chebyshev_t(n)
    b, c, total = BALLS.number(-1), -scale, BALLS.number(0)
    for k, moment in enumerate(moments):
        c = b - c
        total += c * moment
        b = b * (2 * (k + n) * (k - n)) / ((2 * k + 1) * (k + 1))
    return (total + moments[0].union(-moments[0])) / scale


def capacity(esn0: Number) -> Number:
    """C in bits per symbol, to full relative accuracy at any level.

    >>> from codegain.numerics.proof import prove
    >>> prove(lambda: capacity(1), 10)
    Decimal('0.7214515908')
    """
    esn0 = BALLS.number(esn0)
    lost_bits = max(0, -int(float(BALLS.log2(esn0.mid()))))
    if lost_bits > precision():  # In nats, s - 2 s^2 < C < s.
        return (esn0 - 2 * esn0 * esn0).union(esn0) / BALLS.log(2)
    with working_precision(precision() + lost_bits):
        return 1 - equivocation(esn0)


def dispersion(esn0: Number) -> Number:
    """V, the variance of the information density 1 - log2(1 + exp(-L)), in square bits."""
    from flint import acb

    esn0 = BALLS.number(esn0)
    if esn0 > 2 * precision_nats():  # Since log(1 + x)^2 < 16 sqrt(x), whose mean is known.
        return (34 * (-esn0).exp()).union(0)
    a = (2 * esn0).sqrt()
    mean = equivocation(esn0) * BALLS.log(2)

    def integrand(y: Number, analytic: bool) -> Number:
        odds = (-2 * a * y).exp()
        if analytic and not (odds.real > -1 or odds.imag != 0):  # On the logarithm's cut.
            return acb("nan")
        return (-((y - a) ** 2) / 2).exp() * (odds.log1p() - mean) ** 2

    # Beyond `reach` the loss is below 1 + 2a|y|, and the density below exp(-(a^2 + reach^2) / 2).
    reach = BALLS.number(math.ceil(math.sqrt(2 * precision_nats()) + 4))
    peak = (-a * a / 2).exp()
    left = (2 + 2 * a * (reach + 1)) ** 2 * peak * (-reach * reach / 2).exp()
    right = 3 * (-2 * a * (a + reach)).exp().max(mean) ** 2 * (-reach * reach / 2).exp()
    tolerance = (peak * (a * a).min(1)).mid() * BALLS.number(2) ** -precision()
    pieces = (
        integral(integrand, low, high, abs_tol=tolerance).real
        for low, high in ((-reach, 0), (0, a.upper() + reach))
    )
    total = BALLS.total(pieces) + (left + right).union(0)
    return total / (2 * BALLS.pi).sqrt() / BALLS.log(2) ** 2


def gallager_e0(esn0: Number, rho: Number) -> Number:
    """E0(rho) = -log2(exp(-Es/N0) E cosh(a Z / t)^t), with t = 1 + rho and Z standard normal.

    Off the real line by v the integrand grows by exp(v^2 / 2) at most, and it is analytic up to
    the first zero of the cosh, so the trapezoid rule has a known relative error.
    """
    esn0, t = BALLS.number(esn0), 1 + BALLS.number(rho)
    a = (2 * esn0).sqrt()
    # Where the two signals hardly overlap, the integral is 2^-rho times a number just above 1.
    overlap = (t * (-a * a / t).exp()).expm1() + 2**t * BALLS.q(a / 2)
    if overlap < BALLS.number(2) ** -precision():
        return rho - overlap.union(0).log1p() / BALLS.log(2)
    strip = min(math.sqrt(2 * precision_nats()), 1.57 * float((t / a).lower()))
    step, error = step_and_error(strip, strip * strip / 2)
    slope, curvature = a * step / (2 * t), step * step / 2

    def integrand(j: int) -> Number:  # cosh 2x = 1 + 2 sinh(x)^2 keeps its digits for a large t.
        return (t * (2 * (j * slope).sinh() ** 2).log1p() - j * j * curvature).exp()

    half = falling_sum(integrand)
    mean = (2 * half - 1) * step / (2 * BALLS.pi).sqrt()
    rule_error = (error * (BALLS.number(strip) ** 2 / 2).exp()).log1p()
    return (esn0 - mean.log() + rule_error) / BALLS.log(2)
