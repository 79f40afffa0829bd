"""Tail-biting and recursive codes, against a shift register and against brute force."""

from collections import Counter

import numpy as np
import pytest

from codegain.codes.binary_map import from_integers
from codegain.codes.convolutional.block_weights import count_paths
from codegain.codes.convolutional.encoder import encode_stream
from codegain.codes.convolutional.passing import passing_words
from codegain.model.registry import parse_scheme

BITING = ",termination=tail-biting"
SMALL = [
    f"conv:171,133,length=12{BITING}",
    f"conv:171,133,length=5{BITING}",
    f"conv:15,17,13,invert=2,length=9{BITING}",
    f"conv:23,35,puncture=110/101,length=12{BITING}",
    f"conv:23,35,0/0,5,13,length=12{BITING}",
    f"conv:13,15,feedback=13,length=10{BITING}",
    f"conv:1,1,length=3{BITING}",
]
TAILED = [
    "conv:171,133,length=9",
    "conv:13,15,feedback=13,puncture=11/10,length=9",
    "conv:7,0,5/0,7,6,feedback=7/7,length=8",
]


def block_of(name):
    code = parse_scheme(name).code
    return (code if BITING in name else code.as_block()).block


def every_word(code):
    messages = from_integers(range(1 << code.k), code.k)
    return messages, code.encode(messages)


def shift_register(bits, state=(0, 0, 0)):
    """The encoder of the UMTS turbo code, 13 and 15 with feedback 13: its symbols and its state."""
    sent = []
    for bit in bits:
        entering = bit ^ state[1] ^ state[2]
        sent += [bit, entering ^ state[0] ^ state[2]]
        state = (entering, *state[:2])
    return sent, state


def test_a_recursive_encoder_is_its_shift_register():
    bits = np.random.default_rng(1).integers(0, 2, 300, np.uint8)
    sent, state = shift_register(bits.tolist())
    for name in ("conv:13,15,feedback=13", "conv:15,13,feedback=15,order=lsb"):
        taps = parse_scheme(name).code.taps
        assert np.concatenate([*encode_stream(taps, np.split(bits, [1, 9, 77]))]).tolist() == sent
    for _ in range(3):
        more, state = shift_register([state[1] ^ state[2]], state)
        sent += more
    frame = parse_scheme("conv:13,15,feedback=13,length=300").code.frame
    assert frame.encode(bits[None])[0].tolist() == sent


def test_a_recursive_tail_biting_encoder_ends_where_it_starts():
    messages, words = every_word(block_of(f"conv:13,15,feedback=13,length=6{BITING}").linear)
    for message, word in zip(messages.tolist(), words.tolist(), strict=True):
        states = map(tuple, from_integers(range(8), 3).tolist())
        assert sum(shift_register(message, state) == (word, state) for state in states) == 1


def test_a_tail_biting_frame_is_one_turn_of_a_repeated_message(codegain):
    (stream,) = codegain.rows(f"encode ccsds-conv:termination=none --bits {'10110001' * 2}")
    (frame,) = codegain.rows(f"encode ccsds-conv:length=8{BITING} --bits 10110001")
    assert frame["output"] == stream["output"][16:]


@pytest.mark.parametrize("name", SMALL + TAILED)
def test_the_trellis_counts_every_word_and_its_message(name):
    block = block_of(name)
    messages, words = every_word(block.linear)
    if name in TAILED:
        assert np.array_equal(words, parse_scheme(name).code.frame.encode(messages))
    weights, ones = (words ^ words[0]).sum(axis=1).tolist(), Counter()
    for weight, message in zip(weights, messages, strict=True):
        ones[weight] += int(message.sum())
    assert count_paths(block) == Counter(weights)
    assert count_paths(block, ones=True) == +ones


