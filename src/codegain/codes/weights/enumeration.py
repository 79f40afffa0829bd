"""Enumerating the smaller of a binary code and its dual, with cyclic symmetry where it has it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

import numpy as np

from codegain.codes import polynomials
from codegain.codes.binary_map import Bits, from_integers
from codegain.codes.cyclic import CyclicCode
from codegain.codes.linear import ExtendedCode, LinearCode
from codegain.codes.weights.transform import Coset, count_weights

MAX_DIMENSION = 62
"""Counts are kept in 64-bit integers."""
_COSET_COST = 1 << 19
"""What it costs to start on a coset, in words."""


@dataclass(frozen=True)
class _Step:
    """A cyclic code as a subcode, whose generator has one more factor, and that subcode's cosets.

    The non-zero cosets are the non-zero residues modulo ``factor``. A cyclic shift multiplies
    them by x and keeps all weights, so one coset serves for each orbit.
    """

    factor: int
    orbit: int
    subcode_dimension: int

    @property
    def orbits(self) -> int:
        return ((1 << polynomials.degree(self.factor)) - 1) // self.orbit


def enumerates_dual(code: LinearCode) -> bool:
    """Whether the dual is the side to enumerate. An extended code follows its base."""
    if isinstance(code, ExtendedCode):
        return enumerates_dual(code.base)
    return code.n - code.k < code.k


def words_to_enumerate(code: LinearCode) -> int:
    """How many words ``smaller_weights`` visits."""
    if isinstance(code, ExtendedCode):
        return words_to_enumerate(code.base)
    dimension = min(code.k, code.n - code.k)
    if isinstance(code, CyclicCode) and code.full_length and dimension <= MAX_DIMENSION:
        steps = _steps(_polynomials(code)[1])
        rest = steps[-1].subcode_dimension if steps else dimension
        return sum(step.orbits << step.subcode_dimension for step in steps) + (1 << rest)
    return 1 << dimension


def smaller_weights(code: LinearCode, workers: int | None = None) -> dict[int, int]:
    """The weight distribution of the dual if ``enumerates_dual``, otherwise of the code."""
    if isinstance(code, ExtendedCode):
        return _extend(smaller_weights(code.base, workers), code.n, enumerates_dual(code))
    cosets: Iterable[Coset] = [Coset(_smaller_basis(code))]
    if isinstance(code, CyclicCode) and code.full_length:
        cosets = _cyclic_cosets(code)
    return count_weights(cosets, np.ones(code.n, np.int64), words_to_enumerate(code), workers)


def smaller_information_weights(code: LinearCode) -> dict[int, int]:
    """For each weight, the ones that those words have in the information positions, all told.

    The words are those of ``smaller_weights``, but all 2^min(k, n - k) must be visited.
    """
    dual, radix = enumerates_dual(code), code.n + 1
    # A position in the smaller of the two parts weighs more, so that one count tells them apart.
    values = np.full(code.n, 1 + radix if dual else 1, np.int64)
    values[code.information] = 1 if dual else 1 + radix
    basis = _smaller_basis(code)
    ones: Counter[int] = Counter()
    for key, words in count_weights([Coset(basis)], values, 1 << len(basis)).items():
        marked, weight = divmod(key, radix)
        ones[weight] += words * (weight - marked if dual else marked)
    return dict(sorted(ones.items()))


def _smaller_basis(code: LinearCode) -> Bits:
    return code.check_matrix if enumerates_dual(code) else code.generator_matrix


def _extend(weights: dict[int, int], n: int, dual: bool) -> dict[int, int]:
    """A word gains its parity; a word of the dual gains a zero, and is joined by its complement."""
    extended: Counter[int] = Counter()
    for weight, words in weights.items():
        for new in (weight, n - weight) if dual else (weight + weight % 2,):
            extended[new] += words
    return dict(sorted(extended.items()))


def _polynomials(code: CyclicCode) -> tuple[int, int]:
    """The generator and the check polynomial of the code, or of its dual read backwards."""
    check, _ = polynomials.divide(1 << code.n | 1, code.generator)
    return (check, code.generator) if enumerates_dual(code) else (code.generator, check)


@lru_cache(maxsize=64)
def _steps(check: int) -> tuple[_Step, ...]:
    """The factors worth splitting off, those with the longest orbits first."""
    orbits = [
        (polynomials.order(0b10, factor), factor)
        for factor, times in polynomials.factors(check)
        for _ in range(times)
    ]
    steps, dimension = [], polynomials.degree(check)
    for orbit, factor in sorted(orbits, reverse=True):
        step = _Step(factor, orbit, dimension - polynomials.degree(factor))
        if (step.orbits + 1) * ((1 << step.subcode_dimension) + _COSET_COST) < 1 << dimension:
            steps.append(step)
            dimension = step.subcode_dimension
    return tuple(steps)


def _cyclic_cosets(code: CyclicCode) -> Iterator[Coset]:
    generator, check = _polynomials(code)
    for step in _steps(check):
        subcode = polynomials.multiply(generator, step.factor)
        basis = _shifts(subcode, code.n)
        for residue in _orbit_leaders(step):
            offset = from_integers([polynomials.multiply(generator, residue)], code.n)[0]
            yield Coset(basis, offset, step.orbit)
        generator = subcode
    yield Coset(_shifts(generator, code.n))


def _shifts(generator: int, n: int) -> Bits:
    return from_integers([generator << i for i in range(n - polynomials.degree(generator))], n)


def _orbit_leaders(step: _Step) -> Iterator[int]:
    """One residue of each orbit: the first powers of a primitive element."""
    size = step.orbit * step.orbits
    primitive = next(a for a in count(1) if polynomials.order(a, step.factor) == size)
    residue = 1
    for _ in range(step.orbits):
        yield residue
        residue = polynomials.remainder(polynomials.multiply(residue, primitive), step.factor)
