"""The least word error rate of any code of a scheme's size: what ``ber --limit`` adds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from codegain.calc.unanswered import attempt
from codegain.limits.beside_schemes import per_channel_bit
from codegain.limits.bpsk import least_wer
from codegain.methods.sweeps import paced
from codegain.model.channel import AWGN, BSC
from codegain.model.point import Point
from codegain.model.scheme import Scheme
from codegain.support.errors import InputError, TooLargeError
from codegain.support.figure import Series
from codegain.support.report import Row
from codegain.support.result import Result

MAX_POINTS = 1000
LIMIT_NOTE = (
    "No code of the same n and k has a word error rate under the limit. In Gaussian noise it is "
    "the higher of the meta-converse for BPSK and Shannon's sphere-packing bound of 1959."
)

LimitCurve = Sequence[Result | None]


def word_limits(
    schemes: Sequence[Scheme], points: Point, word_bits: int | None
) -> dict[str, LimitCurve]:
    """By name, for each scheme that such a limit binds."""
    if word_bits:
        raise InputError(f"--limit is for a code's own words, got --word-bits {word_bits}")
    if (count := len(points.value)) > MAX_POINTS:
        raise TooLargeError(f"--limit takes at most {MAX_POINTS:,} points, got {count:,}")
    bound = [
        scheme
        for scheme in schemes
        if scheme.code.block_bits
        and scheme.code.decoded_alone
        and scheme.seen(points.channel).unquantised in (AWGN, BSC)
    ]
    if not bound:
        raise InputError(
            "--limit needs a block code, or a convolutional code with a length, on BPSK over the "
            f"channel awgn or bsc; got {schemes[0]} on {points.channel}"
        )
    limits: dict[str, LimitCurve] = {}
    for scheme in bound:
        with paced(f"the limit for {scheme}", count) as advance:
            found = []
            for value in points.value:
                found.append(_limit(scheme, scheme.received(replace(points, value=value))))
                advance(1)
        limits[scheme.name] = found
    return limits


def _limit(scheme: Scheme, point: Point) -> Result | None:
    assert scheme.code.block_bits is not None
    n, k = scheme.code.block_bits
    found = attempt(lambda: least_wer(n, k, per_channel_bit(point, scheme.code_rate)))
    return found if isinstance(found, Result) else None


def limit_cells(limits: LimitCurve | None, count: int, digits: int) -> list[Row]:
    return [
        {"wer_limit": each and each.rounded(digits), "wer_limit_kind": each and each.kind}
        for each in limits or [None] * count
    ]


def limit_series(
    schemes: Sequence[Scheme],
    limits: Mapping[str, LimitCurve],
    values: Sequence[Fraction],
    drawn: Sequence[Series],
) -> list[Series]:
    """One curve for each size, in the colour of its first scheme. It ends below the others."""
    lowest = min((y for each in drawn for y in each.y if y > 0), default=0) / 100
    curves: dict[tuple[float, ...], Series] = {}
    for scheme in schemes:
        if scheme.name in limits and (size := scheme.code.block_bits):
            rates = tuple(float(each or 0) for each in limits[scheme.name])
            y = [rate if rate >= lowest else math.nan for rate in rates]
            label = f"Limit on WER for ({size[0]},{size[1]})"
            line = Series(label, [float(x) for x in values], y, "dotted", group=scheme.name)
            curves.setdefault(rates, line)
    return list(curves.values())
