"""Frames inside a convolutional code that never stops.

Each frame is decoded on its own, between its marker and the next. Those are known, and hold the
trellis at both ends as a tail would. So a slip in one frame cannot reach another.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.encoder import Frame
from codegain.decoders.markers import Marker, Places, signed
from codegain.decoders.soft_values import Soft
from codegain.schemes.convolutional.viterbi import ViterbiScheme
from codegain.schemes.frames.words import Contents, Flags, Words

if TYPE_CHECKING:
    from codegain.decoders.viterbi.decoder import ViterbiDecoder

_SURE = 4
"""Known symbols are given this multiple of the received marker's mean size."""
_LEAST_JUDGED_SYMBOLS, _NOISE_TRIALS = 384, 3
_JUDGED_CHECKS = 96
"""Redundant symbols in each stretch that is compared with noise."""
_LIKE_NOISE = 0.8
"""A stretch is taken for noise if the decoder overrules this share of what it does in noise."""
_FEWEST_COMPARED = 8
_MOST_JUDGED_SYMBOLS = 1 << 18


@dataclass(eq=False)
class Convolved:
    inner: ViterbiScheme
    marker: Marker
    words: Words
    _room: Soft = field(default_factory=lambda: np.zeros(0, np.float32), init=False)

    def decode(self, values: Soft, places: Places, closed: Flags, doubted: Flags) -> Contents:
        """``closed`` says of each frame whether the next marker is where it should be."""
        if not len(places):
            return self.words.decode(np.zeros((0, self.words.n), np.uint8), closed, closed, False)
        rows = self._rows(values, places, closed)
        found = self._viterbi.decode(rows)
        first = self._lead + len(self.marker.bits)
        bits = np.empty((len(places), self.words.n), np.uint8)
        for phase in set(places[:, 1].tolist()):
            chosen = places[:, 1] == phase
            bits[chosen] = found.messages[chosen, first + phase : first + phase + self.words.n]
        contents = self.words.decode(bits, np.zeros(len(bits), bool), doubted, False)
        if self.words.decoder is None:
            judged = np.flatnonzero(~closed | _stand_out(rows, found.corrections))
            step = max(_MOST_JUDGED_SYMBOLS // rows.shape[1], 1)
            for some in (judged[i : i + step] for i in range(0, len(judged), step)):
                contents.good[some] = ~self._hold_noise(rows[some], found.messages[some])
        else:
            contents.good &= self.words.are_heard(rows)
        return replace(contents, corrections=contents.corrections + found.corrections)

    @cached_property
    def _lead(self) -> int:
        """Steps with nothing received, in which the encoder can reach any state."""
        code = self.inner.code.taps
        return -(-code.memory // code.period) * code.period

    @cached_property
    def _viterbi(self) -> ViterbiDecoder:
        code = self.inner.code.taps
        steps = self._lead + code.period - 1 + 2 * len(self.marker.bits) + self.words.n
        return self.inner.decoder_for(Frame(code, steps, terminated=False))

    def _rows(self, values: Soft, places: Places, closed: Flags) -> Soft:
        code, marker = self.inner.code.taps, self.marker
        step = len(marker.bits) + self.words.n
        if len(self._room) < len(places):
            self._room = np.empty((len(places), self._viterbi.code.n), np.float32)
        rows = self._room[: len(places)]
        rows[:, : code.symbols(self._lead + code.period + code.memory)] = 0
        rows[:, code.symbols(self._lead + step) :] = 0
        following = marker.moved(places, step)
        stops = np.where(closed, following[:, 0], marker.start(following))
        offsets = [code.symbols(self._lead + phase + code.memory) for phase in range(code.period)]
        for row, (start, phase, inverted), stop in zip(
            rows, places.tolist(), stops.tolist(), strict=True
        ):
            part = row[offsets[phase] : offsets[phase] + stop - start]
            np.multiply(values[start:stop], -1 if inverted else 1, out=part)
        for phase, offset in enumerate(offsets):
            chosen, own = np.flatnonzero(places[:, 1] == phase), signed(marker.patterns[phase])
            sure = _SURE * np.abs(rows[chosen, offset : offset + len(own)]).mean(axis=1)[:, None]
            rows[chosen, offset : offset + len(own)] = sure * own
            end = code.symbols(self._lead + phase + step + code.memory)
            last = signed(marker.patterns[(phase + step) % code.period])
            rows[chosen, end : end + len(last)] = sure * closed[chosen, None] * last
        return rows

    def _hold_noise(self, rows: Soft, messages: NDArray[np.uint8]) -> Flags:
        """Whether a stretch of a row fits the code little better than it does with random signs."""
        code = self.inner.code.taps
        first = code.symbols(self._lead + code.period + len(self.marker.bits))
        body = slice(first, code.symbols(self._lead + len(self.marker.bits) + self.words.n))
        sizes = np.abs(rows[:, body], dtype=float)
        width = max(
            round(_JUDGED_CHECKS / max(float(1 - code.rate), 1 / 16)), _LEAST_JUDGED_SYMBOLS
        )
        if sizes.shape[1] < width:
            return np.zeros(len(rows), bool)

        def overruled(values: Soft, decided: NDArray[np.uint8]) -> NDArray[np.float64]:
            wrong = (values < 0) != self._viterbi.code.encode(decided)
            return _running(np.abs(values[:, body]) * wrong[:, body], width)

        signs = np.random.default_rng(0).integers(0, 2, (_NOISE_TRIALS, rows.shape[1]), np.uint8)
        noise = np.concatenate([rows * each for each in signed(signs)])
        in_noise = np.split(overruled(noise, self._viterbi.decode(noise).messages), _NOISE_TRIALS)
        noisy = overruled(rows, messages) > _LIKE_NOISE * np.mean(in_noise, axis=0)
        erased = _running(sizes == 0, width // 4) > width // 4 * float(1 - code.rate / 2)
        return np.asarray(noisy.any(axis=1) | erased.any(axis=1))


def _stand_out(rows: Soft, corrections: NDArray[np.integer[Any]]) -> Flags:
    """The frames that are unlike the rest: with many more corrections, or a run of erasures."""
    if len(rows) < _FEWEST_COMPARED:
        return np.ones(len(rows), bool)
    usual = np.quantile(corrections, 0.25)
    erased = rows[:, 64:-128:64] == 0
    runs = (erased[:, 2:] & erased[:, 1:-1] & erased[:, :-2]).any(axis=1)
    return np.asarray(runs | (corrections > usual + 4.5 * np.sqrt(usual + 1)))


def _running(rows: NDArray[np.float64] | Flags, width: int) -> NDArray[np.float64]:
    """The sum of every stretch of this width."""
    sums = np.cumsum(np.pad(rows, ((0, 0), (1, 0))), axis=1, dtype=float)
    return np.asarray(sums[:, width:] - sums[:, :-width])
