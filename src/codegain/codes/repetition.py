"""The repetition code. With one copy it is no code at all."""

from dataclasses import dataclass

import numpy as np

from codegain.codes.base import Symbols


@dataclass(frozen=True)
class RepetitionCode:
    n: int
    k = 1
    symbol_bits = 1

    def encode(self, messages: Symbols) -> Symbols:
        return np.repeat(messages, self.n, axis=1)
