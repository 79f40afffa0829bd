from collections import Counter

import numpy as np
import pytest

from codegain.codes.binary_map import from_integers
from codegain.codes.cyclic import CyclicCode
from codegain.codes.linear import LinearCode
from codegain.codes.polynomials import multiply
from codegain.codes.weights import enumeration, transform
from codegain.codes.weights.enumeration import (
    enumerates_dual,
    smaller_information_weights,
    smaller_weights,
    words_to_enumerate,
)


def smaller_side(code):
    basis = code.check_matrix if enumerates_dual(code) else code.generator_matrix
    return from_integers(range(1 << len(basis)), len(basis)).astype(np.float32) @ basis % 2


def random_code(n, k):
    return LinearCode.from_generator(np.random.default_rng(n).integers(0, 2, (k, n), np.uint8))


@pytest.mark.parametrize(("n", "k"), [(9, 1), (20, 7), (20, 13), (200, 10), (40, 17), (5000, 4)])
def test_transform_agrees_with_listing_every_word(n, k):
    code = random_code(n, k)
    words = smaller_side(code).astype(int)
    assert smaller_weights(code) == Counter(words.sum(axis=1).tolist())
    ones = np.bincount(words.sum(axis=1), words[:, code.information].sum(axis=1))
    assert {w: i for w, i in smaller_information_weights(code).items() if i} == {
        w: i for w, i in enumerate(ones) if i
    }


@pytest.mark.parametrize("count", [smaller_weights, smaller_information_weights])
@pytest.mark.parametrize(("n", "k"), [(70, 21), (300, 18)])
def test_compiled_kernel_agrees_with_numpy(monkeypatch, count, n, k):
    code = random_code(n, k)
    expected = count(code)
    monkeypatch.setattr(transform, "NUMPY_WORDS", 0)
    monkeypatch.setattr(transform, "_PIECE_BITS", 16)
    assert count(code) == expected


@pytest.mark.parametrize(
    ("n", "generator"),
    [
        (15, 0x1D1),
        (23, 0xC75),
        (21, multiply(0b1010111, 0b1011)),  # Orbits shorter than the field allows.
        (30, multiply(0x13, multiply(0x13, 0b11))),  # A repeated factor.
        (63, 0x1539),
    ],
)
@pytest.mark.parametrize("extended", [False, True])
def test_cyclic_symmetry_loses_nothing(monkeypatch, n, generator, extended):
    monkeypatch.setattr(enumeration, "_COSET_COST", 0)
    monkeypatch.setattr(enumeration, "_steps", enumeration._steps.__wrapped__)
    code = CyclicCode(n, generator).extended() if extended else CyclicCode(n, generator)
    words = smaller_side(code)
    assert words_to_enumerate(code) < len(words) / 4
    assert smaller_weights(code) == Counter(words.sum(axis=1).astype(int).tolist())
