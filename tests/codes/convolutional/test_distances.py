"""Published figures are second-hand: from IT++'s tests, ns-3, wmediumd, scikit-dsp-comm (after
Ziemer and Peterson), komm's manual (after Lin and Costello, table 12.1) and libfec. The bit errors
of punctured codes under the first-zero rule were recomputed independently, and are not published.
"""

import itertools

import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from codegain.codes.convolutional.code import build_code
from codegain.codes.convolutional.encoder import Frame
from codegain.codes.convolutional.events import event_graph, list_events
from codegain.codes.convolutional.search import column_distances, decision_depth, distance_bounds
from codegain.codes.convolutional.spectrum import first_term, series, spectrum, term_at
from codegain.codes.convolutional.structure import is_catastrophic, is_transparent
from codegain.codes.convolutional.transfer import transfer_function
from codegain.support.errors import NoAnswerError, TooLargeError

CASSINI = "46321 51271 70535 63667 73277 76513"
TWO_THIRDS, THREE_QUARTERS = [[1, 1], [1, 0]], [[1, 1, 0], [1, 0, 1]]


def code_of(text, **keys):
    return build_code([[int(g, 8) for g in row.split()] for row in text.split("/")], **keys)


@st.composite
def small_codes(draw):
    inputs = draw(st.sampled_from([1, 1, 2]))
    row = st.lists(
        st.integers(1, 15 if inputs == 1 else 3), min_size=inputs + 1, max_size=inputs + 1
    )
    punctures = [None, TWO_THIRDS, THREE_QUARTERS] if inputs == 1 else [None]
    return build_code(
        [draw(row) for _ in range(inputs)],
        order=draw(st.sampled_from(["msb", "lsb"])),
        puncture=draw(st.sampled_from(punctures)),
        events=draw(st.sampled_from(["first-zero", "period"])),
    )


@pytest.mark.parametrize(
    ("text", "keys", "free", "published"),
    [
        ("133 171", {}, 10, "36 211 1404 11633 77433 502690 3322763 21292910 134365911"),
        (
            "133 171",
            {"puncture": TWO_THIRDS, "events": "period"},
            6,
            "3 70 285 1276 6160 27128 117019 498860 2103891 8784123",
        ),
        (
            "133 171",
            {"puncture": TWO_THIRDS},
            6,
            "3 70 285 1276 6160 27128 117019 498835 2103480 8781268",
        ),
        (
            "133 171",
            {"puncture": THREE_QUARTERS, "events": "period"},
            5,
            "42 201 1492 10469 62935 379644 2253373 13073811 75152755 428005675",
        ),
        (
            "133 171",
            {"puncture": THREE_QUARTERS},
            5,
            "42 201 1492 10469 62935 379546 2252394 13064540 75080308 427474864",
        ),
        ("7 5", {}, 5, "1 4 12 32 80 192 448 1024"),
        ("35 23", {}, 7, "4 12 20 72 225 500 1324 3680"),
        ("753 561", {}, 12, "33 281 2179 15035"),
        ("7 7 5", {}, 8, "3 15 58 201"),
        ("17 15 13", {}, 10, "6 6 58 118"),
        ("37 33 25", {}, 12, "12 12 56 320"),
        ("171 145 133", {}, 14, "1 20 53 184"),
    ],
)
def test_published_bit_errors(text, keys, free, published):
    terms = spectrum(code_of(text, **keys), len(published.split()))
    assert terms[0].distance == free
    assert " ".join(str(sum(term.bit_errors)) for term in terms) == published


@pytest.mark.parametrize(
    ("text", "keys", "free", "published"),
    [
        ("133 171", {}, 10, "11 38 193 1331 7275"),
        ("133 171", {"puncture": TWO_THIRDS}, 6, "1 16 48 158 642 2435 9174 34701 131533 499312"),
        (
            "133 171",
            {"puncture": THREE_QUARTERS},
            5,
            "8 31 160 892 4512 23297 120976 624304 3229885 16721329",
        ),
    ],
)
def test_published_paths(text, keys, free, published):
    terms = spectrum(code_of(text, **keys), len(published.split()))
    assert terms[0].distance == free
    assert " ".join(str(sum(term.paths)) for term in terms) == published


FREE_DISTANCES = """
    3 1: 3, 5 7: 5, 13 17: 6, 27 31: 7, 53 75: 8, 117 155: 10, 247 371: 10, 561 753: 12,
    1131 1537: 12, 2473 3217: 14, 4325 6747: 15, 10627 16765: 16, 27251 37363: 16, 1 3 3: 5,
    5 7 7: 8, 13 15 17: 10, 25 33 37: 12, 47 53 75: 13, 117 127 155: 15, 225 331 367: 16,
    575 623 727: 18, 1167 1375 1545: 20, 2325 2731 3747: 22, 5745 6471 7553: 24,
    2371 13725 14733: 24, 1 1 3 3: 6, 5 5 7 7: 10, 13 13 15 17: 13, 25 27 33 37: 16,
    45 53 67 77: 18, 117 127 155 171: 20, 257 311 337 355: 22, 533 575 647 711: 24,
    1173 1325 1467 1751: 27,
    46321 51271 70535 63667 73277 76513: 56
"""


def test_published_free_distances():
    for entry in FREE_DISTANCES.split(","):
        text, distance = entry.split(":")
        assert first_term(code_of(text)).distance == int(distance), text


