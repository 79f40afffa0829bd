"""Monte Carlo error counts for any decoder.

A run is a numbered sequence of chunks, each with a random stream of its own. It ends at the very
frame that brings the errors, or the bits, to their limit. So the counts depend on the seed alone:
not on how the chunks were shared out, nor on where a run was broken off and taken up again.
"""

import math
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from codegain.codes.concatenated import words_of
from codegain.decoders.base import FAILED_WORDS, Decoder, RefillingDecoder
from codegain.decoders.concatenated import ConcatenatedDecoder
from codegain.simulation.chain import BlockErrors, Chain, Positions
from codegain.simulation.channels import Gaussian, SimulatedChannel
from codegain.simulation.intervals import Count
from codegain.simulation.tally import Distribution, TalliedEvent, Tally
from codegain.simulation.workers import ONE_WORKER, Workers
from codegain.support.errors import TooLargeError

CHUNK_BITS = 1 << 18
"""Channel bits in a chunk: enough to hide Python's overhead, and few enough to stay in cache."""
MAX_FRAME_BITS = 1 << 24
_SLOW_CHUNK = 1e9
"""Nanoseconds."""


@dataclass(frozen=True)
class Limits:
    """When to stop: at so many word errors, or before the information bits pass a budget."""

    errors: int = 100
    max_bits: int = 10**8
    event: TalliedEvent | None = None
    """If given, ``errors`` counts the frames in which this event happens, and not words."""

    def counted(self, tally: Tally) -> int:
        return (
            tally.word_errors.total if self.event is None else tally.counts[self.event].frames_hit
        )

    def share_done(self, tally: Tally) -> float:
        return max(self.counted(tally) / self.errors, tally.bits / self.max_bits)


@dataclass(frozen=True)
class Progress:
    """How far a run has come: all that is needed to take it up again."""

    chunks: int = 0
    tally: Tally = Tally()


