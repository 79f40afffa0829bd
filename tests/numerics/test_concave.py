from decimal import Decimal
from fractions import Fraction

import pytest

from codegain.numerics.arithmetic import BALLS
from codegain.numerics.concave import falling_root, maximum, slope
from codegain.numerics.proof import prove
from codegain.support.errors import NoAnswerError


@pytest.mark.parametrize("root", ["1e-40", "0.25", "1", "3", "7e40"])
def test_a_root_is_found_at_any_scale(root):
    target = Fraction(root)
    found = prove(lambda: falling_root(lambda x: BALLS.log(target) - x.log()), 20)
    assert found == Decimal(root)


def test_a_function_without_a_root_has_no_answer():
    with pytest.raises(NoAnswerError):
        prove(lambda: falling_root(lambda x: 1 + x), 6)


@pytest.mark.parametrize(
    ("peak", "ends", "expected"),
    [(3, {}, 10), (3, {"high": 1}, 6), (1, {"high": 1}, 10), (0.5, {"low": 1}, 9.75)],
)
def test_a_maximum_respects_its_ends_even_in_a_tie(peak, ends, expected):
    def parabola(x):
        return 10 - (x - peak) * (x - peak)

    assert prove(lambda: maximum(lambda _: parabola, **ends), 30) == expected


def test_a_maximum_beside_a_wall():
    def falling(x):
        return 1000 * x + (1 - x).log()

    found = prove(lambda: maximum(lambda _: falling, 0.3, wall=BALLS.number(1)), 20)
    assert found == prove(lambda: 999 - BALLS.log(1000), 20)


def test_a_slope_is_proved():
    assert prove(lambda: slope(BALLS.sqrt, 4), 40) == Decimal("0.25")
