import pickle
from itertools import product

import numpy as np
import pytest

from codegain.codes.ldpc.code import LdpcCode
from codegain.codes.ldpc.graph import TannerGraph
from codegain.codes.ldpc.standards import ar4ja, dvb_s2, near_earth, telecommand
from codegain.decoders.ldpc.decoder import LdpcDecoder
from codegain.decoders.ldpc.plain import PlainLdpcDecoder
from codegain.model.registry import parse_scheme
from codegain.simulation.channels import BinaryErasure, BinarySymmetric, Gaussian


def noisy(code, channel, frames):
    """The same messages and noise at any level; a number is Eb/N0 in dB."""
    if isinstance(channel, int | float):
        channel = Gaussian(10 ** (channel / 10) * code.k / code.n)
    rng = np.random.default_rng(1)
    messages = rng.integers(0, 2, (frames, code.k), np.uint8)
    return messages, channel.soft(code.encode(messages), rng)


def outcome(decoded):
    return np.column_stack(
        [decoded.messages, decoded.failed, decoded.corrections, decoded.extras["iterations"]]
    )


def test_on_a_tree_the_plain_decoder_gives_the_likeliest_bits():
    """It may stop sooner, at a codeword; the frames that it fails have run to the end."""
    code = LdpcCode(TannerGraph.from_lists(7, [[0, 1, 4], [1, 2, 5], [1, 3, 6]]), np.arange(7))
    words = code.encode(np.array(list(product((0, 1), repeat=4)), np.uint8))
    _, ratios = noisy(code, -3, 300)
    chances = np.exp(-ratios.astype(float) @ words.T)
    likeliest = chances @ words[:, :4] > chances.sum(axis=1, keepdims=True) / 2
    decoded = PlainLdpcDecoder(code, 9).decode(ratios)
    assert decoded.failed.sum() > 20
    assert np.array_equal(decoded.messages[decoded.failed], likeliest[decoded.failed])


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("build", "scale", "ebn0_db", "frames"),
    [
        (lambda: telecommand(128), None, 2, 400),
        (lambda: telecommand(128), 0.8, 2, 400),
        slow(lambda: ar4ja(1024, 2048), None, 1.1, 200),
        slow(lambda: ar4ja(1024, 1280), None, 2.8, 200),
        slow(near_earth, None, 3.5, 100),
        slow(lambda: dvb_s2("short", "1/4"), None, 0.1, 30),
    ],
)
def test_the_kernel_is_within_three_hundredths_of_a_decibel(build, scale, ebn0_db, frames):
    code = build()

    def effort(decoder, level):
        """Failures, and iterations, which show a small loss more surely."""
        decoded = decoder(code, 40, scale).decode(noisy(code, level, frames)[1])
        return np.array([decoded.failed.sum(), decoded.extras["iterations"].sum()])

    plain = effort(PlainLdpcDecoder, ebn0_db)
    assert plain[0] > 0
    assert (effort(LdpcDecoder, ebn0_db + 0.03) <= plain).all()


def test_min_sum_on_whole_numbers_is_the_plain_decoder_s_bit_for_bit():
    code = ar4ja(1024, 1280)
    ratios = np.rint(noisy(code, 3.4, 40)[1] * 4) / 32
    ours, plain = (each(code, 8, 1.0).decode(ratios) for each in (LdpcDecoder, PlainLdpcDecoder))
    assert 0 < plain.failed.sum() < 40
    assert np.array_equal(outcome(ours), outcome(plain))


def test_a_frame_does_not_depend_on_its_lane_its_neighbours_or_its_process():
    decoder = LdpcDecoder(ar4ja(1024, 1280), 20)
    _, ratios = noisy(decoder.code, 3, 150)
    together = outcome(decoder.decode(ratios))
    order = np.random.default_rng(2).permutation(150)
    copy = pickle.loads(pickle.dumps(decoder))
    assert np.array_equal(outcome(copy.decode(ratios[order])), together[order])
    assert np.array_equal(outcome(decoder.decode(ratios[77:78])), together[77:78])
    assert outcome(decoder.decode(ratios[:0])).shape == (0, 1027)


