"""One step of the BCJR algorithm on 32 frames, as straight vector code for numba kernels.

The 16 metrics of a step are a tuple of vectors, which stays in registers. A metric is a
logarithm of a probability in 16 bits without sign, kept about ``CENTRE``. The ``inputs`` are the
ratios of the encoder's four outputs. A caller passes a constant 0 for an output that is never
sent, and a constant ``exact``, and the compiler then drops what is not needed.

numba renews a cached kernel only when its own file changes: after an edit here, delete the
folder __pycache__ beside it.
"""

from collections.abc import Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from codegain.codes.turbo.component import BRANCHES, OUTPUTS, STATES
from codegain.numerics.vectors import LANES, LaneVector

CENTRE = 1 << 14
_CORRECTION = 10
"""0.625 at 16 levels to a ratio of 1, which fits ln(1 + e^-d) better than ln 2 does."""
_HALF = STATES // 2

_SHORTS, _WIDE = (ir.VectorType(ir.IntType(bits), LANES) for bits in (16, 32))
_METRICS = types.UniTuple(LaneVector(), STATES)


def _constant(value: int, type_: Any = _SHORTS) -> Any:
    return ir.Constant(type_, [value] * LANES)


def _larger(b: Any, x: Any, y: Any) -> Any:
    return b.select(b.icmp_unsigned(">", x, y), x, y)


def _mean(b: Any, x: Any, y: Any) -> Any:
    """Rounded up, which most processors do in one instruction."""
    one = _constant(1, _WIDE)
    return b.trunc(b.lshr(b.add(b.add(b.zext(x, _WIDE), b.zext(y, _WIDE)), one), one), _SHORTS)


def _log_sums(b: Any, pairs: Sequence[Sequence[Any]], exact: Any) -> list[Any]:
    """ln(e^x + e^y) as max(x, y) + max(0, 0.625 - |x - y|/4); or if not ``exact``, max(x, y).

    All the pairs must have the same x + y, as the two of a butterfly do. They share its mean.
    """
    raised = b.add(_mean(b, *pairs[0]), _constant(2 * _CORRECTION))
    largest = [_larger(b, x, y) for x, y in pairs]
    return [b.select(exact, _larger(b, each, _mean(b, each, raised)), each) for each in largest]


def _log_total(b: Any, terms: Sequence[Any], exact: Any) -> Any:
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    pair = _log_total(b, terms[:half], exact), _log_total(b, terms[half:], exact)
    return _log_sums(b, [pair], exact)[0]


def _gammas(b: Any, inputs: Any, first_metric: Any) -> list[Any]:
    """Each branch's metric, with the offset that brings state 0 back to the centre."""
    gammas = [b.sub(_constant(CENTRE), first_metric)] * len(BRANCHES)
    for ratio, bits in zip(cgutils.unpack_tuple(b, inputs), OUTPUTS, strict=True):
        gammas = [b.sub(x, ratio) if bit else x for x, bit in zip(gammas, bits, strict=True)]
    return gammas


def _forward(context: Any, b: Any, signature: Any, arguments: Sequence[Any]) -> Any:
    alphas, inputs, exact = arguments
    alphas = cgutils.unpack_tuple(b, alphas)
    gammas = _gammas(b, inputs, alphas[0])
    following: list[Any] = [None] * STATES
    for state in range(_HALF):
        into = [(2 * each, 2 * each + 1) for each in (state, state + _HALF)]
        pairs = [[b.add(alphas[r % STATES], gammas[r]) for r in pair] for pair in into]
        following[state], following[state + _HALF] = _log_sums(b, pairs, exact)
    return context.make_tuple(b, _METRICS, following)


def _backward(context: Any, b: Any, signature: Any, arguments: Sequence[Any]) -> Any:
    alphas, betas, inputs, exact = arguments
    alphas, betas = cgutils.unpack_tuple(b, alphas), cgutils.unpack_tuple(b, betas)
    gammas = _gammas(b, inputs, betas[0])
    earlier: list[Any] = []
    by_input: tuple[list[Any], ...] = ([], [])
    for state in range(0, STATES, 2):
        out_of = [(each, each + STATES) for each in (state, state + 1)]
        ahead = {r: b.add(betas[r // 2], gammas[r]) for pair in out_of for r in pair}
        earlier += _log_sums(b, [[ahead[r] for r in pair] for pair in out_of], exact)
        for r, metric in ahead.items():
            by_input[OUTPUTS[0][r]].append(b.add(alphas[r % STATES], metric))
    posterior = b.sub(*(_log_total(b, paths, exact) for paths in by_input))
    results = [context.make_tuple(b, _METRICS, earlier), posterior]
    return context.make_tuple(b, signature.return_type, results)


forward = intrinsic(lambda _, alphas, inputs, exact: (_METRICS(alphas, inputs, exact), _forward))
"""The alphas after a step, from those before it."""

backward = intrinsic(
    lambda _, alphas, betas, inputs, exact: (
        types.Tuple([_METRICS, LaneVector()])(alphas, betas, inputs, exact),
        _backward,
    )
)
"""The betas before a step, from those after it; and the posterior ratio of its input bit."""


def _place(context: Any, b: Any, signature: Any, arguments: Sequence[Any]) -> Any:
    data = context.make_array(signature.args[0])(context, b, arguments[0]).data
    return b.gep(b.bitcast(data, context.get_value_type(_METRICS).as_pointer()), [arguments[1]])


def _load(context: Any, b: Any, signature: Any, arguments: Sequence[Any]) -> Any:
    return b.load(_place(context, b, signature, arguments), align=2)


def _store(context: Any, b: Any, signature: Any, arguments: Sequence[Any]) -> Any:
    b.store(arguments[2], _place(context, b, signature, arguments), align=2)
    return context.get_dummy_value()


load_metrics = intrinsic(lambda _, array, step: (_METRICS(array, step), _load))
store_metrics = intrinsic(lambda _, array, step, x: (types.none(array, step, x), _store))
"""Both take an array of shape (steps, 16, 32), and check no bounds."""


def _prefetch(context: Any, b: Any, signature: Any, arguments: Sequence[Any]) -> Any:
    byte, word = ir.IntType(8).as_pointer(), ir.IntType(32)
    data = context.make_array(signature.args[0])(context, b, arguments[0]).data
    type_ = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
    function = cgutils.get_or_insert_function(b.module, type_, "llvm.prefetch.p0")
    b.call(function, [b.gep(b.bitcast(data, byte), [arguments[1]]), word(0), word(3), word(1)])
    return context.get_dummy_value()


prefetch = intrinsic(lambda _, array, at: (types.none(array, at), _prefetch))
"""Ask for the cache line at an offset in bytes. Any offset is harmless."""
