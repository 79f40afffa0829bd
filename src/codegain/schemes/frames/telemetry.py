"""Receiving frames of one length, each after a marker.

A frame is looked for after every strong marker, and after a weak one that lies one frame from
another. It is real if its marker, those of its neighbours and its decoder are together too much
for chance. While frames follow each other and decode, nothing between their markers is searched.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.decoders.base import LANES, RefillingDecoder
from codegain.decoders.markers import Marker, PackedBits, Places, Received, Values, windows
from codegain.model.streams import remark
from codegain.schemes.frames.convolved import Convolved
from codegain.schemes.frames.lookalikes import Lookalikes
from codegain.schemes.frames.reception import CERTAIN, STRONG, Frames, Piece, pieces
from codegain.schemes.frames.words import Contents, Flags, Table, Words

_WEAK = 4.0
_ENDS_INPUT = 14.0
"""The nats of a frame that ends in the last byte of the input."""
_NEIGHBOURS = 2
_SMALLEST_PIECE, _LARGEST_PIECE = 1 << 20, 1 << 23
_REFILLED_FRAMES = 256
"""An iterative decoder keeps its lanes busy only in a long batch."""
_MOST_DECODED_SYMBOLS = 1 << 24
_SPACINGS_KEPT = 4096


@dataclass
class _Candidates(Table):
    places: Places
    """In the whole stream."""
    end: NDArray[np.int64]
    closed: Flags
    """Whether the next marker is where it should be, with the same polarity."""
    strength: NDArray[np.float64]
    """The mean nats of its marker and its neighbours'."""
    good: Flags
    unsure: Flags
    """Whether it may be wrong though it is good, since the next marker does not vouch for it."""
    corrections: NDArray[np.int64]
    missed: NDArray[np.int64]
    data: NDArray[np.uint8]


