"""The turbo decoder's inner loops: 32 frames side by side, each in a lane of 16-bit integers.

A ratio of 1 is ``UNIT`` levels. The limits keep every sum inside 16 bits. A trellis step weighs
at most G = 4 * MOST_RECEIVED + MOST_EXTRINSIC. Any state reaches any other in 4 steps, so a metric
stays within 5 G of ``CENTRE``, and 5 G is less than ``CENTRE``.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from codegain.codes.turbo.component import MEMORY, STATES
from codegain.decoders.turbo.steps import (
    CENTRE,
    backward,
    forward,
    load_metrics,
    prefetch,
    store_metrics,
)
from codegain.numerics.jit import kernel
from codegain.numerics.vectors import (
    SIZE,
    add,
    both,
    fill,
    greatest,
    least,
    load,
    magnitude,
    shift_right,
    store,
    subtract,
)

UNIT = 16
MOST_RECEIVED = 25 * UNIT
MOST_EXTRINSIC = 100 * UNIT
IMPOSSIBLE = CENTRE - 4 * MOST_RECEIVED - MOST_EXTRINSIC
"""The metric of the other states, where the encoder is known to be in state 0."""
WINDOW = STATES
"""Steps in a window. Its start then takes one vector per step."""
_STRETCH = 256
"""Frames move in and out by so many bits at a time, so that their rows stay in the cache."""


@cache
def component_decoder(sent: int, exact: bool) -> Callable[..., None]:
    """The kernel of one half-iteration. Bit i of ``sent`` says whether output i is ever sent."""

    @kernel(allocates=False)
    def run(
        posteriors: Any,
        order: Any,
        own: Any,
        parities: Any,
        alphas: Any,
        starts: Any,
        kept: Any,
        margins: Any,
    ) -> None:
        """Renew this decoder's ``own`` extrinsic ratios, and its share of the ``posteriors``.

        ``order`` has the row of ``posteriors`` for each step, the tail included. ``kept`` is zero
        in the lanes of new frames. ``margins`` takes the size of each frame's weakest posterior.

        The alphas of a whole frame would not fit in the cache. So only those at the ``starts`` of
        windows are kept, and the others are worked out again on the way back.
        """
        steps, plane = len(order), parities.strides[0]
        zero, keep = fill(0), load(kept, 0)

        def inputs(at: int) -> Any:
            return (
                load(own, at),
                load(parities, at) if sent & 2 else zero,
                load(parities, at + plane) if sent & 4 else zero,
                load(parities, at + 2 * plane) if sent & 8 else zero,
            )

        def fetch(step: int) -> None:
            step = max(0, min(step, steps - 1))
            prefetch(posteriors, order[step] * SIZE)
            prefetch(own, step * SIZE)
            for output in range(1, 4):
                if sent >> output & 1:
                    prefetch(parities, step * SIZE + (output - 1) * plane)

        alpha = beta = load_metrics(starts, 0)
        for step in range(steps):
            fetch(step + WINDOW)
            if step % WINDOW == 0:
                store_metrics(starts, step // WINDOW, alpha)
            at = step * SIZE
            # For now ``own`` holds the channel's ratio, with what the other decoder adds to it.
            store(
                own, at, subtract(load(posteriors, order[step] * SIZE), both(load(own, at), keep))
            )
            alpha = forward(alpha, inputs(at), exact)

        margin = fill(CENTRE)
        for first in range((steps - 1) // WINDOW * WINDOW, -1, -WINDOW):
            last = min(first + WINDOW, steps) - 1
            alpha = load_metrics(starts, first // WINDOW)
            store_metrics(alphas, 0, alpha)
            for step in range(first, last):
                alpha = forward(alpha, inputs(step * SIZE), exact)
                store_metrics(alphas, step + 1 - first, alpha)
            for step in range(last, first - 1, -1):
                fetch(step - 2 * WINDOW)
                prefetch(starts, (step - WINDOW) * SIZE)
                at = step * SIZE
                beta, posterior = backward(
                    load_metrics(alphas, step - first), beta, inputs(at), exact
                )
                known = load(own, at)
                extrinsic = subtract(posterior, known)
                if not exact:  # Three quarters, rounded.
                    extrinsic = subtract(extrinsic, shift_right(add(extrinsic, fill(2)), 2))
                extrinsic = greatest(least(extrinsic, fill(MOST_EXTRINSIC)), fill(-MOST_EXTRINSIC))
                posterior = add(known, extrinsic)
                store(own, at, extrinsic)
                store(posteriors, order[step] * SIZE, posterior)
                if step < steps - MEMORY:
                    margin = least(margin, magnitude(posterior))
        store(margins, 0, margin)

    return run


@kernel()
def load_frames(received: Any, frames: Any, lanes: Any, rows: Any, values: Any) -> None:
    """Put each of some frames into its lane. ``rows`` has the row of each received bit."""
    levels = np.empty(_STRETCH, np.int16)
    for start in range(0, len(rows), _STRETCH):
        places = rows[start : start + _STRETCH]
        for lane in lanes:
            ratios = received[frames[lane], start : start + _STRETCH]
            for bit in range(len(places)):
                level = np.rint(ratios[bit] * np.float32(UNIT))
                levels[bit] = np.int32(
                    max(np.float32(-MOST_RECEIVED), min(np.float32(MOST_RECEIVED), level))
                )
            for bit in range(len(places)):
                values[places[bit], np.uintp(lane)] = levels[bit]


@kernel(allocates=False)
def read_frames(posteriors: Any, frames: Any, lanes: Any, messages: Any) -> None:
    """Write out the decisions of the frames in some lanes."""
    for start in range(0, messages.shape[1], _STRETCH):
        ratios = posteriors[start : start + _STRETCH]
        for lane in lanes:
            bits = messages[frames[lane], start : start + _STRETCH]
            for bit in range(len(bits)):
                bits[bit] = ratios[bit, np.uintp(lane)] < 0
