"""Receiving communications link transmission units (CLTUs; CCSDS 231.0-B, section 5).

From each start sequence, words are decoded until the tail, or until several fail in turn. Where
such walks overlap, the one that is least like chance is the real one.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from codegain.codes.base import Symbols
from codegain.codes.randomisers import hex_bits
from codegain.decoders.markers import Marker, Received, windows
from codegain.model.streams import doubt
from codegain.schemes.frames.reception import CERTAIN, Frames, Piece, pieces
from codegain.schemes.frames.standards import MAX_FRAME_BYTES
from codegain.schemes.frames.words import Words

_PIECE = 1 << 20
_START_NATS = {16: 5.0, 64: 10.0}
"""By the length of the start sequence. The short one may have one wrong bit."""
_TAIL_NATS_PER_BIT = 0.3
_WORD_NATS, _FAILURE_NATS = 0.8, 3.0
"""Taken off for each word, so that in noise the mean of exp(nats) falls along a walk."""
_MOST_FAILURES = 3


@dataclass
class _Unit:
    """A CLTU, as far as it has been read. Positions are those of the whole stream."""

    start: int
    end: int
    inverted: bool
    nats: float
    words: list[Symbols | None] = field(default_factory=list)
    """None for one that failed."""
    corrections: int = 0
    has_tail: bool = False
    broken: bool = False


@dataclass(frozen=True)
class CommandReceiver:
    words: Words
    erasures: bool

    def receive(self, chunks: Iterable[Received]) -> Iterator[Frames]:
        ahead = (self._most_words + _MOST_FAILURES + 2) * self.words.n
        held: _Unit | None = None
        for piece in pieces(chunks, _PIECE, 0, ahead):
            units = [*self._walk(piece), *self._tails(piece)]
            for unit in sorted(units, key=lambda unit: unit.start):
                if held is None:
                    held = unit
                elif not unit.words:  # A tail, which is that of a lost unit if no walk met it.
                    if not held.has_tail and unit.start - held.start < ahead:
                        held.end, held.has_tail, held.broken = unit.end, True, True
                    elif unit.start >= held.end:
                        yield self._frame(held)
                        held = unit
                elif unit.start >= held.end - self.words.n // 2:  # Its end may have been cut.
                    yield self._frame(held)
                    held = unit
                elif unit.nats > held.nats:
                    held = unit
        if held is not None:
            yield self._frame(held)

    @property
    def _most_words(self) -> int:
        return -(-8 * (self.words.framing.frame_bytes or MAX_FRAME_BYTES) // self.words.k)

    @property
    def _is_bch(self) -> bool:
        return self.words.framing.randomised_first

    def _tails(self, piece: Piece) -> list[_Unit]:
        if not len(bits := hex_bits(self.words.framing.tail)):
            return []
        least = max(CERTAIN, _TAIL_NATS_PER_BIT * len(bits))
        places = Marker(bits).search(piece.values, piece.first, piece.stop, least)
        starts = ((piece.origin + at, bool(inverted)) for at, _, inverted in places.tolist())
        return [_Unit(at, at + len(bits), inverted, 0, has_tail=True) for at, inverted in starts]

    def _walk(self, piece: Piece) -> list[_Unit]:
        """The real units that start in a piece. The walks advance together, word by word."""
        values, n, framing = piece.values, self.words.n, self.words.framing
        start, tail = Marker(hex_bits(framing.marker)), Marker(hex_bits(framing.tail))
        places = start.search(values, piece.first, piece.stop, _START_NATS[len(start.bits)])
        nats = start.match(values, places)
        units = [
            _Unit(piece.origin + at, 0, bool(inverted), 0) for at, _, inverted in places.tolist()
        ]
        walking, failures = np.arange(len(units)), np.zeros(len(units), int)
        places[:, 0] += len(start.bits)
        for count in range(self._most_words + 1):
            walking = walking[places[walking, 0] + n <= len(values)]
            if not len(walking):
                break
            here = places[walking]
            rows = windows(values, here[:, 0], n)
            found = self.words.decode(
                rows, here[:, 2] == 1, np.zeros(len(rows), bool), self.erasures
            )
            if not self._is_bch and (mended := found.good & (found.corrections > 0)).any():
                # The complement of an LDPC word is a word too.
                found.good[mended] = ~self.words.turn_over(rows[mended], found.data[mended])
            tail_nats = tail.match(values, here) if framing.tail else np.zeros(len(here))
            # Data may look like the BCH tail, which itself never decodes.
            ended = (tail_nats >= _TAIL_NATS_PER_BIT * n) & ~(found.good & self._is_bch)
            if count == self._most_words:  # One more word makes it too long; silence does not.
                for index in walking[found.good & ~ended & ~self.words.are_constant(found.data)]:
                    units[index].broken = not self._is_bch
                found.good[:] = False
            word_nats = np.where(found.good, found.nats - _WORD_NATS, -_FAILURE_NATS)
            nats[walking] += np.where(ended, tail_nats, word_nats)
            failures[walking] = np.where(found.good, 0, failures[walking] + 1)
            places[walking, 0] += n
            for row, index in enumerate(walking.tolist()):
                unit = units[index]
                if not ended[row]:
                    unit.words.append(found.data[row] if found.good[row] else None)
                    unit.corrections += int(found.corrections[row] * found.good[row])
                if ended[row] or nats[index] > unit.nats:
                    unit.end, unit.nats = piece.origin + int(places[index, 0]), nats[index]
                    unit.has_tail = bool(ended[row])
            walking = walking[~ended & (failures[walking] < _MOST_FAILURES) & (nats[walking] > 0)]
        return [unit for unit in units if unit.nats >= CERTAIN and unit.words]

    def _frame(self, unit: _Unit) -> Frames:
        size, words = self.words.framing.frame_bytes, unit.words
        if not unit.has_tail:
            while words and words[-1] is None:
                words.pop()
        decoded = [word for word in words if word is not None]
        good = 0 < len(decoded) == len(words) and not unit.broken
        good &= unit.has_tail or not self._is_bch
        good &= size is None or len(words) == self._most_words
        if good and not (unit.has_tail or size):
            doubt(
                "A CLTU with no tail ends at the first word that fails, so its last words may be "
                "missing. Give frame= to have its length checked."
            )
        data = np.concatenate([np.zeros(0, np.uint8), *decoded])[:size]
        if self._is_bch:
            data ^= np.packbits(self.words.mask(8 * MAX_FRAME_BYTES + self.words.k))[: len(data)]
        columns = unit.start, unit.inverted, good, unit.corrections, 0, data
        return Frames(*(np.array([column]) for column in columns))
