"""Vectors of 32 16-bit lanes, as values inside numba kernels.

They are LLVM's generic vectors, so any processor runs them, with the same results. numba renews
a cached kernel only when the kernel's own file changes: after an edit here, touch the files that
import this one.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, models, register_model
from numpy.typing import NDArray

LANES = 32
SIZE = 2 * LANES
"""Bytes in a vector. ``load`` and ``store`` take offsets in bytes, and check no bounds."""

_SHORTS = ir.VectorType(ir.IntType(16), LANES)
_WORDS = ir.VectorType(ir.IntType(32), LANES // 2)
_WORD = ir.IntType(32)
_PACKED = [*range(8), *range(16, 24), *range(8, 16), *range(24, 32)]
"""The order in which AVX2 packs two registers."""
_ZIP = [first + index // 2 + index % 2 * LANES for first in (0, 8, 16, 24) for index in range(8)]


def aligned_vectors(count: int) -> NDArray[np.int16]:
    """Zeros of shape (count, 32), placed so that no vector straddles two cache lines."""
    zeros = np.zeros((count + 1) * LANES, np.int16)
    skip = -zeros.ctypes.data % SIZE // 2
    return zeros[skip : skip + count * LANES].reshape(count, LANES)


class LaneVector(types.Type):  # type: ignore[misc]
    """64 bytes in registers: 32 metrics, or for the bitwise operations 16 words."""

    def __init__(self) -> None:
        super().__init__("LaneVector")


_VECTOR = LaneVector()
register_model(LaneVector)(lambda manager, type_: models.PrimitiveModel(manager, type_, _SHORTS))


def _operation(result: Any, emit: Callable[..., Any]) -> Any:
    """An intrinsic, from ``emit(builder, *arguments)``. An array arrives as a pointer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Sequence[Any]) -> Any:
        values = [
            context.data_model_manager[type_].get(builder, value, "data")
            if isinstance(type_, types.Array)
            else value
            for type_, value in zip(signature.args, arguments, strict=True)
        ]
        value = emit(builder, *values)
        return context.get_dummy_value() if result is types.none else value

    typers = {
        1: lambda _, a: (result(a), generate),
        2: lambda _, a, b: (result(a, b), generate),
        3: lambda _, a, b, c: (result(a, b, c), generate),
    }
    return intrinsic(typers[emit.__code__.co_argcount - 1])


def _address(builder: Any, array: Any, offset: Any, type_: Any = _SHORTS) -> Any:
    pointer = builder.gep(builder.bitcast(array, ir.IntType(8).as_pointer()), [offset])
    return builder.bitcast(pointer, type_.as_pointer())


def _shuffle(builder: Any, x: Any, y: Any, order: Sequence[int]) -> Any:
    return builder.shuffle_vector(x, y, ir.Constant(ir.VectorType(_WORD, len(order)), list(order)))


def _spread(builder: Any, value: Any, type_: Any) -> Any:
    if value.type.width > type_.element.width:
        value = builder.trunc(value, type_.element)
    first = builder.insert_element(ir.Constant(type_, None), value, _WORD(0))
    return builder.bitcast(_shuffle(builder, first, first, [0] * type_.count), _SHORTS)


def _parity(builder: Any, x: Any) -> Any:
    type_ = ir.FunctionType(_WORD, [_WORDS])
    function = cgutils.get_or_insert_function(
        builder.module, type_, "llvm.vector.reduce.xor.v16i32"
    )
    return builder.call(function, [builder.bitcast(x, _WORDS)])


def _quarters(builder: Any, array: Any, offset: Any, stride: Any) -> Any:
    parts = []
    for _ in range(4):
        address = _address(builder, array, offset, ir.VectorType(_SHORTS.element, 8))
        parts.append(builder.load(address, align=2))
        offset = builder.add(offset, stride)
    low, high = (_shuffle(builder, parts[at], parts[at + 1], range(16)) for at in (0, 2))
    return _shuffle(builder, low, high, range(LANES))


def _negative(builder: Any, x: Any) -> Any:
    return builder.icmp_signed("<", x, _SHORTS(None))


def _negative_lanes(builder: Any, x: Any) -> Any:
    return builder.bitcast(_negative(builder, x), _WORD)


def _packed(builder: Any, x: Any) -> Any:
    _, _, features = cpu_target.target_context.codegen().magic_tuple()
    return _shuffle(builder, x, x, _PACKED if "+avx512bw" not in features else range(LANES))


def _signed_as(builder: Any, x: Any, sign: Any) -> Any:
    return builder.select(_negative(builder, sign), builder.sub(_SHORTS(None), x), x)


