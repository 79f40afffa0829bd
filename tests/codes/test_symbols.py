import numpy as np
import pytest

from codegain.codes.interleaving import deinterleave, interleave
from codegain.codes.symbols import from_bits, regroup, symbol_type, to_bits


@pytest.mark.parametrize("bits", range(1, 17))
def test_bits_come_most_significant_first(bits):
    symbols = np.random.default_rng(bits).integers(0, 1 << bits, (3, 5), symbol_type(bits))
    expected = [[int(bit) for each in row for bit in f"{each:0{bits}b}"] for row in symbols]
    assert to_bits(symbols, bits).tolist() == expected
    assert np.array_equal(from_bits(to_bits(symbols, bits), bits), symbols)


def test_regrouping():
    assert regroup(np.array([0xAB, 0xCD, 0xEF], np.uint8), 8, 12).tolist() == [0xABC, 0xDEF]


def test_word_i_of_a_frame_is_every_depth_th_symbol():
    words = np.arange(24).reshape(6, 4)
    frames = interleave(words, 3)
    assert frames[1, 2::3].tolist() == words[5].tolist()
    assert np.array_equal(deinterleave(frames, 3), words)
