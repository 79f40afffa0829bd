import binascii
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain.codes.binary_map import BinaryMap, from_integers, row_reduce
from codegain.codes.cyclic import CyclicCode, OffsetCode
from codegain.codes.linear import LinearCode
from codegain.codes.polynomials import remainder
from codegain.codes.reed_muller import SystematicReedMuller, evaluations
from codegain.support.errors import InputError, TooLargeError


def random_bits(seed, *shape):
    return np.random.default_rng(seed).integers(0, 2, shape, np.uint8)


def rank(matrix):
    return len(row_reduce(matrix, range(matrix.shape[1]))[1])


@given(st.integers(1, 150), st.integers(1, 150), st.integers(0, 9))
def test_table_product_is_the_matrix_product(inputs, outputs, blocks):
    matrix, bits = random_bits(1, inputs, outputs), random_bits(2, blocks, inputs)
    assert np.array_equal(BinaryMap(matrix)(bits), bits.astype(int) @ matrix % 2)


def test_a_map_too_large_for_its_tables_is_refused():
    with pytest.raises(TooLargeError, match="MB of tables"):
        BinaryMap(np.broadcast_to(np.uint8(0), (60_000, 5_000)))


@pytest.mark.parametrize("n", [9, 15, 40])
def test_cyclic_words_are_multiples_of_the_generator_with_the_message_first(n):
    messages = random_bits(n, 50, n - 8)
    words = CyclicCode(n, 0x1D1).encode(messages)
    assert np.array_equal(words[:, : n - 8], messages)
    assert not any(remainder(int("".join(map(str, word)), 2), 0x1D1) for word in words)


def test_extending_appends_even_parity():
    code, messages = CyclicCode(12, 0x1D1), random_bits(0, 20, 4)
    words = code.extended().encode(messages)
    assert np.array_equal(words[:, :-1], code.encode(messages))
    assert not (words.sum(axis=1) % 2).any()


@given(st.binary(min_size=1, max_size=40), st.integers(0, 0xFFFF), st.integers(0, 0xFFFF))
def test_crc_agrees_with_the_standard_library(data, initial, final):
    code = OffsetCode(8 * len(data) + 16, 0x11021, initial, final)
    word = code.encode(np.unpackbits(np.frombuffer(data, np.uint8))[np.newaxis])
    expected = binascii.crc_hqx(data, initial) ^ final
    assert np.packbits(word).tobytes() == data + expected.to_bytes(2, "big")
    assert not code.syndromes(word).any()


@pytest.mark.parametrize("seed", range(5))
def test_any_generator_matrix(seed):
    matrix, messages = random_bits(seed, 9, 80), random_bits(99, 30, 9)
    code = pickle.loads(pickle.dumps(LinearCode.from_generator(matrix)))
    words = code.encode(messages)
    assert np.array_equal(words, messages.astype(int) @ matrix % 2)
    assert np.array_equal(code.messages(words), messages)
    assert not code.syndromes(words).any()
    assert rank(code.check_matrix) == 71


def test_a_message_at_the_end_of_the_word_is_still_systematic():
    matrix = CyclicCode(7, 0b1011).generator_matrix[:, ::-1]
    assert LinearCode.from_generator(matrix).systematic
    assert not LinearCode.from_generator(evaluations(1, 3)).systematic


def test_dependent_rows_are_named():
    with pytest.raises(InputError, match="rows 1, 2, 4 add up to zero"):
        LinearCode.from_generator(from_integers([0b11000, 0b01100, 0b00011, 0b10100], 5))


def test_a_code_from_redundant_checks():
    hamming = CyclicCode(7, 0b1011)
    checks = np.vstack([hamming.check_matrix, hamming.check_matrix.sum(axis=0) % 2])
    assert np.array_equal(LinearCode.from_checks(checks.astype(np.uint8)).parity, hamming.parity)


def test_systematic_reed_muller_is_the_textbook_code_reordered():
    code = SystematicReedMuller(2, 5)
    assert rank(np.vstack([code.generator_matrix[:, code.natural_order], evaluations(2, 5)])) == 16
