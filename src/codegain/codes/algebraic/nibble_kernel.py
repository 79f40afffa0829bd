"""A map that is linear over GF(2), applied by one table row for each four bits of input."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from codegain.numerics.jit import inlined, kernel

_WORDS_PER_PASS = 64
"""These words, their sums and four bytes' rows of the table stay in the first-level cache."""


@intrinsic  # type: ignore[untyped-decorator]
def _xor_into(_: Any, out: Any, target: Any, table: Any, rows: Any) -> Any:
    """XOR a tuple of a table's 32-byte rows into one of ``out``, as vectors of any machine."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def address(array: int, row: Any) -> Any:
            held = context.make_array(signature.args[array])(context, builder, arguments[array])
            vectors = builder.bitcast(held.data, ir.VectorType(ir.IntType(64), 4).as_pointer())
            return builder.gep(vectors, [row])

        total = builder.load(address(0, arguments[1]), align=8)
        for index in range(len(rows)):
            row = builder.extract_value(arguments[3], index)
            total = builder.xor(total, builder.load(address(2, row), align=8))
        builder.store(total, address(0, arguments[1]), align=8)

    return types.void(out, types.int64, table, rows), generate


@inlined()
def _rows(octets: NDArray[np.uint8], word: int, place: int, base: int) -> tuple[int, int]:
    octet = int(octets[np.uint64(word), np.uint64(place)])
    return base + 32 * place + (octet & 15), base + 32 * place + 16 + (octet >> 4)


@kernel(allocates=False)
def xor_rows(table: NDArray[np.uint64], octets: NDArray[np.uint8], out: NDArray[np.uint64]) -> None:
    """XOR into ``out`` the rows that each word's nibbles pick, a strip of 32 bytes at a time.

    ``table`` has shape (strips, 32 × bytes, 4): for each byte of input, 16 rows for its low
    nibble and 16 for its high one. ``out`` has shape (words, strips, 4).
    """
    (words, length), strips = octets.shape, len(table)
    for first_word in range(0, words, _WORDS_PER_PASS):
        batch = range(first_word, min(first_word + _WORDS_PER_PASS, words))
        for strip in range(strips):
            base = strip * table.shape[1]
            for i in range(0, length - 3, 4):
                for word in batch:
                    a, b = _rows(octets, word, i, base), _rows(octets, word, i + 1, base)
                    c, d = _rows(octets, word, i + 2, base), _rows(octets, word, i + 3, base)
                    _xor_into(out, word * strips + strip, table, a + b + c + d)
            for i in range(length - length % 4, length):
                for word in batch:
                    _xor_into(out, word * strips + strip, table, _rows(octets, word, i, base))
