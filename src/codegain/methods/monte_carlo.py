"""Error rates and thresholds by counting the errors of the real decoder."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from codegain.methods.sampling import SEED, Sampling, budget_bits
from codegain.model.channel import AWGN, Channel
from codegain.model.point import EVENTS, Event, Measure, Point
from codegain.model.scheme import Scheme
from codegain.simulation.intervals import Estimate
from codegain.simulation.search import Measurer
from codegain.support.errors import NoAnswerError, TooLargeError
from codegain.support.parsing import show_number
from codegain.support.progress import progress

if TYPE_CHECKING:
    from codegain.simulation.montecarlo import Experiment, Limits
    from codegain.simulation.tally import Tally

BAD_FRAMES = 1000
"""A point is finished once this many frames have had an error."""
_LEAST_BAD_FRAMES = 25
_BITS_IN_A_BURST = 8


class MonteCarlo(Sampling):
    """For any scheme that can be run. An ``effort`` under 1 gives rougher rates sooner."""

    name = "monte-carlo"
    summary = (
        f"Monte Carlo with the real encoder and decoder (seed {SEED}), with a 95% interval counted "
        "by frames"
    )

    def __init__(self, scheme: Scheme, effort: float = 1, *, counts_failures: bool = True) -> None:
        super().__init__(scheme)
        self._effort, self._counts_failures = effort, counts_failures

    @property
    def settings(self) -> list[Any]:
        return [self.name, self._effort, self._counts_failures]

    def written_for(self, channel: Channel) -> bool:
        return channel.medium.simulated and channel.medium.carries(channel.modulation)

    def sample(self, point: Point, word_bits: int | None) -> dict[Event, Estimate]:
        tally = self._count(Measure("wer", word_bits), point, self._effort)
        return {event: tally.rate(event) for event in EVENTS}

    def measurer(self, measure: Measure, channel: Channel, target: Fraction) -> Measurer:
        if target < (reach := self._reach(measure, channel)):
            further = "'simulate' with a larger --max-bits"
            if self.scheme.has_user_decoder:
                further = f"A higher speed= in with_decoder, or {further},"
            raise TooLargeError(
                f"the {measure} of {self.scheme} is simulated, which reaches down to {reach:.1e}; "
                f"got {show_number(target)}. {further} goes further"
            )

        def rate(ebn0_db: float, effort: float) -> Estimate:
            point = Point(channel, "ebn0_db", ebn0_db)
            return self._count(measure, point, effort).rate(measure.event)

        return rate

    def reaches(self, measure: Measure, rate: float, channel: Channel = AWGN) -> bool:
        """Whether the scheme can be run, and the budget would see enough errors at that rate."""
        try:
            return rate >= self._reach(measure, channel)
        except (NoAnswerError, TooLargeError):
            return False

    def cost(self, measure: Measure, rate: float, channel: Channel) -> float:
        """The share of its budget that a point takes at that rate; 0 if it cannot be run."""
        try:
            least = self._reach(Measure("wer"), channel)  # No frame is bad more than once.
            reached = max(least, self._reach(measure, channel) / rate)
        except (NoAnswerError, TooLargeError):
            return 0
        return min(reached * BAD_FRAMES / _LEAST_BAD_FRAMES, 1)

    def _reach(self, measure: Measure, channel: Channel) -> float:
        anywhere = Point(channel, channel.medium.axes[0], 0)
        experiment = self._experiment(measure, anywhere)
        word_bits = experiment.frame_bits / experiment.frame_words
        bits_per_error = _BITS_IN_A_BURST if measure.event == "ber" else word_bits
        if experiment.channel.held_blocks:  # A bad state spoils much of its word.
            bits_per_error = max(bits_per_error, word_bits / _BITS_IN_A_BURST)
        budget = budget_bits(experiment.decoder, 1, experiment.channel.work)
        return _LEAST_BAD_FRAMES * bits_per_error / budget

    def _experiment(self, measure: Measure, point: Point) -> Experiment:
        from codegain.simulation.montecarlo import Experiment

        scheme = self.scheme
        return Experiment(
            scheme.decoder(),
            scheme.simulation(point),
            SEED,
            measure.word_bits,
            self._counts_failures,
        )

    def _count(self, measure: Measure, point: Point, effort: float) -> Tally:
        from codegain.simulation.montecarlo import Limits

        experiment = self._experiment(measure, point)
        bits = budget_bits(experiment.decoder, effort, experiment.channel.work)
        limits = Limits(round(BAD_FRAMES * effort), bits, measure.event)
        return run_with_progress(experiment, limits, f"simulating {self.scheme}")


def run_with_progress(experiment: Experiment, limits: Limits, description: str) -> Tally:
    """A whole run on every core; but a user's function is called from here, a batch at a time."""
    from codegain.decoders.user import UserDecoder
    from codegain.simulation.montecarlo import Progress, steps
    from codegain.simulation.workers import ONE_WORKER, all_cores

    workers = ONE_WORKER if isinstance(experiment.decoder, UserDecoder) else all_cores()
    now, shown = Progress(), 0.0
    with progress(description, 1) as advance:
        for now in steps(experiment, limits, workers):
            done = limits.share_done(now.tally)
            advance(done - shown)
            shown = done
    return now.tally
