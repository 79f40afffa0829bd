"""A turbo code under iterative decoding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.method import Method
from codegain.model.scheme import Scheme
from codegain.model.spec import Spec
from codegain.schemes.tabulated.ccsds import curve_methods
from codegain.schemes.turbo.facts import TurboFacts
from codegain.support.report import Report

if TYPE_CHECKING:
    from codegain.decoders.turbo.decoder import TurboDecoder

ITERATIONS = 10
MAX_ITERATIONS = 1000


def iterative(spec: Spec, code: TurboFacts) -> TurboScheme:
    """Reads the key ``iterations``."""
    iterations = spec.integer("iterations", ITERATIONS, 1, MAX_ITERATIONS)
    return TurboScheme(spec, code, iterations, spec.decoder == "log-map")


@dataclass(frozen=True, eq=False)
class TurboScheme(Scheme):
    code: TurboFacts
    iterations: int
    log_map: bool
    """If not, max-log."""

    @property
    def summary(self) -> str:
        rule = "Log-MAP" if self.log_map else "Scaled max-log"
        return (
            f"{self.code.construction} {rule} decoding stops when every bit is reliable, or after "
            f"iteration {self.iterations}."
        )

    def list_methods(self) -> Sequence[Method]:
        if self.log_map and self.iterations == ITERATIONS:
            return [*curve_methods(self.code, self.code.standard), MonteCarlo(self)]
        return [MonteCarlo(self)]

    @property
    def quantities(self) -> Sequence[str]:
        return ["turbo.error_floor"]

    def describe(self, *, weights: bool = False, spectrum: int | None = None) -> Report:
        from codegain.schemes.turbo.spectrum import parameters, spectrum_report

        if weights or spectrum is not None:
            return spectrum_report(self.code, spectrum)
        return parameters(self.code, self.summary)

    def decoder(self) -> TurboDecoder:
        from codegain.decoders.turbo.decoder import TurboDecoder

        return TurboDecoder(self.code.turbo, self.iterations, self.log_map)
