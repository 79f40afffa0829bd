"""Errors and erasures, for any hard-decision decoder."""

from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.decoders.base import Decoded, Decoder
from codegain.support.errors import NoAnswerError


@runtime_checkable
class ErasureDecoder(Protocol):
    """A decoder with its own treatment of erasures."""

    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        """Both of shape (blocks, n). Each erased symbol that is filled counts as a correction."""
        ...


def decode_with_erasures(decoder: Decoder, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
    """Decode by the decoder's own method or, for a binary code, by two trials."""
    if isinstance(decoder, ErasureDecoder):
        return decoder.decode_erasures(received, erased)
    if decoder.code.symbol_bits > 1:
        raise NoAnswerError("this decoder takes no erasures; give every symbol a value")
    return _two_trials(decoder, received, erased)


def _two_trials(decoder: Decoder, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
    """Fill the erasures with zeros, then with ones: one of the two gets half of them right.

    A trial's word is taken only if it is the one word within 2 × errors + erasures < d.
    """
    reach = decoder.guarantee.corrects + decoder.guarantee.detects
    erasures = erased.sum(axis=1)
    trials = [decoder.decode(np.where(erased, fill, received).astype(np.uint8)) for fill in (0, 1)]
    whole = (erasures == 0) & ~trials[0].failed
    messages, failed = trials[0].messages.copy(), ~whole
    corrections = np.where(whole, trials[0].corrections, 0)
    for trial in trials:
        errors = ((decoder.code.encode(trial.messages) != received) & ~erased).sum(axis=1)
        good = (erasures > 0) & ~trial.failed & (2 * errors + erasures <= reach)
        messages[good] = trial.messages[good]
        corrections[good] = (errors + erasures)[good]
        failed[good] = False
    return Decoded(messages, failed, corrections)