def test_a_frame_does_not_depend_on_its_codeword():
    decoder = LdpcDecoder(telecommand(128), 30)
    messages, ratios = noisy(decoder.code, 2, 200)
    sent = outcome(decoder.decode(ratios))
    sent[:, :64] ^= messages
    zero = outcome(decoder.decode(np.where(decoder.code.encode(messages), -ratios, ratios)))
    assert np.array_equal(sent[:, 64], zero[:, 64])
    assert np.array_equal(sent[zero[:, 64] == 0], zero[zero[:, 64] == 0])


@pytest.mark.parametrize("scale", [None, 1.0])
@pytest.mark.parametrize("size", [8, 1e4, np.inf])
def test_sure_values_do_not_overflow(size, scale):
    code = ar4ja(1024, 2048)
    messages, ratios = noisy(code, BinarySymmetric(0.01), 40)
    decoded = LdpcDecoder(code, 200, scale).decode(np.sign(ratios) * size)
    assert np.array_equal(decoded.messages, messages)
    assert np.array_equal(decoded.corrections, ((ratios < 0) != code.encode(messages)).sum(axis=1))


def test_erasures_are_filled_just_where_peeling_fills_them():
    code = telecommand(128)
    messages, ratios = noisy(code, BinaryErasure(0.38), 200)
    checks = np.array([np.isin(np.arange(128), check) for check in code.graph.lists()], int)
    erased = ratios == 0
    for _ in range(60):
        erased &= (erased @ checks.T == 1) @ checks == 0
    decoded = LdpcDecoder(code, 100).decode(ratios)
    assert 20 < decoded.failed.sum() < 180
    assert np.array_equal(decoded.failed, erased.any(axis=1))
    assert np.array_equal(decoded.messages[~decoded.failed], messages[~decoded.failed])


@pytest.mark.parametrize("decoder", [LdpcDecoder, PlainLdpcDecoder])
def test_silence_fails_and_checks_of_one_bit_or_none_work(decoder):
    assert decoder(telecommand(128), 5).decode(np.zeros((1, 128), np.float32)).failed.all()
    code = LdpcCode(TannerGraph.from_lists(3, [[2], [], [0, 1]]), np.arange(3))
    decoded = decoder(code, 5).decode(np.array([[1, -3, -9]], np.float32))
    assert outcome(decoded).tolist() == [[1, 0, 2, 1]]


@pytest.mark.parametrize(
    ("channel", "scale", "soft"),
    [
        (1.9, 1e-3, True),
        (1.9, 50, True),
        (BinaryErasure(0.4), 1 / 60, True),
        (BinarySymmetric(0.07), 1, False),
    ],
)
def test_a_stream_of_any_scale_decodes_as_true_ratios_do(channel, scale, soft):
    scheme = parse_scheme("ccsds-ldpc:1024")
    messages, ratios = noisy(scheme.code.sparse, channel, 40)
    values = ratios * np.float32(scale) if soft else (ratios < 0).view(np.uint8)
    (decoded,) = scheme.decode([values.ravel()], soft=soft)
    known = ~scheme.decoder().decode(ratios).failed
    assert known.sum() > 30
    assert not decoded.failed[known].any()
    assert np.array_equal(decoded.messages[known], messages[known])


def test_faded_values_of_any_scale_are_decoded():
    """A few of them are far stronger than the rest, so their mean power would mislead."""
    scheme, rng = parse_scheme("ccsds-ldpc:1024"), np.random.default_rng(1)
    messages = rng.integers(0, 2, (32, 1024), np.uint8)
    signs = 1 - 2.0 * scheme.code.sparse.encode(messages)
    means = 4 * 10**0.05 * rng.exponential(size=signs.shape)
    ratios = rng.normal(means * signs, np.sqrt(2 * means)).astype(np.float32)
    (decoded,) = scheme.decode([ratios.ravel() / 50], soft=True)
    assert np.array_equal(decoded.messages, messages)
