"""The probability distribution that maximises a concave function, with a proved shortfall."""

from collections.abc import Callable

from codegain.numerics.arithmetic import BALLS, Number
from codegain.numerics.proof import precision, working_precision
from codegain.support.errors import NoAnswerError

Derivatives = Callable[[list[Number]], tuple[list[Number], Number]]
"""From a distribution to the gradient there, and the Hessian as a matrix of balls."""


def best_distribution(derivatives: Derivatives, size: int) -> tuple[list[Number], Number]:
    """A distribution q, and how far at most the maximum lies above the function's value at q.

    A primal-dual interior-point search, which needs neither a unique maximum nor its support.
    By concavity the shortfall is at most the largest entry of the gradient less its mean under q.
    """
    goal = BALLS.number(2) ** -precision()
    with working_precision(precision() + 64):
        q = [1 / BALLS.number(size)] * size
        prices: list[Number] = []
        for _ in range(100 + precision()):
            gradient, hessian = derivatives(q)
            mean = _dot(q, gradient)
            shortfall = max((each - mean for each in gradient), key=lambda ball: ball.mid())
            if not shortfall.is_finite():
                break
            if shortfall.mid() < goal + shortfall.rad():
                return q, max((each - mean).abs_upper() for each in gradient if not each < mean)
            prices = prices or [(2 * shortfall + mean - each).mid() for each in gradient]
            q, prices = _newton_step(q, prices, gradient, hessian, shortfall.mid())
    raise NoAnswerError("the search for the channel's best input distribution did not converge")


def _newton_step(
    q: list[Number], prices: list[Number], gradient: list[Number], hessian: Number, gap: Number
) -> tuple[list[Number], list[Number]]:
    """Towards gradient + prices = constant and q x prices = a shrinking barrier."""
    from flint import arb_mat

    size = len(q)
    slack = max(_dot(q, prices).mid(), gap / 4)
    barrier = slack / size * min(BALLS.number(0.2), (8 * slack.sqrt()).mid())
    system = [[*row, 1] for row in (-hessian).tolist()] + [[1] * size + [0]]
    for i in range(size):
        system[i][i] += prices[i] / q[i]
    sides = [[g + barrier / x] for g, x in zip(gradient, q, strict=True)] + [[0]]
    solution = arb_mat(system).mid().solve(arb_mat(sides).mid(), algorithm="approx")
    moves = [solution[i, 0] for i in range(size)]
    price_moves = [(barrier - z * (x + dx)) / x for x, z, dx in zip(q, prices, moves, strict=True)]
    share = 1 - min(BALLS.number(0.05), slack.sqrt().mid())
    q = _advance(q, moves, share)
    total = BALLS.total(q)
    return [x / total for x in q], _advance(prices, price_moves, share)


def _advance(values: list[Number], moves: list[Number], share: Number) -> list[Number]:
    """A full step, or ``share`` of the way to the first value that would reach zero."""
    pairs = list(zip(values, moves, strict=True))
    length = min([BALLS.number(1), *((-share * x / dx).mid() for x, dx in pairs if dx < 0)])
    return [(x + length * dx).mid() for x, dx in pairs]


def _dot(first: list[Number], second: list[Number]) -> Number:
    return BALLS.total(x * y for x, y in zip(first, second, strict=True))
