"""The bounds for BPSK by other routes: convolution on a lattice, and Monte Carlo."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logsumexp


def _ratios(esn0, points):
    """Log-likelihood ratios on a fine grid, and the logarithm of each one's probability."""
    centre, spread = 4 * esn0, np.sqrt(8 * esn0)
    ratios = np.linspace(-centre - 9 * spread, centre + 9 * spread, points)
    logs = -(((ratios - centre) / spread) ** 2) / 2
    return ratios, logs - logsumexp(logs)


def density_of_words(n, esn0, step=0.002):
    """Values of a word's information density in nats, and their probabilities.

    Each symbol's value is shared between two lattice points. The convolution runs under the
    weight exp(-i/2), which keeps the digits of both tails.
    """
    ratios, logs = _ratios(esn0, 400_000)
    loss = np.logaddexp(0, -ratios)
    weights = np.exp(logs + loss / 2)
    cells, shares = np.divmod(loss / step, 1)
    cells, size = cells.astype(int), 1 << int(np.log2((n + 100) / step) + 1)
    one = np.bincount(cells, weights * (1 - shares), size)
    one += np.bincount(cells + 1, weights * shares, size)
    losses = step * np.arange(size)
    return n * np.log(2) - losses, np.fft.irfft(np.fft.rfft(one) ** n) * np.exp(-losses / 2)


def converse_bits(n, esn0, wer):
    """Neyman and Pearson's test gives up the lowest densities, until they weigh ``wer``."""
    values, chances = density_of_words(n, esn0)
    given_up = np.cumsum(chances[::-1])
    kept = np.cumsum(chances * np.exp(-values))[::-1] - (chances * np.exp(-values))[::-1]
    last = np.searchsorted(np.maximum.accumulate(given_up), wer)
    return -np.log2(np.interp(wer, given_up[last - 1 : last + 1], kept[last - 1 : last + 1]))


def dependence_wer(n, esn0, bits):
    values, chances = density_of_words(n, esn0)
    return chances @ np.exp(np.minimum(np.log((2.0**bits - 1) / 2) - values, 0))


def union_wer(n, esn0, bits, words=1500, rivals=100):
    """The random-coding union bound and its standard error, by importance sampling twice over.

    A rival differs from the sent word in a random set of places, and wins if their ratios do not
    sum to more than 0.
    """
    rng = np.random.default_rng(1)
    ratios, logs = _ratios(esn0, 20_000)

    def losses(rho):
        return np.logaddexp(0, -ratios / (1 + rho))

    def tilted(rho):
        return np.exp(logs + rho * losses(rho) - logsumexp(logs + rho * losses(rho)))

    def excess(rho):
        return n * tilted(rho) @ losses(rho) - (n - bits) * np.log(2)

    rho = 1 if excess(1) < 0 else brentq(excess, 0, 1)
    drawn = rng.choice(len(ratios), (words, n), p=tilted(rho))
    weights = (logs[drawn] - np.log(tilted(rho)[drawn])).sum(axis=1)
    terms = np.empty(words)
    for index, word in enumerate(ratios[drawn] / (1 + rho)):
        sums = (rng.random((rivals, n)) < expit(-word)) @ word
        chernoff = np.logaddexp(0, -word).sum() + np.log(2.0**bits - 1) - n * np.log(2)
        beaten = np.exp(chernoff + np.where(sums <= 0, sums, -np.inf)).mean()
        terms[index] = np.exp(weights[index]) * min(beaten, 1)
    return terms.mean(), terms.std() / np.sqrt(words)
