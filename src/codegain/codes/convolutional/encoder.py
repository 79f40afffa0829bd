"""The convolutional encoder, for frames and for streams."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from codegain.codes.convolutional.code import ConvolutionalCode

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from codegain.codes.base import Symbols


@dataclass(frozen=True)
class Frame:
    """``length`` information bits from the zero state, as a block code.

    >>> import numpy as np
    >>> from codegain.codes.convolutional.code import build_code
    >>> Frame(build_code([[0o7, 0o5]]), 2).encode(np.array([[1, 1]], np.uint8))
    array([[1, 1, 0, 1, 0, 1, 1, 1]], dtype=uint8)
    """

    code: ConvolutionalCode
    length: int
    terminated: bool = True
    """Whether a tail brings the encoder back to the zero state."""

    @property
    def steps(self) -> int:
        return self.length + (self.code.tail if self.terminated else 0)

    @property
    def n(self) -> int:
        return self.code.symbols(self.steps)

    @property
    def k(self) -> int:
        return self.length

    @property
    def symbol_bits(self) -> int:
        return 1

    def encode(self, messages: Symbols) -> Symbols:
        """A batch of shape (frames, k) to one of shape (frames, n)."""
        return self._encode(messages.astype("uint8", copy=False), 1)

    def encode_lanes(self, words: NDArray[Any]) -> NDArray[Any]:
        """The same on uint32 words, each bit of which belongs to a frame of its own."""
        return self._encode(words, 0xFFFFFFFF)

    def _encode(self, inputs: NDArray[Any], one: int) -> NDArray[Any]:
        import numpy as np

        from codegain.codes.convolutional.feedback import register_bits

        history = np.zeros((len(inputs), self.code.memory + self.steps), inputs.dtype)
        history[:, self.code.memory :][:, : self.length] = register_bits(self.code, inputs)
        return convolve(self.code, history, one)


def convolve(code: ConvolutionalCode, history: NDArray[Any], one: int = 1) -> NDArray[Any]:
    """The symbols sent for rows of inputs that start at phase 0.

    Each row begins with the ``code.memory`` inputs that came before. ``one`` complements.
    """
    import numpy as np

    steps = history.shape[1] - code.memory
    symbols = np.empty((len(history), code.symbols(steps)), history.dtype)
    for phase in range(min(code.period, steps)):
        for place, mask in enumerate(code.taps[phase]):
            column = symbols[:, code.symbols(phase) + place :: code.symbols_per_period]
            parity = np.full(column.shape, one * code.inverted[phase][place], history.dtype)
            for age in range(mask.bit_length()):
                if mask >> age & 1:
                    oldest = code.memory - age
                    parity ^= history[:, oldest + phase : oldest + steps : code.period]
            column[...] = parity
    return symbols


def encode_stream(code: ConvolutionalCode, chunks: Iterable[Symbols]) -> Iterator[Symbols]:
    """Encode an endless stream from the zero state, however it is cut into chunks."""
    import numpy as np

    from codegain.codes.convolutional.feedback import message_bits, register_bits

    history: Symbols = np.zeros(code.memory, np.uint8)
    for chunk in chunks:
        before = message_bits(code, history[None], code.memory)
        bits = np.concatenate([before, chunk.astype(np.uint8, copy=False)[None]], axis=1)
        history = register_bits(code, bits, code.memory)[0]
        steps = (len(history) - code.memory) // code.period * code.period
        yield convolve(code, history[None, : code.memory + steps])[0]
        history = history[steps:]
    yield convolve(code, history[None])[0]
