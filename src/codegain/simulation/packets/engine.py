"""The packets method: sample by number of channel errors until the rates are sure enough."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from codegain.decoders.base import Guarantee
from codegain.simulation.intervals import Estimate
from codegain.simulation.packets.importance import choose_blanking
from codegain.simulation.packets.noise import (
    BATCH_BITS,
    NoiseModel,
    Reals,
    SoftNoise,
    all_patterns,
    scatter,
)
from codegain.simulation.packets.scores import Scorer
from codegain.simulation.packets.strata import Counts, Strata, log_binomial
from codegain.simulation.packets.trials import Trial
from codegain.support.errors import TooLargeError
from codegain.support.progress import progress

LOWEST_RATE = 1e-290
MAX_WINDOW = 1 << 16
TRUSTED_ERRORS = 25
"""With blanking, fewer effective errors than this say nothing of the spread of the weights."""

_PILOT = 1 / 6
"""The share of the effort that goes to finding where the variance is."""
_ROUGH = 100
"""A run for fewer errors than this does not wait for its heaviest packets to be outweighed."""
_COMMON = 2
_CLEARING_BITS = 1 << 24
_WILD_LOG_RATIO = 100
"""A packet that outweighs the pilot's failures by this many nats shows that they were no guide."""


@dataclass
class PacketRun:
    """Rates with their 95% intervals, and the raw counts behind them.

    The counts are of the packets decoded, which were chosen to be bad, so their ratios are not
    the rates.
    """

    rates: dict[str, Estimate] = field(default_factory=dict)
    words: int = 0
    word_errors: int = 0
    bits: int = 0
    bit_errors: int = 0
    notes: list[str] = field(default_factory=list)


def sample_packets(
    trial: Trial, source: NoiseModel, scorer: Scorer, *, errors: int, max_bits: int, seed: int
) -> PacketRun:
    """Estimate the scorer's rates as surely as ``errors`` directly counted errors would.

    Stops early once ``max_bits`` information bits are decoded.
    """
    if trial.window > MAX_WINDOW:
        raise TooLargeError(f"a packet may have {MAX_WINDOW:,} channel bits, got {trial.window:,}")
    sampler = _Sampler(trial, source, scorer, np.random.default_rng(seed))
    target = max(errors, TRUSTED_ERRORS) if sampler.blanked else errors
    with progress("sampling error packets", 1) as advance:
        sampler.sample(target * _PILOT, max_bits * _PILOT, None, lambda amount: None)
        sampler.steer_by_common_rates()
        shares = sampler.strata.shares(sampler.steering)
        sampler.start_afresh()
        sampler.sample(target, max_bits, shares, advance)
    return sampler.finish(target)


