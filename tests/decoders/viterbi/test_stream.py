import tracemalloc

import numpy as np
import pytest

from codegain.codes.convolutional.code import build_code
from codegain.codes.convolutional.encoder import Frame
from codegain.decoders.viterbi.decoder import ViterbiDecoder
from codegain.decoders.viterbi.stream import Start, StreamDecoder

K7 = build_code([[0o171, 0o133]], invert=[1])
PUNCTURED = build_code([[0o171, 0o133]], puncture=[[1, 1, 0], [1, 0, 1]])
PHOBOS = build_code(
    [[0o557, 0o663, 0o711, 0o745]], order="lsb", schedule=[[0, 1], [1, 2], [2, 3], [3, 0]]
)
TWO_INPUTS = build_code([[3, 1, 3], [1, 2, 2]])


def transmit(code, length, sigma):
    rng = np.random.default_rng(length)
    bits = rng.integers(0, 2, length, np.uint8)
    signal = 1 - 2.0 * Frame(code, length, False).encode(bits[None])[0]
    return bits, (signal + rng.normal(0, sigma, len(signal))).astype(np.float32)


def run(decoder, soft, start, chunks=1):
    pieces = list(decoder.decode(np.array_split(soft, chunks), start))
    bits = np.concatenate([piece.messages for piece in pieces])
    return bits, sum(int(piece.corrections[0]) for piece in pieces)


@pytest.mark.parametrize(
    ("code", "sigma", "traceback"),
    [
        (K7, 0.89, None),
        (K7, 0.89, 30),
        (PUNCTURED, 0.62, None),
        (PHOBOS, 0.85, 65),
        (TWO_INPUTS, 0.7, None),
    ],
)
def test_windows_give_what_one_unbroken_pass_gives(code, sigma, traceback):
    """In heavy noise. Small integers are exact at any scale, so even the ties fall alike."""
    bits, soft = transmit(code, 150_000, sigma)
    soft = np.clip(np.rint(8 * soft), -15, 15)
    whole = ViterbiDecoder(Frame(code, len(bits), False), traceback).decode(soft[None])
    streamed, corrections = run(StreamDecoder(code, traceback), soft, Start(), chunks=7)
    assert (whole.messages[0] != bits).sum() > 1000
    assert np.array_equal(streamed, whole.messages[0])
    assert traceback or corrections == whole.corrections[0]


@pytest.mark.parametrize("length", [1, 5, 167, 168, 169, 4264, 4265, 131_240, 131_408, 131_409])
def test_every_length_comes_back_whole(length):
    bits, soft = transmit(K7, length, 0)
    decoder = StreamDecoder(K7)
    assert decoder.find_start(soft) == Start()
    streamed, corrections = run(decoder, soft, Start(), chunks=3)
    assert np.array_equal(streamed, bits) and corrections == 0


@pytest.mark.parametrize(
    ("code", "sigma"), [(K7, 0.6), (PUNCTURED, 0.42), (PHOBOS, 0.6), (TWO_INPUTS, 0.3)]
)
def test_the_alignment_is_found_wherever_a_stream_starts(code, sigma):
    bits, soft = transmit(code, 3000, sigma)
    decoder = StreamDecoder(code)
    for lost in range(50, 50 + code.symbols_per_period):
        start = decoder.find_start(soft[lost:])
        assert (start.offset or 0, start.clear) == (lost % code.symbols_per_period, True)
        first = code.steps_within(lost - 1) + code.inputs
        streamed, _ = run(decoder, soft[lost:], start)
        assert len(streamed) == len(bits) - first
        assert np.array_equal(streamed[20:-30], bits[first + 20 : -30])


def test_a_clean_stream_is_right_from_its_first_bit_in_any_state():
    bits, soft = transmit(K7, 2000, 0)
    decoder = StreamDecoder(K7)
    for lost in range(20, 40):
        streamed, corrections = run(decoder, soft[lost:], decoder.find_start(soft[lost:]))
        assert np.array_equal(streamed, bits[(lost + 1) // 2 :]) and corrections == 0


def test_the_wrong_code_fits_no_alignment():
    _, soft = transmit(build_code([[0o117, 0o155]]), 4000, 0.5)
    assert not StreamDecoder(K7).find_start(soft).clear


@pytest.mark.parametrize("code", [K7, PUNCTURED, PHOBOS])
def test_noise_fits_no_alignment(code):
    decoder, rng = StreamDecoder(code), np.random.default_rng(0)
    for noise in rng.normal(size=(20, 600)).astype(np.float32):
        assert not decoder.find_start(noise).clear


def test_memory_is_flat_in_the_length():
    decoder, chunk = StreamDecoder(K7), transmit(K7, 100_000, 0.5)[1]
    peaks = []
    for chunks in (3, 6, 60):
        tracemalloc.start()
        assert sum(len(each.messages) for each in decoder.decode([chunk] * chunks, Start())) > 0
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]
