"""What every decoder offers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols


@dataclass(frozen=True)
class Guarantee:
    """What a decoder promises on hard decisions, in wrong symbols a block."""

    corrects: int
    detects: int
    """Up to this many errors are corrected or reported, never passed on as good."""
    maximum_likelihood: bool = False


@dataclass(frozen=True)
class Decoded:
    """A decoded batch. A failed block's message is passed on as it was received."""

    messages: Symbols
    """Shape (blocks, k)."""
    failed: NDArray[np.bool_]
    """Shape (blocks,)."""
    corrections: NDArray[np.integer[Any]]
    """Shape (blocks,): how many received symbols were overruled."""
    extras: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """Anything else measured for each block, such as a sequential decoder's computations."""


class Decoder(Protocol):
    """An algorithm, holding its code. Decoders can be pickled, to reach worker processes."""

    @property
    def code(self) -> Code: ...

    @property
    def input(self) -> Literal["hard", "soft"]:
        """Hard is symbols; soft is a float32 log-likelihood ratio a bit, positive for 0."""
        ...

    @property
    def guarantee(self) -> Guarantee: ...

    def decode(self, received: NDArray[Any]) -> Decoded:
        """Decode a batch of shape (blocks, n)."""
        ...
