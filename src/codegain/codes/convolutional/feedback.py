"""A recursive encoder is a feed-forward one behind a divider.

The message u, divided by the feedback polynomial f, gives the bits w that enter the register. So
both encoders have the same code words, and a decoder that finds w multiplies it by f. Every array
here has a row for each frame, of bits or of words whose bits belong to frames of their own.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.code import ConvolutionalCode

Rows = NDArray[Any]


def register_bits(code: ConvolutionalCode, messages: Rows, lead: int = 0) -> Rows:
    """u / f from the zero state. The first ``lead`` columns come before the start of a branch.

    Over GF(2), f(D) f(D^2) f(D^4) ... is 1 / f, so a few products make the quotient.
    """
    if not code.feedback:
        return messages
    bits = messages.copy()
    for own, delays in _inputs(code, bits, lead):
        for doubling in range(own.shape[1].bit_length()):
            _multiply(own, [delay << doubling for delay in delays])
    return bits


def message_bits(
    code: ConvolutionalCode, register: Rows, lead: int = 0, *, circular: bool = False
) -> Rows:
    """w f: the inverse of ``register_bits``, or its like in a tail-biting frame."""
    if not code.feedback:
        return register
    bits = register.copy()
    for own, delays in _inputs(code, bits, lead):
        if circular:
            own ^= sum(np.roll(own, delay, axis=1) for delay in delays) & np.uint8(1)
        else:
            _multiply(own, delays)
    return bits


def _inputs(code: ConvolutionalCode, bits: Rows, lead: int) -> Iterator[tuple[Rows, list[int]]]:
    """A view of each input's bits, and the delays that are fed back to it."""
    for row, polynomial in enumerate(code.feedback_polynomials):
        delays = [delay for delay in range(1, polynomial.bit_length()) if polynomial >> delay & 1]
        yield bits[:, (row + lead) % code.inputs :: code.inputs], delays


def _multiply(bits: Rows, delays: list[int]) -> None:
    before = bits.copy()
    for delay in delays:
        bits[:, delay:] ^= before[:, :-delay]
