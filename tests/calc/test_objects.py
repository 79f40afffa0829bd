"""``codegain.scheme``: arrays through the codecs, and the object in place of a name."""

import pickle

import numpy as np
import pytest
import scipy.sparse

import codegain
from codegain import InputError, NoAnswerError, TooLargeError

G = np.array(
    [[1, 1, 0, 1, 0, 0, 0], [0, 1, 1, 0, 1, 0, 0], [0, 0, 1, 1, 0, 1, 0], [0, 0, 0, 1, 1, 0, 1]]
)
H = np.array([[1, 0, 1, 1, 1, 0, 0], [0, 1, 0, 1, 1, 1, 0], [0, 0, 1, 0, 1, 1, 1]])
NAMES = [
    "golay:24,12",
    "golay:24,12,decoder=ml",
    "rs:1023,1001",
    "ccsds-rs:interleave=5",
    "conv:171,133,length=64",
    "conv:171,133,length=64,bits=3",
    "conv:171,133,length=64,decoder=fano",
    "rs:15,11+hamming:7,4",
    "rs:15,11+conv:7,5",
    "ccsds-turbo:1784,rate=1/3",
    "ccsds-tc-ldpc:128,64",
    pytest.param("dvb-s2:8psk,rate=3/4", marks=pytest.mark.slow),
]


def messages_of(scheme, *shape):
    return np.random.default_rng(1).integers(0, 1 << scheme.symbol_bits, (*shape, scheme.k))


def ratios(words, symbol_bits, size=6.0):
    bits = words[..., None].astype(int) >> np.arange(symbol_bits)[::-1] & 1
    return size * (1 - 2 * bits.reshape(*words.shape[:-1], -1))


@pytest.mark.parametrize("name", NAMES)
def test_every_family_corrects_an_error_in_hard_soft_and_erased_input(name):
    scheme = codegain.scheme(name)
    messages = messages_of(scheme, 2, 1)
    words = scheme.encode(messages)
    assert words.shape == (2, 1, scheme.n)
    words[1, 0, 3] ^= 1
    given, soft = words.copy(), ratios(words, scheme.symbol_bits)
    erased = np.zeros(words.shape, bool)
    erased[1, 0, 3] = True
    answers = [scheme.decode(words), scheme.decode(soft, soft=True)]
    for found in answers:
        assert found.corrections.tolist() == [[0], [1]]
    answers += [scheme.decode(words, erased=erased), scheme.decode(1e30 * soft, soft=True)]
    for found in answers:
        assert np.array_equal(found.messages, messages)
        assert found.failed.tolist() == [[False], [False]]
    assert np.array_equal(words, given)


@pytest.mark.parametrize("name", ["ccsds-tc-bch", "ccsds-rs:interleave=2", "rs:15,11+conv:7,5"])
def test_the_words_are_those_of_the_command(name):
    scheme = codegain.scheme(name)
    messages = messages_of(scheme, 2)
    bits = "".join(f"{x:0{scheme.symbol_bits}b}" for x in messages.ravel())
    words = "".join(f"{x:0{scheme.symbol_bits}b}" for x in scheme.encode(messages).ravel())
    assert words == codegain.encode(name, bits=bits).rows[0]["output"]


