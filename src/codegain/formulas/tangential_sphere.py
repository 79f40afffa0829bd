"""The tangential-sphere bound on maximum-likelihood decoding, in double precision.

BPSK words lie on a sphere, so the decision rests on the direction of the received vector. Given
its angle x from the word sent, that direction is uniform on a sphere of n - 2 dimensions, of which
a word at distance w takes a cap with the share

    cap_w(x) = I(z; (n - 2) / 2, 1 / 2) / 2,   z = (n sin^2 x - w) / ((n - w) sin^2 x) > 0,

where I is the regularised incomplete beta function. With f the density of the angle,

    P(error) <= integral of f(x) min(1, sum of A_w cap_w(x)) dx,

the minimum being taken as 1 beyond a right angle. The sum reaches 1 at the half-angle of the best
cone of Poltyrev's bound (1994; recalled), and this is that bound integrated in another order.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import betainc, logsumexp, ndtr

from codegain.numerics.quadrature import legendre

Floats = NDArray[np.float64]

_PANEL_RADIANS = 0.02


class TangentialSphereBound:
    """The bound for one code of length 3 to 512; call it with Es/N0 as a ratio.

    It is good to ten digits down to 1e-100. ``counts`` are as for the union bound.

    >>> round(TangentialSphereBound({3: 7, 4: 7, 7: 1}, 7)(1.0), 4)
    0.0485
    """

    def __init__(self, counts: Mapping[int, int | Fraction], n: int, nodes: int = 32) -> None:
        self._n = n
        self._counts = {w: float(count) for w, count in counts.items() if 0 < w < n and count}
        onsets = sorted(math.asin(math.sqrt(w / n)) for w in self._counts)
        cone = math.pi / 2
        if self._caps(np.array([cone]))[0] > 1:
            cone = brentq(lambda x: self._caps(np.array([x]))[0] - 1, onsets[0], cone, xtol=1e-15)
        edges = sorted({*(onset for onset in onsets if onset < cone), cone, math.pi / 2})
        self._angles, sizes = _quadrature(edges, nodes)
        inside = self._angles < cone
        sizes[inside] *= self._caps(self._angles[inside])
        self._sizes = sizes

    def __call__(self, esn0: float) -> float:
        amplitude = math.sqrt(2 * self._n * esn0)
        behind = float(ndtr(-amplitude))
        if not len(self._angles):
            return behind
        density = _log_density(self._n, amplitude, self._angles)
        return behind + math.exp(logsumexp(density, b=self._sizes))

    def _caps(self, angles: Floats) -> Floats:
        n, sines = self._n, np.sin(angles) ** 2
        total = np.zeros_like(sines)
        for w, count in self._counts.items():
            reached = n * sines > w
            z = np.minimum((n * sines[reached] - w) / ((n - w) * sines[reached]), 1)
            total[reached] += count * betainc((n - 2) / 2, 0.5, z) / 2
        return total


def _quadrature(edges: list[float], nodes: int) -> tuple[Floats, Floats]:
    """Gauss's rule on narrow panels. A cap opens like a root, so x runs as u^2 from each edge."""
    u, sizes = legendre(nodes)
    cuts = [
        cut
        for low, high in pairwise(edges)
        for cut in np.linspace(low, high, math.ceil((high - low) / _PANEL_RADIANS) + 1)[:-1]
    ]
    starts = np.array(cuts)[:, np.newaxis]
    widths = np.diff([*cuts, edges[-1]])[:, np.newaxis]
    return (starts + widths * u**2).ravel(), (widths * 2 * u * sizes).ravel()


def _log_density(n: int, amplitude: float, angles: Floats) -> Floats:
    """The density of the angle, in unit noise, up to a right angle.

    It holds J_(n-1)(y), where J_m(y) is the integral over r > 0 of r^m exp(-(r - y)^2 / 2), and
    J_m = y J_(m-1) + (m - 1) J_(m-2).
    """
    y, sines = amplitude * np.cos(angles), np.sin(angles)
    first = math.sqrt(2 * math.pi) * ndtr(y)
    ratio = y + np.exp(-(y**2) / 2) / first
    log_j = np.log(first * ratio)
    for m in range(2, n):
        ratio = y + (m - 1) / ratio
        log_j += np.log(ratio)
    constant = (1 - n / 2) * math.log(2) - math.log(math.pi) / 2 - math.lgamma((n - 1) / 2)
    return np.asarray(constant + (n - 2) * np.log(sines) - (amplitude * sines) ** 2 / 2 + log_j)
