"""A user's function as a decoder. Nothing that it returns is trusted before it is checked."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal
from uuid import uuid4
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from codegain.codes.arrays import as_numbers, as_symbols
from codegain.codes.base import Code, Symbols
from codegain.codes.concatenated import words_of
from codegain.codes.symbols import from_bits, to_bits
from codegain.decoders.base import FAILED_WORDS, Decoded, ErasureDecoder, Guarantee
from codegain.support.errors import InputError, NoAnswerError

HARD_RATIO = 4
"""The size of the ratio that a soft function is given for a hard bit: about 2% are wrong."""

_sent: "WeakValueDictionary[str, UserFunction]" = WeakValueDictionary()


@dataclass(frozen=True, eq=False)
class UserFunction:
    """A lambda or a closure cannot be pickled, so only a token is.

    That reaches a thread or a forked process, which has the function already, but no other machine.
    """

    call: Callable[[NDArray[Any]], object]
    name: str
    soft: bool
    speed: float | None = None
    """Information bits per second, if the user has stated it."""
    _token: str = field(default_factory=lambda: uuid4().hex, init=False)

    def __reduce__(self) -> tuple[Any, ...]:
        _sent[self._token] = self
        return _function_of, (self._token,)


def _function_of(token: str) -> UserFunction:
    return _sent[token]


@dataclass(frozen=True)
class UserDecoder(ErasureDecoder):
    """The function gets a copy of each batch, and its answer is copied, so it may change both."""

    code: Code
    function: UserFunction
    input: Literal["hard", "soft"]
    """A soft function also serves hard input."""
    work: float | None = None

    guarantee = Guarantee(0, 0)

    def on_hard_input(self) -> "UserDecoder":
        return replace(self, input="hard")

    def decode(self, received: NDArray[Any]) -> Decoded:
        code, soft = self.code, self.input == "soft"
        messages, failed = self.ask(received)
        if failed is None:
            failed = np.zeros(len(messages), bool)
        extras = {FAILED_WORDS: failed} if failed.ndim == 2 else {}
        failed = np.asarray(failed.reshape(len(messages), -1).any(axis=1))
        heard = from_bits((received < 0).view(np.uint8), code.symbol_bits) if soft else received
        corrections = np.count_nonzero(code.encode(messages) != heard, axis=1)
        return Decoded(messages, failed, np.where(failed, 0, corrections), extras)

    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        raise NoAnswerError(
            f"the decoder {self.function.name} takes hard decisions, which cannot show an "
            "erasure; with soft=True it is given 0 for each erased bit"
        )

    def ask(self, received: NDArray[Any]) -> tuple[Symbols, NDArray[np.bool_] | None]:
        """The function's messages, and its failures if it reports any."""
        if self.function.soft and self.input == "hard":
            bits = to_bits(received, self.code.symbol_bits)
            received = HARD_RATIO * (1 - 2 * bits.astype(np.float32))
        try:
            answer = self.function.call(np.array(received, order="C"))
        except Exception as error:
            raise InputError(
                f"the decoder {self.function.name} raised {type(error).__name__} "
                f"({' '.join(str(error).split())[:200]}) on {received.dtype} of shape "
                f"{received.shape}"
            ) from error
        if isinstance(answer, Decoded):
            answer = answer.messages, answer.extras.get(FAILED_WORDS, answer.failed)
        if isinstance(answer, tuple) and len(answer) == 2:
            return self._messages(answer[0], len(received)), self._failed(answer[1], len(received))
        if answer is None or isinstance(answer, tuple):
            got = "None" if answer is None else f"a tuple of {len(answer)}"
            raise InputError(
                f"the decoder {self.function.name} must return messages, or (messages, failed); "
                f"got {got}"
            )
        return self._messages(answer, len(received)), None

    def _messages(self, given: object, blocks: int) -> Symbols:
        name, code = f"the messages of the decoder {self.function.name}", self.code
        array = as_numbers(name, given)
        if array.shape != (blocks, code.k):
            words = ", which is that of code words" if array.shape == (blocks, code.n) else ""
            raise InputError(
                f"{name} must have the shape (blocks, k) = ({blocks}, {code.k}), got "
                f"{array.shape}{words}"
            )
        return as_symbols(name, array, code.symbol_bits).copy()

    def _failed(self, given: object, blocks: int) -> NDArray[np.bool_]:
        """A flag for each block, or for each word of a block that has several."""
        name = f"the failures of the decoder {self.function.name}"
        array, words = as_numbers(name, given), int(words_of(self.code).max()) + 1
        if array.shape not in ((blocks,), (blocks, words)):
            by_word = f", or (blocks, words) = ({blocks}, {words})" if words > 1 else ""
            raise InputError(
                f"{name} must have the shape (blocks,) = ({blocks},){by_word}, got {array.shape}"
            )
        failed = as_symbols(name, array, 1).astype(bool)
        return failed if words > 1 else failed.reshape(blocks)
