"""Symbols and their bits, most significant first, along an array's last axis."""

from typing import Any

import numpy as np

from codegain.codes.base import Symbols


def symbol_type(bits: int) -> type[np.unsignedinteger[Any]]:
    """The array type that holds symbols of this many bits."""
    return np.uint8 if bits <= 8 else np.uint16


def to_bits(symbols: Symbols, bits: int) -> Symbols:
    """Each symbol as ``bits`` bits.

    >>> to_bits(np.array([6, 1], np.uint8), 3).tolist()
    [1, 1, 0, 0, 0, 1]
    """
    if bits == 1:
        return symbols.astype(np.uint8, copy=False)
    width = 8 if bits <= 8 else 16
    octets = np.ascontiguousarray(symbols, dtype=f">u{width // 8}").view(np.uint8)
    unpacked = np.unpackbits(octets, axis=-1).reshape(*symbols.shape, width)
    return unpacked[..., width - bits :].reshape(*symbols.shape[:-1], symbols.shape[-1] * bits)


def from_bits(values: Symbols, bits: int) -> Symbols:
    """The inverse of ``to_bits``."""
    if bits == 1:
        return values.astype(np.uint8, copy=False)
    if bits == 8:
        return np.packbits(values, axis=-1)
    groups = values.reshape(*values.shape[:-1], values.shape[-1] // bits, bits)
    symbols = np.zeros(groups.shape[:-1], symbol_type(bits))
    for place in range(bits):
        symbols += symbols
        symbols += groups[..., place]
    return symbols


def regroup(symbols: Symbols, bits: int, new_bits: int) -> Symbols:
    """The same bits, as symbols of another size. They must come out even."""
    return symbols if bits == new_bits else from_bits(to_bits(symbols, bits), new_bits)
