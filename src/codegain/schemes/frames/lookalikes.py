"""Frames that decode, though they are not what was sent.

A Reed-Solomon code is cyclic, so it takes silence, a complement or a shift by whole bytes for
another word. A convolutional code alone takes anything. Only the next marker can show the damage.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.codes.randomisers import sequence
from codegain.decoders.markers import Marker, Places, Values
from codegain.model.streams import doubt, remark
from codegain.schemes.frames.reception import STRONG
from codegain.schemes.frames.standards import TELEMETRY_RANDOMISERS
from codegain.schemes.frames.words import Contents, Flags, Words

_Bits = int | NDArray[np.int64]


@dataclass
class Lookalikes:
    marker: Marker
    words: Words
    _warned: bool = False

    def judge(self, values: Values, places: Places, doubted: Flags, contents: Contents) -> Flags:
        """Fail the frames that show damage. Return those of which it cannot be told."""
        if self.words.decoder is None:
            near = len(self.marker.bits)
            contents.good[doubted] &= ~self._next_marker(values, places[doubted], -near, near)
            return doubted
        unsure = np.zeros(len(places), bool)
        if self.words.decoder.input == "hard":
            self._fail_other_words(values, places, doubted, contents)
            if doubted.any() and self._takes_complements:
                unsure[doubted] = self._next_marker(values, places[doubted], 0, 1)
        return unsure

    def warn_of(self, symbol: int) -> None:
        """Name the first frame that was passed on, though ``judge`` could not tell."""
        if self._warned:
            return
        self._warned = True
        doubt(
            f"The polarity changes after the marker at symbol {symbol:,}, at the start or the end "
            "of its frame. The code cannot tell which, so a frame before such a change may have "
            "every bit inverted."
            if self.words.decoder
            else "A frame with no marker after it may have wrong bits near its end, if the signal "
            f"faded there. The first such frame is at symbol {symbol:,}."
        )

    def remark_on_randomiser(self) -> None:
        words, short = self.words, TELEMETRY_RANDOMISERS["255"]
        if (
            words.decoder
            and words.decoder.input == "hard"
            and words.framing.randomiser in (None, short)
            and words.takes(sequence(short.first, short.taps, words.n))
        ):
            remark(
                "This code takes the randomiser of period 255 for a code word, so its frames "
                "decode with or without randomiser=255. If the data looks scrambled, try the other."
            )

    def _fail_other_words(
        self, values: Values, places: Places, doubted: Flags, contents: Contents
    ) -> None:
        """After damage early in a frame, the decoder overrules what came before it.

        A shift also brings the next marker late or early, by no more than the bytes that were
        overruled at the start or at the end.
        """
        opening, closing = contents.overruled.T
        # The damage may begin late in the marker, and leave enough of that to be found.
        opening[doubted] += self.marker.match(values, places[doubted], 1 / 4) <= 1
        moved = np.flatnonzero(opening + closing)
        early, late = -8 * closing - 4, np.where(opening, 8 * opening + 4, -4)
        contents.good[moved] &= ~self._next_marker(values, places[moved], early[moved], late[moved])
        # With no randomiser, a frame of zeros may well have been sent.
        unlikely = (opening > 0) | bool(self.words.framing.randomiser)
        contents.good &= ~(unlikely & self.words.are_constant(contents.data))

    def _next_marker(self, values: Values, places: Places, first: _Bits, stop: _Bits) -> Flags:
        """Whether a strong one, of either polarity, is from ``first`` to ``stop`` bits late."""
        step = len(self.marker.bits) + self.words.n
        ends = [self.marker.moved(places, step + bits)[:, 0] for bits in (first, stop)]
        spans = np.column_stack(ends).tolist()
        return np.array([len(self.marker.search(values, a, b, STRONG)) for a, b in spans], bool)

    @cached_property
    def _takes_complements(self) -> bool:
        return self.words.takes(np.ones(self.words.n, np.uint8))
