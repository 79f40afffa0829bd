"""The turbo decoder as in the textbook, in floats. It is slow, and checks the kernel.

Berrou, Glavieux and Thitimajshima 1993; in logarithms, Robertson, Villebrun and Hoeher 1995.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from codegain.codes.turbo.component import BRANCHES, CONNECTIONS, OUTPUTS, STATES
from codegain.decoders.turbo.base import MAX_LOG_SCALE, IterativeTurboDecoder, Outcome

Floats = NDArray[np.float64]

_BITS = np.array(OUTPUTS)
_LEAVES, _ENTERS = np.array(BRANCHES) % STATES, np.array(BRANCHES) // 2
_IMPOSSIBLE = -1e30


def bcjr(ratios: Floats, log_map: bool = True) -> Floats:
    """The posterior ratio of each input bit, for a path that starts and ends in state 0.

    ``ratios`` has shape (steps, frames, outputs), and the result (steps, frames).
    """
    log_sum = np.logaddexp if log_map else np.maximum
    steps, frames, _ = ratios.shape
    gamma = -ratios @ _BITS
    alpha, beta = np.full((2, steps + 1, frames, STATES), _IMPOSSIBLE)
    alpha[0, :, 0] = beta[steps, :, 0] = 0
    for t in range(steps):
        into = alpha[t][:, _LEAVES] + gamma[t]
        alpha[t + 1] = log_sum(into[:, 0::2], into[:, 1::2])
    for t in reversed(range(steps)):
        out_of = gamma[t] + beta[t + 1][:, _ENTERS]
        beta[t] = log_sum(out_of[:, :STATES], out_of[:, STATES:])
    through = alpha[:-1, :, _LEAVES] + gamma + beta[1:, :, _ENTERS]
    zero, one = (log_sum.reduce(through[..., _BITS[0] == bit], axis=-1) for bit in (0, 1))
    return np.asarray(zero - one)


@dataclass(frozen=True)
class ReferenceTurboDecoder(IterativeTurboDecoder):
    work = 20_000.0

    def iterate(self, received: NDArray[np.float32]) -> Outcome:
        code, k = self.code, self.code.k
        encoder, step, output = code.sources
        channel = np.zeros((2, code.steps, len(received), len(CONNECTIONS)))
        channel[encoder, step, :, output] = received.T
        systematic = channel[0, :k, :, 0]
        extrinsic = np.zeros((2, k, len(received)))
        scale = 1 if self.log_map else MAX_LOG_SCALE

        outcome = Outcome.blank(len(received), k)
        live = np.arange(len(received))
        for iteration in range(1, self.iterations + 1):
            for this, order in enumerate(code.orders):
                known = (systematic + extrinsic[1 - this])[np.ix_(order, live)]
                ratios = channel[this][:, live]
                ratios[:k, :, 0] = known
                posterior = bcjr(ratios, self.log_map)[:k]
                extrinsic[this][np.ix_(order, live)] = scale * (posterior - known)
            total = (systematic + extrinsic[0] + extrinsic[1])[:, live].T
            outcome.messages[live] = total < 0
            outcome.margins[live] = np.abs(total).min(axis=1)
            outcome.iterations[live] = iteration
            live = live[outcome.margins[live] < self.settled]
            if not len(live):
                break
        return outcome
