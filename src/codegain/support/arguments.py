"""Holding the arguments of a public function to its annotations.

NumPy's scalars and arrays become Python's numbers and lists here, so no other code meets them.
"""

import functools
import inspect
import numbers
import os
import reprlib
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from codegain.support.errors import InputError, TooLargeError
from codegain.support.parsing import MAX_GRID_POINTS, parse_integer

_NOUNS: dict[Any, str] = {
    bool: "True or False",
    int: "a whole number",
    **dict.fromkeys((float, Fraction, Decimal), "a number"),
    str: "text",
    os.PathLike: "a path",
    date: "a date",
    Mapping: "a dict",
    Callable: "a function",
}
_DEEPEST = 8


class _MisfitError(Exception):
    """Its arguments are the value, and then the sequences or dicts that hold it."""


def checked(function: Callable[..., Any], name: str) -> Callable[..., Any]:
    """``function`` as ``codegain.name``: a wrong type raises ``InputError``.

    None stands for the default of any argument that has one.
    """
    signature = inspect.signature(function)

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        __tracebackhide__ = True  # pytest then points at the caller's line.
        try:
            bound = signature.bind(*arguments, **keywords)
        except TypeError as error:
            raise TypeError(f"{name}() {error}") from None
        for key, given in bound.arguments.items():
            parameter = signature.parameters[key]
            hint = _resolved(parameter.annotation, function)
            if parameter.kind is parameter.VAR_POSITIONAL:
                given = tuple(conformed(key, each, hint) for each in given)
            elif parameter.kind is parameter.VAR_KEYWORD:
                given = {word: conformed(word, each, hint) for word, each in given.items()}
            elif given is None and parameter.default is not parameter.empty:
                given = parameter.default
            else:
                given = conformed(key, given, hint)
            bound.arguments[key] = given
        return function(*bound.args, **bound.kwargs)

    # pickle finds a function by these, as a pool of processes needs it to.
    call.__module__, call.__name__, call.__qualname__ = "codegain", name, name
    return call


def conformed(name: str, value: object, hint: Any) -> Any:
    """``value`` as one of the types in ``hint``.

    >>> conformed("digits", 20.0, int), conformed("schemes", "uncoded", Sequence[str])
    (20, ['uncoded'])
    """
    try:
        return _fit(name, value, hint)
    except _MisfitError as misfit:
        wrong, *holders = misfit.args
        got = f"{' '.join(reprlib.repr(wrong).split())} ({type(wrong).__name__})"
        within = f" within the {type(holders[-1]).__name__}" if holders else ""
        raise InputError(f"{name} must be {_wanted(hint)}, got {got}{within}") from None


def _resolved(hint: Any, function: Callable[..., Any]) -> Any:
    """A function checks for itself a type that it imports only for the type checker."""
    if not isinstance(hint, str):
        return hint
    with suppress(NameError):
        return eval(hint, function.__globals__)
    return Any


