"""The weight that a few ones cost in one encoder of a turbo code, and its light events.

With no input the register runs through a cycle of 15 states. So a path between two ones is told
by its *class*, the state in which it would have been at step 0. A one changes the class.

An event is a run of nonzero states. It is *closed* if a one ends it, and *open* if the tail does.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.codes.turbo.code import TurboCode
from codegain.codes.turbo.component import MEMORY, OUTPUTS, STATES, branch_from

Integers = NDArray[np.int32]


@dataclass(frozen=True)
class Component:
    """Encoder a (0) or b (1). Its weights leave out the message bits themselves."""

    code: TurboCode
    encoder: int

    @cached_property
    def _states(self) -> Integers:
        """Shape (k + 1, classes): the state before each step."""
        cycle = [list(range(STATES))]
        while len(cycle) < STATES - 1:
            cycle.append([branch_from(state, 0) // 2 for state in cycle[-1]])
        return np.array(cycle, np.int32)[np.arange(self.code.k + 1) % len(cycle)]

    @cached_property
    def changes(self) -> Integers:
        """What a one at each step adds to the class, modulo 2."""
        return np.asarray((self._states[1:] == branch_from(0, 1) // 2).argmax(axis=1), np.int32)

    @cached_property
    def _branch_weights(self) -> Integers:
        """Shape (steps, branches)."""
        encoder, step, output = self.code.sources
        counted = (encoder == self.encoder) & ((output > 0) | (step >= self.code.k))
        sent = np.zeros((self.code.steps, len(OUTPUTS)), np.int32)
        sent[step[counted], output[counted]] = 1
        return sent @ np.array(OUTPUTS, np.int32)

    def _step_weights(self, bit: int) -> Integers:
        branches = np.array([branch_from(state, bit) for state in range(STATES)])
        weights = self._branch_weights[: self.code.k]
        return np.take_along_axis(weights, branches[self._states[:-1]], axis=1)

    @cached_property
    def to_end(self) -> Integers:
        """Shape (k + 1, classes): the weight from a step on, if no further one comes."""
        k, last = self.code.k, self._states[-1]
        tail = sum(self._branch_weights[k + step, last >> step] for step in range(MEMORY))
        return np.vstack([self._step_weights(0), tail])[::-1].cumsum(axis=0, dtype=np.int32)[::-1]

    @cached_property
    def gains(self) -> Integers:
        """Shape (k, classes): what a further one adds to the weight. A path's is their sum."""
        after = np.take_along_axis(self.to_end[1:], self.changes[:, None] ^ np.arange(STATES), 1)
        return np.asarray(self._step_weights(1) + after - self.to_end[:-1], np.int32)

    def weights(self, steps: Integers) -> Integers:
        """The weight of each path whose ones are at a row of steps."""
        steps = np.sort(steps)
        changes = self.changes[steps]
        classes = np.bitwise_xor.accumulate(changes, axis=1) ^ changes
        return np.asarray(self.gains[steps, classes].sum(axis=1))

    def events(self, most_ones: int, limit: int) -> list[tuple[Integers, Integers]]:
        """The closed and the open events with 1, 2, ... ones, that may weigh ``limit`` or less.

        A row has the weight up to the last one, then the steps of the ones. Rows are in order of
        weight. Each starts in the first period of the code's pattern, and may move by periods.
        """
        first = np.arange(min(len(self.code.pattern), self.code.k), dtype=np.int32)
        steps, classes, totals = first[:, None], self.changes[first], self.gains[first, 0]
        found = []
        while True:
            weights = totals - self.to_end[steps[:, -1] + 1, classes]
            rows = np.column_stack([weights, steps])
            light = np.argsort(weights, kind="stable")[: np.count_nonzero(weights <= limit)]
            closed, alive = light[classes[light] == 0], light[classes[light] != 0]
            found.append((rows[closed], rows[alive]))
            if len(found) == most_ones:
                return found
            steps, classes, totals = self._longer(
                steps[alive], classes[alive], totals[alive], limit
            )

    def _longer(
        self, steps: Integers, classes: Integers, totals: Integers, limit: int
    ) -> tuple[Integers, Integers, Integers]:
        """The open patterns with a further one, at each step that they reach within ``limit``."""
        ahead = np.arange(min(self.code.k, (limit + 2) * 2 * STATES), dtype=np.int32)
        so_far = totals[:, None] - self.to_end[ahead].T[classes]
        row, step = np.nonzero((ahead > steps[:, -1:]) & (so_far <= limit))
        return (
            np.column_stack([steps[row], ahead[step]]),
            classes[row] ^ self.changes[step],
            totals[row] + self.gains[step, classes[row]],
        )
