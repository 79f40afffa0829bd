"""The kernels of BCH and Reed-Solomon decoding: Berlekamp-Massey, roots, and Forney's formula.

A polynomial is an array with its constant term first. ``exp`` and ``log`` are
``Field.arrays``, so that a product needs no test for zero. Indices are cast to unsigned where
that saves numba's test for a negative one.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel


@kernel(allocates=False)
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
        earlier_step, earlier_log = erasures - 1, np.int64(0)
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


@kernel(allocates=False)
def list_roots(
    values: NDArray[Any],
    lengths: NDArray[np.int64],
    good: NDArray[np.bool_],
    words: NDArray[np.int64],
    places: NDArray[np.int64],
) -> int:
    """List the zeros in the ``good`` rows of ``values``, and return how many there are.

    A row stays good only if it has ``lengths`` of them. ``places`` needs a row's length to spare.
    """
    total = 0
    for word in range(len(values)):
        if good[word]:
            end = total
            for place in range(values.shape[1]):
                places[np.uint64(end)] = place
                end += values[word, place] == 0
            good[word] = end - total == lengths[word]
            if good[word]:
                words[total:end] = word
                total = end
    return total


@kernel()
def forney(
    syndromes: NDArray[np.uint16],
    locators: NDArray[np.uint16],
    counts: NDArray[np.int64],
    places: NDArray[np.int64],
    power_logs: NDArray[np.uint16],
    exp: NDArray[np.uint16],
    log: NDArray[np.uint32],
    values: NDArray[np.uint16],
) -> None:
    """The error at each root 1/X of each locator Λ: X^(-b) Ω(1/X) / (Λ's odd terms at 1/X).

    Ω is SΛ, and b the first root. Each word has ``counts`` of the ``places``: none, or Λ's
    degree. A place's ``power_logs`` are those of X^(-j) for j = 0 to n - k, and then of X^(-b).
    """
    count, order = syndromes.shape[1], np.uint32(len(log) - 1)
    syndrome_logs, omega_logs = np.empty(count, np.uint32), np.empty(count, np.uint32)
    locator_logs = np.empty(count + 1, np.uint32)
    done = 0
    for word in range(len(syndromes)):
        degree = counts[word]
        locator_logs[0] = 0
        for j in range(degree):
            syndrome_logs[j] = log[syndromes[word, j]]
            locator_logs[j + 1] = log[locators[word, j + 1]]
            term = np.uint64(0)
            for i in range(j + 1):
                term ^= exp[locator_logs[i] + syndrome_logs[np.uint64(j - i)]]
            omega_logs[j] = log[term]
        for _ in range(degree):
            place = np.uint64(places[done])
            omega = odd_terms = np.uint64(0)
            for j in range(degree):
                omega ^= exp[omega_logs[j] + power_logs[place, j]]
            for half in range((degree + 1) // 2):
                odd = np.uint64(2 * half + 1)
                odd_terms ^= exp[locator_logs[odd] + power_logs[place, odd]]
            numerator = exp[log[omega] + power_logs[place, count + 1]]
            values[done] = exp[log[numerator] + order - log[odd_terms]]
            done += 1
