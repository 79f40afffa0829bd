"""The kernels of BCH and Reed-Solomon decoding: Berlekamp-Massey, and Forney's formula.

A polynomial is an array with its constant term first. ``exp`` and ``log`` are
``Field.arrays``, so that a product needs no test for zero. Indices are cast to unsigned where
that saves numba's test for a negative one.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel


@kernel()
def erasure_locators(
    erased: NDArray[np.bool_],
    place_logs: NDArray[np.uint32],
    exp: NDArray[np.uint16],
    log: NDArray[np.uint32],
    locators: NDArray[np.uint16],
) -> None:
    """Multiply each locator, given as 1, by 1 + Xx for each erased place X."""
    for word in range(erased.shape[0]):
        degree = 0
        for place in range(erased.shape[1]):
            if erased[word, place]:
                degree += 1
                for i in range(degree, 0, -1):
                    locators[word, i] ^= exp[log[locators[word, i - 1]] + place_logs[place]]


@kernel()
def berlekamp_massey(
    syndromes: NDArray[np.uint16],
    stride: int,
    exp: NDArray[np.uint16],
    log: NDArray[np.uint32],
    locators: NDArray[np.uint16],
    lengths: NDArray[np.int64],
) -> None:
    """Grow each locator into the shortest shift register that generates its word's syndromes.

    A locator comes in as that of the erasures, with their number as its length. ``stride`` is 2
    for a binary code, whose every second discrepancy is zero.
    """
    count, order = syndromes.shape[1], len(log) - 1
    backward = np.empty(count, np.uint32)  # The syndromes' logarithms, the last one first.
    current = np.empty(count + 1, np.uint32)  # The logarithms of the locator's terms.
    earlier = np.empty(count + 1, np.uint32)  # The same, before its last change of length.
    for word in range(len(syndromes)):
        locator = locators[word]
        erasures = length = earlier_length = lengths[word]
        for j in range(count):
            backward[np.uint64(count - 1 - j)] = log[syndromes[word, j]]
        for i in range(length + 1):
            earlier[i] = log[locator[i]]
        earlier_step, earlier_log = erasures - 1, 0
        for step in range(erasures, count, stride):
            discrepancy = np.uint64(0)
            for i in range(length + 1):
                current[i] = term = log[locator[i]]
                discrepancy ^= exp[term + backward[np.uint64(count - 1 - step + i)]]
            if discrepancy == 0:
                continue
            discrepancy_log = np.int64(log[discrepancy])
            ratio = discrepancy_log - earlier_log
            scale = np.uint32(ratio + order if ratio < 0 else ratio)
            for i in range(earlier_length + 1):
                locator[np.uint64(step - earlier_step + i)] ^= exp[earlier[i] + scale]
            if 2 * length <= step + erasures:
                for i in range(length + 1):
                    earlier[i] = current[i]
                earlier_length, earlier_step, earlier_log = length, step, discrepancy_log
                length = step + 1 + erasures - length
        lengths[word] = length


@kernel()
def forney(
    syndromes: NDArray[np.uint16],
    locators: NDArray[np.uint16],
    starts: NDArray[np.int64],
    root_logs: NDArray[np.uint32],
    scale_logs: NDArray[np.uint32],
    exp: NDArray[np.uint16],
    log: NDArray[np.uint32],
    values: NDArray[Any],
) -> None:
    """The error at each root 1/X of each locator Λ: X^(1-b) Ω(1/X) / Λ'(1/X), where Ω = SΛ.

    Word w has the roots ``starts[w]`` to ``starts[w + 1]``: none, or as many as Λ's degree.
    ``root_logs`` and ``scale_logs`` give each root's 1/X and X^(1-b), b being the first root.
    """
    count, order = syndromes.shape[1], np.uint32(len(log) - 1)
    syndrome_logs, locator_logs = np.empty(count, np.uint32), np.empty(count, np.uint32)
    numerators, slopes = np.empty(count, np.uint16), np.empty(count, np.uint16)
    squares = np.empty(count, np.uint32)
    for word in range(len(syndromes)):
        first, degree = starts[word], starts[word + 1] - starts[word]
        for i in range(degree):
            syndrome_logs[i], locator_logs[i] = log[syndromes[word, i]], log[locators[word, i]]
            numerators[i] = slopes[i] = 0
            squares[i] = log[exp[2 * root_logs[np.uint64(first + i)]]]
        for j in range(degree - 1, -1, -1):  # Horner's rule, at all the roots side by side.
            term = np.uint64(0)
            for i in range(j + 1):
                term ^= exp[locator_logs[i] + syndrome_logs[np.uint64(j - i)]]
            for i in range(degree):
                numerators[i] = exp[log[numerators[i]] + root_logs[np.uint64(first + i)]] ^ term
            if j % 2 == 0:
                odd_term = locators[word, j + 1]
                for i in range(degree):
                    slopes[i] = exp[log[slopes[i]] + squares[i]] ^ odd_term
        for i in range(degree):
            scaled = log[exp[log[numerators[i]] + scale_logs[np.uint64(first + i)]]]
            values[np.uint64(first + i)] = exp[scaled + order - log[slopes[i]]]
