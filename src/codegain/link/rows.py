"""A table's lines as rows of numbers, for programs."""

from decimal import Decimal

from codegain.link.sheet import Line
from codegain.link.table import MARGINS
from codegain.link.units import Unit
from codegain.support.digits import FLOAT_DIGITS
from codegain.support.report import Row
from codegain.support.result import Kind, Result

STATISTICS = ("design", "adverse", "favourable", "mean", "variance", "mean_minus_3sigma", "rss")
DECIBEL_PLACES = 9
"""Lines are added in double precision, so a sum near zero has no digits beyond these."""


def justified(value: float, unit: Unit) -> float:
    """``value`` without the digits that double precision does not vouch for."""
    if unit.in_decibels:
        value = round(value, DECIBEL_PLACES)
    return float(f"{value:.{FLOAT_DIGITS}g}") + 0.0


def as_result(value: float, unit: Unit, kind: Kind) -> Result:
    return Result(Decimal(repr(justified(value, unit))), kind)


def sigma_column(sigmas: float) -> str:
    return f"mean_minus_{sigmas:g}sigma"


def statistics(line: Line, sigmas: float = 3) -> dict[str, float | None]:
    """Each of ``STATISTICS``, and for a margin the mean less ``sigmas`` deviations too.

    Only decibels have a mean and a variance, and only margins have what follows those.
    """
    spread = line.spread
    values: dict[str, float | None] = dict.fromkeys(STATISTICS)
    values.update(design=spread.design, adverse=line.adverse, favourable=line.favourable)
    if line.unit.in_decibels:
        values.update(mean=spread.mean, variance=spread.variance)
    if line.name in MARGINS:
        values.update(mean_minus_3sigma=spread.mean_less(3), rss=spread.rss)
        values[sigma_column(sigmas)] = spread.mean_less(sigmas)
    return values


def line_row(line: Line, sigmas: float = 3) -> Row:
    numbers = {
        name: None if value is None else justified(value, line.unit)
        for name, value in statistics(line, sigmas).items()
    }
    return {
        "line": line.name,
        "label": line.label,
        "unit": line.unit.name,
        **numbers,
        "kind": str(line.spread.kind),
        "assumed": line.assumed,
        "source": line.source,
        "link": line.link,
        "case": None,
    }
