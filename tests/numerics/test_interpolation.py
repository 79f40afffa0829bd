import math

import numpy as np
import pytest

from codegain.numerics.interpolation import Axis, interpolate
from codegain.support.errors import InputError

POINTS = np.random.default_rng(1).uniform(1, 3, (2, 5_000))


@pytest.mark.parametrize(
    ("function", "most_calls"),
    [
        (lambda x, y: [x + 2 * y, 7], 15),
        (lambda x, y: [math.log(x + y), math.sin(x * y)], 1_500),
        (lambda x, y: [abs(x - 1.7) + y], 1_500),
        (lambda x, y: [y + (x > 2.2), -math.inf if y > 2.99 else 0], 6_000),
    ],
)
def test_the_error_is_within_the_tolerance_for_few_calls(function, most_calls):
    calls = []
    found = interpolate(lambda *x: calls.append(x) or function(*x), POINTS, [Axis()] * 2, 1e-4)
    np.testing.assert_allclose(found.T, [function(*x) for x in POINTS.T], rtol=0, atol=1e-4)
    assert len(calls) <= most_calls


def test_an_error_counts_only_at_a_point_that_was_asked_for():
    def under_the_diagonal(x, y):
        if y > x:
            raise InputError("above")
        return [x * y]

    points = np.sort(POINTS, axis=0)[::-1]
    found = interpolate(under_the_diagonal, points, [Axis()] * 2, 1e-9)
    assert found[0] == pytest.approx(points.prod(axis=0))
    with pytest.raises(InputError, match="above"):
        interpolate(under_the_diagonal, POINTS, [Axis()] * 2, 1e-9)


def test_an_axis_that_does_not_vary():
    points = np.array([POINTS[0], np.full(5_000, 2.0)])
    found = interpolate(lambda x, y: [x**y], points, [Axis(), Axis(8)], 1e-9)
    assert found[0] == pytest.approx(points[0] ** 2)
