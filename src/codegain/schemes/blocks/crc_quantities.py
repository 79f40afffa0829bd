"""Choosing a CRC: how long a polynomial keeps its distance, and which is best at a length."""

from functools import lru_cache

from codegain.codes.polynomials import reciprocal
from codegain.model.catalogue import quantity
from codegain.model.parameters import Integer
from codegain.numerics.arithmetic import Arithmetic
from codegain.schemes.blocks.crc import MAX_MESSAGE_BITS, CrcPolynomial
from codegain.support.errors import InputError

MAX_SEARCHED_DEGREE = 16


@quantity(
    "crc.longest_message",
    "The most data bits at which a CRC keeps a Hamming distance",
    [
        CrcPolynomial("polynomial", "a name, such as crc-32, or a generator with its top bit"),
        Integer("distance", "the Hamming distance to keep", 3),
    ],
    source="A complete search for the generator's lowest multiple with fewer terms",
    unit="bits",
    assumptions="The check bits are not counted; 0 means that no length has the distance.",
)
def _longest_message(_: Arithmetic, *, polynomial: int, distance: int) -> int:
    from codegain.codes.weights.light_multiples import longest_message

    return longest_message(polynomial, distance)


@quantity(
    "crc.best",
    "The best CRC polynomials of a degree at a length, from a search of all of them",
    [
        Integer("degree", "the check bits", 1, MAX_SEARCHED_DEGREE),
        Integer("length", "the data bits", 1, MAX_MESSAGE_BITS),
        Integer("rank", "1 for the best, 2 for the next, and so on", 1, default=1),
    ],
    source="The criterion of Koopman and Chakravarty (2004); MacWilliams' identity",
    outputs={
        "polynomial": "the generator with its top bit written",
        "reciprocal": "the generator reversed, which is just as good",
        "distance": "the minimum Hamming distance",
        "words": "the error patterns of that weight which go undetected",
    },
    assumptions=(
        "Best is the greatest distance, then the fewest words at it, which suits rare and "
        "independent bit errors. Of equals, the smaller polynomial comes first."
    ),
)
def _best(_: Arithmetic, *, degree: int, length: int, rank: int) -> dict[str, int | str]:
    ranked = _ranked(degree, length)
    if rank > len(ranked):
        raise InputError(f"rank must be at most {len(ranked):,} at degree {degree}, got {rank:,}")
    generator, distance, words = ranked[rank - 1]
    return {
        "polynomial": hex(generator),
        "reciprocal": hex(reciprocal(generator)),
        "distance": distance,
        "words": words,
    }


@lru_cache(maxsize=4)
def _ranked(degree: int, length: int) -> list[tuple[int, int, int]]:
    from codegain.codes.weights.light_multiples import rank_polynomials

    return rank_polynomials(degree, length + degree)
