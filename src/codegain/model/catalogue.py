"""One catalogue of named computations, for ``eval``, ``explain``, claims and the manual."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from importlib import import_module
from typing import Any, TypeVar

from codegain import manifest
from codegain.model.parameters import REQUIRED, Parameter
from codegain.numerics.arithmetic import BALLS
from codegain.numerics.proof import prove_all
from codegain.support.digits import DEFAULT_DIGITS, FLOAT_DIGITS, round_to
from codegain.support.errors import InputError, unknown_name
from codegain.support.figure import Figure
from codegain.support.registry import Registry
from codegain.support.result import Kind, Result

Function = TypeVar("Function", bound=Callable[..., Any])
Equations = Callable[[], Mapping[str, Any]]
"""Gives SymPy expressions by their left-hand sides. Called by ``explain`` alone."""


@dataclass(frozen=True)
class Labelled:
    """A computed value (a ball, say) whose kind or method depends on the arguments."""

    value: Any
    kind: Kind
    method: str = ""


@dataclass(frozen=True)
class Quantity:
    """A named computation with typed parameters, units and a citation.

    ``compute(ar, **arguments)`` returns one value or a dict of named outputs. A value is a
    ball, an exact int, Fraction, bool or str, a float (shown to ten digits at most), a
    ``Labelled`` one of these, a finished ``Result``, or None where it is unknown. It is run
    again at a higher precision while a ball is too wide, so it should cache costly exact work.
    """

    name: str
    summary: str
    compute: Callable[..., Any]
    parameters: Sequence[Parameter]
    source: str
    kind: Kind = Kind.EXACT
    unit: str = ""
    outputs: Mapping[str, str] = field(default_factory=dict)
    """The meaning of each named output; empty for a single ``value``."""
    equations: Equations | None = None
    assumptions: str = ""
    """Shown under every answer, so one or two sentences."""
    float_cases: Sequence[Mapping[str, str]] = ()
    """Grids that span the range over which ``compute`` also runs on ``FLOATS`` arrays."""
    measured: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """For an approximation, each parameter's range on the accuracy page. ``eval`` notes others."""
    evidence: bool = False
    """True for a computation that serves only to test one statement of a report."""
    chart: Callable[..., Figure] | None = None
    """What ``--plot`` draws for one case, from the arguments."""
    own: bool = False
    """True for a user's formula. It may be edited or read a variable, so no answer is kept."""

    def arguments(self, given: Mapping[str, object]) -> dict[str, Any]:
        """Every parameter's checked value."""
        self.check_names(given)
        arguments = {}
        for parameter in self.parameters:
            value = given.get(parameter.name, parameter.default)
            if value is REQUIRED:
                raise InputError(f"{self.name} needs {parameter.name}=... ({parameter.meaning})")
            arguments[parameter.name] = None if value is None else parameter.parse(value)
        return arguments

    def check_names(self, given: Mapping[str, object]) -> None:
        names = [parameter.name for parameter in self.parameters]
        for name in given:
            if name not in names:
                raise unknown_name(f"{self.name} parameter", name, names)

    def evaluate(
        self, given: Mapping[str, object], digits: int = DEFAULT_DIGITS
    ) -> dict[str, Result | None]:
        """Every output at one point; a single one is called ``value``."""
        compute = _evaluate.__wrapped__ if self.own else _evaluate
        return dict(compute(self.name, tuple(self.arguments(given).items()), digits))


QUANTITIES: Registry[Quantity] = Registry(
    "quantity", manifest.QUANTITIES, "see 'codegain list quantities'"
)


def quantity(
    name: str, summary: str, parameters: Sequence[Parameter], *, source: str, **details: Any
) -> Callable[[Function], Function]:
    """Register the decorated function; ``details`` are further fields of ``Quantity``."""

    def register(compute: Function) -> Function:
        QUANTITIES.add(name, Quantity(name, summary, compute, parameters, source, **details))
        return compute

    return register


def find_quantity(name: str) -> Quantity:
    _load_evidence(name)
    return QUANTITIES.find(name)


def known_quantities(wanted: str = "") -> dict[str, Quantity]:
    """Every listed quantity, and as much of the evidence as might be called ``wanted``."""
    _load_evidence(wanted)
    return dict(sorted(QUANTITIES.all().items()))


def all_quantities() -> dict[str, Quantity]:
    """All the evidence too, which is slow to import."""
    for module in manifest.EVIDENCE:
        import_module(f"codegain.{module}")
    return known_quantities()


def _load_evidence(name: str) -> None:
    for module, prefixes in manifest.EVIDENCE.items():
        if name.startswith(prefixes):
            import_module(f"codegain.{module}")


def value_of(
    name: str, output: str = "value", *, digits: int = DEFAULT_DIGITS, **arguments: object
) -> Result:
    """One output of a quantity, where it is sure to be known."""
    result = find_quantity(name).evaluate(arguments, digits)[output]
    assert result is not None, f"{name} gives no {output}"
    return result


@lru_cache(maxsize=512)  # A table's claims ask for one computation's outputs one at a time.
def _evaluate(
    name: str, arguments: tuple[tuple[str, Any], ...], digits: int
) -> dict[str, Result | None]:
    entry = find_quantity(name)
    labelled: dict[str, Labelled] = {}

    def compute() -> dict[str, Any]:
        answer = entry.compute(BALLS, **dict(arguments))
        for key, value in (answer if isinstance(answer, dict) else {"value": answer}).items():
            labelled[key] = value if isinstance(value, Labelled) else Labelled(value, entry.kind)
        return {key: each.value for key, each in labelled.items()}

    values = prove_all(compute, digits, name)
    return {key: _result(value, labelled[key], digits) for key, value in values.items()}


def _result(value: Any, label: Labelled, digits: int) -> Result | None:
    if value is None or isinstance(value, Result):
        return value
    if not isinstance(value, Decimal) and hasattr(value, "item"):  # A NumPy scalar.
        value = value.item()
    if isinstance(value, float):
        value = round_to(value, min(digits, FLOAT_DIGITS))
    return Result(value, label.kind, label.method)