class _Sampler:
    """One run's random stream, noise and tallies."""

    def __init__(
        self, trial: Trial, source: NoiseModel, scorer: Scorer, rng: np.random.Generator
    ) -> None:
        self.trial, self.scorer, self.rng, self.run = trial, scorer, rng, PacketRun()
        self.steering = [scorer.names.index(name) for name in scorer.steering]
        self.batch = max(BATCH_BITS // trial.window, 1)
        if source.crossover < LOWEST_RATE:
            raise too_low()
        self.log_typical, self.wild = 0.0, False
        if isinstance(source, SoftNoise):
            source, self.log_typical = choose_blanking(trial, source, rng)
        self.source = source
        self.blanked = source.blanked if isinstance(source, SoftNoise) else 0.0
        drawn = log_binomial(trial.window, source.drawn_crossover) + self.log_typical
        real = log_binomial(trial.window, source.crossover)
        lightest = self._lightest_harmful()
        drawn[:lightest] = real[:lightest] = -np.inf
        self.log_unit = drawn.max()
        if self.log_unit < math.log(LOWEST_RATE):
            raise _none_found() if self.blanked else too_low()
        guarantee = Guarantee(0, 0) if isinstance(source, SoftNoise) else trial.decoder.guarantee
        harmless = np.array(scorer.harmless(guarantee)).clip(max=trial.window - 1)
        possible = np.arange(len(drawn)) > harmless[:, None]
        self.strata = Strata(np.exp(drawn - self.log_unit), np.exp(real - self.log_unit), possible)

    @property
    def sure(self) -> float:
        """The effective errors of the least sure rate."""
        return float(self.strata.effective_errors[self.steering].min())

    def settled(self, target: float) -> bool:
        return not self.blanked or bool(self.strata.settled(target)[self.steering].all())

    def steer_by_common_rates(self) -> None:
        """Spend effort also on each other rate that the pilot has seen a few times."""
        common = np.flatnonzero(self.strata.effective_errors >= _COMMON).tolist()
        self.steering = sorted({*self.steering, *common})

    def start_afresh(self) -> None:
        """Drop the tallies. Packets that chose where to sample would bias the estimate."""
        self.strata = Strata(self.strata.drawn, self.strata.real, self.strata.possible)

    def sample(
        self, target: float, max_bits: float, shares: Reals | None, advance: Callable[[float], None]
    ) -> None:
        """Draw packets in growing rounds: in fixed ``shares``, or as the tallies suggest."""
        strata, done = self.strata, 0.0
        while True:
            while (first := strata.unsampled(self.steering)).any():
                self.draw(first)
            sure, spent = self.sure / target, self.run.bits / max_bits
            if self.wild or spent >= 1:
                return
            if sure >= 1 and (shares is None or target < _ROUGH or self.settled(target)):
                return
            reached = max(done, min(max(sure, spent), 1))
            advance(reached - done)
            done = reached
            growth = min(max(1 / max(sure, 0.5) - 1, 0.2), 1 / spent - 1)
            packets = min(max(int(growth * strata.samples.sum()), 256), 64 * self.batch)
            wanted = strata.shares(self.steering) if shares is None else shares
            self.draw(strata.top_up(wanted, packets))

    def _lightest_harmful(self) -> int:
        """Past the decoder's guarantee, and past weights of which every pattern proves harmless."""
        trial, source = self.trial, self.source
        if isinstance(source, SoftNoise):
            return 1
        weight = min(trial.decoder.guarantee.corrects + 1, trial.window)
        while (
            weight < trial.window
            and math.comb(trial.window, weight) * trial.window <= _CLEARING_BITS
        ):
            for wrong in all_patterns(trial.window, weight):
                if trial.may_harm(wrong, source, self.rng):
                    return weight
            weight += 1
        return weight

    def draw(self, counts: Counts) -> None:
        """Decode ``counts[w]`` packets of each weight w."""
        every = np.repeat(np.arange(len(counts)), counts)
        for first in range(0, len(every), self.batch):
            weights = every[first : first + self.batch]
            noise = self.source.given(scatter(weights, self.trial.window, self.rng), self.rng)
            damage = self.trial.run(noise, self.source, self.rng)
            log_ratios = self.source.log_ratio(noise[damage.rows]) - self.log_typical
            self.wild |= bool(np.any(log_ratios > _WILD_LOG_RATIO))
            ratios = np.exp(np.minimum(log_ratios, _WILD_LOG_RATIO))
            self.strata.add(weights, damage.rows, self.scorer(damage, self.trial.span), ratios)
            self.run.words += len(weights)
            self.run.word_errors += len(damage.rows)
            self.run.bits += damage.decoded_bits
            self.run.bit_errors += int(damage.wrong.sum())

    def finish(self, target: int) -> PacketRun:
        unit, run, sure = math.exp(self.log_unit), self.run, self.sure
        trusted = not self.blanked or (sure >= TRUSTED_ERRORS and not self.wild)
        anything = float(self.strata.real.sum()) * unit
        for name, rate, largest in zip(
            self.scorer.names, self.strata.estimates(), self.strata.largest_score, strict=True
        ):
            run.rates[name] = (
                Estimate(*(x * unit for x in rate))
                if trusted
                else Estimate(0, 0, float(anything * largest))
            )
        if not trusted:
            run.notes.append(
                "Where a few packets would carry the whole estimate, there is only an upper limit: "
                "the chance of any channel error. Allow more bits, or simulate directly."
            )
        elif not self.settled(target):
            run.notes.append(
                "A few packets weigh heavily, so some intervals may be too narrow. Ask for more "
                "errors, or allow more bits."
            )
        elif sure < target:
            run.notes.append("The bit budget ran out before some intervals were as tight as asked.")
        return run


def too_low() -> TooLargeError:
    """The refusal of a rate that would underflow."""
    return TooLargeError(f"packets reach error rates down to {LOWEST_RATE:g}; this one lies below")


def _none_found() -> TooLargeError:
    """With blanking, very light packets do not show that the rate is as low."""
    return TooLargeError(
        f"packets found no failure likelier than {LOWEST_RATE:g}: either the rate is lower still, "
        "or the frame is too long for them and needs direct simulation"
    )
