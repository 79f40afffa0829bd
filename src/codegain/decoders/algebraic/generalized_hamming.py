"""Dorsch and Miller's detector and corrector (NASA TN D-5775, 1970, "Decoding")."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from codegain.codes.algebraic.generalized_hamming import GeneralizedHammingCode
from codegain.codes.base import Symbols
from codegain.decoders.base import Decoded, ErasureDecoder, Guarantee


@dataclass(frozen=True)
class GeneralizedHammingDecoder(ErasureDecoder):
    """The syndrome q1 is the error, and q2/q1 = z^u names its place.

    Without ``correct`` it is the report's detector, which fails every word that is not a code
    word. With it, a word with a correction is the corrector's output.
    """

    code: GeneralizedHammingCode
    correct: bool = True

    work = None
    input: ClassVar[Literal["hard"]] = "hard"

    @property
    def guarantee(self) -> Guarantee:
        return Guarantee(corrects=1, detects=1) if self.correct else Guarantee(0, 2)

    def decode(self, received: NDArray[Any]) -> Decoded:
        k, field = self.code.k, self.code.field
        q1, q2 = self.code.sums(received)
        messages = received[:, :k].copy()
        detected = (q1 != 0) | (q2 != 0)
        if not self.correct:
            return Decoded(messages, detected, np.zeros(len(received), np.int32))
        log = field.arrays[1]
        u = (log.take(q2) + 2 * field.order - log.take(q1)) % field.order
        in_message = (q1 != 0) & (q2 != 0)  # One syndrome alone blames a check element.
        failed = in_message & (u >= k)
        words = np.flatnonzero(in_message & ~failed)
        messages[words, k - 1 - u[words]] ^= q1[words].astype(messages.dtype)
        return Decoded(messages, failed, (detected & ~failed).astype(np.int32))

    def decode_erasures(self, received: Symbols, erased: NDArray[np.bool_]) -> Decoded:
        """Up to two erasures are filled, in a word that has no error besides."""
        decoded = self.decode(received)
        counts = erased.sum(axis=1)
        marked = np.flatnonzero(counts)
        filled, solved = self._fill(received[marked], erased[marked])
        decoded.messages[marked] = np.where(solved[:, None], filled, received[marked])[:, :-2]
        decoded.failed[marked] = ~solved
        decoded.corrections[marked] = counts[marked] * solved
        return decoded

    def _fill(self, words: Symbols, erased: NDArray[np.bool_]) -> tuple[Symbols, NDArray[np.bool_]]:
        """Solve for two places by Cramer's rule. One that was not erased must not change."""
        field, times = self.code.field, self.code.field.products
        exp, log = field.arrays
        places = np.argsort(~erased, axis=1, kind="stable")[:, :2]
        (a, b), (c, d) = self.code.check_matrix[:, places.T]
        q1, q2 = self.code.sums(words)
        inverse = exp[field.order - log[times(a, d) ^ times(b, c)]]
        numerators = np.column_stack([times(q1, d) ^ times(q2, b), times(q2, a) ^ times(q1, c)])
        errors = np.zeros_like(words)
        np.put_along_axis(errors, places, times(numerators, inverse[:, None]), axis=1)
        solved = (erased.sum(axis=1) <= 2) & ~((errors != 0) & ~erased).any(axis=1)
        return words ^ errors, solved
