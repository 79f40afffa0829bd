"""Sums of bits for 512 frames at once. A cell is a vector, with one bit of each frame."""

import numpy as np
from numpy import uint8, uint64
from numpy.typing import NDArray

from codegain.codes.ldpc.graph import Indices
from codegain.numerics.jit import kernel
from codegain.numerics.vectors import SIZE, differ, fill, load, store

Bits = NDArray[np.uint8]

FRAMES = 8 * SIZE


@kernel()
def encode_frames(
    messages: Bits,
    information: Indices,
    targets: Indices,
    starts: Indices,
    terms: Indices,
    sent: Indices,
    cells: Bits,
    words: Bits,
) -> None:
    """Put up to ``FRAMES`` messages in ``cells``, which hold zeros; take the sums; read words."""
    octets = np.empty(max(len(information), len(sent)), uint8)
    for first in range(0, len(messages), 8):
        octets[:] = 0
        for bit in range(min(8, len(messages) - first)):
            message = messages[first + bit]
            for place in range(len(message)):
                octets[place] |= uint8(message[place] << bit)
        for place in range(len(information)):
            cells[uint64(information[place]), first // 8] = octets[place]

    for step in range(len(targets)):
        total = fill(0)
        for term in range(starts[step], starts[step + 1]):
            total = differ(total, load(cells, SIZE * terms[uint64(term)]))
        store(cells, SIZE * targets[step], total)

    for first in range(0, len(messages), 8):
        for place in range(len(sent)):
            octets[place] = cells[uint64(sent[place]), first // 8]
        for bit in range(min(8, len(messages) - first)):
            word, mask = words[first + bit], uint8(1 << bit)
            for place in range(len(sent)):
                word[place] = uint8(octets[place] & mask) != 0
