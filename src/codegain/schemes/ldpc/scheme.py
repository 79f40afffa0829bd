"""An LDPC code under belief propagation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.method import Method
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.blocks.description import describe_weights
from codegain.schemes.blocks.weights import weights_of
from codegain.schemes.ldpc.facts import LdpcFacts
from codegain.schemes.tabulated.ccsds import curve_methods
from codegain.support.report import Report

if TYPE_CHECKING:
    from codegain.decoders.ldpc.decoder import LdpcDecoder

MAX_ITERATIONS = 1000


def sum_product(spec: Spec, code: LdpcFacts) -> LdpcScheme:
    """Reads the key ``iterations``."""
    return LdpcScheme(spec, code, _iterations(spec, code), None)


def min_sum(spec: Spec, code: LdpcFacts) -> LdpcScheme:
    """Reads the keys ``iterations`` and ``scale``."""
    scale = spec.real("scale", code.scale, Fraction(1, 10), 1)
    return LdpcScheme(spec, code, _iterations(spec, code), float(scale))


def _iterations(spec: Spec, code: LdpcFacts) -> int:
    return spec.integer("iterations", code.iterations, 1, MAX_ITERATIONS)


@dataclass(frozen=True, eq=False)
class LdpcScheme(Scheme):
    code: LdpcFacts
    iterations: int
    scale: float | None
    """The factor of min-sum; None for sum-product."""

    @property
    def summary(self) -> str:
        rule = "sum-product decoding"
        if self.scale is not None:
            rule = f"min-sum decoding, with messages scaled by {self.scale:g},"
        return (
            f"{self.code.construction} Layered {rule} stops at a codeword, or fails after "
            f"iteration {self.iterations}."
        )

    @property
    def is_default(self) -> bool:
        """Whether this is the decoder that the code's curves are for."""
        return self.scale is None and self.iterations == self.code.iterations

    @property
    def notes(self) -> Sequence[str]:
        if self.scale is None or "scale" in self.spec.keys:
            return self.code.notes
        scaled = f"{self.name}: min-sum's messages are scaled by {self.scale:g}; scale=1 is plain."
        return [*self.code.notes, scaled]

    def list_methods(self) -> Sequence[Method]:
        code = self.code
        if code.standard and self.is_default:
            return [*curve_methods(code, code.standard), MonteCarlo(self)]
        return [MonteCarlo(self)]

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        from codegain.schemes.ldpc.description import describe_graph

        if spectrum is not None:
            raise self.cannot("give a --spectrum, which is for convolutional codes")
        if weights:
            return describe_weights(weights_of(self.code))
        return describe_graph(self.code, self.summary)

    def decoder(self) -> LdpcDecoder:
        return self._decoder

    @cached_property
    def _decoder(self) -> LdpcDecoder:
        from codegain.decoders.ldpc.decoder import LdpcDecoder

        return LdpcDecoder(self.code.sparse, self.iterations, self.scale)
