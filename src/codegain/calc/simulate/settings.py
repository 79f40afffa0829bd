"""The checked options of a simulation."""

from dataclasses import dataclass, replace
from typing import Any

from codegain.model.channel import DEFAULT_CHANNELS
from codegain.model.point import Point
from codegain.model.scheme import Scheme
from codegain.simulation.montecarlo import Experiment, Limits
from codegain.support.errors import InputError, TooLargeError
from codegain.support.parsing import Numeric, parse_integer

MAX_POINTS = 1000


@dataclass(frozen=True)
class Settings:
    """All that the counts depend on."""

    schemes: list[Scheme]
    points: Point
    """Its value is a list. Its channel has the quantiser of ``--soft-bits``."""
    limits: Limits
    seed: int
    word_bits: int | None = None

    def __post_init__(self) -> None:
        if (size := len(self.schemes) * len(self.points.value)) > MAX_POINTS:
            raise TooLargeError(f"simulate takes at most {MAX_POINTS:,} points, got {size:,}")

    @property
    def jobs(self) -> list[tuple[Scheme, Point]]:
        """In the order in which they are run and stored."""
        points = [replace(self.points, value=value) for value in self.points.value]
        return [(scheme, point) for scheme in self.schemes for point in points]

    @property
    def stored(self) -> dict[str, Any]:
        """As a checkpoint records them. These names are part of its format."""
        channel, axis = self.points.channel, self.points.axis
        quantiser = channel.quantiser
        stored: dict[str, Any] = {
            "schemes": [scheme.fingerprint for scheme in self.schemes],
            "axis": axis,
            "grid": [str(value) for value in self.points.value],
            "--errors": self.limits.errors,
            "--max-bits": self.limits.max_bits,
            "--seed": self.seed,
            "--word-bits": self.word_bits,
            "--soft-bits": quantiser and quantiser.bits,
            "--step": quantiser and float(quantiser.step),
        }
        if channel.unquantised != DEFAULT_CHANNELS[axis]:
            stored["--channel"] = repr(channel.medium)
        return stored

    def experiment(self, scheme: Scheme, point: Point) -> Experiment:
        if point.channel.quantiser and scheme.quantiser:
            raise InputError(f"--soft-bits cannot apply to {scheme.name}, which sets its own")
        experiment = Experiment(
            scheme.decoder(), scheme.simulation(point), self.seed, self.word_bits
        )
        if self.limits.max_bits < experiment.frame_bits:
            raise InputError(
                f"--max-bits must cover one frame of {scheme.name}, {experiment.frame_bits} bits; "
                f"got {self.limits.max_bits}"
            )
        return experiment


def parse_limits(errors: Numeric | None, max_bits: Numeric | None) -> Limits:
    return Limits(
        Limits.errors if errors is None else parse_integer("--errors", errors, 1, 10**18),
        Limits.max_bits if max_bits is None else parse_integer("--max-bits", max_bits, 1, 10**18),
    )
