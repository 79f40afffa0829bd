"""Figures 3, 5, 6 and 8 of Cheung and Pollara (1988), and Figure 12 of Dorsch and Miller (1970)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from codegain.calc.point import Measure, Point
from codegain.calc.quantities.simulations import iris_closed_forms
from codegain.calc.registry import parse_scheme
from codegain.calc.simulated import METHOD, simulated_error_rate
from codegain.support.digits import exact_cell
from codegain.support.parsing import parse_grid
from codegain.support.report import Figure, Report, Row, Series
from codegain.support.result import Kind, Result
from codegain.tables.reproduction import ORIGINAL_NOT_SEEN, PublishedTable

if TYPE_CHECKING:
    from codegain.simulation.intervals import Estimate

_K6 = {"K = 6": "phobos-k6:traceback=49"}
_K9 = {"K = 9, time-varying": "phobos-k9:traceback=65"}
_FIXED = {"K = 9, (561,753)": "conv:561,753,traceback=65"}
_BCH_K9 = {"BCH over K = 9, time-varying": "phobos-bch-k9:traceback=65"}
_BCH_FIXED = {"BCH over K = 9, (561,753)": "phobos-frame+conv:561,753,traceback=65"}
_EFFORT = 0.125
_LOWEST_RATE = 3e-6
"""A curve ends at its first point below this."""
_IRIS_FRAMES = 400
_EBN0 = "Eb/N0 (dB)"
_HEADINGS = {
    "curve": "Curve",
    "ebn0_db": _EBN0,
    "ber": "BER",
    "ber_low": "95% from",
    "ber_high": "to",
    "kind": "Kind",
}


def _phobos(schemes: Mapping[str, str], _: int) -> Report:
    rows: list[Row] = []
    series: list[Series] = []
    notes = [
        f"{METHOD}. The symbols are unquantised, and the truncation lengths are the article's: "
        + "; ".join(schemes.values())
        + "."
    ]
    for label, text in schemes.items():
        scheme = parse_scheme(text)
        rates = {}
        for ebn0_db in parse_grid("Eb/N0", "1:6:0.5"):
            result = simulated_error_rate(
                scheme, Measure("ber"), Point("ebn0_db", ebn0_db), _EFFORT
            )
            rates[ebn0_db] = _estimate(result)
            if rates[ebn0_db].value < _LOWEST_RATE:
                break
        rows += _rows(label, rates)
        series += _series(label, rates, joined=True)
        notes += scheme.notes
    figure = Figure(_EBN0, "Bit error rate", series)
    notes = list(dict.fromkeys([*notes, ORIGINAL_NOT_SEEN]))
    return Report(rows, notes, headings=_HEADINGS, figure=figure)


def _iris(digits: int) -> Report:
    from codegain.calc.iris_simulation import corrected_bit_error

    grid = parse_grid("SNR", "1:5:0.5")
    rows: list[Row] = []
    series: list[Series] = []
    closed = zip(*(iris_closed_forms(snr, digits) for snr in grid), strict=True)
    for label, group, results in zip(
        ("Biorthogonal code alone", "In step, exact model"), ("", "In step"), closed, strict=True
    ):
        rows += [
            {"curve": label, "ebn0_db": exact_cell(snr), "ber": result, "kind": result.kind}
            for snr, result in zip(grid, results, strict=True)
        ]
        series.append(Series(label, [*map(float, grid)], [*map(float, results)], group=group))
    for label, in_step, points in (("In step", True, grid[:5]), ("Out of step", False, grid[:7])):
        rates = {
            snr: corrected_bit_error(snr, in_step=in_step, frames=_IRIS_FRAMES) for snr in points
        }
        rows += _rows(label, rates)
        series += _series(label, rates, joined=not in_step)
    notes = [
        "Eb/N0 is that of the biorthogonal code: the check words ride in the frame's spare words.",
        f"Each point is {_IRIS_FRAMES} IRIS frames through the real codecs. As in the report, the "
        "bits of discarded blocks are not counted. Out of step, the offsets of 1 to 5 bits take "
        "equal turns.",
        ORIGINAL_NOT_SEEN,
    ]
    figure = Figure(_EBN0, "Bit error rate after correction", series)
    return Report(rows, notes, headings=_HEADINGS, shown=list(_HEADINGS), figure=figure)


def _estimate(result: Result) -> Estimate:
    from codegain.simulation.intervals import Estimate

    seen = result.kind is Kind.SIMULATED
    return Estimate(float(result) * seen, result.low or 0, result.high or 1)


def _rows(label: str, rates: Mapping[Fraction, Estimate]) -> list[Row]:
    from codegain.calc.simulation.reports import rate_cells

    return [
        {"curve": label, "ebn0_db": exact_cell(snr)}
        | rate_cells("ber", rate, spare=0)
        | {"kind": Kind.SIMULATED}
        for snr, rate in rates.items()
    ]


def _series(label: str, rates: Mapping[Fraction, Estimate], *, joined: bool) -> Sequence[Series]:
    from codegain.calc.simulation.reports import points_series

    return points_series(label, [*map(float, rates)], [*rates.values()], joined=joined)


TABLES = [
    *(
        PublishedTable(f"cheung-pollara-1988/{name}", summary, partial(_phobos, schemes), slow=True)
        for name, summary, schemes in (
            ("figure-3", "Performance of the K = 6 code", _K6),
            ("figure-5", "Performance of two K = 9 codes", _K9 | _FIXED),
            ("figure-6", "The two K = 9 codes under the BCH code", _BCH_K9 | _BCH_FIXED),
            ("figure-8", "The Phobos lander's three modes", _K6 | _K9 | _BCH_K9),
        )
    ),
    PublishedTable(
        "dorsch-miller-1970/figure-12",
        "The (6,4) code in step with the biorthogonal words, and out of step",
        _iris,
        slow=True,
    ),
]
