"""What a code is, and whether its decoder does what the formulas say."""

from codegain.methods.patterns import verify_patterns
from codegain.model.registry import SchemeLike, parse_scheme
from codegain.support.errors import InputError
from codegain.support.parsing import parse_integer
from codegain.support.report import Report, with_notes


def describe(scheme: SchemeLike, *, weights: bool = False, spectrum: int | None = None) -> Report:
    """A code's n, k, d and rate; or its weights; or ``spectrum`` terms of its distance spectrum."""
    if spectrum is not None:
        spectrum = parse_integer("--spectrum", spectrum, 1)
        if weights:
            raise InputError("give --weights or --spectrum, not both")
    built = parse_scheme(scheme)
    return with_notes(built.describe(weights=weights, spectrum=spectrum), built.notes)


def verify(scheme: SchemeLike, *, max_weight: int | None = None) -> Report:
    """Every error pattern up to a weight through the real decoder, beside the formulas' counts."""
    if max_weight is not None:
        max_weight = parse_integer("--max-weight", max_weight, 0)
    built = parse_scheme(scheme)
    return with_notes(verify_patterns(built.verification(), max_weight), built.notes)