@dataclass(frozen=True)
class Experiment:
    """A codec on a channel, with a seed.

    A frame is the fewest blocks that hold whole words. With ``word_bits`` a word is that many
    consecutive information bits, and it fails if any of them lies in a failed code word.
    """

    decoder: Decoder
    channel: SimulatedChannel
    seed: int = 1
    word_bits: int | None = None
    counts_failures: bool = True
    """If not, a word is wrong only where its information bits are."""

    def __post_init__(self) -> None:
        if self._frame_channel_bits > MAX_FRAME_BITS:
            raise TooLargeError(
                f"a simulated frame (whole blocks and whole words) may take {MAX_FRAME_BITS:,} "
                f"channel bits, got {self._frame_channel_bits:,}"
            )

    @cached_property
    def chain(self) -> Chain:
        block_bits = self.decoder.code.k * self.decoder.code.symbol_bits
        blocks = math.lcm(block_bits, self.word_bits or 1) // block_bits
        channel = self.channel.holding(blocks)
        if self._refills and type(channel) is Gaussian:
            from codegain.simulation.levels import FineGaussian

            channel = FineGaussian(channel.esn0, channel.bits, channel.step)
        return Chain(self.decoder, channel)

    @property
    def _refills(self) -> bool:
        decoder = self.decoder
        first = decoder.inner if isinstance(decoder, ConcatenatedDecoder) else decoder
        return isinstance(first, RefillingDecoder)

    @property
    def frame_bits(self) -> int:
        return math.lcm(self.chain.block_bits, self.word_bits or 1)

    @property
    def frame_words(self) -> int:
        return self.frame_bits // self.word_bits if self.word_bits else self._block_words

    @cached_property
    def chunk_frames(self) -> int:
        unit = -(-self.chain.width // self._frame_blocks)
        return unit * max(round(CHUNK_BITS / (unit * self._frame_channel_bits)), 1)

    def count(self, chunks: range, end_frame: int, limits: Limits) -> Tally:
        """The tally of some chunks, up to frame ``end_frame`` or to ``limits.errors``."""
        tally = Tally()
        for chunk in chunks:
            frames = min(self.chunk_frames, end_frame - chunk * self.chunk_frames)
            tally += self._count_chunk(chunk, frames, limits.errors - limits.counted(tally), limits)
            if limits.counted(tally) >= limits.errors:
                break
        return tally

    def _count_chunk(self, chunk: int, frames: int, errors: int, limits: Limits) -> Tally:
        """A slow decoder tries the start of the first chunk, which may hold errors enough."""
        work = getattr(self.decoder, "work", None) or 0
        cheap_to_redraw = self._refills and not self.channel.work
        slow = cheap_to_redraw or frames * self.frame_bits * work > _SLOW_CHUNK
        for share in (64, 8, 1) if slow and chunk == 0 else (1,):
            wanted, rng = -(-frames // share), self.chain.generator(self.seed, chunk)
            blocks = self._frame_blocks
            outcome = self.chain.run(self.chunk_frames * blocks, rng, wanted * blocks)
            if limits.counted(tally := self._tally(outcome, wanted, errors, limits)) >= errors:
                break
        return tally

    def _tally(self, outcome: BlockErrors, frames: int, errors: int, limits: Limits) -> Tally:
        hits = self._frames_of_errors(outcome)
        deciding = hits["wer"] if limits.event is None else _distinct(hits[limits.event])
        if len(deciding) >= errors:
            frames = min(frames, int(deciding[errors - 1]) + 1)
        blocks = frames * self._frame_blocks
        counts = {event: _count(at[: np.searchsorted(at, frames)]) for event, at in hits.items()}
        extras = {
            name: Distribution.of(values[:blocks])
            for name, values in outcome.extras.items()
            if name != FAILED_WORDS
        }
        return Tally(frames, frames * self.frame_words, frames * self.frame_bits, counts, extras)

    def _frames_of_errors(self, outcome: BlockErrors) -> dict[TalliedEvent, Positions]:
        """For each event, the frame of every occurrence, in order."""
        words, failed = self._words_at(outcome.wrong_bits), self._failed_words(outcome)
        accepted = ~np.isin(words, failed) if len(failed) else slice(None)
        undetected = _distinct(np.sort(words[accepted]))
        either = np.sort(np.concatenate([undetected, failed]))
        bit_frames = outcome.wrong_bits // self.frame_bits
        return {
            "ber": bit_frames,
            "wer": either // self.frame_words,
            "undetected": undetected // self.frame_words,
            "failed": failed // self.frame_words,
            "undetected_bits": bit_frames[accepted],
        }

    def _words_at(self, bits: Positions) -> Positions:
        if self.word_bits:
            return bits // self.word_bits
        block, position = np.divmod(bits, self.chain.block_bits)
        return np.asarray(block * self._block_words + self._word_of_bit[position])

    def _failed_words(self, outcome: BlockErrors) -> Positions:
        if not (self.counts_failures and outcome.failed.any()):
            return np.empty(0, dtype=np.intp)
        failed = outcome.failed[:, None]
        if self._block_words > 1:
            every = np.broadcast_to(failed, (len(failed), self._block_words))
            failed = outcome.extras.get(FAILED_WORDS, every)
        if self.word_bits:
            by_bit = failed[:, self._word_of_bit]
            return np.flatnonzero(by_bit.reshape(-1, self.word_bits).any(axis=1))
        return np.flatnonzero(failed)

    @cached_property
    def _word_of_bit(self) -> Positions:
        return np.repeat(words_of(self.decoder.code), self.decoder.code.symbol_bits)

    @cached_property
    def _block_words(self) -> int:
        return int(self._word_of_bit.max()) + 1

    @property
    def _frame_blocks(self) -> int:
        return self.frame_bits // self.chain.block_bits

    @property
    def _frame_channel_bits(self) -> int:
        return self._frame_blocks * self.decoder.code.n * self.decoder.code.symbol_bits


def steps(
    experiment: Experiment,
    limits: Limits,
    workers: Workers = ONE_WORKER,
    start: Progress | None = None,
) -> Generator[Progress, None, None]:
    """Run on from ``start``, giving the progress several times per second."""
    now = start or Progress()

    def still_wanted() -> Limits:
        return Limits(limits.errors - limits.counted(now.tally), limits.max_bits, limits.event)

    frames = max(limits.max_bits // experiment.frame_bits, 1) - now.tally.frames
    if frames <= 0 or still_wanted().errors <= 0:
        return
    end_frame = now.chunks * experiment.chunk_frames + frames
    chunks = range(now.chunks, -(-end_frame // experiment.chunk_frames))
    tasks = workers.in_order(experiment.count, chunks, lambda: (end_frame, still_wanted()))
    with closing(tasks):
        for task, (_, wanted_then), tally in tasks:
            wanted = still_wanted()
            last = limits.counted(tally) >= wanted.errors
            if last and wanted != wanted_then:  # It was sent out early, and has run too far.
                tally = experiment.count(task, end_frame, wanted)
            now = Progress(task.stop, now.tally + tally)
            yield now
            if last:
                return


def run(
    experiment: Experiment,
    *,
    errors: int = 100,
    max_bits: int = 10**8,
    workers: Workers = ONE_WORKER,
) -> Tally:
    """Count until ``errors`` word errors or ``max_bits`` information bits (one frame at least)."""
    tally = Tally()
    for progress in steps(experiment, Limits(errors, max_bits), workers):
        tally = progress.tally
    return tally


def _distinct(ascending: Positions) -> Positions:
    starts = np.ones(len(ascending), dtype=bool)
    starts[1:] = ascending[1:] != ascending[:-1]
    return ascending[starts]


def _count(frames: Positions) -> Count:
    """The count of errors, given the frame of each in order."""
    if not len(frames):
        return Count()
    sizes = np.bincount(frames)
    return Count(len(frames), int(sizes @ sizes), int(np.count_nonzero(sizes)))
