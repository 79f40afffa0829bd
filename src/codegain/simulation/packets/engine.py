"""The packets method: sample by number of channel errors until the rates are sure enough."""

import math
from dataclasses import dataclass, field

import numpy as np

from codegain.simulation.exhaustive import error_supports
from codegain.simulation.intervals import Estimate
from codegain.simulation.packets.fading import choose_fading
from codegain.simulation.packets.noise import SoftNoise, Source, scatter
from codegain.simulation.packets.scores import Scorer
from codegain.simulation.packets.strata import Counts, Strata, log_binomial
from codegain.simulation.packets.trials import BlockTrial, Trial
from codegain.support.errors import TooLargeError
from codegain.support.progress import progress

LOWEST_RATE = 1e-290
MAX_WINDOW = 1 << 16
TRUSTED_ERRORS = 50
"""With fading, fewer effective errors than this say little about the spread of the weights."""

_BATCH_BITS = 1 << 19
_CLEARING_BITS = 1 << 24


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
    trial: Trial, source: Source, scorer: Scorer, *, errors: int, max_bits: int, seed: int
) -> PacketRun:
    """Estimate the scorer's rates as surely as ``errors`` directly counted errors would.

    Stops early once ``max_bits`` information bits are decoded.
    """
    if trial.window > MAX_WINDOW:
        raise TooLargeError(f"a packet may have {MAX_WINDOW:,} channel bits, got {trial.window:,}")
    sampler = _Sampler(trial, source, scorer, np.random.default_rng(seed))
    strata, run = sampler.strata, sampler.run
    steering = [scorer.names.index(name) for name in scorer.steering]
    target = max(errors, TRUSTED_ERRORS) if sampler.faded else errors
    with progress("sampling error packets", 1) as advance:
        done = 0.0
        while True:
            if (first := strata.unsampled(steering)).any():
                sampler.draw(first)
                continue
            sure = strata.effective_errors[steering].min()
            if sure >= target or run.bits >= max_bits:
                break
            advance(-done + (done := max(done, sure / target, run.bits / max_bits)))
            growth = min(max(target / max(sure, 1) - 1, 0.2), 1, max_bits / run.bits - 1)
            packets = min(max(int(growth * run.words), 256), 64 * sampler.batch)
            sampler.draw(strata.allocate(packets, steering))
    return sampler.finish(sure, target)


class _Sampler:
    """One run's random stream, noise and tallies."""

    def __init__(
        self, trial: Trial, source: Source, scorer: Scorer, rng: np.random.Generator
    ) -> None:
        self.trial, self.scorer, self.rng, self.run = trial, scorer, rng, PacketRun()
        self.batch = max(_BATCH_BITS // trial.window, 1)
        if source.crossover < LOWEST_RATE:
            raise too_low()
        self.log_typical = 0.0
        if isinstance(source, SoftNoise):
            source, self.log_typical = choose_fading(trial, source, rng)
        self.source = source
        self.faded = source.faded if isinstance(source, SoftNoise) else 0.0
        self.lightest = self._lightest_harmful()
        drawn = log_binomial(trial.window, source.drawn_crossover) + self.log_typical
        self.log_unit = drawn[self.lightest :].max()
        if self.log_unit < math.log(LOWEST_RATE):
            raise too_low()
        real = log_binomial(trial.window, source.crossover)
        drawn[: self.lightest] = real[: self.lightest] = -np.inf
        self.strata = Strata(
            np.exp(drawn - self.log_unit), np.exp(real - self.log_unit), len(scorer.names)
        )

    def _lightest_harmful(self) -> int:
        """Past the decoder's guarantee, and past weights of which every pattern proves harmless."""
        trial, source = self.trial, self.source
        if isinstance(source, SoftNoise):
            return 1
        weight = min(trial.decoder.guarantee.corrects + 1, trial.window)
        if not isinstance(trial, BlockTrial):
            return weight
        while (
            weight < trial.window
            and math.comb(trial.window, weight) * trial.window <= _CLEARING_BITS
        ):
            for supports in error_supports(trial.window, weight, self.batch):
                wrong = np.zeros((len(supports), trial.window), bool)
                np.put_along_axis(wrong, supports.astype(np.intp), True, axis=1)
                if len(trial.run(source.of(wrong), source, self.rng).rows):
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
            ratios = np.exp(self.source.log_ratio(noise[damage.rows]) - self.log_typical)
            self.strata.add(weights, damage.rows, self.scorer(damage, self.trial.span), ratios)
            self.run.words += len(weights)
            self.run.word_errors += len(damage.rows)
            self.run.bits += damage.decoded_bits
            self.run.bit_errors += int(damage.wrong.sum())

    def finish(self, sure: float, target: int) -> PacketRun:
        unit, run = math.exp(self.log_unit), self.run
        trusted = not self.faded or sure >= TRUSTED_ERRORS
        anything = float(self.strata.real.sum()) * unit
        for name, rate, largest in zip(
            self.scorer.names, self.strata.estimates(), self.strata.largest_score, strict=True
        ):
            low, high = (rate.low * unit, rate.high * unit) if trusted else (0, anything * largest)
            run.rates[name] = Estimate(rate.value * unit, low, float(high))
        if not trusted:
            run.notes.append(
                "Where the lower limit is 0, a few packets carry the whole estimate, and the upper "
                "limit is only the chance of any channel error. Allow more bits, or simulate directly."
            )
        elif sure < target:
            run.notes.append("The bit budget ran out before some intervals were as tight as asked.")
        return run


def too_low() -> TooLargeError:
    """The refusal of a rate that would underflow."""
    return TooLargeError(f"packets reach error rates down to {LOWEST_RATE:g}; this one lies below")