@pytest.mark.parametrize("name", ["golay:24,12,decoder=ml", "ccsds-tc-ldpc:128,64"])
def test_the_sizes_of_soft_values_count(name):
    scheme = codegain.scheme(name)
    messages = messages_of(scheme)
    values = ratios(scheme.encode(messages), 1)
    values[:: scheme.n // 6] *= -0.02
    values[1 : scheme.n // 5] *= np.where(scheme.n > 24, -0.02, 1)
    assert np.array_equal(scheme.decode(values, soft=True).messages, messages)
    assert not np.array_equal(scheme.decode(values < 0).messages, messages)


def test_reed_solomon_fills_twice_as_many_erasures_as_it_corrects_errors():
    rs = codegain.scheme("rs:255,223")
    word = rs.encode(bytes(range(223)))
    word[:32] ^= 0x55
    assert rs.decode(word).failed
    found = rs.decode(word, erased=np.arange(255) < 32)
    assert (bytes(found.messages), found.corrections) == (bytes(range(223)), 32)


def test_any_layout_and_type_of_whole_numbers_is_taken():
    scheme = codegain.scheme("hamming:7,4")
    messages = messages_of(scheme, 5)
    words = scheme.encode(messages)
    for given in (
        words.tolist(),
        words > 0,
        words * 1.0,
        np.asfortranarray(words),
        words.astype(">i4"),
    ):
        assert np.array_equal(scheme.decode(given).messages, messages)
    assert scheme.decode(scheme.encode(messages[:0])).messages.shape == (0, 4)
    bit = np.zeros((2, 1), np.uint8)
    assert not np.shares_memory(codegain.scheme("uncoded").encode(bit), bit)


@pytest.mark.parametrize(
    ("received", "options", "message"),
    [
        (np.zeros((15, 2), int), {}, r"shape \(..., 15\), a row of 15 symbols .* got \(15, 2\)"),
        (3, {}, r"got \(\)"),
        ("0101", {}, "must be an array of real numbers, got '0101'"),
        ([[0] * 15, [0]], {}, "rows of one length"),
        (np.zeros(15, complex), {}, "got an array of complex128"),
        (np.ma.masked_equal(np.arange(15), 1), {}, "masked"),
        ([0] * 14 + [16], {}, r"from 0 to 15, got 16 at index \[14\]"),
        (np.full(15, 16, np.uint8), {}, "from 0 to 15, got 16"),
        ([256] * 15, {}, "got 256"),
        ([-1.0] * 15, {}, "got -1.0 .* need soft=True"),
        ([0.5] * 15, {}, "got 0.5"),
        ([np.nan] * 15, {}, "got nan"),
        ([1.0] * 15, {"soft": True}, "a row of 60 soft values"),
        ([0, 1] * 30, {"soft": True}, "must hold signed values"),
        (np.full(60, 200, np.uint8), {"soft": True}, "must hold signed values"),
        ([1.0] * 59 + [np.nan], {"soft": True}, r"finite .* got nan at index \[59\]"),
        ([1e300] * 60, {"soft": True}, "fit float32"),
        ([1.0] * 60, {"soft": "f32"}, "soft must be True or False"),
        ([1.0] * 60, {"soft": True, "erased": [0] * 15}, "erased goes with hard"),
        ([0] * 15, {"erased": [1, 5]}, "erased must have the shape of received"),
    ],
)
def test_bad_input_is_named(received, options, message):
    with pytest.raises(InputError, match=message):
        codegain.scheme("rs:15,11").decode(received, **options)


def test_what_arrays_cannot_hold_is_refused(tmp_path):
    for name, message in ("ccsds-rs:marker=1", "marker"), ("conv:7,5,termination=none", "length="):
        with pytest.raises(InputError, match=message):
            codegain.scheme(name).encode([0])
    (tmp_path / "a.csv").write_text("ebn0_db,ber\n1,1e-2\n2,1e-3\n")
    with pytest.raises(NoAnswerError, match="no encoder"):
        codegain.scheme(f"curve:{tmp_path / 'a.csv'}").encode([0])


def test_a_matrix_gives_its_own_code():
    messages = messages_of(codegain.scheme(generator=G), 20)
    assert np.array_equal(codegain.scheme(generator=G).encode(messages), messages @ G % 2)
    for name, matrix in (None, H.tolist()), ("ldpc:iterations=5", scipy.sparse.csr_matrix(H)):
        scheme = codegain.scheme(name, check=matrix)
        assert not (scheme.encode(messages) @ H.T % 2).any()
        assert np.array_equal(scheme.decode(scheme.encode(messages)).messages, messages)
    for name in ("linear", "linear:decoder=ml", "linear+8psk"):
        own, known = codegain.scheme(name, generator=G), name.replace("linear", "hamming:7,4")
        rows = codegain.ber([own, known.replace("4:", "4,")], ebn0_db=9).rows
        assert str(rows[0]["wer"]) == str(rows[1]["wer"])


def test_a_matrix_is_known_by_its_contents():
    matrix = G.copy()
    first = codegain.scheme(generator=matrix)
    matrix[0, 0] = 0
    second = codegain.scheme(generator=matrix)
    assert first == codegain.scheme(generator=G) == pickle.loads(pickle.dumps(first))
    assert first.build().fingerprint != second.build().fingerprint
    assert [codegain.code(each).rows[0]["d"] for each in (first, second)] == [3, 2]


def test_a_code_too_large_for_its_built_in_decoder_still_encodes():
    generator = np.hstack(
        [np.eye(40, dtype=int), np.random.default_rng(1).integers(0, 2, (40, 60))]
    )
    scheme = codegain.scheme("linear:decoder=ml", generator=generator)
    assert np.array_equal(scheme.encode(np.eye(40)), generator)
    with pytest.raises(TooLargeError):
        scheme.decode(generator)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "give a scheme's name"),
        ({"name": G}, "name"),
        ({"generator": G, "check": H}, "not both"),
        ({"generator": G[0]}, r"must be a matrix .* \(7,\)"),
        ({"generator": 2 * G}, r"only 0 and 1, got 2 at index \[0, 0\]"),
        ({"check": scipy.sparse.csr_matrix(3 * H)}, "only 0 and 1, got 3"),
        ({"generator": G.T}, "fewer rows than columns"),
        ({"generator": G[[0, 1, 0]]}, "rows 1, 3 add up to zero"),
        ({"name": "hamming:7,4", "check": H}, "linear or ldpc with no file"),
        ({"name": "ldpc", "generator": G}, "give check="),
        ({"name": "ldpc:lift=3", "check": H}, "key 'lift'"),
    ],
)
def test_a_bad_matrix_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        codegain.scheme(**arguments)


QUESTIONS = {
    "ber": lambda s: codegain.ber(s, ebn0_db=5),
    "required": lambda s: codegain.required([s, "uncoded"], ber="1e-4"),
    "code": codegain.code,
    "verify": lambda s: codegain.verify(s, max_weight=2),
    "explain": codegain.explain,
    "encode": lambda s: codegain.encode(s, bits="1011"),
    "decode": lambda s: codegain.decode(s, bits="1011000"),
    "evaluate": lambda s: codegain.evaluate("block.outcomes", code=s, p="0.01"),
    "budget": lambda s: codegain.budget("oresat1", settings={"data.scheme": s}),
    "check": lambda s: codegain.check({"ebn0_db": [5], "wer": [0.015657]}, scheme=s),
    "rank": lambda s: codegain.budget("mariner9", rank=True, schemes=s),
    "sweep": lambda s: codegain.budget("mariner9", sweep=("data.scheme", [s, "uncoded"])),
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_an_object_answers_as_a_file_of_its_matrix_does(question, tmp_path):
    np.savetxt(path := tmp_path / "g.txt", G, "%d")
    scheme, ask = codegain.scheme(generator=G), QUESTIONS[question]
    by_file = codegain.render(ask(f"linear:{path}"), "csv")
    label = scheme.name.removeprefix("linear:")
    assert codegain.render(ask(scheme), "csv") == by_file.replace(str(path), label)
