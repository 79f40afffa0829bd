"""The branches of a code's trellis.

A register is a state with the next input shifted in below it: bit i is the input i steps old.
Its low ``memory`` bits are the next state.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.convolutional.code import ConvolutionalCode


def branch_weights(masks: Sequence[int], registers: NDArray[Any]) -> NDArray[np.uint8]:
    """How many of a step's symbols are 1 for each register, before any is complemented."""
    weights = np.zeros(registers.shape, np.uint8)
    for mask in masks:
        weights += np.bitwise_count(registers & mask) & 1
    return weights


def branch_labels(code: ConvolutionalCode, memory: int) -> NDArray[np.uint32]:
    """The symbols sent, by phase and register; bit j of a label is the step's symbol j.

    ``memory`` may exceed the code's own.
    """
    registers = np.arange(2 << memory, dtype=np.uint32)
    labels = np.zeros((code.period, len(registers)), np.uint32)
    for phase, masks in enumerate(code.taps):
        for place, mask in enumerate(masks):
            symbol = branch_weights([mask], registers) ^ code.inverted[phase][place]
            labels[phase] |= symbol.astype(np.uint32) << place
    return labels
