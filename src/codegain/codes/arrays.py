"""A user's arrays, checked, in the types that the kernels take."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codegain.codes.base import Symbols
from codegain.codes.symbols import symbol_type
from codegain.support.errors import InputError, quoted


def as_numbers(name: str, given: object) -> NDArray[Any]:
    """An array of real numbers or truth values. ``bytes`` are a row of numbers up to 255."""
    if isinstance(given, bytes | bytearray):
        return np.frombuffer(given, np.uint8)
    if np.ma.is_masked(given):
        raise InputError(f"{name} must be a plain array, got one with masked values")
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"{name} must have rows of one length, got {quoted(given)}") from None
    if array.dtype.kind not in "biuf":
        got = f"an array of {array.dtype}" if array is given else quoted(given)
        raise InputError(f"{name} must be an array of real numbers, got {got}")
    return array


def with_last_axis(name: str, given: object, size: int, unit: str) -> NDArray[Any]:
    """An array of shape (..., size)."""
    array = as_numbers(name, given)
    if array.shape[-1:] != (size,):
        raise InputError(
            f"{name} must have the shape (..., {size}), a row of {size:,} {unit} for each block; "
            f"got {array.shape}"
        )
    return array


def as_symbols(name: str, array: NDArray[Any], bits: int, advice: str = "") -> Symbols:
    """Whole numbers of so many bits, in C order. An array that is so already is not copied."""
    top, kind = (1 << bits) - 1, array.dtype.kind
    fits = kind == "b" or (kind == "u" and 8 * array.itemsize <= bits) or not array.size
    if fits or ((kind == "u" or array.min() >= 0) and array.max() <= top):
        symbols: Symbols = np.ascontiguousarray(array, symbol_type(bits))
        if kind != "f" or np.array_equal(symbols, array):
            return symbols
    with np.errstate(invalid="ignore"):
        good = (array >= 0) & (array.astype(float) <= top) & (array % 1 == 0)
    allowed = "0 and 1" if bits == 1 else f"whole numbers from 0 to {top}"
    raise InputError(f"{name} must hold only {allowed}, got {_first(array, ~good)}{advice}")


def as_ratios(name: str, array: NDArray[Any]) -> NDArray[np.float32]:
    """Finite soft values, in C order."""
    with np.errstate(over="ignore"):
        values = np.ascontiguousarray(array, np.float32)
    if not values.size:
        return values
    low, high = values.min(), values.max()
    if array.dtype.kind in "bu" or (array.dtype.kind == "i" and low == 0 and high <= 1):
        raise InputError(
            f"with soft=True, {name} must hold signed values, positive for 0 and negative for 1; "
            f"got {array.dtype} from {low:g} to {high:g}"
        )
    if not (np.isfinite(low) and np.isfinite(high)):
        raise InputError(
            f"{name} must hold finite values that fit float32, got "
            f"{_first(array, ~np.isfinite(values))}; give a known bit a large value, such as 1000"
        )
    return values


def _first(array: NDArray[Any], wrong: NDArray[np.bool_]) -> str:
    index = np.unravel_index(wrong.argmax(), wrong.shape)
    return f"{array[index]} at index {[int(each) for each in index]}"
