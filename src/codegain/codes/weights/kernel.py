"""The compiled loop of ``transform``: 64 words side by side, for vector instructions."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.numerics.jit import kernel

LANE_BITS = 6
LANES = 1 << LANE_BITS


@kernel()
def count_sums(
    columns: NDArray[np.int64],
    values: NDArray[Any],
    hadamard: NDArray[Any],
    row_bits: int,
    first: int,
    last: int,
    total: int,
) -> NDArray[np.int64]:
    """Count the words whose high message bits run from ``first`` to before ``last``.

    ``hadamard`` is the flat LANES by LANES Sylvester matrix, of the same type as ``values``.
    Indices are unsigned, which spares the test for negative ones and lets the loops vectorise.
    """
    u = np.uint64
    size = LANES << row_bits
    table = np.empty(size, values.dtype)
    signed = np.empty(LANES, values.dtype)
    counts = np.zeros(4 * (total + 1), np.int64)  # Four copies, so that increments overlap.
    for high in range(first, last):
        table[:] = 0
        for j in range(len(columns)):
            odd = high & (columns[j] >> (LANE_BITS + row_bits))
            for shift in (32, 16, 8, 4, 2, 1):
                odd ^= odd >> shift
            value = -values[j] if odd & 1 else values[j]
            source, row = u((columns[j] % LANES) * LANES), u(columns[j] & (size - LANES))
            for lane in range(LANES):
                signed[lane] = value * hadamard[source + u(lane)]
            for lane in range(LANES):
                table[row + u(lane)] += signed[lane]
        for bit in range(LANE_BITS, LANE_BITS + row_bits):
            half = 1 << bit
            for start in range(0, size, 2 * half):
                upper, lower = table[start : start + half], table[start + half : start + 2 * half]
                for i in range(half):
                    upper[i], lower[i] = upper[i] + lower[i], upper[i] - lower[i]
        for i in range(0, size, 4):
            for copy in range(4):
                counts[u(2 * (total - table[u(i + copy)]) + copy)] += 1
    return counts
