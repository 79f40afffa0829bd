"""Wrong types, and NumPy's, at every public function."""

import inspect
import itertools
import pickle
from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np
import pytest

import codegain
from codegain import InputError

FUNCTIONS = [name for name in codegain.__all__ if inspect.isfunction(getattr(codegain, name))]
GOOD = {
    "formula": lambda ar: ar.pi,
    "function": abs,
    "name": "uncoded.bit_error",
    "path": "never-written.png",
    "report": codegain.Report([]),
    "scheme": "uncoded",
    "schemes": "uncoded",
    "source": "mariner9",
    "table_id": "any",
    "topic": "schemes",
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_argument_refuses_a_wrong_type_by_name(name):
    function = getattr(codegain, name)
    signature = inspect.signature(function)
    named = {key: x for key, x in signature.parameters.items() if "VAR" not in x.kind.name}
    needed = {key: GOOD[key] for key, each in named.items() if each.default is each.empty}
    typed = [key for key, each in named.items() if each.annotation is not Any]
    assert typed
    for key, wrong in itertools.product(typed, [object(), [object()], 1j]):
        bound = inspect.BoundArguments(signature, needed | {key: wrong})
        with pytest.raises(InputError, match=key):
            function(*bound.args, **bound.kwargs)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"ebn0_db": b"3"}, r"ebn0_db must be a number, text or a sequence of these, got b'3'"),
        ({"ebn0_db": np.ones((2, 2))}, r"got array\(\[1., 1.\]\) \(ndarray\) within the ndarray"),
        ({"ebn0_db": np.ma.array([1, 2], mask=[0, 1])}, "got None"),
        ({"ebn0_db": np.array([1, np.nan])}, "must be a finite number"),
        ({"ebn0_db": True}, "must be a finite number"),
        ({"ebn0_db": np.timedelta64(3, "ns")}, r"\(timedelta\)"),
        ({"ebn0_db": 3, "limit": "no"}, "limit must be True or False, got 'no'"),
        ({"ebn0_db": 3, "digits": 2.5}, "digits must be a whole number, got 2.5"),
    ],
)
def test_messages(arguments, message):
    with pytest.raises(InputError, match=message):
        codegain.ber("uncoded", **arguments)


def test_an_endless_grid_is_refused():
    with pytest.raises(codegain.TooLargeError, match="ebn0_db may hold at most"):
        codegain.ber("uncoded", ebn0_db=itertools.count())


@pytest.mark.parametrize(
    "level",
    [
        *(np.float64(9.6), np.float32(9.6), np.array(9.6), np.array([9.6], np.float32)),
        *(np.array(["9.6"]), mpmath.mpf("9.6"), Fraction(48, 5), {9.6}),
        codegain.Result(Decimal("9.6")),
    ],
    ids=repr,
)
def test_any_kind_of_number_gives_the_same_digits(level):
    plain = codegain.ber("uncoded", ebn0_db="9.6", digits=20)
    assert codegain.ber(np.array(["uncoded"]), ebn0_db=level, digits=np.int8(20)) == plain
    found = codegain.evaluate("uncoded.bit_error", ebn0_db=level, digits=20.0)
    assert found.rows[0]["value"].value == plain.rows[0]["ber"].value


def test_numpy_inside_a_budget_and_a_message():
    def margin(sigma):
        return codegain.budget("mariner9", settings={"policy.sigma": sigma}, solve=None).rows

    assert margin(np.int64(3)) == margin(np.float32(3)) == margin(3) != margin(1)
    word = codegain.encode("hamming:7,4", bits="1011").rows
    for kind in (np.uint8, bool, float):
        assert codegain.encode("hamming:7,4", bits=np.array([1, 0, 1, 1], kind)).rows == word


def test_a_public_function_keeps_its_help_and_goes_to_other_processes():
    assert pickle.loads(pickle.dumps(codegain.ber)) is codegain.ber
    assert "error rates" in codegain.ber.__doc__
    with pytest.raises(TypeError, match=r"ber\(\) got an unexpected keyword argument 'snr'"):
        codegain.ber("uncoded", snr=3)
