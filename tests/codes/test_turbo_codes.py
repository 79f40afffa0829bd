from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from codegain.codes.turbo import ccsds, search
from codegain.codes.turbo.code import TurboCode, ccsds_turbo
from codegain.codes.turbo.events import Component
from codegain.codes.turbo.search import light_words
from codegain.codes.turbo.terms import ALL_ONES, terms

RATES = list(ccsds.PATTERNS)


def random_code(k, rate, seed=0):
    permutation = np.random.default_rng(seed).permutation(k)
    return TurboCode(tuple(permutation.tolist()), ccsds.PATTERNS[rate])


def encoded_weights(code, messages):
    bits = np.zeros((len(messages), code.k), np.uint8)
    for row, ones in zip(bits, messages, strict=True):
        row[list(ones)] = 1
    return code.encode(bits).sum(axis=1).tolist()


@pytest.mark.parametrize("k", ccsds.LENGTHS)
def test_the_permutation_reads_every_bit_once(k):
    order = ccsds.permutation(k)
    assert sorted(order) == list(range(k))
    assert order[:8] == (3, 170, 299, 466, 595, 762, 891, 1058)


def test_a_batch_of_the_wrong_shape_is_refused():
    with pytest.raises(ValueError, match=r"shape \(blocks, 8\)"):
        random_code(8, RATES[0]).encode(np.zeros((2, 9), np.uint8))


@pytest.mark.parametrize("rate", RATES, ids=str)
def test_the_tables_give_the_weight_that_the_encoder_does(rate):
    code, rng = random_code(50, rate), np.random.default_rng(1)
    messages = np.array([rng.permutation(code.k)[:5] for _ in range(200)])
    steps = np.argsort(code.orders)
    weights = 5 + sum(Component(code, each).weights(steps[each, messages]) for each in (0, 1))
    assert weights.tolist() == encoded_weights(code, messages)


@pytest.mark.parametrize(
    ("k", "span"), [(13, 6), (30, 8), pytest.param(64, 8, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("rate", RATES, ids=str)
def test_the_search_finds_what_brute_force_does(rate, k, span, monkeypatch):
    """So short a code has countless light words with more ones, so those are not sought."""
    monkeypatch.setattr(search, "_PLANS", search._PLANS[:1])
    code = random_code(k, rate, k)
    every = {}
    for ones in range(1, ALL_ONES + 1):
        messages = list(combinations(range(k), ones))
        for start in range(0, len(messages), 50_000):
            part = messages[start : start + 50_000]
            weighed = zip(part, encoded_weights(code, part), strict=True)
            every |= {
                frozenset(message): weight for message, weight in weighed if weight < 20 / rate
            }
    limit = min(every.values()) + int(span / rate / 2)
    found = light_words(code, limit)
    wanted = {message: weight for message, weight in every.items() if weight <= limit}
    assert {message: found[message] for message in found if len(message) <= ALL_ONES} == wanted
    assert len(wanted) > 5
    assert encoded_weights(code, list(found)) == list(found.values())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("k", "rate", "term"),
    [
        (1784, "1/2", (17, 2, 6)),
        (1784, "1/3", (32, 1, 2)),
        (1784, "1/4", (42, 1, 2)),
        (1784, "1/6", (70, 1, 2)),
        (3568, "1/2", (20, 1, 1)),
        (3568, "1/3", (40, 3, 9)),
        (3568, "1/4", (56, 2, 6)),
        (3568, "1/6", (93, 2, 6)),
    ],
)
def test_the_lightest_words_of_the_standard_codes(k, rate, term):
    """From a separate search, and as recalled from Garello, Pierleoni and Benedetto (2001)."""
    assert terms(light_words(ccsds_turbo(k, Fraction(rate)), term[0])) == [term]


@pytest.mark.slow
def test_a_shape_that_repeats_along_the_frame_is_counted():
    code = ccsds_turbo(8920, Fraction(1, 3))
    words = light_words(code, 48)
    assert terms(words) == [(48, 4405, 1 + 6 * 4404)]
    assert set(encoded_weights(code, list(words))) == {48}
