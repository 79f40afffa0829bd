"""A value as a function of a budget's inputs, each of which counts once however often it enters."""

from collections.abc import Callable, Mapping
from operator import itemgetter
from typing import NamedTuple

from codegain.link.inputs import Input
from codegain.link.spread import Spread, derive
from codegain.support.result import Kind, least_sure


class Term(NamedTuple):
    value: Callable[[Mapping[str, float]], float]
    """From each input's value, by its name."""
    inputs: Mapping[str, Input]
    kind: Kind

    @property
    def design(self) -> float:
        return self.value({name: given.design for name, given in self.inputs.items()})

    def spread(self) -> Spread:
        def of(*values: float) -> float:
            return self.value(dict(zip(self.inputs, values, strict=True)))

        return derive(of, *self.inputs.values(), kind=self.kind)


def term(function: Callable[..., float], *parts: Input | Term, kind: Kind = Kind.EXACT) -> Term:
    """``function`` of the values of some inputs and terms."""
    inputs: dict[str, Input] = {}
    readers: list[Callable[[Mapping[str, float]], float]] = []
    for part in parts:
        if isinstance(part, Term):
            inputs.update(part.inputs)
            readers.append(part.value)
            kind = kind if part.kind is kind else least_sure((kind, part.kind))
        else:
            inputs[part.name] = part
            readers.append(itemgetter(part.name))
    return Term(lambda values: function(*[read(values) for read in readers]), inputs, kind)


def total(*parts: Input | Term) -> Term:
    return term(lambda *values: sum(values), *parts)
