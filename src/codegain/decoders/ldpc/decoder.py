"""The LDPC decoder that every command uses."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.ldpc.code import LdpcCode
from codegain.decoders.base import Decoded, Guarantee, RefillingDecoder
from codegain.decoders.ldpc.kernel import AHEAD, STRETCH, Places, decode_frames
from codegain.numerics.vectors import LANES, aligned_vectors

_MOST_REPLY = 8191
_SCALE_UNIT = 1 << 14
_USUAL_ITERATIONS = 20
_EDGE_WORK, _BIT_WORK = 0.13, 6.0
"""Rough nanoseconds for one frame: to visit an edge, and to make and to load a channel bit."""


@dataclass(frozen=True)
class LdpcDecoder(RefillingDecoder):
    """What ``PlainLdpcDecoder`` does, in integers and some hundred times as fast.

    A frame's result depends on nothing but its own values.
    """

    code: LdpcCode
    iterations: int
    scale: float | None = None
    input: Literal["soft"] = "soft"

    guarantee = Guarantee(0, 0)

    @property
    def work(self) -> float:
        visits = len(self.code.graph.neighbours) * min(self.iterations, _USUAL_ITERATIONS)
        return (_EDGE_WORK * visits + _BIT_WORK * self.code.n) / self.code.k

    def decode(self, received: NDArray[Any]) -> Decoded:
        code, graph = self.code, self.code.layers
        if received.shape[1:] != (code.n,):
            raise ValueError(f"words must have the shape (blocks, {code.n}), got {received.shape}")
        messages = np.empty((len(received), code.k), np.uint8)
        outcomes = np.empty((len(received), 3), np.int32)
        neighbours, information, limit = self._layout
        decode_frames(
            np.ascontiguousarray(received, np.float32),
            len(code.sent),
            graph.starts,
            neighbours,
            information,
            self.iterations,
            limit,
            round((self.scale or 0) * _SCALE_UNIT),
            aligned_vectors(graph.columns),
            aligned_vectors(len(neighbours)),
            aligned_vectors(2 * int(graph.check_degrees.max())),
            np.empty(graph.columns, np.uint32),
            np.empty(STRETCH, np.int16),
            np.zeros((2, LANES), np.int64),
            messages,
            outcomes,
        )
        failed, corrections, iterations = outcomes.T
        return Decoded(messages, failed != 0, corrections, {"iterations": iterations})

    @cached_property
    def _layout(self) -> tuple[Places, Places, int]:
        """The graph's columns and the message's, with those sent first; the limit of a reply."""
        code, graph = self.code, self.code.layers
        order = np.concatenate([code.sent, code.punctured])
        places = np.argsort(order).astype(np.int32)
        limit = int(np.iinfo(np.int16).max / (graph.column_degrees.max() + 0.5))
        neighbours = np.pad(places[graph.neighbours], (0, AHEAD))
        return neighbours, places[code.information], min(limit, _MOST_REPLY)