def _choices(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _fit(name: str, value: Any, hint: Any) -> Any:
    choices = _choices(hint)
    if type(value) in choices:
        return value
    if Any in choices or object in choices:
        return _native(value, _DEEPEST)
    value = _native(value, 0)
    misfits = [_MisfitError(value)]
    for choice in choices:
        try:
            return _fit_one(name, value, choice)
        except _MisfitError as misfit:
            misfits.append(misfit)
    if isinstance(value, numbers.Number | str):
        if float in choices and isinstance(value, numbers.Real | Decimal):
            return value  # Such as a Result, or a number of mpmath's. It is read from its text.
        if int in choices:
            return parse_integer(name, value)
    if bool in choices and isinstance(value, int) and value in (0, 1):
        return bool(value)
    raise max(misfits, key=lambda misfit: len(misfit.args))


def _fit_one(name: str, value: Any, choice: Any) -> Any:
    kind, inner = get_origin(choice) or choice, get_args(choice)
    if kind is Literal:
        kind = type(inner[0])  # The function itself has the better message for a wrong word.
    if kind not in (Mapping, Sequence, Iterable, tuple):
        with suppress(TypeError):  # A type that cannot be tested is left to the function.
            if not isinstance(value, kind):
                raise _MisfitError(value)
        return value
    if kind is Sequence and inner == (str,) and isinstance(value, str):
        return [value]
    holds_bytes = isinstance(value, bytes | bytearray) and str in _choices(inner[0])
    if isinstance(value, str) or holds_bytes or not isinstance(value, Iterable):
        raise _MisfitError(value)
    if not isinstance(value, {Mapping: Mapping, tuple: tuple | list}.get(kind, object)):
        raise _MisfitError(value)
    if kind is Sequence and isinstance(value, Mapping):
        raise _MisfitError(value)
    try:
        return _fit_items(name, value, kind, inner)
    except _MisfitError as misfit:
        raise _MisfitError(*misfit.args, value) from None


def _fit_items(name: str, value: Any, kind: Any, inner: tuple[Any, ...]) -> Any:
    if kind is Mapping:
        keys, values = inner
        return {_fit(name, key, keys): _fit(name, each, values) for key, each in value.items()}
    if kind is tuple:
        hints = inner[:1] * len(value) if inner[-1] is ... else inner
        if len(value) != len(hints):
            raise _MisfitError(value)
        return tuple(_fit(name, *pair) for pair in zip(value, hints, strict=True))
    if not isinstance(value, list | tuple | bytes) and not hasattr(value, "shape"):
        value = list(islice(value, MAX_GRID_POINTS + 1))  # It may never end.
        if len(value) > MAX_GRID_POINTS:
            raise TooLargeError(f"{name} may hold at most {MAX_GRID_POINTS:,} items")
    plain = set(_choices(inner[0]))
    items = _native(value, 1)
    if int in plain and float not in plain:  # Bits may come as truth values.
        items = (int(each) if type(each) is bool else each for each in items)
    return [each if type(each) in plain else _fit(name, each, inner[0]) for each in items]


def _native(value: Any, depth: int) -> Any:
    """Without NumPy's scalars and vectors, down to ``depth``. A float keeps its shortest text."""
    numpy = sys.modules.get("numpy")
    if numpy is None:
        return value
    if isinstance(value, numpy.ndarray) and value.dtype.names is None:
        if value.ndim == 0:
            value = None if value is numpy.ma.masked else value[()]
        elif value.ndim == 1 and depth:
            value = value.tolist() if value.dtype.char in "?bBhHiIlLqQd" else list(value)
            return [_native(each, 0) for each in value]
    if isinstance(value, numpy.floating):
        return float(str(value))
    if isinstance(value, numpy.datetime64 | numpy.timedelta64):
        return value.astype(f"{type(value).__name__}[us]").item()  # A finer one gives an int.
    if isinstance(value, numpy.integer | numpy.bool_ | numpy.str_):
        return value.item()
    if depth and type(value) is dict:
        return {key: _native(each, depth - 1) for key, each in value.items()}
    if depth and type(value) in (list, tuple):
        return type(value)(_native(each, depth - 1) for each in value)
    return value


def _wanted(hint: Any) -> str:
    """The types of a hint in words, such as ``text or a sequence of text``."""
    choices = [each for each in _choices(hint) if each is not NoneType]
    if float in choices:
        choices = [each for each in choices if each is not int]
    nouns = []
    for choice in choices:
        kind, inner = get_origin(choice) or choice, get_args(choice)
        if kind in (Sequence, Iterable):
            alike = set(_choices(inner[0])) <= set(_choices(hint))
            items = "these" if alike else f"items, each {_wanted(inner[0])}"
            nouns.append(f"a sequence of {items}")
        elif kind is Literal:
            nouns += map(repr, inner)
        else:
            noun = getattr(kind, "noun", f"a {getattr(kind, '__name__', kind)}")
            nouns.append(_NOUNS.get(kind, noun))
    *others, last = dict.fromkeys(nouns)
    return f"{', '.join(others)} or {last}" if others else last
