"""The IRIS frame over the biorthogonal code, in step with it or not (Dorsch and Miller 1970).

The report's bit error rate after correction, P_C, is that of the blocks that are not discarded.
Only the coded part of the frame is counted, and the check words travel apart from it, as flown.
"""

from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from codegain.codes.algebraic.iris import DATA_WORDS, SPARE_WORDS
from codegain.decoders.base import FAILED_WORDS
from codegain.decoders.concatenated import ConcatenatedDecoder
from codegain.methods.cache import cached
from codegain.methods.sampling import SEED
from codegain.model.channel import AWGN
from codegain.model.point import Point
from codegain.model.registry import parse_scheme
from codegain.simulation.chain import Chain
from codegain.simulation.channels import random_bits
from codegain.simulation.intervals import Count, Estimate, burst_interval
from codegain.simulation.workers import all_cores
from codegain.support.progress import progress

_BLOCK_BITS = 24
_CHUNK_FRAMES = 2
_CHUNK_BITS = _CHUNK_FRAMES * DATA_WORDS * _BLOCK_BITS // 2
_OFFSETS = range(1, 6)


@dataclass(frozen=True)
class _Link:
    chains: tuple[Chain, ...]
    """Taken in turn, chunk by chunk."""

    def count(self, chunks: range) -> tuple[Count, int]:
        """The wrong bits in accepted blocks, frame by frame, and the blocks discarded."""
        wrong, discarded = Count(), 0
        for chunk in chunks:
            chain = self.chains[chunk % len(self.chains)]
            rng = chain.generator(SEED, chunk)
            sent = random_bits((_CHUNK_BITS // chain.block_bits, chain.block_bits), rng)
            decoded = chain.transmit(sent, rng)
            errors = (decoded.messages != sent).reshape(_CHUNK_FRAMES, -1, _BLOCK_BITS)
            failed = decoded.extras[FAILED_WORDS].reshape(_CHUNK_FRAMES, -1)[:, :SPARE_WORDS]
            sizes = (errors[:, :SPARE_WORDS].sum(axis=2) * ~failed).sum(axis=1)
            wrong += Count(int(sizes.sum()), int(sizes @ sizes), int(np.count_nonzero(sizes)))
            discarded += int(failed.sum())
        return wrong, discarded


def corrected_bit_error(inner_ebn0_db: Fraction, *, in_step: bool, frames: int) -> Estimate:
    """P_C from so many frames. Out of step, the offsets of 1 to 5 bits take equal turns."""

    def compute() -> Estimate:
        outer = parse_scheme(f"iris-frame:coded={2 * SPARE_WORDS},start=0").decoder()
        inner = parse_scheme("biorthogonal:32,6")
        channel = inner.simulation(Point(AWGN, "ebn0_db", inner_ebn0_db))
        decoders = [
            ConcatenatedDecoder(outer, inner.decoder(), offset)
            for offset in ([0] if in_step else _OFFSETS)
        ]
        link = _Link(tuple(Chain(decoder, channel) for decoder in decoders))
        chunks = range(frames // _CHUNK_FRAMES)
        wrong, discarded = Count(), 0
        with (
            progress("simulating IRIS frames", len(chunks)) as advance,
            closing(all_cores().in_order(link.count, chunks, tuple)) as tasks,
        ):
            for task, _, (more_wrong, more_discarded) in tasks:
                wrong, discarded = wrong + more_wrong, discarded + more_discarded
                advance(len(task))
        accepted = 1 - discarded / (frames * SPARE_WORDS)
        of_all = burst_interval(wrong, frames, SPARE_WORDS * _BLOCK_BITS)
        return Estimate(*(min(rate / accepted, 1) for rate in of_all))

    return Estimate(*cached(["iris", str(inner_ebn0_db), in_step, frames], compute))
