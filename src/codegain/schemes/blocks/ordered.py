"""``decoder=osd``: a binary block code under ordered-statistics decoding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import comb
from typing import TYPE_CHECKING

from codegain.methods.monte_carlo import MonteCarlo
from codegain.methods.where_tight import where_tight
from codegain.model.method import Declined, Method
from codegain.model.point import Measure, Point
from codegain.model.spec import Spec
from codegain.numerics.arithmetic import FLOATS
from codegain.schemes.blocks.facts import BlockFacts
from codegain.schemes.blocks.ml_bounds import FloatBound, Rivals, ml_bounds
from codegain.schemes.blocks.scheme import BlockScheme
from codegain.schemes.blocks.soft import check_soft, measure_blocks, rivals_of
from codegain.schemes.blocks.weights import NEEDED
from codegain.support.errors import TooLargeError
from codegain.support.result import Kind

if TYPE_CHECKING:
    from codegain.decoders.base import Decoder

DEFAULT_LEVEL = 2
MAX_PATTERNS = 1 << 30
"""For one word: some seconds, if no pattern can be skipped."""
MAX_BOUNDED_LENGTH = 512


def ordered_statistics(spec: Spec, code: BlockFacts) -> OrderedStatistics:
    """Reads the key ``level``."""
    check_soft("osd", code)
    level = spec.integer("level", min(DEFAULT_LEVEL, code.k), 0, code.k)
    patterns = 0
    for errors in range(level + 1):
        if (patterns := patterns + comb(code.k, errors)) > MAX_PATTERNS:
            raise TooLargeError(
                f"decoder=osd may try {MAX_PATTERNS:,} patterns for a word, which with "
                f"k = {code.k} allows level={errors - 1}; got level={level}"
            )
    return OrderedStatistics(spec, code, level)


@dataclass(frozen=True, eq=False)
class OrderedStatistics(BlockScheme):
    level: int
    bounded = False

    @property
    def summary(self) -> str:
        return (
            f"{self.code.construction} Soft ordered-statistics decoding of order {self.level}, "
            "which never reports a failure."
        )

    @property
    def notes(self) -> Sequence[str]:
        if "level" in self.spec.keys:
            return super().notes
        default = f"{self.name} decodes to order {self.level}; a higher level= may gain decibels."
        return [*super().notes, default]

    @property
    def radius(self) -> int:
        """Hard decisions are all equally reliable, so every error may fall in the basis."""
        return min(self.level, super().radius)

    def list_methods(self) -> Sequence[Method]:
        simulation = MonteCarlo(self)
        return [*where_tight([_ListBound(self)], simulation), simulation]

    def decoder(self) -> Decoder:
        return self._decoder

    @cached_property
    def _decoder(self) -> Decoder:
        from codegain.decoders.base import Guarantee
        from codegain.decoders.ordered_statistics import OrderedStatisticsDecoder

        if (code := self.weights.linear) is None:
            raise self.cannot("be run: it has no generator matrix")
        guarantee = Guarantee(self.radius, self.radius, self.level == code.k)
        return OrderedStatisticsDecoder(code, self.level, guarantee)


class _ListBound(FloatBound):
    """The decoder errs only if a likelier word exists, or if it never tries the word sent."""

    name = "ordered-statistics"
    summary = "the bound for maximum likelihood, plus the chance that the word sent is not tried"

    def __init__(self, scheme: OrderedStatistics) -> None:
        super().__init__(scheme)
        self._scheme = scheme
        self._likelier = ml_bounds(scheme, scheme.code.n, self._rivals)[0]

    def curve(self, measure: Measure, points: Point) -> list[float] | Declined:
        likelier = self._likelier.curve(measure, points)
        if isinstance(likelier, Declined):
            return likelier
        blocks, rate = float(measure_blocks(self._scheme.code, measure)), self._scheme.rate
        levels = (float(replace(points, value=x).esn0(FLOATS, rate)) for x in points.value)
        pairs = zip(likelier, levels, strict=True)
        return [min(bound + blocks * self._missed(esn0), 1) for bound, esn0 in pairs]

    def label(self, measure: Measure) -> tuple[Kind, str]:
        return Kind.UPPER_BOUND, f"order {self._scheme.level}, by {self.summary}"

    def _rivals(self, measure: Measure) -> Rivals | Declined:
        if self._scheme.code.n > MAX_BOUNDED_LENGTH:
            return Declined(f"it takes lengths up to {MAX_BOUNDED_LENGTH}")
        if self._scheme.weights.cost > NEEDED:
            return Declined("it needs the code's weights, which weights=FILE can give")
        return rivals_of(self._scheme, measure)

    @cached_property
    def _missed(self) -> Callable[[float], float]:
        from codegain.formulas.ordered_statistics import MissBound

        scheme = self._scheme
        if scheme.level == scheme.code.k:
            return lambda _: 0
        return MissBound(scheme.weights.all(), scheme.code.n, scheme.code.k, scheme.level)
