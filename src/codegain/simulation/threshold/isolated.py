"""The report's own experiment: lone packets of a set number of errors, amid error-free bits.

Zeros are sent, as in the report: these decoders see only syndromes, so the data do not matter.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.typing import NDArray

from codegain.decoders.threshold.app import CyclicAppDecoder
from codegain.decoders.threshold.majority import CyclicMajorityDecoder
from codegain.simulation.exhaustive import error_supports
from codegain.simulation.packets.noise import HardNoise, Noise, Source, scatter
from codegain.simulation.packets.trials import LONGEST_BURST, Flags, TappedDecoder

CyclicDecoder = CyclicMajorityDecoder | CyclicAppDecoder
ThresholdDecoder = CyclicDecoder | TappedDecoder

_BATCH_BITS = 1 << 19


def packet_length(decoder: ThresholdDecoder) -> int:
    """The block length, or the constraint length in channel bits."""
    return decoder.code.n if isinstance(decoder, CyclicDecoder) else 2 * (decoder.code.memory + 1)


def output_errors(decoder: ThresholdDecoder, noise: Noise) -> Flags:
    """The wrong decisions on a word of zeros: all n of a block, or a frame's information bits."""
    received = noise if decoder.input == "soft" else (noise < 0).view(np.uint8)
    if isinstance(decoder, CyclicAppDecoder):
        return decoder.decode_words(received)[0] != 0
    if isinstance(decoder, CyclicMajorityDecoder):
        return decoder.decode_words((noise < 0).view(np.uint8)) != 0
    return decoder.decode(received).messages != 0


def patterns(length: int, weight: int, limit: int, rng: np.random.Generator) -> Iterator[Flags]:
    """Batches of every pattern of a weight; or of ``limit`` random ones, if there are more."""
    batch = max(_BATCH_BITS // length, 1)
    if comb(length, weight) > limit:
        yield from random_patterns(length, weight, limit, rng)
        return
    for supports in error_supports(length, weight, batch):
        wrong = np.zeros((len(supports), length), bool)
        np.put_along_axis(wrong, supports, True, axis=1)
        yield wrong


def random_patterns(
    length: int, weight: int, count: int, rng: np.random.Generator
) -> Iterator[Flags]:
    """Batches of ``count`` random patterns of a weight."""
    batch = max(_BATCH_BITS // length, 1)
    for first in range(0, count, batch):
        yield scatter(np.full(min(batch, count - first), weight), length, rng)


@dataclass(frozen=True)
class Outputs:
    """The output errors of some packets, a packet an element."""

    errors: NDArray[np.intp]
    spans: NDArray[np.intp]
    """Bits from the first output error to the last, both included; 0 where there is none."""
    distances: NDArray[np.intp]
    """Over all the packets, the output errors at each distance from their packet's first."""
    exhaustive: bool


def lone_packets(
    decoder: ThresholdDecoder, source: Source, weight: int, limit: int, seed: int = 0
) -> Outputs:
    """Decode up to ``limit`` packets: every pattern once, where they are so few and input is hard."""
    rng, length = np.random.default_rng(seed), packet_length(decoder)
    hard = isinstance(source, HardNoise)
    errors, spans, distances = [], [], np.zeros(max(length, 2 * LONGEST_BURST), np.intp)
    for wrong in (patterns if hard else random_patterns)(length, weight, limit, rng):
        for outputs in _run_out(decoder, source, wrong, rng):
            first, last = outputs.argmax(axis=1), outputs.shape[1] - outputs[:, ::-1].argmax(axis=1)
            errors.append(outputs.sum(axis=1))
            spans.append((last - first) * (errors[-1] > 0))
            rows, places = np.nonzero(outputs)
            distances += np.bincount(places - first[rows], minlength=len(distances))
    exhaustive = hard and comb(length, weight) <= limit
    return Outputs(
        np.concatenate(errors), np.concatenate(spans), np.trim_zeros(distances, "b"), exhaustive
    )


def _run_out(
    decoder: ThresholdDecoder, source: Source, wrong: Flags, rng: np.random.Generator
) -> Iterator[Flags]:
    """The output errors of each packet once, following a stream until its decoder has recovered.

    A burst that outlasts ``LONGEST_BURST`` bits is cut there.
    """
    if isinstance(decoder, CyclicDecoder):
        yield output_errors(decoder, source.given(wrong, rng))
        return
    length = wrong.shape[1]
    noise = source.given(np.pad(wrong, ((0, 0), (length, 2 * length))), rng)
    while len(noise):
        outputs = output_errors(decoder, noise)
        running = outputs[:, -length // 2 :].any(axis=1) & (outputs.shape[1] < LONGEST_BURST)
        yield outputs[~running]
        noise = noise[running]
        noise = np.hstack([noise, source.given(np.zeros(noise.shape, bool), rng)])
