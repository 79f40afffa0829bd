"""BPSK in Gaussian noise through a uniform quantiser.

There are 2^bits levels, with thresholds at 0, +-step, +-2 step, ... in units of the noise's
standard deviation, in which the signal is +-sqrt(2 Es/N0). One bit is a hard decision.
"""

from itertools import pairwise
from typing import Literal

from codegain.formulas.limits.discrete import Discrete
from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.proof import precision, working_precision
from codegain.numerics.roots import ball_root

Aim = Literal["capacity", "cutoff_rate"]


class Quantised(Discrete):
    """The channel that results. Without a ``step``, it takes the one that is best for ``aim``."""

    below_one_bit = True

    def __init__(self, esn0: Number, bits: int, step: Number | None, aim: Aim) -> None:
        # Narrow cells are differences, and Arb's far Gaussian tails lose bits above 75 dB.
        lost_bits = 4 * bits + 24 + int(min(1000, float(esn0) / 2**25))
        with working_precision(precision() + lost_bits):
            amplitude = (2 * BALLS.number(esn0)).sqrt()
            if step is None and bits > 1:
                step = _best_step(amplitude.mid(), bits, aim)
            self.step = step
            right, wrong = _cells(amplitude, bits, BALLS.number(0 if step is None else step))
        super().__init__([right + wrong, wrong + right])


def _best_step(amplitude: Number, bits: int, aim: Aim) -> Number:
    """The step at which the derivative of the aim vanishes.

    A wider step moves probability from each cell to its inner neighbour: a gain for the wrong
    signal and a loss for the right one, each priced by the cells' likelihood ratios.
    """
    price = BALLS.log1p if aim == "capacity" else BALLS.sqrt

    def balance(log_step: Number) -> Number:
        step = log_step.exp()
        odds = [wrong / right for right, wrong in zip(*_cells(amplitude, bits, step), strict=True)]
        prices = [(price(each), price(1 / each)) for each in odds]
        gain = loss = BALLS.number(0)
        for j, (inner, outer) in enumerate(pairwise(prices), 1):
            loss += j * (-((j * step - amplitude) ** 2) / 2).exp() * (inner[0] - outer[0])
            gain += j * (-((j * step + amplitude) ** 2) / 2).exp() * (outer[1] - inner[1])
        return (gain / loss).log()

    last = 2 ** (bits - 1) - 1
    low, high = 1 / (2 * last * (1 + amplitude)), (amplitude + 8) / last
    return ball_root(balance, low.log(), high.log()).exp()


def _cells(amplitude: Number, bits: int, step: Number) -> tuple[list[Number], list[Number]]:
    """The probabilities of the levels above zero, for the positive and the negative signal."""
    edges = [j * step for j in range(2 ** (bits - 1))]
    right = _between([edge - amplitude for edge in edges])
    return right, _between([edge + amplitude for edge in edges])


def _between(edges: list[Number]) -> list[Number]:
    """The normal mass between rising edges and beyond the last, from the smaller tails."""
    root_two = BALLS.sqrt(2)
    # P(Z > x) as a whole part and a rest, so that two values near 1 never cancel.
    above = [
        (1, -(-x / root_two).erfc() / 2) if x < 0 else (0, (x / root_two).erfc() / 2) for x in edges
    ]
    return [(a[0] - b[0]) + (a[1] - b[1]) for a, b in pairwise([*above, (0, BALLS.number(0))])]
