"""The light words of a turbo code, by a search over the events of its two encoders.

Every one of a message lies in one event of each encoder. The search places the event with the
most ones, then covers each one that is not yet in an event of the other encoder, and so on in
turn. It gives up a branch that is too heavy, or whose lonely ones cannot all get a neighbour.

It finds every word whose message has up to ``ALL_ONES`` ones. Heavier messages matter where a
regular permutation repeats one shape all along the frame. So those are sought from a sample of
steps, and each shape is then tried at every shift.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from codegain.codes.turbo.code import TurboCode
from codegain.codes.turbo.events import Component, Integers
from codegain.codes.turbo.search_kernel import search_from
from codegain.codes.turbo.terms import ALL_ONES, MOST_ONES, Message
from codegain.support.interrupts import run_interruptibly


class _Plan(NamedTuple):
    """One pass of the search."""

    ones: int
    event_ones: int
    event_share: Fraction
    """Of the limit on a word's weight."""
    starts: int | None = None
    """The size of the sample of first steps; None for all."""


_PLANS = (
    _Plan(ALL_ONES, ALL_ONES, Fraction(1)),
    _Plan(6, 3, Fraction(1, 3), 64),
    _Plan(8, 4, Fraction(1, 4), 16),
    _Plan(MOST_ONES, 3, Fraction(1, 6), 32),
)
_JOB_STARTS = 256


class _Tables(NamedTuple):
    """What the kernel reads. The first axis of each array but ``events`` is the encoder."""

    period: int
    bits: Integers
    steps: Integers
    changes: Integers
    gains: Integers
    events: Integers
    spans: Integers
    """By number of ones and openness: the first row of ``events``, and the end."""
    lightest: Integers
    """The least weight of a closed event."""
    reach: Integers
    """By weight: the greatest distance between two ones of an event."""
    horizon: Integers
    """By weight: the first step at which an open event may have a one."""


def light_words(code: TurboCode, limit: int) -> dict[Message, int]:
    """The messages found whose words weigh ``limit`` or less, with those weights."""
    search = _Search(code, limit)
    words: dict[Message, int] = {}
    for plan in _PLANS:
        for ones in search.run(plan):
            if frozenset(ones.tolist()) not in words:
                shifts = np.arange(code.k if plan.starts else 1, dtype=np.int32)
                words |= search.light((ones + shifts[:, None]) % code.k)
    return search.with_sums(words)


@dataclass(frozen=True)
class _Search:
    code: TurboCode
    limit: int

    @cached_property
    def _components(self) -> list[Component]:
        return [Component(self.code, encoder) for encoder in range(2)]

    @cached_property
    def _steps(self) -> Integers:
        """The step at which each encoder reads each message bit."""
        return np.argsort(self.code.orders).astype(np.int32)

    def light(self, messages: Integers) -> dict[Message, int]:
        """Those rows of ones whose words are within the limit."""
        a, b = (each.weights(self._steps[each.encoder, messages]) for each in self._components)
        weights = messages.shape[1] + a + b
        kept = np.flatnonzero(weights <= self.limit)
        return {frozenset(messages[row].tolist()): int(weights[row]) for row in kept}

    def run(self, plan: _Plan) -> list[Integers]:
        """The ones of each message that a pass finds, some more than once."""
        tables, k = self._tables(plan), self.code.k
        starts = np.random.default_rng(0).permutation(k)[: plan.starts]
        parts = np.array_split(np.sort(starts), -(-len(starts) // _JOB_STARTS))
        jobs = list(product(range(2), parts, range(1, plan.event_ones + 1)))
        found: list[Integers] = []

        def search(job: int) -> None:
            rows = search_from(tables, self.limit, *jobs[job], plan.ones)
            found.extend(row[row >= 0] for row in rows)

        run_interruptibly(search, len(jobs))
        return found

    def with_sums(self, words: dict[Message, int]) -> dict[Message, int]:
        """Words that share no event add their weights."""
        latest, least = words, min(words.values(), default=0)
        light = {
            message: weight for message, weight in words.items() if weight + least <= self.limit
        }
        while latest:
            pairs = product(latest.items(), light.items())
            sums = {a | b for (a, weight), (b, more) in pairs if weight + more <= self.limit}
            latest = {}
            for message in sums - words.keys():
                latest |= self.light(np.array([list(message)], np.int32))
            words = words | latest
        return words

    def _tables(self, plan: _Plan) -> _Tables:
        limit, most = self.limit, plan.event_ones
        spans, lightest = np.zeros((2, most + 1, 2, 2), np.int32), np.full(2, limit, np.int32)
        reach, horizon = np.zeros((2, 2, limit + 1), np.int32)
        parts, count = [], 0
        for encoder, component in enumerate(self._components):
            for ones, kinds in enumerate(component.events(most, int(limit * plan.event_share)), 1):
                lightest[encoder] = kinds[0][:, 0].min(initial=lightest[encoder])
                for is_open, rows in enumerate(kinds):
                    spans[encoder, ones, is_open] = count, count + len(rows)
                    parts.append(np.pad(rows, ((0, 0), (0, most - ones))))
                    count += len(rows)
                    np.maximum.at(reach[encoder], rows[:, 0], rows[:, -1] - rows[:, 1])
            reach[encoder] = np.maximum.accumulate(reach[encoder])
            lightest_end = np.minimum.accumulate(component.to_end[:, 1:].min(axis=1))
            last_one = np.searchsorted(-lightest_end, -np.arange(limit + 1)) - 1
            for room in range(limit + 1):
                horizon[encoder, room] = (last_one[room::-1] - reach[encoder, : room + 1]).min()
        return _Tables(
            len(self.code.pattern),
            self.code.orders.astype(np.int32),
            self._steps,
            np.array([component.changes for component in self._components]),
            np.array([component.gains for component in self._components]),
            np.vstack(parts),
            spans,
            lightest,
            reach,
            horizon,
        )