def _excess(builder: Any, x: Any, y: Any) -> Any:
    type_ = ir.FunctionType(_SHORTS, [_SHORTS, _SHORTS])
    function = cgutils.get_or_insert_function(builder.module, type_, "llvm.usub.sat.v32i16")
    return builder.call(function, [x, y])


def _average(builder: Any, x: Any, y: Any) -> Any:
    one = ir.Constant(ir.VectorType(_WORD, LANES), [1] * LANES)
    total = builder.add(builder.zext(x, one.type), builder.zext(y, one.type))
    return builder.trunc(builder.lshr(builder.add(total, one), one), _SHORTS)


def _prefetch(builder: Any, array: Any, offset: Any) -> Any:
    address = _address(builder, array, offset, ir.IntType(8))
    type_ = ir.FunctionType(ir.VoidType(), [address.type, _WORD, _WORD, _WORD])
    function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], type_)
    return builder.call(function, [address, _WORD(0), _WORD(3), _WORD(1)])


def _high_product(builder: Any, x: Any, y: Any) -> Any:
    wide = ir.VectorType(_WORD, LANES)
    product = builder.mul(builder.sext(x, wide), builder.sext(y, wide))
    return builder.trunc(builder.lshr(product, ir.Constant(wide, [16] * LANES)), _SHORTS)


def _marked(builder: Any, word: Any) -> Any:
    return builder.sext(builder.bitcast(word, ir.VectorType(ir.IntType(1), LANES)), _SHORTS)


load = _operation(_VECTOR, lambda b, array, at: b.load(_address(b, array, at), align=2))
store = _operation(types.none, lambda b, array, at, x: b.store(x, _address(b, array, at), align=2))
prefetch = _operation(types.none, _prefetch)
"""Start to bring a vector into the cache."""
load_quarters = _operation(_VECTOR, _quarters)
"""Eight lanes from each of four places, a stride apart."""
fill = _operation(_VECTOR, lambda b, value: _spread(b, value, _SHORTS))
fill_words = _operation(_VECTOR, lambda b, word: _spread(b, word, _WORDS))

add = _operation(_VECTOR, lambda b, x, y: b.add(x, y))
subtract = _operation(_VECTOR, lambda b, x, y: b.sub(x, y))
least = _operation(_VECTOR, lambda b, x, y: b.select(b.icmp_signed("<", x, y), x, y))
less = _operation(_VECTOR, lambda b, x, y: b.sext(b.icmp_signed("<", x, y), _SHORTS))
"""All ones in the lanes where x < y."""
greatest = _operation(_VECTOR, lambda b, x, y: b.select(b.icmp_signed(">", x, y), x, y))
magnitude = _operation(_VECTOR, lambda b, x: _signed_as(b, x, x))
signed_as = _operation(_VECTOR, _signed_as)
"""x, negated in the lanes where ``sign`` is negative."""
shift_right = _operation(_VECTOR, lambda b, x, bits: b.ashr(x, _spread(b, bits, _SHORTS)))
"""x / 2^bits, rounded down."""
halve = _operation(_VECTOR, lambda b, x: b.lshr(x, _SHORTS([1] * LANES)))
"""x / 2, rounded down, where x is taken as unsigned."""
average = _operation(_VECTOR, _average)
"""(x + y) / 2, rounded up, for lanes that are not negative."""
high_product = _operation(_VECTOR, _high_product)
"""x y / 2^16, rounded down."""
excess = _operation(_VECTOR, _excess)
"""max(x - y, 0), for lanes that are not negative."""

both = _operation(_VECTOR, lambda b, x, y: b.and_(x, y))
differ = _operation(_VECTOR, lambda b, x, y: b.xor(x, y))
pick = _operation(_VECTOR, lambda b, mask, x, y: b.xor(x, b.and_(mask, b.xor(x, y))))
"""The bits of y where ``mask`` has ones, else those of x."""
parity = _operation(types.uint32, _parity)
"""The exclusive or of the 16 words."""

zip_low = _operation(_VECTOR, lambda b, x, y: _shuffle(b, x, y, _ZIP))
zip_high = _operation(_VECTOR, lambda b, x, y: _shuffle(b, x, y, [lane + 4 for lane in _ZIP]))
"""Within each quarter, the high four lanes of x and y in turn."""
packed = _operation(_VECTOR, _packed)
"""The lanes in the order in which this processor gathers their signs fastest."""
negative_lanes = _operation(types.uint32, _negative_lanes)
"""The word that marks the negative lanes."""
signs = _operation(types.uint32, lambda b, x: _negative_lanes(b, _packed(b, x)))
"""The word that marks the negative lanes of a ``packed`` vector."""
marked = _operation(_VECTOR, _marked)
"""All ones in the lanes that a word marks."""