def test_counts_do_not_overflow():
    assert term_at(code_of("753 561"), 32).bit_errors == (7_622_677_693,)
    # T(D, N) = D^5 N / (1 - 2 D N)
    last = spectrum(code_of("7 5"), 200)[-1]
    assert (last.distance, last.paths, last.bit_errors) == (204, (2**199,), (200 * 2**199,))


def test_the_phobos_code_depends_on_the_bit_order():
    schedule = [[0, 1], [1, 2], [2, 3], [3, 0]]
    flown = first_term(code_of("557 663 711 745", schedule=schedule, order="lsb"))
    assert (flown.distance, flown.paths) == (10, (2, 3, 1, 5))
    assert first_term(code_of("557 663 711 745", schedule=schedule)).distance == 8


def test_listing_events_agrees_with_counting_them():
    code = code_of(CASSINI)
    listed = list_events(event_graph(code), 20)
    assert listed == list(series(code).terms[:20])


@given(small_codes())
def test_four_routes_agree_on_the_distances(code):
    assume(not is_catastrophic(code))
    terms = spectrum(code, 4)
    assert terms == [term_at(code, term.distance) for term in terms]
    assert distance_bounds(code) == (terms[0].distance,) * 2
    messages = np.array(list(itertools.product((0, 1), repeat=12)), np.uint8)
    assert Frame(code, 12).encode(messages)[1:].sum(axis=1).min() >= terms[0].distance
    assert decision_depth(code, terms[0].distance) >= 1


@given(small_codes())
def test_column_distances_by_brute_force(code):
    branches = 8 // code.inputs
    tails = np.array(list(itertools.product((0, 1), repeat=8)), np.uint8)[1 << (8 - code.inputs) :]
    least = []
    for start in range(0, code.period, code.inputs):
        words = Frame(code, start + 8, False).encode(np.pad(tails, ((0, 0), (start, 0))))
        ends = [code.symbols(start + (j + 1) * code.inputs) for j in range(branches)]
        least.append([words[:, :end].sum(axis=1).min() for end in ends])
    assert column_distances(code, branches) == np.min(least, axis=0).tolist()


@given(small_codes())
def test_the_catastrophic_test_finds_silent_loops(code):
    """Catastrophic means that inputs which are not all zero can go round a loop unheard."""
    size = 1 << code.memory
    quiet = {
        ((phase, register >> 1), ((phase + 1) % code.period, register % size))
        for phase in range(code.period)
        for register in range(2 * size)
        if not any((register & mask).bit_count() % 2 for mask in code.taps[phase])
    }
    reach = {node: {to for at, to in quiet if at == node} for node, _ in quiet}
    for _ in range(len(reach)):
        for seen in reach.values():
            seen |= {far for near in seen for far in reach.get(near, ())}
    loops = any(node in seen and node[1] for node, seen in reach.items())
    assume(code.memory > 0)
    assert is_catastrophic(code) == loops


def test_a_catastrophic_code_is_refused_before_any_search():
    long = build_code([[(1 << 63) + 1, (1 << 63) + (1 << 20)]])
    for code in (code_of("3 5"), long):
        for search in (first_term, distance_bounds):
            with pytest.raises(NoAnswerError, match="catastrophic"):
                search(code)


def test_transparency_is_what_it_says():
    for text in ("73 61", "171 133", "7 5", "561 753"):
        code = code_of(text)
        sent = Frame(code, 20, False).encode(np.ones((1, 20), np.uint8))[0, 2 * code.memory :]
        assert is_transparent(code) == sent.all()


@pytest.mark.parametrize(
    "code",
    [code_of("7 5"), code_of("3 1 3/1 2 2"), code_of("7 5", puncture=TWO_THIRDS, events="period")],
)
def test_the_transfer_function_expands_to_the_spectrum(code):
    d, n = sympy.symbols("D N")
    function, terms = transfer_function(code), spectrum(code, 5)
    for counts, each in (("paths", function), ("bit_errors", function.diff(n))):
        expansion = sympy.cancel(each.subs(n, 1)).series(d, 0, terms[-1].distance + 1).removeO()
        assert expansion == sum(sum(getattr(t, counts)) * d**t.distance for t in terms)


@pytest.mark.parametrize(
    "code",
    [
        code_of("171 133"),
        code_of("7 7 7 5 5 5"),
        code_of("7 5", puncture=THREE_QUARTERS),
        code_of("3 1"),
    ],
)
def test_the_growth_limit_holds_far_past_the_exact_terms(code):
    bound = series(code)
    terms = {term.distance: term for term in spectrum(code, len(bound.terms) + 150)}
    for distance, term in terms.items():
        if distance > bound.last:
            before = terms[distance - bound.stride]
            assert sum(term.paths) <= bound.growth * sum(before.paths)
            assert sum(term.bit_errors) <= bound.growth * sum(before.bit_errors)


def test_long_codes_are_searched_within_limits():
    pioneer = build_code([[0xBBEF6BB7, 0xBBEF6BB5]], order="lsb")
    assert column_distances(pioneer, 32)[-1] == 11
    assert column_distances(build_code([[0xB840A20F, 0xB840A20D]], order="lsb"), 32)[-1] == 13
    low, high = distance_bounds(pioneer)
    assert 11 < low <= 23 <= high
    with pytest.raises(TooLargeError):
        spectrum(pioneer, 1)
