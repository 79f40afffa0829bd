"""``TraceDecoder`` a word at a time, compiled: its path for large batches."""

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel


@kernel(allocates=False)
def correct_words(
    received: NDArray[np.uint8],
    columns: NDArray[np.uint32],
    t: int,
    exp: NDArray[np.uint16],
    log: NDArray[np.uint32],
    trace: NDArray[np.uint16],
    solution: NDArray[np.uint16],
    messages: NDArray[np.uint8],
    counts: NDArray[np.int32],
) -> None:
    """Correct ``messages`` in place, and count each word's errors: more than t if it fails.

    ``columns`` holds each place's share of S1 and, 16 bits up, of S3. A word that is longer
    than ``columns`` ends in an overall parity bit.
    """
    length, k, order = len(columns), messages.shape[1], len(log) - 1
    for word in range(len(received)):
        sums, ones = np.uint32(0), np.uint32(0)
        for place in range(length):
            bit = np.uint32(received[word, place])
            sums = np.uint32(sums ^ (columns[place] * bit))
            ones = np.uint32(ones ^ bit)
        s1 = sums & 0xFFFF
        s1_cubed = exp[log[exp[2 * log[s1]]] + log[s1]]
        s3 = sums >> 16 if t == 2 else s1_cubed
        first = second = length  # The errors' places. One past the end is no error.
        count = 0 if s3 == 0 else t + 1
        if s1 != 0:
            beta = exp[log[s3 ^ s1_cubed] + order - log[s1_cubed]]
            first = length - 1 - log[exp[log[s1] + log[solution[beta] ^ 1]]]
            if beta != 0:
                second = length - 1 - log[exp[log[s1] + log[solution[beta]]]]
            count = t + 1 if trace[beta] or min(first, second) < 0 else 1 + (beta != 0)
        if received.shape[1] > length:
            count += (ones ^ received[word, length] ^ count) & 1
        counts[word] = count
        if count <= t and first < k:
            messages[word, first] ^= 1
        if count <= t and second < k:
            messages[word, second] ^= 1
