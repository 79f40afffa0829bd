"""Binary cyclic and shortened cyclic codes, which include the CRCs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.binary_map import Bits, Packed, from_integers, pack
from codegain.codes.linear import LinearCode
from codegain.codes.polynomials import degree, multiply, power_mod, remainder


class CyclicCode(LinearCode):
    """The multiples of ``generator`` of degree below n, highest degree first.

    The check bits are the remainder of x^(n-k) m(x). The code is cyclic in the strict sense,
    ``full_length``, when the generator divides x^n + 1.

    >>> CyclicCode(7, 0b1011).generator_matrix[0].tolist()
    [1, 0, 0, 0, 1, 0, 1]
    """

    def __init__(self, n: int, generator: int) -> None:
        r = degree(generator)
        powers = [generator ^ (1 << r)]  # x^r, x^(r+1), ... x^n modulo the generator.
        for _ in range(n - r):
            shifted = powers[-1] << 1
            powers.append(shifted ^ generator if shifted >> r else shifted)
        self.generator = generator
        self.full_length = powers.pop() == 1
        super().__init__(from_integers(powers[::-1], r))


class _Offset(LinearCode):
    """A constant is added to the check bits, so errors fare as in the linear code."""

    _offset: Bits

    def encode(self, messages: Symbols) -> Bits:
        words = super().encode(messages)
        words[:, self.k :] ^= self._offset
        return words

    def syndromes(self, words: NDArray[Any]) -> Packed:
        return super().syndromes(words) ^ pack(self._offset)


class OffsetCode(_Offset, CyclicCode):
    """A CRC whose register starts at ``initial`` and whose result is XORed with ``final``."""

    def __init__(self, n: int, generator: int, initial: int, final: int) -> None:
        CyclicCode.__init__(self, n, generator)
        shifted = multiply(initial, power_mod(0b10, self.k, generator))
        self._offset = from_integers([remainder(shifted, generator) ^ final], n - self.k)


class ReflectedCode(_Offset):
    """A CRC that takes each byte lowest bit first, and whose result is sent lowest byte first.

    Bytes are still written highest bit first, so this is the plain CRC with each byte reversed.
    ``final`` is added to the reflected result. A last part of a byte is reversed on its own.
    """

    def __init__(self, n: int, generator: int, initial: int, final: int) -> None:
        r = degree(generator)
        plain = OffsetCode(n, generator, initial, int(f"{final:0{r}b}"[::-1], 2))
        data, checks = _bytes_reversed(n - r), _bytes_reversed(r)
        super().__init__(plain.parity[data][:, checks])
        self._offset = plain._offset[:, checks]
        self._order = np.concatenate([data, n - r + checks])

    @property
    def natural_order(self) -> NDArray[np.intp]:
        return self._order


def _bytes_reversed(bits: int) -> NDArray[np.intp]:
    places = np.arange(bits)
    return np.lexsort((-places, places // 8))
