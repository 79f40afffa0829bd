"""How much computation a real sequential decoder needs, measured by simulation."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from codegain.limits import beside_schemes as limits
from codegain.methods.monte_carlo import MonteCarlo, run_with_progress
from codegain.methods.sampling import SEED, measured
from codegain.model.point import Point
from codegain.model.scheme import Scheme
from codegain.schemes.convolutional.sequential import TreeScheme
from codegain.simulation.intervals import binomial_interval
from codegain.support.digits import round_to
from codegain.support.errors import InputError, quoted
from codegain.support.result import Kind, Result

if TYPE_CHECKING:
    from codegain.simulation.tally import TalliedEvent, Tally

_MOST_ERRORS = 2000
"""A run ends at this many bad frames, since each may have cost the whole limit."""
_SLOPE_FROM = 64
_SLOPE_TO = 1024


@dataclass(frozen=True)
class Effort:
    """One seeded run. A search is the computations made to get one step deeper into the tree."""

    scheme: TreeScheme
    point: Point
    tally: Tally

    def rate(self, event: TalliedEvent) -> Result:
        return measured(self.tally.rate(event), MonteCarlo.summary)

    def mean(self) -> Result:
        """Computations per step. The tail is too heavy for an interval, or for more digits."""
        mean = self.tally.extras["computations"].mean
        return Result(round_to(mean, 2), Kind.SIMULATED, MonteCarlo.summary)

    def counts(self, name: str) -> dict[float, int]:
        """How many values of an extra reach each threshold."""
        return self.tally.extras[name].at_least()

    def reaching(self, name: str, threshold: float) -> int:
        """How many reach ``threshold``, which must be a power of two or 1.5 times one."""
        return max((n for start, n in self.counts(name).items() if start >= threshold), default=0)

    def tail(self, name: str, threshold: float) -> Result:
        """Their share. Searches are taken to be independent, which long ones nearly are."""
        size = self.tally.extras[name].size
        return measured(binomial_interval(self.reaching(name, threshold), size), MonteCarlo.summary)

    def slope(self) -> Result | None:
        """The Pareto exponent of the searches, from the share of long ones that grow far longer."""
        long, longer = (self.reaching("search", each) for each in (_SLOPE_FROM, _SLOPE_TO))
        if not longer:
            return None
        value, high, low = (
            math.log(share, _SLOPE_FROM / _SLOPE_TO) for share in binomial_interval(longer, long)
        )
        method = f"the fall of the tail from {_SLOPE_FROM} to {_SLOPE_TO} computations"
        return Result.estimate(value, low, high, method)

    def predicted_slope(self) -> Result:
        return limits.pareto_exponent(self.scheme.rate, self.scheme.received(self.point))


@lru_cache(maxsize=32)
def measure_effort(scheme: Scheme, point: Point, bits: int) -> Effort:
    """Decode ``bits`` random information bits."""
    from codegain.simulation.montecarlo import Experiment, Limits

    if not isinstance(scheme, TreeScheme):
        raise InputError(f"scheme must have decoder=fano, stack or ng, got {quoted(scheme)}")
    experiment = Experiment(scheme.decoder(), scheme.simulation(point), SEED)
    tally = run_with_progress(experiment, Limits(_MOST_ERRORS, bits), f"decoding {scheme.name}")
    return Effort(scheme, point, tally)