@dataclass
class Receiver:
    marker: Marker
    words: Words
    convolved: Convolved | None
    erasures: bool
    packed: bool = False
    """Whether the chunks are bytes."""
    _spacings: Counter[int] = field(default_factory=Counter, init=False)

    @cached_property
    def _lookalikes(self) -> Lookalikes:
        return Lookalikes(self.marker, self.words)

    @property
    def _step(self) -> int:
        """The bits from one marker to the next."""
        return len(self.marker.bits) + self.words.n

    @property
    def _rate(self) -> float:
        return float(self.marker.code.rate) if self.marker.code else 1.0

    @property
    def _period(self) -> float:
        """The same in symbols."""
        return self._step / self._rate

    def receive(self, chunks: Iterable[Received]) -> Iterator[Frames]:
        reach = round((_NEIGHBOURS + 1) * self._period) + 4 * self.marker.longest
        frames = LANES * math.ceil(_SMALLEST_PIECE / LANES / self._period)
        if self.packed:
            frames *= 8
        elif isinstance(self.words.decoder, RefillingDecoder):
            frames = max(frames, _REFILLED_FRAMES)
        size = int(min(frames * self._period, _LARGEST_PIECE))
        held: _Candidates | None = None  # The latest frame, which waits for what follows it.
        delivered = False
        for piece in pieces(chunks, size, reach, reach, self.packed):
            found = self._find(piece, held)
            if not len(found.good):
                continue
            found = self._settle(found if held is None else held + found)
            delivered |= bool(found.good.any())
            held = found[-1:]
            yield self._frames(found[:-1])
        if held is not None:
            yield self._frames(held)
            if held.closed[0]:
                remark("The input ends inside a frame, which is left out and not counted as lost.")
        if delivered:
            self._lookalikes.remark_on_randomiser()
        else:
            self._remark_on_spacing()

    def _find(self, piece: Piece, latest: _Candidates | None) -> _Candidates:
        """The real frames, in order: those that follow the ``latest``, and any after a break."""
        run, start = np.zeros((0, 3), np.int64), piece.first
        if latest is not None and latest.closed[0]:
            count = int((piece.origin + piece.stop - latest.places[0, 0]) / self._period) + 1
            steps = self._step * np.arange(1, count + 1)
            run = self.marker.moved(latest.places - np.array([piece.origin, 0, 0], np.int64), steps)
            run = run[run[:, 0] < piece.stop]
            run = run[np.logical_and.accumulate(self.marker.match(piece.values, run) >= _WEAK)]
        found = self._examine(piece, run)
        if len(found.good) == len(run) and found.good.any():
            if found.closed[-1]:
                return found
            start = int(run[-1, 0])
        places = self.marker.search(piece.values, start, piece.stop, STRONG)
        if latest is None:
            self._note_spacings(places)
        places = self._with_neighbours(piece, places, start)
        known = set(map(tuple, run.tolist()))
        places = places[[tuple(x) not in known for x in places.tolist()]]
        sure = self._marker_nats(piece.values, places)[0] >= CERTAIN
        found += self._examine(piece, places[sure])
        whole = found.good & found.closed  # A lone marker inside such a frame is only its data.
        lone = places[~sure]
        at = piece.origin + lone[:, 0]
        begun, ended = (np.sort(each[whole]) for each in (found.places[:, 0], found.end))
        found += self._examine(
            piece, lone[begun.searchsorted(at) == ended.searchsorted(at, "right")]
        )
        return found[np.argsort(found.places[:, 0], kind="stable")]

    def _with_neighbours(self, piece: Piece, places: Places, start: int) -> Places:
        """Those places, and every run of weak markers that leads to one, also from outside."""
        edges = [(start - self._period - 2, start), (piece.stop, piece.stop + self._period + 2)]
        outside = [self.marker.search(piece.values, int(a), int(b), STRONG) for a, b in edges]
        fresh = np.concatenate([places, *outside])
        seen = set(map(tuple, fresh.tolist()))
        while len(fresh):
            near = np.concatenate([self.marker.moved(fresh, way * self._step) for way in (-1, 1)])
            near = near[near[:, 0] >= start]
            near = near[self.marker.match(piece.values, near) >= _WEAK]
            new = set(map(tuple, near.tolist())) - seen
            seen |= new
            fresh = np.array(list(new), np.int64).reshape(-1, 3)
        inside = sorted(place for place in seen if start <= place[0] < piece.stop)
        return np.array(inside, np.int64).reshape(-1, 3)

    def _examine(self, piece: Piece, places: Places) -> _Candidates:
        """Decode the frames at these places, and keep the real ones."""
        values, marker = piece.values, self.marker
        following = marker.moved(places, self._step)
        end = marker.start(following)
        nats, markers, closed = self._marker_nats(values, places)
        final = piece.last & (len(values) - end < 8)
        total = nats + _ENDS_INPUT * final
        tried = (end <= len(values)) & (total >= (STRONG if self.words.decoder else CERTAIN))
        places, following, closed = places[tried], following[tried], closed[tried]
        doubted = ~closed & ~final[tried]
        contents = self._decode(values, places, closed, doubted)
        unsure = self._lookalikes.judge(values, places, doubted, contents)
        found = _Candidates(
            places + np.array([piece.origin, 0, 0]),
            end[tried] + piece.origin,
            closed,
            (nats / markers)[tried],
            contents.good,
            unsure,
            contents.corrections,
            np.zeros(len(places), np.int64),
            contents.data,
        )
        real = total[tried] + contents.nats >= CERTAIN
        return found if real.all() else found[real]

    def _marker_nats(
        self, values: Values, places: Places
    ) -> tuple[NDArray[np.float64], NDArray[np.int64], Flags]:
        """The nats of each marker with its unbroken neighbours, their number, and ``closed``."""
        moved = self.marker.moved
        if len(places) > 1 and np.array_equal(moved(places[:-1], self._step), places[1:]):
            steps = self._step * np.arange(-_NEIGHBOURS, len(places) + _NEIGHBOURS)
            line = self.marker.match(values, moved(places[:1], steps))  # Each is matched once.
            nats = np.array([line[i : i + len(places)] for i in range(2 * _NEIGHBOURS + 1)])
        else:
            steps = self._step * np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1)
            nats = np.array(
                [self.marker.match(values, moved(places, step)) for step in steps.tolist()]
            )
        counted = nats >= _WEAK
        for side in (counted[_NEIGHBOURS:], counted[_NEIGHBOURS::-1]):
            side[:] = np.logical_and.accumulate(side)
        return (nats * counted).sum(axis=0), counted.sum(axis=0), counted[_NEIGHBOURS + 1]

    def _decode(self, values: Values, places: Places, closed: Flags, doubted: Flags) -> Contents:
        if len(places) > 1 and len(places) * self._period > _MOST_DECODED_SYMBOLS:
            halves = slice(len(places) // 2), slice(len(places) // 2, None)
            first, second = (
                self._decode(values, places[half], closed[half], doubted[half]) for half in halves
            )
            return first + second
        if self.convolved:
            assert not isinstance(values, PackedBits)
            return self.convolved.decode(values, places, closed, doubted)
        starts, n = places[:, 0] + len(self.marker.bits), self.words.n
        if isinstance(values, PackedBits):
            rows = values.rows(starts, n // 8)
        else:
            rows = windows(values, starts, n)
        return self.words.decode(rows, places[:, 2] == 1, doubted, self.erasures)

    def _settle(self, found: _Candidates) -> _Candidates:
        """Choose between frames that overlap, fail those that were cut, and count the gaps."""
        start, longest = self.marker.start(found.places), self.marker.longest
        if (start[1:] < found.end[:-1]).any():
            kept, rank = [0], list(zip(found.good, found.strength, strict=True))
            for index in range(1, len(start)):
                # A slip or a new polarity may split a marker, and data may look like one.
                split = start[index] - start[kept[-1]] < min(self._period / 2, 2 * longest)
                if start[index] >= found.end[kept[-1]] or not (found.closed[kept[-1]] or split):
                    kept.append(index)
                elif rank[index] > rank[kept[-1]]:
                    found.missed[index] = found.missed[kept[-1]]
                    kept[-1] = index
            found, start = found[kept], start[kept]
        gaps = start[1:] - found.end[:-1]
        if not self.words.decoder:  # Only the next marker shows that nothing was cut out.
            found.good[:-1] &= found.closed[:-1] | (gaps >= self._period - 2)
        found.missed[1:] = np.maximum(np.rint(gaps / self._period), 0)
        return found

    def _frames(self, found: _Candidates) -> Frames:
        start, inverted = self.marker.start(found.places), found.places[:, 2] == 1
        for first in start[found.good & found.unsure][:1].tolist():
            self._lookalikes.warn_of(first + 1)
        return Frames(start, inverted, found.good, found.corrections, found.missed, found.data)

    def _note_spacings(self, places: Places) -> None:
        if len(self._spacings) < _SPACINGS_KEPT:
            self._spacings.update(np.diff(np.sort(places[:, 0])).tolist())

    def _remark_on_spacing(self) -> None:
        """Say so if there are markers, but at another distance."""
        far = Counter({gap: n for gap, n in self._spacings.items() if gap > self.marker.longest})
        for gap, count in far.most_common(1):
            if count > max(2, far.total() // 10) and abs(gap - self._period) > 2:
                between = (gap * self._rate - len(self.marker.bits)) / 8
                advice = "check the code" if self.words.decoder else f"try frame={between:.0f}"
                remark(
                    f"Markers come every {gap:,} symbols, with {between:,.0f} bytes between them, "
                    f"but this scheme has {self.words.n / 8:,.0f}; {advice}."
                )
