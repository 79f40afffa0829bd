"""Figures 3, 5, 6 and 8 of Cheung and Pollara (1988)."""

from collections.abc import Mapping
from functools import partial

from codegain.methods.monte_carlo import MonteCarlo
from codegain.model.channel import AWGN
from codegain.model.method import insist
from codegain.model.point import Measure, Point
from codegain.model.registry import parse_scheme
from codegain.simulation.intervals import Estimate
from codegain.support.figure import Figure, Series
from codegain.support.parsing import parse_grid
from codegain.support.report import Report, Row
from codegain.support.result import Kind, Result
from codegain.tables.measured_curves import EBN0, HEADINGS, measured_rows, measured_series
from codegain.tables.registry import ORIGINAL_NOT_SEEN, PublishedTable

_K6 = {"K = 6": "phobos-k6:traceback=49"}
_K9 = {"K = 9, time-varying": "phobos-k9:traceback=65"}
_FIXED = {"K = 9, (561,753)": "conv:561,753,traceback=65"}
_BCH_K9 = {"BCH over K = 9, time-varying": "phobos-bch-k9:traceback=65"}
_BCH_FIXED = {"BCH over K = 9, (561,753)": "phobos-frame+conv:561,753,traceback=65"}
_EFFORT = 0.125
_LOWEST_RATE = 3e-6
"""A curve ends at its first point below this."""


def _phobos(schemes: Mapping[str, str], _: int) -> Report:
    rows: list[Row] = []
    series: list[Series] = []
    notes = [
        f"{MonteCarlo.summary}. The symbols are unquantised, and the truncation lengths are "
        "the article's: " + "; ".join(schemes.values()) + "."
    ]
    for label, text in schemes.items():
        scheme = parse_scheme(text)
        rates = {}
        for ebn0_db in parse_grid("Eb/N0", "1:6:0.5"):
            result = MonteCarlo(scheme, _EFFORT).rate(
                Measure("ber"), Point(AWGN, "ebn0_db", ebn0_db), 0
            )
            rates[ebn0_db] = _estimate(insist(result))
            if rates[ebn0_db].value < _LOWEST_RATE:
                break
        rows += measured_rows(label, rates)
        series += measured_series(label, rates, joined=True)
        notes += scheme.notes
    figure = Figure(EBN0, "Bit error rate", series)
    notes = list(dict.fromkeys([*notes, ORIGINAL_NOT_SEEN]))
    return Report(rows, notes, headings=HEADINGS, figure=figure)


def _estimate(result: Result) -> Estimate:
    seen = result.kind is Kind.SIMULATED
    return Estimate(float(result) * seen, result.low or 0, result.high or 1)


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
]