@pytest.mark.parametrize("name", SMALL + TAILED)
def test_the_search_finds_the_words_that_pass(name):
    block = block_of(name)
    messages, words = every_word(block.linear)
    checks = np.random.default_rng(3).integers(0, 2, (2, block.length), np.uint8)
    passed = ~(messages @ checks.T % 2).any(axis=1)
    weights = (words ^ words[0]).sum(axis=1)[passed][1:].tolist()
    for most in (block.n // 3, block.n):
        light = Counter(weight for weight in weights if weight <= most)
        assert passing_words(block, checks, [most]) == (light, most)


@pytest.mark.parametrize("name", SMALL + TAILED[1:])
def test_the_decoder_finds_the_likeliest_word_even_in_pure_noise(name):
    decoder = parse_scheme(name).decoder()
    _, words = every_word(decoder.code)
    values = np.random.default_rng(2).integers(-9, 10, (300, decoder.code.n)).astype(np.float32)
    found = decoder.code.encode(decoder.decode(values).messages)
    assert np.array_equal((found * values).sum(axis=1), (values @ words.T).min(axis=1))


def test_the_weights_of_the_128_64_code_of_memory_8_by_two_routes(codegain):
    name = f"conv:515,677,length=64{BITING}"
    weights = {row["weight"]: row["count"] for row in codegain.rows(f"code {name} --weights")}
    assert sum(weights.values()) == 2**64
    first = {12: 576, 13: 1152, 14: 1856}
    assert dict(sorted(weights.items())[1:4]) == first
    assert passing_words(block_of(name), np.zeros((1, 64), np.uint8), [14]) == (first, 14)


@pytest.mark.parametrize(
    ("name", "ebn0_db"), [(f"conv:15,17,length=24{BITING}", 3), (SMALL[5], 3), (TAILED[1], 5)]
)
def test_the_bounds_lie_a_little_above_the_counted_errors(codegain, name, ebn0_db):
    method = "tangential-sphere" if BITING in name else "union-bound"
    (bound,) = codegain.rows(f"ber {name} --ebn0 {ebn0_db} --method {method}")
    (counted,) = codegain.rows(f"simulate {name} --ebn0 {ebn0_db} --errors 300")
    for event in ("wer", "ber"):
        assert counted[f"{event}_low"] < bound[event] < 3 * counted[event]


def test_feedback_keeps_the_paths_and_changes_their_bit_errors(codegain):
    """The register takes 1; 11 or 101; 111, 1011, 1101 or 10101. Each times 111 is the message."""
    rows = codegain.rows("code conv:7,5,feedback=7 --spectrum 3")
    assert [(row["paths"], row["bit_errors"]) for row in rows] == [(1, 3), (2, 6), (4, 14)]


def test_a_recursive_stream_is_decoded():
    scheme = parse_scheme("conv:23,35,0/0,5,13,feedback=23/13,termination=none")
    bits = np.random.default_rng(4).integers(0, 2, 20_000, np.uint8)
    sent = np.concatenate([*scheme.encode(np.split(bits, [3, 1001]))])
    sent[50:-200:97] ^= 1
    found = [piece.messages for piece in scheme.decode([sent], soft=False)]
    assert np.array_equal(np.concatenate(found), bits)


@pytest.mark.parametrize("name", [SMALL[0], "conv:13,15,feedback=13", f"{TAILED[0]},decoder=osd"])
def test_verify_agrees(codegain, name):
    assert all(row["agrees"] for row in codegain.rows(f"verify {name} --max-weight 1"))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        (f"conv:7,5{BITING}", "such as length=64"),
        (f"conv:7,5,puncture=11/10,length=9{BITING}", "period of 2"),
        (f"conv:13,15,feedback=13,length=14{BITING}", "D^14 + 1"),
        (f"conv:6,5,length=8{BITING}", "two messages"),
        (f"conv:7,5,length=4096{BITING}", "4,096 symbols"),
        (f"conv:7,5,length=8{BITING},decoder=fano", "got tail-biting"),
        (f"conv:7,5,length=8{BITING},traceback=9", "traceback"),
        ("conv:13,15,feedback=7", "newest input"),
        ("conv:13,15,feedback=19", "octal"),
        ("conv:13,15,feedback=13/13", "each of the 1 rows"),
        ("conv:13,15,feedback=13,decoder=stack", "no feedback"),
    ],
)
def test_what_cannot_be_built_is_refused(codegain, name, cause):
    assert cause in codegain.refusal(f"code {name}")
