"""A user's own formula: proved once, or registered as a quantity."""

import inspect
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from codegain.model.catalogue import QUANTITIES, Function, Quantity, known_quantities
from codegain.model.parameters import REQUIRED, Choice, Integer, Parameter, Real
from codegain.numerics import proof
from codegain.numerics.arithmetic import SYMBOLS
from codegain.numerics.guarded import run_guarded
from codegain.support.arguments import conformed
from codegain.support.digits import DEFAULT_DIGITS
from codegain.support.errors import InputError, quoted
from codegain.support.parsing import check_digits
from codegain.support.result import Kind, Result

_KINDS = (Kind.EXACT, Kind.UPPER_BOUND, Kind.LOWER_BOUND, Kind.APPROXIMATION)
_TYPES: dict[str, tuple[type[Parameter], str]] = {
    "int": (Integer, "a count"),
    "str": (Parameter, "a word"),
}
_RESERVED = ("digits", "kind", "value", "why")
"""``evaluate`` has an option or a column of each of these names."""


def prove(formula: Callable[..., Any], /, digits: int = DEFAULT_DIGITS, **arguments: Any) -> Result:
    """``formula(ar, **arguments)`` with ``digits`` proved digits. ``ar`` has the operations.

    >>> print(prove(lambda ar: ar.q(ar.sqrt(ar.number("19.2"))), digits=12))
    5.88566954881e-6
    """
    check_digits(digits)
    given = _quantity("the formula", formula, "", Kind.EXACT, "").arguments(arguments)
    value = proof.prove(partial(run_guarded, formula, **given), digits, "the formula")
    if isinstance(value, dict):
        raise InputError("prove takes a formula with one value; for several, use codegain.formula")
    return Result(value, method="your formula, in ball arithmetic")


def formula(
    name: str, *, source: str = "your own formula", kind: str = Kind.EXACT, unit: str = ""
) -> Callable[[Function], Function]:
    """A decorator that registers a formula, so that ``evaluate`` and claims can name it.

    It replaces an earlier formula of yours with that name, but never a quantity of codegain's.
    """
    if not re.fullmatch(r"[A-Za-z_][\w.-]*", name):
        raise InputError(f"name must be a word such as spec.bit_error, got {quoted(name)}")
    if (taken := known_quantities(name).get(name)) and not taken.own:
        raise InputError(f"name must not be that of a quantity of codegain's, got {quoted(name)}")
    sureness = Kind(Choice("kind", "", _KINDS).parse(kind))

    def register(function: Function) -> Function:
        conformed("a formula", function, Callable)
        QUANTITIES.add(name, _quantity(name, function, source, sureness, unit), replace=True)
        return function

    return register


def _quantity(
    name: str, function: Callable[..., Any], source: str, kind: Kind, unit: str
) -> Quantity:
    parameters = _parameters(function)
    return Quantity(
        name,
        (inspect.getdoc(function) or "Your own formula").splitlines()[0].rstrip("."),
        lambda _, **arguments: run_guarded(function, **arguments),
        parameters,
        source,
        kind,
        unit,
        equations=partial(_equations, function, parameters),
        own=True,
    )


def _parameters(function: Callable[..., Any]) -> list[Parameter]:
    """Those after ``ar``. Each is a real number, unless it is annotated as int or str."""
    try:
        signature = inspect.signature(function)
        signature.bind_partial(None)
    except (TypeError, ValueError):
        raise InputError("a formula must take ar first, as in lambda ar: ar.sqrt(2)") from None
    parameters = []
    for each in list(signature.parameters.values())[1:]:
        by_name = each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
        if not by_name or each.name in _RESERVED:
            raise InputError(
                "each parameter of a formula must have a name of its own, other than "
                f"{', '.join(_RESERVED)}; got {quoted(each)}"
            )
        annotation = getattr(each.annotation, "__name__", str(each.annotation))
        sort, meaning = _TYPES.get(annotation, (Real, "a real parameter"))
        default = REQUIRED if each.default is each.empty else each.default
        parameters.append(sort(each.name, meaning, default=default))
    return parameters


def _equations(function: Callable[..., Any], parameters: Sequence[Parameter]) -> dict[str, Any]:
    try:
        answer = function(SYMBOLS, **{each.name: SYMBOLS.symbol(each.name) for each in parameters})
    except Exception:  # A loop or a branch cannot run on symbols, so there is no equation.
        return {}
    return answer if isinstance(answer, dict) else {"value": answer}
