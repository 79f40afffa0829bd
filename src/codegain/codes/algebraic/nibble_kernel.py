"""A map that is linear over GF(2), applied by one table row for each four bits of input."""

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel


@kernel()
def xor_rows(table: NDArray[np.uint64], octets: NDArray[np.uint8], out: NDArray[np.uint64]) -> None:
    """XOR together the rows that each word's nibbles pick, 32 bytes of output at a time.

    ``table`` has shape (strips, 128 × bytes): for each byte of input, 16 rows of four integers
    for its low nibble and 16 for its high one. ``out`` has shape (words, 4 × strips).
    """
    for strip in range(table.shape[0]):
        rows = table[strip]
        for word in range(octets.shape[0]):
            a = b = c = d = np.uint64(0)
            for place in range(octets.shape[1]):
                octet = np.int64(octets[word, place])
                low = 128 * place + 4 * (octet & 15)
                high = 128 * place + 64 + 4 * (octet >> 4)
                a ^= rows[np.uint64(low)] ^ rows[np.uint64(high)]
                b ^= rows[np.uint64(low + 1)] ^ rows[np.uint64(high + 1)]
                c ^= rows[np.uint64(low + 2)] ^ rows[np.uint64(high + 2)]
                d ^= rows[np.uint64(low + 3)] ^ rows[np.uint64(high + 3)]
            out[word, 4 * strip] = a
            out[word, 4 * strip + 1] = b
            out[word, 4 * strip + 2] = c
            out[word, 4 * strip + 3] = d
