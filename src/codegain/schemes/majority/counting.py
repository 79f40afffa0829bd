"""Exact error rates of a short block code, from every error pattern through its decoder."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from codegain.decoders.base import Decoder
from codegain.formulas.word_sizes import stretches
from codegain.model.point import Measure
from codegain.numerics.arithmetic import Arithmetic, Number
from codegain.numerics.binomial import pattern_sum

MAX_LENGTH = 21
_BATCH = 1 << 15


@dataclass(frozen=True)
class EveryPattern:
    """What a decoder that works on syndromes, and never fails, makes of all 2^n patterns."""

    decoder: Decoder

    @cached_property
    def _outcomes(self) -> tuple[NDArray[np.uint8], NDArray[np.uint32]]:
        """Each pattern's weight, and its wrong information bits as a mask, the first lowest."""
        n, k = self.decoder.code.n, self.decoder.code.k
        patterns = np.arange(1 << n, dtype="<u4")
        octets = patterns.view(np.uint8).reshape(-1, 4)
        places = 1 << np.arange(k, dtype=np.uint32)
        masks = [
            self.decoder.decode(np.unpackbits(batch, axis=1, count=n, bitorder="little")).messages
            @ places
            for batch in np.split(octets, max(len(octets) // _BATCH, 1))
        ]
        return np.bitwise_count(patterns), np.concatenate(masks)

    def _by_weight(self, amounts: NDArray[np.generic]) -> dict[int, int]:
        return dict(enumerate(map(int, np.bincount(self._outcomes[0], amounts.astype(float)))))

    @cached_property
    def _bit_errors(self) -> dict[int, int]:
        return self._by_weight(np.bitwise_count(self._outcomes[1]))

    @cached_property
    def _stretches(self) -> dict[tuple[int, int], dict[int, int]]:
        return {}

    def _spoilt(self, first: int, end: int) -> dict[int, int]:
        """By weight, the patterns that leave an error in information bits ``first`` to ``end``."""
        if (first, end) not in self._stretches:
            stretch = (1 << end) - (1 << first)
            self._stretches[first, end] = self._by_weight(self._outcomes[1] & stretch != 0)
        return self._stretches[first, end]

    def error_rate(self, ar: Arithmetic, measure: Measure, p: Number) -> Number:
        """The rate at channel error rate ``p``, averaged over the places where words start."""
        n, k = self.decoder.code.n, self.decoder.code.k
        if measure.event == "ber":
            return pattern_sum(ar, self._bit_errors, n, p) / k
        size = measure.word_bits or k
        starts = {word * size % k for word in range(k)}
        total = ar.number(0)
        for start in starts:
            wrong = ar.number(0)
            for stretch, blocks in stretches(start, size, k).items():
                wrong = _either(
                    wrong, _any_of(pattern_sum(ar, self._spoilt(*stretch), n, p), blocks)
                )
            total = total + wrong
        return total * ar.number(Fraction(1, len(starts)))


def _either(one: Number, other: Number) -> Number:
    return one + other * (1 - one)


def _any_of(chance: Number, trials: int) -> Number:
    """1 - (1 - chance)^trials by doubling, which holds at both 0 and 1."""
    if trials == 1:
        return chance
    half = _any_of(chance, trials // 2)
    return _either(_either(half, half), chance) if trials % 2 else _either(half, half)
