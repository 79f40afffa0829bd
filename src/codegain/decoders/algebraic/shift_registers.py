"""Dorsch and Miller's bit-serial decoder (NASA TN D-5775, 1970, "Hardware"), clock by clock."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.shift_registers import SerialEncoder
from codegain.decoders.base import Decoded, Guarantee


@dataclass(frozen=True)
class SerialDecoder:
    """The encoder's two registers and a comparator.

    Y2 is shifted left until it equals Y1; u shifts blame the element a(u+3), and Y1 is its error.
    """

    code: SerialEncoder

    work = None
    input: ClassVar[Literal["hard"]] = "hard"

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee(corrects=1, detects=1)

    def decode(self, received: NDArray[Any]) -> Decoded:
        elements = self.code.serial(received)
        stored, a2, a1 = elements[:-2], elements[-2], elements[-1]
        y1, y2 = self.code.load(stored)
        y2.add(a2)
        y1.add(a1)
        first_disagrees, second_disagrees = np.bitwise_or.reduce([y1.cells, y2.cells], axis=1) != 0
        unexplained = first_disagrees & second_disagrees
        for element in stored[::-1]:
            equal = (y1.cells == y2.cells).all(axis=0)
            element ^= y1.cells[::-1] & equal
            unexplained &= ~equal
            y2.divide_by_z()
        corrected = (first_disagrees | second_disagrees) & ~unexplained
        return Decoded(self.code.parallel(stored), unexplained, corrected.astype(np.int32))
