"""The digits of the answers of ``passes``: for people, and in CSV and JSON."""

import math
from collections.abc import Mapping
from decimal import Decimal

from codegain.link.keys import own_key
from codegain.link.table import MARGINS
from codegain.support.digits import round_to
from codegain.support.report import Cell, Report

SHOWN_DIGITS = 4

_PLACES = {
    **dict.fromkeys(("max_doppler_hz", "doppler_hz", "min_range_km"), 1),
    **dict.fromkeys(("seconds_visible", "seconds_closed", "max_elevation_deg"), 2),
    **dict.fromkeys(("elevation_deg", "range_km", "spare_db", *MARGINS), 3),
    "range_rate_km_s": 5,
    "bits": None,
}
"""The decimal places of a column in CSV and JSON, or None for a whole number."""


def _prefix_for(value: float) -> tuple[str, float]:
    """The metric prefix that suits a value, and its size."""
    power = min(int(math.log10(max(value, 1)) // 3), 5)
    return " kMGTP"[power].strip(), 1e3**power


def show_bits(bits: float) -> str:
    """With its prefix.

    >>> show_bits(12_345_678)
    '12.35 Mbit'
    """
    prefix, size = _prefix_for(bits)
    return f"{bits / size:.{SHOWN_DIGITS}g} {prefix}bit"


def present(report: Report, headings: Mapping[str, str]) -> None:
    """Lay out the columns in ``headings`` for people, and only then round the rows themselves.

    People see each column in a unit that suits it, and to four digits.
    """
    titles, sizes = dict(headings), dict.fromkeys(headings, 1.0)
    for column, heading in headings.items():
        if heading.endswith(("(bit)", "(bit/s)", "(Hz)")):
            cells = (row[column] for row in report.rows)
            prefix, sizes[column] = _prefix_for(max((abs(float(x or 0)) for x in cells), default=0))
            titles[column] = heading.replace("(", f"({prefix}")
    rows = [
        {column: _shown(row[column], sizes[column], titles[column]) for column in headings}
        for row in report.rows
    ]
    report.display = [Report(rows, report.notes, report.title, titles, list(titles))]
    places = {key: _PLACES[own_key(key)] for key in report.rows[0] if own_key(key) in _PLACES}
    for row in report.rows:
        for key, own in places.items():
            if isinstance(cell := row[key], float):
                row[key] = round(cell, own)


def _shown(cell: Cell, size: float, heading: str) -> Cell:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if not isinstance(cell, int | float) or "(" not in heading:
        return cell
    for unit, places in (("(dB)", 2), ("(deg)", 1), ("(s)", 0)):
        if heading.endswith(unit):
            return f"{round(cell, places) + 0.0:.{places}f}"
    return round_to(Decimal(cell / size), SHOWN_DIGITS) if cell else 0
