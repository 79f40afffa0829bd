"""Bounds on codes of n BPSK symbols in Gaussian noise, in double precision.

After Polyanskiy, Poor and Verdu, "Channel coding rate in the finite blocklength regime" (2010,
recalled). A size is ln M for M words, ``esn0`` is a ratio, and S is that of ``DensitySum``.
"""

import math

from codegain.formulas.limits.density_sum import DensitySum
from codegain.numerics.secant import rising_root

LN2 = math.log(2)


def converse_size(*, n: int, esn0: float, log_wer: float) -> float:
    """The meta-converse (theorem 27), against the outputs Q of independent, even inputs.

    If P(S > s) is the word error rate, then M <= 1 / Q(S <= s). Q is P under the weight exp(S).
    """
    total = _sum(n, esn0)
    return -total.log_tail(total.level_for(log_wer, above=True), above=False, tilt=1)


def converse_log_wer(*, n: int, esn0: float, size: float) -> float:
    """The same bound, solved for the word error rate."""
    total = _sum(n, esn0)
    return total.log_tail(total.level_for(-size, above=False, tilt=1), above=True)


def dependence_log_wer(*, n: int, esn0: float, log_rivals: float) -> float:
    """Dependence testing (theorem 17): E min(1, (M - 1) 2^(-n-1) exp(S)), for M - 1 rivals."""
    return _log_capped_mean(_sum(n, esn0), (n + 1) * LN2 - log_rivals)


def union_log_wer(*, n: int, esn0: float, log_rivals: float) -> float:
    """The random-coding union bound (theorem 16), with the chance of one rival approximated.

    Chernoff's bound on that chance is 2^-n exp(S), with each L scaled by 1 / (1 + rho) for
    Gallager's best rho. Its factor is the saddle point's, after Font-Segura, Vazquez-Vilar,
    Martinez, Guillen i Fabregas and Lancho (2018, recalled). The mean over the noise is exact.
    """
    level = n * LN2 - log_rivals

    def scaled(rho: float) -> DensitySum:
        return _sum(n, esn0, 1 / (1 + rho))

    def excess(rho: float) -> float:
        rho, beyond = min(max(rho, 0), 1), rho
        return math.log(scaled(rho).tilted(rho).mean / level) + beyond - rho

    def variance(rho: float) -> float:
        """That of a rival's score, for each symbol."""
        there = scaled(rho).tilted(rho)
        parts = zip(there.ratios, there.terms, there.weights, strict=True)
        return sum(weight * x**2 * math.exp(-2 * term - x) for x, term, weight in parts)

    if level <= 0:
        return 0.0
    rho = min(max(rising_root(excess, 0.5, 0.25, 1e-9), 0), 1)
    factor = _log_mean_factor(n, esn0) + math.log(2 * variance(1) / variance(rho)) / 2
    return _log_capped_mean(scaled(rho), level - factor) - math.log1p(rho) / 2


def _log_mean_factor(n: int, esn0: float) -> float:
    """The union bound of a random code over its Chernoff form: a mean over the distances w."""
    share = 1 / (1 + math.exp(esn0))
    reach = 8 * math.sqrt(n * share) + 8
    total = 0.0
    for w in range(max(int(n * share - reach), 0), min(int(n * share + reach), n) + 1):
        log_count = math.lgamma(n + 1) - math.lgamma(w + 1) - math.lgamma(n - w + 1)
        chance = math.exp(log_count - w * esn0 + n * math.log1p(-share))
        x = math.sqrt(w * esn0)
        scaled_tail = math.erfc(x) * math.exp(x * x) if x < 25 else math.pi**-0.5 / (x + 0.5 / x)
        total += chance * (scaled_tail / 2 if w else 1)  # A rival that equals the word is an error.
    return math.log(total)


def _sum(n: int, esn0: float, scale: float = 1) -> DensitySum:
    return DensitySum(n, 4 * esn0 * scale, math.sqrt(8 * esn0) * scale)


def _log_capped_mean(total: DensitySum, level: float) -> float:
    """ln E min(1, exp(S - level))."""
    if level <= 0:
        return 0.0
    above = total.log_tail(level, above=True)
    below = total.log_tail(level, above=False, tilt=1) + total.tilted(1).cumulant - level
    return max(above, below) + math.log1p(math.exp(-abs(above - below)))
