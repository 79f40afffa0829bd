"""The support for compiled kernels."""

import gc

import numpy as np
import pytest
from numba.core.errors import TypingError

from codegain.numerics.jit import inlined, kernel


@inlined()
def exchange(values, place, new):
    old = values[place]
    values[place] = new
    return old, new


@pytest.mark.parametrize("dtype", [np.int16, np.float32])
def test_an_inlined_function_takes_the_types_of_its_caller(dtype):
    @kernel(allocates=False)
    def rotate(values):
        last, _ = exchange(values, 1, values[0])
        return exchange(values, 0, last)

    values = np.array([3, 4], dtype)
    assert rotate(values) == (3, 4)
    assert values.tolist() == [4, 3]


@pytest.mark.parametrize("collecting", [True, False])
def test_a_failed_compilation_leaves_the_garbage_collector_as_it_was(collecting):
    @kernel()
    def faulty(number):
        return number.no_such_attribute

    (gc.enable if collecting else gc.disable)()
    try:
        with pytest.raises(TypingError):
            faulty(1)
        assert gc.isenabled() == collecting
    finally:
        gc.enable()
