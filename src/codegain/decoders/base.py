"""What every decoder offers, and the abilities that some add."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Code, Symbols

LANES = 32
Sliced = NDArray[np.uint32]
"""Shape (groups, positions): bit l of each element belongs to frame l of its group."""
FAILED_WORDS = "failed_words"
"""The entry of ``Decoded.extras`` that says which of a block's several words failed."""
ML_ERROR = "ml_error"
"""The entry of ``Decoded.extras`` that is 1 where maximum likelihood is sure to err as well."""
_CHANNEL_BIT_WORK = 30.0
"""Rough nanoseconds to make the noise for one channel bit."""


@dataclass(frozen=True)
class Guarantee:
    """What a decoder promises on hard decisions, in wrong symbols per block."""

    corrects: int
    detects: int
    """Up to this many errors are corrected or reported, never passed on as good."""
    maximum_likelihood: bool = False


@dataclass(frozen=True)
class Decoded:
    """A decoded batch. A failed block's message is passed on as it was received.

    An iterative decoder passes on its last decisions.
    """

    messages: Symbols
    """Shape (blocks, k)."""
    failed: NDArray[np.bool_]
    """Shape (blocks,)."""
    corrections: NDArray[np.integer[Any]]
    """Shape (blocks,): how many received symbols were overruled."""
    extras: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """Anything else measured for each block, such as a sequential decoder's computations."""


def decoded_frames(messages: Symbols, failed: NDArray[np.bool_], words: Decoded) -> Decoded:
    """Frames that hold ``words``. ``failed`` has a row for each frame, and any mark fails it."""
    corrections = words.corrections.reshape(len(failed), -1).sum(axis=1)
    return Decoded(messages, np.asarray(failed.any(axis=1)), corrections, {FAILED_WORDS: failed})


class Decoder(Protocol):
    """An algorithm, holding its code. Decoders can be pickled, to reach worker processes."""

    @property
    def code(self) -> Code: ...

    @property
    def input(self) -> Literal["hard", "soft"]:
        """Hard is symbols; soft is a float32 log-likelihood ratio per bit, positive for 0."""
        ...

    @property
    def guarantee(self) -> Guarantee: ...

    @property
    def work(self) -> float | None:
        """Rough nanoseconds per information bit; None if no more than making the noise takes."""
        ...

    def decode(self, received: NDArray[Any]) -> Decoded:
        """Decode a batch of shape (blocks, n)."""
        ...


def work_of(decoder: Decoder) -> float:
    """Rough nanoseconds per information bit to simulate the decoder."""
    return decoder.work or _CHANNEL_BIT_WORK * decoder.code.n / decoder.code.k


class ErasureDecoder(ABC):
    """A decoder with its own treatment of erasures."""

    @abstractmethod
    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        """Both of shape (blocks, n). Each erased symbol that is filled counts as a correction."""


class RefillingDecoder:
    """An iterative decoder that gives a lane the next frame as soon as its last one has ended.

    Lanes stand idle only at the end of a batch, so simulation gives it long batches.
    """


class NearlyMaximumLikelihood:
    """A soft decoder of a binary code that always gives a code word, but may miss the likeliest.

    A simulation counts how often its word is likelier than the one sent, under ``ML_ERROR``.
    """


class LaneCode(Protocol):
    def encode_lanes(self, messages: Sliced, /) -> Sliced: ...


class LaneDecoder(ABC):
    """A binary decoder that takes 32 frames side by side, and never reports a failure."""

    code: LaneCode

    @property
    @abstractmethod
    def limit(self) -> int:
        """The largest size of a received level."""

    @abstractmethod
    def decode_lanes(self, received: NDArray[np.int16], /) -> Sliced:
        """Decode levels of shape (groups, n, 32)."""
