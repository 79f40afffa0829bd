import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codegain.codes.convolutional.code import build_code
from codegain.codes.convolutional.encoder import Frame, encode_stream
from codegain.codes.convolutional.structure import fixed_equivalent

PHOBOS = {"order": "lsb", "schedule": [[0, 1], [1, 2], [2, 3], [3, 0]]}
CODES = [
    build_code([[0o171, 0o133]], invert=[1]),
    build_code([[0o171, 0o133]], puncture=[[1, 1, 0], [1, 0, 1]], invert=[1]),
    build_code([[0o557, 0o663, 0o711, 0o745]], **PHOBOS),
    build_code([[0o23, 0o35, 0], [0, 0o5, 0o13]]),
    build_code([[1, 1, 1, 1], [0, 3, 2, 1], [0, 2, 5, 5]], order="lsb", invert=[0, 3]),
    build_code([[3, 1, 3], [1, 2, 2]], puncture=[[1, 1], [1, 0], [1, 1]]),
    build_code([[0xF2D05351BBEF6BB7, 0xE4613C47B840A20D]], order="lsb"),
]


def by_definition(code, message):
    """Separate registers, as the code was written down: convolve, add, then select."""
    inputs = np.reshape([*message, *[0] * code.tail], (-1, code.inputs)).T
    outputs = [
        sum(
            np.convolve(bits, [row[column] >> i & 1 for i in range(64)])[: len(bits)]
            for bits, row in zip(inputs, code.polynomials, strict=True)
        )
        for column in range(len(code.generators[0]))
    ]
    schedule = code.schedule or [range(len(outputs))]
    return [
        (outputs[generator][time] + (place in code.invert)) % 2
        for time in range(inputs.shape[1])
        for place, generator in enumerate(schedule[time % len(schedule)])
        if not code.puncture or code.puncture[generator][time % len(code.puncture[0])]
    ]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("branches", [1, 2, 29])
def test_the_single_register_sends_what_the_written_code_does(code, branches):
    frame = Frame(code, branches * code.inputs)
    messages = np.random.default_rng(branches).integers(0, 2, (3, frame.k), np.uint8)
    assert frame.encode(messages).tolist() == [by_definition(code, row) for row in messages]


@pytest.mark.parametrize("code", CODES)
def test_lanes_hold_the_same_words(code):
    frame = Frame(code, 30)
    words = np.random.default_rng(1).integers(0, 1 << 32, (1, 30), np.uint32)
    lanes = np.arange(32)[:, None]
    assert np.array_equal(frame.encode_lanes(words) >> lanes & 1, frame.encode(words >> lanes & 1))


@given(st.sampled_from(CODES), st.lists(st.integers(0, 60), max_size=5))
def test_a_stream_does_not_depend_on_its_chunks(code, cuts):
    bits = np.random.default_rng(2).integers(0, 2, 60, np.uint8)
    streamed = np.concatenate(list(encode_stream(code, np.split(bits, sorted(cuts)))))
    assert np.array_equal(streamed, Frame(code, 60, terminated=False).encode(bits[None])[0])


@pytest.mark.parametrize(
    "code", [CODES[2], CODES[3], build_code([[7, 5]], puncture=[[1, 1], [1, 0]])]
)
def test_the_fixed_equivalent_sends_the_same_symbols(code):
    fixed = build_code(fixed_equivalent(code), order="lsb")
    bits = np.random.default_rng(3).integers(0, 2, (1, 48), np.uint8)
    assert fixed.branch_period == 1
    assert np.array_equal(*(Frame(each, 48, False).encode(bits) for each in (code, fixed)))
