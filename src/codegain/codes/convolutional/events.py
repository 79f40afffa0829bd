"""Error events: the graph of the paths that leave the right one, and the lightest of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.code import ConvolutionalCode
from codegain.codes.convolutional.structure import is_catastrophic
from codegain.codes.convolutional.trellis import branch_weights
from codegain.support.errors import NoAnswerError, TooLargeError

MAX_NODES = 1 << 20

_FAR = 1 << 14
"""The distance to an end from a node that leads to none."""


@dataclass(frozen=True)
class Term:
    """The error events at one distance, by the phase of their first wrong bit."""

    distance: int
    paths: tuple[int, ...]
    bit_errors: tuple[int, ...]


@dataclass(frozen=True)
class EventGraph:
    """The paths that error events follow. The arrays of branches have a row for each input bit.

    The trellis's nodes, a phase and a state each, come first; then one that starts the events of
    each phase; and last one that leads nowhere. The missing branches of starts and ends go there.
    """

    successors: NDArray[np.intp]
    weights: NDArray[np.int16]
    starts: NDArray[np.intp]
    ends: NDArray[np.intp]


def node_count(code: ConvolutionalCode) -> int:
    return code.period << code.memory


def event_graph(code: ConvolutionalCode) -> EventGraph:
    """Refuses a catastrophic encoder, whose counts are infinite, and a trellis too large."""
    if is_catastrophic(code):
        raise NoAnswerError("a catastrophic encoder has infinitely many events at one distance")
    if (nodes := node_count(code)) > MAX_NODES:
        raise TooLargeError(
            f"a spectrum needs states times phases of at most {MAX_NODES:,}, got {nodes:,}"
        )
    size, nowhere = 1 << code.memory, nodes + code.period
    successors = np.full((2, nowhere + 1), nowhere)
    weights = np.ones((2, nowhere + 1), np.int16)
    states = np.arange(size, dtype=np.int32)
    ends = []
    for phase, masks in enumerate(code.taps):
        fed_back = branch_weights([code.input_masks[phase]], 2 * states)
        registers = np.stack([2 * states + fed_back, 2 * states + 1 - fed_back])
        first, following = phase * size, (phase + 1) % code.period * size
        successors[:, first : first + size] = following + (registers & (size - 1))
        weights[:, first : first + size] = branch_weights(masks, registers)
        successors[1, nodes + phase] = successors[1, first]
        weights[1, nodes + phase] = weights[1, first]
        if (mask := code.rest_mask(phase)) is not None:
            ends.append(first + np.flatnonzero(states & mask == 0))
    all_ends = np.concatenate(ends)
    successors[:, all_ends], weights[:, all_ends] = nowhere, 1
    return EventGraph(successors, weights, np.arange(nodes, nowhere), all_ends)


def list_events(graph: EventGraph, count: int) -> list[Term] | None:
    """The first ``count`` terms of the spectrum, by following each event to its end.

    Only paths that can still end lightly enough are followed, so the cost is that of the events
    themselves. None if there are so many that counting them by node would be quicker.
    """
    remaining = _distances_to_an_end(graph)
    most = int(remaining[graph.starts].min()) + count + count // 8 - 1
    for _ in range(3):
        found = _follow(graph, remaining, most, budget=8 * len(remaining))
        if found is None:
            break
        distances, phases, ones = found
        cells = distances * len(graph.starts) + phases
        paths, bit_errors = (
            np.bincount(each, minlength=(most + 1) * len(graph.starts)).reshape(most + 1, -1)
            for each in (cells, np.repeat(cells, ones))
        )
        present = np.flatnonzero(paths.any(axis=1)).tolist()[:count]
        if len(present) == count:
            return [
                Term(d, tuple(paths[d].tolist()), tuple(bit_errors[d].tolist())) for d in present
            ]
        most += 2 * (count - len(present))
    return None


def _distances_to_an_end(graph: EventGraph) -> NDArray[np.int16]:
    """Relax every branch until nothing changes."""
    distances = np.full(graph.weights.shape[1], _FAR, np.int16)
    distances[graph.ends] = 0
    while True:
        zero, one = distances.take(graph.successors, mode="wrap") + graph.weights
        nearer = np.minimum(np.minimum(zero, one), distances)
        if np.array_equal(nearer, distances):
            return distances
        distances = nearer


def _follow(
    graph: EventGraph, remaining: NDArray[np.int16], most: int, budget: int
) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]] | None:
    """The distance, phase and input ones of every event up to the distance ``most``."""
    is_end = np.zeros(len(remaining), bool)
    is_end[graph.ends] = True
    nodes = graph.starts
    # The three travel in one integer, in fields of 20 bits.
    tags, finished = np.arange(len(nodes)) << 20, []
    gains = graph.weights.astype(np.int64) << 40
    gains[1] += 1
    while len(nodes):
        if (budget := budget - len(nodes)) < 0:
            return None
        tags = (tags + gains.take(nodes, axis=1)).ravel()
        nodes = graph.successors.take(nodes, axis=1).ravel()
        light = np.flatnonzero((tags >> 40) + remaining.take(nodes) <= most)
        nodes, tags = nodes.take(light), tags.take(light)
        finished.append(tags[is_end.take(nodes)])
    events = np.concatenate(finished)
    return events >> 40, events >> 20 & 0xFFFFF, events & 0xFFFFF
